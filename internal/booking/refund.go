package booking

import (
	"context"
	"errors"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/fault"
	"dayloom/internal/order"
)

// This file decides what goes back to somebody whose booking ends, or loses dates.

// settle deals with the orders of a registration that has just been cancelled.
func (inv *inventory) settle(ctx context.Context, r Registration) error {
	sale, err := inv.tx.OrderLockSale(ctx, r.ID)
	if db.NoRows(err) { // They never had a place.
		return nil
	}
	if err != nil {
		return err
	}
	reason := Reason(r.CancelReason)
	isOwnChoice := (reason == ByMember || reason == LeftClub) && !inv.HasNoCoach // Losing the coach is the club's change.
	isLate := !inv.tx.Now.Before(order.FreeCancelDeadline(sale, inv.start))
	// Somebody who has arrived, and whom staff remove when it is too late to cancel free, has used their place.
	keepsArrivals := reason == ByStaff && isLate && !inv.HasNoCoach
	if err := clearEarlyMarks(ctx, inv.tx, r, &sale, keepsArrivals); err != nil {
		return err
	}
	switch {
	case sale.Status == order.Pending:
		return order.Void(ctx, inv.tx, &sale)
	case isOwnChoice && isLate:
		return inv.withdrawLate(ctx, r, &sale)
	case isOwnChoice && sale.FreeCancelUntil == nil:
		err = order.UndoByChoice(ctx, inv.tx, &sale)
	case r.OccurrenceID == nil:
		return returnLostDates(ctx, inv.tx, r, &sale)
	case sale.SettledAt != nil && reason != DateCancelled: // They have been marked present or absent, so it was used.
		return order.Forfeit(ctx, inv.tx, &sale)
	default:
		err = order.Undo(ctx, inv.tx, &sale)
	}
	if err != nil {
		return err
	}
	return undoSupplements(ctx, inv.tx, sale)
}

func undoSupplements(ctx context.Context, tx *db.Tx, sale order.Order) error {
	supplements, err := tx.OrderLockSupplements(ctx, *sale.RegistrationID)
	if err != nil {
		return err
	}
	return undoAll(ctx, tx, supplements)
}

// returnLostDates gives back a share of a league's price for each date that the buyer has lost since the sale. It
// counts from the sale each time, so a date is returned once, and one that is put on in its place makes up for it.
func returnLostDates(ctx context.Context, tx *db.Tx, r Registration, sale *order.Order) error {
	params := sqlc.OccurrenceCountSoldParams{RootID: r.RootID, OrderID: sale.ID, SoldAt: sale.CreatedAt}
	if sale.ForfeitedAt == nil {
		params.EndedAt = r.CancelledAt
	}
	dates, err := tx.OccurrenceCountSold(ctx, params)
	switch {
	case err != nil:
		return fault.During("count the league's dates", err)
	case dates.Kept == 0:
		return order.Undo(ctx, tx, sale)
	}
	return order.ReturnShare(ctx, tx, sale, dates.Sold-dates.Kept, dates.Sold)
}

// SettleChanges is for a booking's order that has just been paid. While it was unpaid, its league may have lost dates,
// or its hire may have been given another length.
func SettleChanges(ctx context.Context, tx *db.Tx, sale *order.Order) error {
	if sale.Kind != order.Sale || sale.WasScaled {
		return nil
	}
	r, err := tx.RegistrationGet(ctx, *sale.RegistrationID)
	switch {
	case err != nil:
		return fault.During("read the registration", err)
	case r.OccurrenceID == nil:
		return returnLostDates(ctx, tx, r, sale)
	case !isPricedByTime(*sale) || r.Status != Confirmed:
		return nil
	}
	date, err := tx.OccurrenceLock(ctx, *r.OccurrenceID)
	if err == nil {
		_, err = repriceHire(ctx, tx, sale, date)
	}
	return fault.During("price the hire again", err)
}

// refundLostDates is for registrations that stand although a date of theirs has been cancelled.
func refundLostDates(ctx context.Context, tx *db.Tx, live []Registration) error {
	for _, r := range live {
		if r.Status != Confirmed {
			continue
		}
		sale, err := tx.OrderLockSale(ctx, r.ID)
		switch {
		case err != nil:
		case r.OccurrenceID == nil:
			err = returnLostDates(ctx, tx, r, &sale)
		default:
			err = errors.Join(order.Undo(ctx, tx, &sale), undoSupplements(ctx, tx, sale))
		}
		if err != nil {
			return fault.During("refund a cancelled date", err)
		}
	}
	return nil
}
