// Package order is the club's books: what was sold, and what was given back. It moves no money. Where a provider must,
// it adds a job that package billing works. Functions that take an *Order expect its lock to be held.
package order

import (
	"cmp"
	"context"
	"time"

	"github.com/google/uuid"
	"github.com/riverqueue/river"

	"dayloom/db"
	"dayloom/db/sqlc"
)

type (
	Order  = sqlc.Order
	Refund = sqlc.Refund
	Status = sqlc.OrderStatus
	Method = sqlc.PaymentMethod
	Kind   = sqlc.OrderKind
	Tender = sqlc.Tender // how money changed hands at the desk
)

const (
	Pending   = sqlc.OrderStatusPENDING // at the provider's checkout
	Due       = sqlc.OrderStatusDUE     // at the desk
	Paid      = sqlc.OrderStatusPAID
	Cancelled = sqlc.OrderStatusCANCELLED
	Refunded  = sqlc.OrderStatusREFUNDED // in full

	Free    = sqlc.PaymentMethodFree
	Credits = sqlc.PaymentMethodCredits
	Desk    = sqlc.PaymentMethodDesk
	Polar   = sqlc.PaymentMethodPolar
	Stripe  = sqlc.PaymentMethodStripe

	Sale       = sqlc.OrderKindSale
	Supplement = sqlc.OrderKindSupplement
	Fee        = sqlc.OrderKindFee

	RefundPending    = sqlc.RefundStatusPENDING
	RefundDone       = sqlc.RefundStatusDONE
	RefundFailed     = sqlc.RefundStatusFAILED
	RefundWrittenOff = sqlc.RefundStatusWRITTENOFF
)

var Tenders = []Tender{sqlc.TenderCash, sqlc.TenderCard, sqlc.TenderTransfer}

// Queue is for jobs that call a provider, which may be slow.
const Queue = "payments"

// FirstCheck is how long after an order is made the provider is first asked about it.
const FirstCheck = 15 * time.Second

func IsOnline(method Method) bool { return method == Polar || method == Stripe }

// Path is the order's page, which is also its receipt.
func Path(o Order) string { return "/orders/" + o.ID.String() }

// WatchJob asks the provider about a checkout until it is paid or closed, so that a lost webhook heals.
type WatchJob struct {
	OrderID uuid.UUID `json:"order_id"`
}

func (WatchJob) Kind() string { return "watch_checkout" }
func (WatchJob) InsertOpts() river.InsertOpts {
	return river.InsertOpts{Queue: Queue, ScheduledAt: time.Now().Add(FirstCheck)} // River goes by the real clock.
}

// RefundJob sends one refund to the provider.
type RefundJob struct {
	RefundID uuid.UUID `json:"refund_id"`
}

func (RefundJob) Kind() string { return "send_refund" }
func (RefundJob) InsertOpts() river.InsertOpts {
	return river.InsertOpts{Queue: Queue, MaxAttempts: 15}
}

// Open stores a new order, with the status that its method starts in. Unless it says otherwise, it is a sale for its payer.
func Open(ctx context.Context, tx *db.Tx, o *Order) error {
	if o.ID == uuid.Nil {
		o.ID = db.NewID()
	}
	o.CreatedAt = tx.Now
	o.Kind = cmp.Or(o.Kind, Sale)
	o.ForUserID = cmp.Or(o.ForUserID, o.UserID)
	switch {
	case o.Method == Free || o.Method == Credits || o.Status == Paid:
		o.Status, o.PaidAt = Paid, &tx.Now
	case o.Method == Desk:
		o.Status = Due
	default:
		o.Status = Pending
		if err := tx.Enqueue(ctx, WatchJob{o.ID}); err != nil {
			return err
		}
	}
	return tx.Piped.OrderInsert(ctx, sqlc.OrderInsertParams(*o))
}

func Save(ctx context.Context, tx *db.Tx, o *Order) error {
	return tx.OrderUpdate(ctx, sqlc.OrderUpdateParams{
		ID: o.ID, MembershipID: o.MembershipID, Amount: o.Amount, Currency: o.Currency, Refunded: o.Refunded, Status: o.Status,
		CheckoutID: o.CheckoutID, CheckoutURL: o.CheckoutURL, ProviderOrderID: o.ProviderOrderID, CustomerID: o.CustomerID,
		Answer: o.Answer, PaidAt: o.PaidAt, SettledAt: o.SettledAt, RegistrationID: o.RegistrationID,
		FreeCancelUntil: o.FreeCancelUntil, ForfeitedAt: o.ForfeitedAt, HireMinutes: o.HireMinutes, WrittenOffAt: o.WrittenOffAt,
		PaidBy: o.PaidBy, Method: o.Method, Credits: o.Credits, PricedAt: o.PricedAt, WasScaled: o.WasScaled,
	})
}

// Stands reports whether the sale holds: it is paid, or is due at the desk.
func Stands(o Order) bool { return o.Status == Due || o.Status == Paid }
