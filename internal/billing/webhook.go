package billing

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"slices"
	"strings"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/gateway"
	"dayloom/internal/i18n"
	"dayloom/internal/membership"
	"dayloom/internal/order"
)

// providerEvent is something that a club's provider has said, by webhook or when asked. It may be old, or said before, so
// applying it moves state only forwards.
type providerEvent struct {
	gateway.Event
	clubID   uuid.UUID
	method   order.Method
	wasAsked bool
}

// Webhook verifies a delivery and applies it. What is not about one of the club's orders is accepted and ignored.
func (s *Service) Webhook(ctx context.Context, c club.Club, method order.Method, header http.Header, body []byte) error {
	provider, err := s.provider(ctx, c.ID, method)
	if err != nil {
		return fault.During("connect to the provider", err)
	}
	event, err := provider.ParseWebhook(header, body, s.db.Now())
	if err := s.noteWebhook(ctx, c.ID, method, errors.Is(err, gateway.ErrBadSignature)); err != nil {
		return err
	}
	switch {
	case errors.Is(err, gateway.ErrBadSignature):
		return fault.New(fault.Invalid, "BAD_SIGNATURE", i18n.T("payment.bad_signature"))
	case err != nil || hasNUL(event):
		return fault.New(fault.Invalid, "BAD_EVENT", i18n.T("error.unreadable"))
	case event.Kind == gateway.Ignored:
		return nil
	}
	return gateway.Fault(s.handle(context.WithoutCancel(ctx), provider, providerEvent{Event: event, clubID: c.ID, method: method}))
}

func hasNUL(event gateway.Event) bool {
	encoded, _ := json.Marshal(event)
	return strings.Contains(string(encoded), `\u0000`)
}

// handle first asks the provider what the event leaves out, since no call may be made inside the transaction.
func (s *Service) handle(ctx context.Context, provider gateway.Provider, event providerEvent) error {
	payment := &event.Payment
	switch {
	case event.Kind == gateway.Paid && payment.SubscriptionID != "" && payment.Period.End.IsZero():
		if subscription, err := provider.Subscription(ctx, payment.SubscriptionID); err == nil { // Failing that, the tier's cycle serves.
			payment.Period = periodPaidAt(event.At, subscription.Period)
		}
	case event.Kind == gateway.Refunded || event.Kind == gateway.RefundFailed || event.Kind == gateway.Disputed:
		if _, err := s.db.OrderGetByPayment(ctx, event.clubID, payment.ID); db.NoRows(err) {
			if id, err := provider.ResolvePaymentID(ctx, payment.ID); err == nil {
				payment.ID = id
			} else if errors.Is(err, gateway.ErrUnavailable) {
				return err
			}
		}
	}
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		if err := tx.PaymentAccountLock(ctx, event.clubID, event.method); err != nil {
			return fault.During("lock the payment account", err)
		}
		return s.apply(ctx, tx, event)
	})
}

func (s *Service) apply(ctx context.Context, tx *db.Tx, event providerEvent) error {
	switch event.Kind {
	case gateway.Paid:
		if event.Payment.IsRenewal {
			return s.applyRenewal(ctx, tx, event)
		}
		return s.applyPayment(ctx, tx, event)
	case gateway.CheckoutEnded:
		return s.applyCheckoutEnd(ctx, tx, event)
	case gateway.Disputed:
		return s.applyDispute(ctx, tx, event)
	case gateway.Refunded, gateway.RefundFailed:
		return s.applyRefund(ctx, tx, event)
	case gateway.SubscriptionChanged, gateway.SubscriptionEnded:
		return s.applySubscription(ctx, tx, event)
	default:
		return nil
	}
}

// applyCheckoutEnd also stops a subscription whose first payment has failed, which Stripe would leave to charge again.
func (s *Service) applyCheckoutEnd(ctx context.Context, tx *db.Tx, event providerEvent) error {
	o, err := s.lockOrderOf(ctx, tx, event)
	if err != nil || o == nil || o.PaidAt != nil {
		return err
	}
	if err := s.abandon(ctx, tx, o, ""); err != nil || event.Payment.SubscriptionID == "" {
		return err
	}
	return tx.Enqueue(ctx, membership.EndSubscriptionJob{
		ClubID: o.ClubID, Provider: o.Method, SubscriptionID: event.Payment.SubscriptionID,
	})
}

// lockOrderOf finds the order of a checkout. It is nil unless that is an order of this club, at this provider.
func (s *Service) lockOrderOf(ctx context.Context, tx *db.Tx, event providerEvent) (*order.Order, error) {
	o, err := tx.OrderGet(ctx, event.Payment.OrderID)
	if db.NoRows(err) {
		o, err = tx.OrderGetByCheckout(ctx, event.clubID, event.Payment.CheckoutID)
	}
	if db.NoRows(err) || err == nil && (o.ClubID != event.clubID || o.Method != event.method) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	return s.lockOrder(ctx, tx, o.ID)
}

// keepForLater stores an event about a payment or a subscription that we have not heard of yet.
func keepForLater(ctx context.Context, tx *db.Tx, event providerEvent, waitsFor string) error {
	encoded, err := json.Marshal(event.Event)
	if err != nil || waitsFor == "" {
		return err
	}
	return tx.EarlyWebhookInsert(ctx, sqlc.EarlyWebhookInsertParams{ClubID: event.clubID, WaitsFor: waitsFor, EventID: event.ID, Event: encoded, CreatedAt: tx.Now})
}

// catchUp applies what was kept for a payment that has now been recorded.
func (s *Service) catchUp(ctx context.Context, tx *db.Tx, paid providerEvent) error {
	stored, err := tx.EarlyWebhookTake(ctx, paid.clubID, []string{paid.Payment.ID, paid.Payment.SubscriptionID})
	if err != nil {
		return fault.During("take the events that came early", err)
	}
	events := make([]gateway.Event, len(stored))
	for i, encoded := range stored {
		if err := json.Unmarshal(encoded, &events[i]); err != nil {
			return err
		}
	}
	if paid.Payment.Refunded > 0 {
		events = append(events, gateway.Event{Kind: gateway.Refunded, Payment: paid.Payment})
	}
	slices.SortStableFunc(events, func(a, b gateway.Event) int { return a.At.Compare(b.At) })
	for _, event := range events {
		if err := s.apply(ctx, tx, providerEvent{Event: event, clubID: paid.clubID, method: paid.method}); err != nil {
			return err
		}
	}
	return nil
}

// Tidy forgets the events whose payment never came, which will have been of something else that the account sells.
func (s *Service) Tidy(ctx context.Context) error {
	return s.db.EarlyWebhookDeleteOld(ctx, s.db.Now().AddDate(0, -1, 0))
}
