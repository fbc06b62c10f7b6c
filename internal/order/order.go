// Package order is the club's books: what was sold, and what was given back. It moves no money. Where a provider must,
// it adds a job that package billing works. Functions that take an *Order expect its lock to be held.
package order

import (
	"context"
	"time"

	"github.com/google/uuid"
	"github.com/riverqueue/river"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/credit"
)

type (
	Order  = sqlc.Order
	Refund = sqlc.Refund
	Status = sqlc.OrderStatus
	Method = sqlc.PaymentMethod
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

	RefundPending = sqlc.RefundStatusPENDING
	RefundDone    = sqlc.RefundStatusDONE
	RefundFailed  = sqlc.RefundStatusFAILED
)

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

// Open stores a new order, with the status that its method starts in.
func Open(ctx context.Context, tx *db.Tx, o *Order) error {
	if o.CreatedAt = tx.Now; o.ID == uuid.Nil {
		o.ID = db.NewID()
	}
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
		Answer: o.Answer, PaidAt: o.PaidAt, SettledAt: o.SettledAt,
	})
}

// Void cancels an order that has not been paid.
func Void(ctx context.Context, tx *db.Tx, o *Order) error {
	if o.Status != Pending && o.Status != Due {
		return nil
	}
	o.Status = Cancelled
	return Save(ctx, tx, o)
}

// Undo gives back all that is left of an order: it voids one that is unpaid, and returns the credits or the money of
// one that is paid. Money that was paid at the desk waits for staff to hand it back.
func Undo(ctx context.Context, tx *db.Tx, o *Order) error {
	switch {
	case o.Status != Paid:
		return Void(ctx, tx, o)
	case o.Method == Credits:
		o.Status = Refunded
		if err := credit.Return(ctx, tx, o.ID, 0); err != nil {
			return err
		}
		return Save(ctx, tx, o)
	case o.Amount == 0:
		return nil
	}
	return AddRefund(ctx, tx, o, o.Amount-o.Refunded, RefundPending)
}

// ReturnShare brings what has gone back of a paid order up to part out of whole, rounded down. Earlier refunds count.
func ReturnShare(ctx context.Context, tx *db.Tx, o *Order, part, whole int) error {
	switch {
	case o.Status != Paid || part <= 0:
		return nil
	case o.Method == Credits:
		return credit.Return(ctx, tx, o.ID, o.Credits-o.Credits*part/whole)
	}
	if owed := o.Amount*int64(part)/int64(whole) - o.Refunded; owed > 0 {
		return AddRefund(ctx, tx, o, owed, RefundPending)
	}
	return nil
}

// AddRefund records a refund that is to be made, or with RefundDone one that has been. It counts at once, so that the
// same money cannot be promised twice.
func AddRefund(ctx context.Context, tx *db.Tx, o *Order, amount int64, status sqlc.RefundStatus) error {
	id := db.NewID()
	err := tx.RefundInsert(ctx, sqlc.RefundInsertParams{ID: id, ClubID: o.ClubID, OrderID: o.ID, Amount: amount, Status: status, CreatedAt: tx.Now})
	if err != nil {
		return err
	}
	if o.Refunded += amount; o.Refunded == o.Amount {
		o.Status = Refunded
	}
	if status == RefundPending && IsOnline(o.Method) {
		if err := tx.Enqueue(ctx, RefundJob{id}); err != nil {
			return err
		}
	}
	return Save(ctx, tx, o)
}
