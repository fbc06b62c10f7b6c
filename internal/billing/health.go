package billing

import (
	"context"

	"github.com/google/uuid"

	"dayloom/db/sqlc"
	"dayloom/internal/fault"
	"dayloom/internal/order"
)

// Connection is how one club's link to a provider is doing.
type Connection struct {
	Club        string
	Provider    order.Method
	KeysOpen    bool // false once DAYLOOM_SECRET has changed
	LastWebhook sqlc.WebhookOutcome
}

// Connections lists those of every club, for whoever hosts the site.
func (s *Service) Connections(ctx context.Context) ([]Connection, error) {
	rows, err := s.db.PaymentAccountListAll(ctx)
	connections := make([]Connection, len(rows))
	for i, row := range rows {
		account := row.PaymentAccount
		_, openErr := s.keys.Open(secretPurpose(account.ClubID), account.SealedWebhookSecret)
		connections[i] = Connection{Club: row.ClubName, Provider: account.Provider, KeysOpen: openErr == nil, LastWebhook: account.LastWebhook}
	}
	return connections, fault.During("list the payment accounts", err)
}

func (s *Service) noteWebhook(ctx context.Context, clubID uuid.UUID, method order.Method, isRefused bool) error {
	note := sqlc.PaymentAccountNoteWebhookParams{ClubID: clubID, Provider: method, Outcome: sqlc.WebhookOutcomeAccepted}
	if isRefused {
		note.Outcome = sqlc.WebhookOutcomeRefused
	}
	return fault.During("note the webhook", s.db.PaymentAccountNoteWebhook(ctx, note))
}
