package booking

import (
	"context"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/calendar"
	"dayloom/internal/order"
)

// What goes back to someone whose booking ends, or loses dates.

// settle deals with the order of a registration that has just been cancelled. After the cut-off, and once the place
// has been used, what was paid or owed stands.
func (sp *spot) settle(ctx context.Context, r Registration) error {
	sale, err := sp.tx.OrderLockOfRegistration(ctx, r.ID)
	if db.NoRows(err) { // They never had a place.
		return nil
	}
	if err != nil {
		return err
	}
	switch reason := Reason(r.CancelReason); {
	case sale.Status == order.Pending:
	case reason == ByMember || reason == LeftClub:
		terms, err := termsOf(ctx, sp.tx.Queries, sp.Detail, sp.dates)
		if err != nil || sale.SettledAt != nil || !sp.tx.Now.Before(terms.FreeCancelUntil) {
			return err
		}
	case r.OccurrenceID == nil && endedByClub(r):
		return returnLostDates(ctx, sp.tx, r, &sale)
	case sale.SettledAt != nil && reason != DateCancelled:
		return nil
	}
	return order.Undo(ctx, sp.tx, &sale)
}

func endedByClub(r Registration) bool {
	return Reason(r.CancelReason) == ByStaff || Reason(r.CancelReason) == DateCancelled
}

// returnLostDates gives back a share of a league's price for each date that the club has taken away since the sale. It
// counts from the sale each time, so a date is returned once, and one that is put on in its place makes up for it.
func returnLostDates(ctx context.Context, tx *db.Tx, r Registration, sale *order.Order) error {
	params := sqlc.OccurrenceCountSoldParams{RootID: r.RootID, OrderID: sale.ID, SoldAt: sale.CreatedAt}
	if endedByClub(r) {
		params.EndedAt = r.CancelledAt
	}
	dates, err := tx.OccurrenceCountSold(ctx, params)
	switch {
	case err != nil:
		return err
	case dates.Kept == 0:
		return order.Undo(ctx, tx, sale)
	}
	return order.ReturnShare(ctx, tx, sale, dates.Sold-dates.Kept, dates.Sold)
}

// ReturnLostDates is for a booking's order that has just been paid, since its league may have lost dates while it was
// still unpaid.
func ReturnLostDates(ctx context.Context, tx *db.Tx, sale *order.Order) error {
	r, err := tx.RegistrationGet(ctx, *sale.RegistrationID)
	if err != nil || r.OccurrenceID != nil {
		return err
	}
	return returnLostDates(ctx, tx, r, sale)
}

// compensate is for registrations that stand although a date of theirs has been cancelled.
func compensate(ctx context.Context, tx *db.Tx, live []Registration) error {
	for _, r := range live {
		if r.Status != Confirmed {
			continue
		}
		sale, err := tx.OrderLockOfRegistration(ctx, r.ID)
		switch {
		case err != nil:
		case r.OccurrenceID == nil:
			err = returnLostDates(ctx, tx, r, &sale)
		default:
			err = order.Undo(ctx, tx, &sale)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// followCutShort refunds the dates that were cancelled while under way. Their places stay, as the record of who came.
func (a *aftermath) followCutShort(ctx context.Context, outcome calendar.Outcome) error {
	for _, c := range outcome.Changes {
		if !c.Cancelled() || c.Before.StartsAt.After(a.tx.Now) || !c.Before.EndsAt.After(a.tx.Now) {
			continue
		}
		live, err := a.tx.RegistrationListLiveOn(ctx, outcome.Event.RootID, []uuid.UUID{c.After.ID})
		if err != nil {
			return err
		}
		for _, r := range live {
			a.note(AffectedDate{c, outcome.Event.Title, r})
		}
		if err := compensate(ctx, a.tx, live); err != nil {
			return err
		}
		for _, r := range live {
			if r.Status == Held && r.OccurrenceID != nil { // Its payment must not confirm it.
				if err := a.service.Revoke(ctx, a.tx, r.ID, PaymentFailed); err != nil {
					return err
				}
			}
		}
	}
	return nil
}
