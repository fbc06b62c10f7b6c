package export

import (
	"cmp"
	"context"
	"time"

	"dayloom/db/sqlc"
	"dayloom/internal/order"
)

type ownOrder struct {
	Club      string       `json:"club"`
	Title     string       `json:"title"`
	Amount    int64        `json:"amount"`
	Refunded  int64        `json:"refunded"`
	Currency  string       `json:"currency"`
	Credits   int          `json:"credits"`
	Method    order.Method `json:"method"`
	Status    order.Status `json:"status"`
	Note      string       `json:"note"`
	Answer    string       `json:"answer"`
	CreatedAt time.Time    `json:"created_at"`
	PaidAt    *time.Time   `json:"paid_at"`

	ValidityDays    *int       `json:"validity_days,omitempty"`
	CreditsPerMonth *int       `json:"credits_per_month,omitempty"`
	PeriodStart     *time.Time `json:"period_start,omitempty"`
	PeriodEnd       *time.Time `json:"period_end,omitempty"`
	Disputes        []string   `json:"disputes,omitempty"`
	ReceiptNumber   int        `json:"receipt_number,omitempty"`
	TaxPercent      float64    `json:"tax_percent,omitempty"`
}

type ownMembership struct {
	ShortName          string      `json:"club"`
	Tier               string      `json:"tier"`
	CurrentPeriodStart time.Time   `json:"current_period_start"`
	CurrentPeriodEnd   time.Time   `json:"current_period_end"`
	EndedAt            *time.Time  `json:"ended_at"`
	PauseStarts        []time.Time `json:"pause_starts,omitempty"`
	PauseEnds          []time.Time `json:"pause_ends,omitempty"`
}

type ownCredits struct {
	ShortName string          `json:"club"`
	Kind      sqlc.LedgerKind `json:"kind"`
	Change    int             `json:"change"`
	Reason    string          `json:"reason"`
	CreatedAt time.Time       `json:"created_at"`
	ExpiresAt time.Time       `json:"expires_at"`
}

func (s *Service) addMoney(ctx context.Context, data *PersonalData) error {
	orders, err := s.db.ExportOwnOrders(ctx, data.Account.ID)
	if err != nil {
		return err
	}
	data.Orders = each(orders, func(row sqlc.ExportOwnOrdersRow) ownOrder {
		o := row.Order
		return ownOrder{
			row.ShortName, o.Title, o.Amount, o.Refunded, o.Currency, o.Credits, o.Method, o.Status, o.Note, o.Answer, o.CreatedAt, o.PaidAt,
			row.ValidityDays, row.CreditsPerMonth, cmp.Or(row.PeriodStart, row.BilledFrom), cmp.Or(row.PeriodEnd, row.BilledUntil),
			row.Disputes, row.ReceiptNumber, o.TaxPercent,
		}
	})
	memberships, err := s.db.ExportOwnMemberships(ctx, data.Account.ID)
	if err != nil {
		return err
	}
	data.Memberships = each(memberships, func(row sqlc.ExportOwnMembershipsRow) ownMembership { return ownMembership(row) })
	ledger, err := s.db.ExportOwnLedger(ctx, data.Account.ID)
	data.Credits = each(ledger, func(row sqlc.ExportOwnLedgerRow) ownCredits { return ownCredits(row) })
	return err
}
