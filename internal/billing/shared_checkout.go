package billing

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/booking"
	"dayloom/internal/fault"
	"dayloom/internal/order"
)

// Places that are booked together have an order each, and one checkout. The provider knows only the first of them, the
// lead, and one payment for their sum.

// checkoutOrders are those that are paid in the same checkout as o, the lead first.
func checkoutOrders(ctx context.Context, q *sqlc.Queries, o order.Order) (orders []order.Order, err error) {
	if o.RegistrationID == nil {
		return []order.Order{o}, nil
	}
	if o.LeadOrderID != nil {
		if o, err = q.OrderGet(ctx, *o.LeadOrderID); err != nil {
			return nil, fault.During("read the checkout's first order", err)
		}
	}
	followers, err := q.OrderListFollowers(ctx, o.ID)
	followers = slices.DeleteFunc(followers, func(follower order.Order) bool { return follower.Method != o.Method })
	return append([]order.Order{o}, followers...), fault.During("list the checkout's orders", err)
}

// lockCheckout is checkoutOrders for an order that is locked. That very order is among the results.
func lockCheckout(ctx context.Context, tx *db.Tx, o *order.Order) ([]*order.Order, error) {
	orders, err := checkoutOrders(ctx, tx.Queries, *o)
	locked := make([]*order.Order, len(orders))
	for i, other := range orders {
		locked[i] = o
		if other.ID == o.ID {
			continue
		}
		if other, err = tx.OrderLock(ctx, other.ID); err != nil {
			return nil, fault.During("lock the checkout's orders", err)
		}
		locked[i] = &other
	}
	return locked, err
}

// asOne is the orders of a checkout as their provider knows them. It is pending while any of them is.
func asOne(orders []order.Order) order.Order {
	whole := orders[0]
	for _, o := range orders[1:] {
		if (o.PaidAt == nil) != (whole.PaidAt == nil) { // It was given up when a wrong amount was paid.
			continue
		}
		whole.Amount += o.Amount
		whole.Refunded += o.Refunded
		if o.Status == order.Pending {
			whole.Status = order.Pending
		}
	}
	return whole
}

func wholeCheckout(ctx context.Context, q *sqlc.Queries, o order.Order) (order.Order, error) {
	orders, err := checkoutOrders(ctx, q, o)
	if err != nil {
		return o, err
	}
	return asOne(orders), nil
}

// fulfilGroup hands over the places of one checkout that has just been paid. Those still held are given. Those whose
// holds have ended are given all together or not at all, and one that was cancelled meanwhile is paid back.
func (s *Service) fulfilGroup(ctx context.Context, tx *db.Tx, orders []*order.Order) error {
	var held, lapsed, cancelled []*order.Order
	for _, o := range orders {
		if err := order.Save(ctx, tx, o); err != nil {
			return fault.During("store the order", err)
		}
		r, err := tx.RegistrationGet(ctx, *o.RegistrationID)
		switch {
		case err != nil:
			return fault.During("read the registration", err)
		case r.Status == booking.Held:
			held = append(held, o)
		case booking.Reason(r.CancelReason) == booking.ByMember:
			cancelled = append(cancelled, o)
		default:
			lapsed = append(lapsed, o)
		}
	}
	for _, o := range cancelled {
		if err := s.giveBack(ctx, tx, o, "notice.too_late_body"); err != nil {
			return err
		}
	}
	if err := s.confirmPlaces(ctx, tx, held...); err != nil {
		return err
	}
	return s.confirmPlaces(ctx, tx, lapsed...)
}

// confirmPlaces gives the places of orders that were paid online, or else their money back.
func (s *Service) confirmPlaces(ctx context.Context, tx *db.Tx, orders ...*order.Order) error {
	ids := make([]uuid.UUID, len(orders))
	for i, o := range orders {
		ids[i] = *o.RegistrationID
	}
	placed, err := s.bookings.ConfirmPaid(ctx, tx, ids...)
	if err != nil {
		return err
	}
	for _, o := range orders {
		if placed {
			err = booking.SettleChanges(ctx, tx, o)
		} else {
			err = s.giveBack(ctx, tx, o, "notice.too_late_body")
		}
		if err != nil {
			return err
		}
	}
	if placed {
		return nil
	}
	for _, id := range ids { // They may still be held.
		if err := s.bookings.Revoke(ctx, tx, id, booking.PaymentRefunded, ""); err != nil {
			return err
		}
	}
	return nil
}

// recordRefundOfPayment shares out what a provider has returned by itself, from the last order backwards.
func (s *Service) recordRefundOfPayment(ctx context.Context, tx *db.Tx, orders []*order.Order, amount int64) error {
	for _, o := range slices.Backward(orders) {
		part := min(amount, o.Amount-o.Refunded)
		if part <= 0 || o.PaidAt == nil {
			continue
		}
		if err := s.recordRefund(ctx, tx, o, part, ""); err != nil {
			return err
		}
		amount -= part
	}
	return nil
}
