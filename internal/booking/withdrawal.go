package booking

import (
	"context"
	"time"

	"github.com/google/uuid"

	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/order"
)

// This file has what it costs to give a place up after free cancellation has ended.

// share is a part of an order's price.
type share struct {
	part, whole int
}

// scaledShare is what goes back to somebody who withdraws from a course now. The dates that the club has cancelled go
// back in full, and the scale applies to the rest.
func scaledShare(ctx context.Context, q *sqlc.Queries, r Registration, sale order.Order, now time.Time) (share, error) {
	if r.OccurrenceID != nil || len(sale.RefundScale) == 0 {
		return share{0, 1}, nil
	}
	params := sqlc.OccurrenceCountSoldParams{RootID: r.RootID, OrderID: sale.ID, SoldAt: sale.CreatedAt}
	all, err := q.OccurrenceCountSold(ctx, params)
	if err != nil || all.Sold == 0 {
		return share{0, 1}, fault.During("count the course's dates", err)
	}
	params.EndedAt = &now
	begun, err := q.OccurrenceCountSold(ctx, params)
	part, whole := sale.RefundScale.Share(begun.Kept, all.Kept)
	if part == 0 {
		return share{0, 1}, fault.During("count the dates that have begun", err)
	}
	kept := min(all.Kept, all.Sold)
	return share{(all.Sold-kept)*whole + kept*part, all.Sold * whole}, fault.During("count the dates that have begun", err)
}

// withdrawLate keeps the order, less what its scale gives back, and charges the fee for a place that cost nothing.
func (inv *inventory) withdrawLate(ctx context.Context, r Registration, sale *order.Order) error {
	back, err := scaledShare(ctx, inv.tx.Queries, r, *sale, inv.tx.Now)
	if err != nil {
		return err
	}
	sale.WasScaled = back.part > 0
	if err := order.Forfeit(ctx, inv.tx, sale); err != nil {
		return err
	}
	if sale.Status == order.Due {
		_, err = order.Reduce(ctx, inv.tx, sale, sale.Amount*int64(back.part)/int64(back.whole))
	} else {
		err = order.ReturnShare(ctx, inv.tx, sale, back.part, back.whole)
	}
	if err != nil || Reason(r.CancelReason) != ByMember || !inv.isToCome() {
		return err
	}
	return inv.service.chargeFee(ctx, inv.tx, inv.Actor.Club, *sale, fee{titleKey: "fee.late_title", amount: sale.LateCancelFee})
}

// lateWarning says what cancelling now would cost or give back, where that is more than losing the price.
func lateWarning(ctx context.Context, q *sqlc.Queries, r Registration, sale order.Order, now time.Time) (i18n.Text, error) {
	back, err := scaledShare(ctx, q, r, sale, now)
	amount, key := max(0, sale.Amount*int64(back.part)/int64(back.whole)-sale.Refunded), "scale.gives_back"
	switch {
	case err != nil:
		return nil, err
	case sale.LateCancelFee > 0:
		amount, key = sale.LateCancelFee, "fee.cancel_now"
	case sale.CoveredByID != nil && sale.Amount == 0:
		return i18n.T("include.stays_used"), nil
	case r.OccurrenceID != nil || len(sale.RefundScale) == 0:
		return nil, nil
	case sale.Method == order.Credits:
		return func(l *i18n.Locale) string {
			return l.T("scale.gives_back", "amount", l.N("credit.count", sale.Credits*back.part/back.whole))
		}, nil
	case sale.Status == order.Due:
		amount, key = sale.Amount-amount, "scale.stays_due"
	}
	return func(l *i18n.Locale) string { return l.T(key, "amount", l.Money(amount, sale.Currency)) }, nil
}

// Withdraw is for whoever runs the event, when the attendee has asked to cancel. Unlike removing them, it follows the
// terms of their booking.
func (s *Service) Withdraw(ctx context.Context, user account.User, id uuid.UUID) error {
	return s.changeRegistration(ctx, user, id, func(inv *inventory, r *Registration) error {
		switch {
		case !inv.RunsIt():
			return fault.ErrNotFound
		case r.Status == Cancelled:
			return nil
		case !inv.isToCome():
			return ErrPast
		}
		return inv.cancelAndTell(ctx, r, ByMember, cancelledNotice)
	})
}
