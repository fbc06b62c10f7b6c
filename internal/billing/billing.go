// Package billing sells things and takes payment for them, at the desk or through a provider. It calls providers only
// outside transactions, and believes only their word that something is paid.
package billing

import (
	"cmp"
	"context"
	"errors"
	"log/slog"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/booking"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/gateway"
	"dayloom/internal/gateway/polar"
	"dayloom/internal/gateway/stripe"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
	"dayloom/internal/order"
	"dayloom/internal/secret"
)

// Endpoints say where the providers are. Empty values mean the live services.
type Endpoints struct {
	PolarURL, PolarVersion, StripeURL string
}

type Service struct {
	db        *db.DB
	keys      *secret.Keys
	bookings  *booking.Service
	notices   *notify.Service
	endpoints Endpoints
	logger    *slog.Logger
}

func New(database *db.DB, keys *secret.Keys, bookings *booking.Service, notices *notify.Service, endpoints Endpoints, logger *slog.Logger) *Service {
	return &Service{db: database, keys: keys, bookings: bookings, notices: notices, endpoints: endpoints, logger: logger}
}

// secretPurpose binds a sealed value to its club, so that it opens nowhere else.
func secretPurpose(clubID uuid.UUID) string { return "payment secret " + clubID.String() }

// provider returns fault.ErrNotFound if the club has no account there.
func (s *Service) provider(ctx context.Context, clubID uuid.UUID, method order.Method) (gateway.Provider, error) {
	account, err := db.Found(s.db.PaymentAccountGet(ctx, clubID, method))
	if err != nil {
		return nil, fault.During("read the payment account", err)
	}
	token, tokenErr := s.keys.Open(secretPurpose(clubID), account.SealedAccessToken)
	webhookSecret, secretErr := s.keys.Open(secretPurpose(clubID), account.SealedWebhookSecret)
	if err := errors.Join(tokenErr, secretErr); err != nil {
		return nil, err
	}
	return s.client(method, token, webhookSecret), nil
}

func (s *Service) client(method order.Method, token, webhookSecret string) gateway.Provider {
	config := gateway.Config{Token: token, WebhookSecret: webhookSecret, BaseURL: s.endpoints.StripeURL}
	if method == order.Stripe {
		return stripe.New(config)
	}
	config.BaseURL, config.APIVersion = s.endpoints.PolarURL, s.endpoints.PolarVersion
	return polar.New(config)
}

// lockOrder takes the locks of the order's booking first, as a cancellation does.
func (s *Service) lockOrder(ctx context.Context, tx *db.Tx, id uuid.UUID) (*order.Order, error) {
	o, err := db.Found(tx.OrderGet(ctx, id))
	if err != nil {
		return nil, fault.During("read the order", err)
	}
	if o.RegistrationID != nil {
		if err := s.bookings.LockFor(ctx, tx, *o.RegistrationID); err != nil {
			return nil, fault.During("lock the booking", err)
		}
	}
	o, err = tx.OrderLock(ctx, id)
	return &o, err
}

// orderNotice is about an order. Its messages may use {title} and {amount}.
func orderNotice(o *order.Order, subject, body string, amount int64) notify.Notice {
	word := func(key string) i18n.Text {
		return func(l *i18n.Locale) string { return l.T(key, "title", o.Title, "amount", l.Money(amount, o.Currency)) }
	}
	return notify.Notice{UserID: *cmp.Or(o.UserID, &uuid.Nil), Topic: notify.TopicPayment, Subject: word(subject), Body: word(body), Path: order.Path(*o)}
}

func (s *Service) tellStaff(ctx context.Context, tx *db.Tx, clubID uuid.UUID, notice notify.Notice) error {
	team, err := club.Team(ctx, tx.Queries, clubID)
	if err != nil {
		return fault.During("list the staff", err)
	}
	return s.notices.Send(ctx, tx, club.StaffNotices(team, notice)...)
}
