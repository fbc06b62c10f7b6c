package billing

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/google/uuid"
	"github.com/riverqueue/river"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/booking"
	"dayloom/internal/club"
	"dayloom/internal/credit"
	"dayloom/internal/fault"
	"dayloom/internal/gateway"
	"dayloom/internal/i18n"
	"dayloom/internal/membership"
	"dayloom/internal/order"
)

// refundLease is far longer than the calls for one refund can take.
const refundLease = 5 * time.Minute

var errNothingToRefund = fault.New(fault.Conflict, "NOTHING_TO_REFUND", i18n.T("order.nothing_to_refund"))

// RefundRequest is for all that is left when Amount is nil.
type RefundRequest struct {
	Amount *int64 `json:"amount"`
	// Refunded is how much had been refunded when the person looked. If given, a second click refunds nothing more.
	Refunded *int64 `json:"refunded"`
	// Reason goes into the notice of any booking that the refund cancels.
	Reason string `json:"reason"`
}

// Refund returns money or credits on the word of staff. One in full also takes back what the order bought.
func (s *Service) Refund(ctx context.Context, actor club.Actor, id uuid.UUID, in RefundRequest) error {
	reason, err := actor.Reason(in.Reason)
	if err != nil {
		return err
	}
	return s.asStaff(ctx, actor, id, func(ctx context.Context, tx *db.Tx, o *order.Order) error {
		switch {
		case in.Refunded != nil && *in.Refunded != o.Refunded:
			return fault.New(fault.Conflict, "STALE", i18n.T("order.refunded_meanwhile"))
		case o.Status != order.Paid || o.Method != order.Credits && o.Amount == 0:
			return errNothingToRefund
		case o.Method == order.Credits:
			if err := order.Undo(ctx, tx, o); err != nil {
				return fault.During("undo the order", err)
			}
			return s.takeBack(ctx, tx, o, reason)
		}
		var check fault.Check
		left := o.Amount - o.Refunded
		amount := check.Amount("amount", *cmp.Or(in.Amount, &left), 1, left, o.Currency)
		if err := check.Err(); err != nil {
			return err
		}
		if o.Method == order.Desk {
			return s.recordRefund(ctx, tx, o, amount, reason)
		}
		if err := order.AddRefund(ctx, tx, o, amount, order.RefundPending); err != nil {
			return fault.During("record the refund", err)
		}
		return s.takeBack(ctx, tx, o, reason)
	})
}

// recordRefund is for money that has already gone back.
func (s *Service) recordRefund(ctx context.Context, tx *db.Tx, o *order.Order, amount int64, reason string) error {
	if err := order.AddRefund(ctx, tx, o, amount, order.RefundDone); err != nil {
		return fault.During("record the refund", err)
	}
	if err := s.tellRefunded(ctx, tx, o, amount); err != nil {
		return err
	}
	return s.takeBack(ctx, tx, o, reason)
}

func (s *Service) tellRefunded(ctx context.Context, tx *db.Tx, o *order.Order, amount int64) error {
	body := "notice.refunded_body"
	if o.Method == order.Desk && (o.PaidBy == nil || *o.PaidBy == sqlc.TenderCash) {
		body = "notice.handed_back_body"
	}
	return s.notices.Send(ctx, tx, orderNotice(o, "notice.refunded_subject", body, amount))
}

// takeBack undoes what an order bought, if it has been refunded in full.
func (s *Service) takeBack(ctx context.Context, tx *db.Tx, o *order.Order, reason string) error {
	switch {
	case o.Status != order.Refunded || o.ForUserID == nil || o.Kind != order.Sale:
		return nil
	case o.RegistrationID != nil:
		return s.bookings.Revoke(ctx, tx, *o.RegistrationID, booking.PaymentRefunded, reason)
	case o.MembershipID != nil:
		held, err := membership.Lock(ctx, tx, o.ClubID, *o.MembershipID)
		if err != nil {
			return fault.During("lock the membership", err)
		}
		return membership.TakeBack(ctx, tx, held, o.ID, reason)
	}
	return credit.Withdraw(ctx, tx, o.ClubID, *o.ForUserID, o.ID, reason, func(b credit.Batch) bool {
		return b.OrderID != nil && *b.OrderID == o.ID
	})
}

// HandBack records that staff have returned at the desk what a cancellation made due.
func (s *Service) HandBack(ctx context.Context, actor club.Actor, id uuid.UUID) error {
	return s.asStaff(ctx, actor, id, func(ctx context.Context, tx *db.Tx, o *order.Order) error {
		refunds, err := tx.RefundListOfOrder(ctx, o.ID)
		if err != nil {
			return fault.During("list the refunds", err)
		}
		at := slices.IndexFunc(refunds, func(r order.Refund) bool { return r.Status == order.RefundPending })
		if at < 0 || o.Method != order.Desk {
			return errNothingToRefund
		}
		return s.finishRefund(ctx, tx, o, refunds[at])
	})
}

func (s *Service) finishRefund(ctx context.Context, tx *db.Tx, o *order.Order, refund order.Refund) error {
	if err := tx.RefundFinish(ctx, tx.Now, refund.ID); err != nil {
		return fault.During("store the refund's status", err)
	}
	return s.tellRefunded(ctx, tx, o, refund.Amount)
}

// failRefund puts the money back on the order's books, and asks staff to see to it.
func (s *Service) failRefund(ctx context.Context, tx *db.Tx, o *order.Order, refund order.Refund, problem string) error {
	if err := tx.RefundSetReturned(ctx, tx.Now, refund.ID); err != nil {
		return fault.During("record that the money came back", err)
	}
	if err := tx.RefundSetStatus(ctx, sqlc.RefundSetStatusParams{ID: refund.ID, Status: order.RefundFailed, Problem: problem}); err != nil {
		return fault.During("store the refund's status", err)
	}
	o.Status, o.Refunded = order.Paid, o.Refunded-refund.Amount
	if err := order.Save(ctx, tx, o); err != nil {
		return fault.During("store the order", err)
	}
	return s.tellStaff(ctx, tx, o.ClubID, orderNotice(o, "notice.refund_failed_subject", "notice.refund_failed_body", refund.Amount))
}

// SendRefund works an order.RefundJob. The provider knows the refund by our id, so trying again cannot pay twice.
func (s *Service) SendRefund(ctx context.Context, job order.RefundJob) error {
	refund, err := s.db.RefundGet(ctx, job.RefundID)
	if err != nil || refund.Status != order.RefundPending {
		return fault.During("read the refund", err)
	}
	o, err := s.db.OrderGet(ctx, refund.OrderID)
	if err != nil {
		return fault.During("read the order", err)
	}
	provider, err := s.provider(ctx, o.ClubID, o.Method)
	if err != nil {
		return fault.During("connect to the provider", err)
	}
	whole, err := wholeCheckout(ctx, s.db.Queries, o)
	if err != nil {
		return err
	}
	now := s.db.Now()
	if claimed, err := s.db.RefundClaim(ctx, sqlc.RefundClaimParams{ID: refund.ID, Now: now, Until: now.Add(refundLease)}); err != nil {
		return fault.During("claim the refund", err)
	} else if claimed == 0 {
		return river.JobSnooze(time.Minute)
	}
	_, callErr := provider.Refund(ctx, gateway.RefundRequest{
		ID: refund.ID, PaymentID: o.ProviderOrderID, CheckoutID: o.CheckoutID, Amount: refund.Amount, Currency: o.Currency,
		IsFresh: now.Sub(refund.CreatedAt) < 12*time.Hour, MayRepeat: (refund.Problem != "" || refund.BusyUntil != nil) && whole.Refunded < whole.Amount,
	})
	ctx = context.WithoutCancel(ctx)
	if callErr != nil && !errors.Is(callErr, gateway.ErrRefused) {
		return errors.Join(callErr, s.db.RefundRelease(ctx, refund.ID, reasonOf(callErr)))
	}
	return s.withOrder(ctx, o.ID, func(ctx context.Context, tx *db.Tx, o *order.Order) error {
		if current, err := tx.RefundGet(ctx, refund.ID); err != nil || current.Status != order.RefundPending {
			return fault.During("read the refund", err)
		}
		if callErr == nil || errors.Is(callErr, gateway.ErrNothingToRefund) { // Then someone has refunded it at the provider.
			return s.finishRefund(ctx, tx, o, refund)
		}
		return s.failRefund(ctx, tx, o, refund, reasonOf(callErr))
	})
}

// applyRefund records what has been refunded at the provider beyond what we know of, or that a refund has bounced.
func (s *Service) applyRefund(ctx context.Context, tx *db.Tx, event providerEvent) error {
	found, err := tx.OrderGetByPayment(ctx, event.clubID, event.Payment.ID)
	if db.NoRows(err) {
		return keepForLater(ctx, tx, event, event.Payment.ID)
	}
	if err != nil {
		return fault.During("look for the payment's order", err)
	}
	o, err := s.lockOrder(ctx, tx, found.ID)
	if err != nil {
		return err
	}
	orders, err := lockCheckout(ctx, tx, o)
	if err != nil {
		return err
	}
	var known int64
	for _, o := range orders {
		refunds, err := tx.RefundListOfOrder(ctx, o.ID)
		if err != nil {
			return fault.During("list the refunds", err)
		}
		known += o.Refunded
		for _, refund := range refunds {
			switch {
			case refund.Status == order.RefundFailed && refund.Problem == bounced: // A late report may still count it.
				known += refund.Amount
			case refund.ID == event.RefundID && event.Kind == gateway.RefundFailed && refund.Status != order.RefundFailed:
				return s.failRefund(ctx, tx, o, refund, bounced)
			}
		}
	}
	if event.Kind != gateway.Refunded {
		return nil
	}
	return s.recordRefundOfPayment(ctx, tx, orders, event.Payment.Refunded-known)
}

// bounced is the problem of a refund that the provider accepted and the bank then sent back.
const bounced = "the bank returned the refund"
