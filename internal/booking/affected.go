package booking

import (
	"context"
	"slices"
	"strings"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/order"
)

// affectedBookings brings registrations and their orders in line with one change to the calendar. It gathers whom the
// change concerns, so that each of them is told once.
type affectedBookings struct {
	service *Service
	tx      *db.Tx
	actor   club.Actor
	people  *affectedPeople
}

// follow handles what a change did to one event. Dates that have begun keep their registrations, as the record of who
// came.
func (a *affectedBookings) follow(ctx context.Context, outcome calendar.Outcome) error {
	isBackWithoutCourt := func(c calendar.Change) bool { return c.Restored() && len(c.After.ResourceIDs) == 0 }
	if outcome.Event.IsHire && slices.ContainsFunc(outcome.Changes, isBackWithoutCourt) {
		return fault.BadField("resource_ids", i18n.T("event.hire_needs_resource"))
	}
	a.people.noteCoaches(outcome, a.tx.Now)
	if err := a.undoFeesOfLostDates(ctx, outcome); err != nil {
		return err
	}
	if err := a.followBegun(ctx, outcome); err != nil {
		return err
	}
	var changes []calendar.Change
	var ids []uuid.UUID
	for _, c := range outcome.Changes {
		if c.Before.StartsAt.After(a.tx.Now) || c.After.StartsAt.After(a.tx.Now) {
			changes, ids = append(changes, c), append(ids, c.After.ID)
		}
	}
	isLeague := outcome.Event.RegistrationType == calendar.PerSeries
	if len(changes) == 0 && (!isLeague || len(outcome.Added) == 0) {
		return nil
	}
	slices.SortFunc(changes, func(x, y calendar.Change) int { return x.Before.StartsAt.Compare(y.Before.StartsAt) })
	live, err := a.tx.RegistrationListLiveOn(ctx, outcome.Event.RootID, ids)
	if err != nil {
		return fault.During("list the registrations", err)
	}
	if isLeague {
		if live, err = a.followCourseDates(ctx, outcome.Event, changes, live); err != nil {
			return err
		}
		if live, err = a.releaseFormerMembers(ctx, outcome, live); err != nil {
			return err
		}
		a.people.noteAdded(outcome, live, a.tx.Now)
		return a.followInventory(ctx, outcome.Event, changes, live)
	}
	byDate := map[uuid.UUID][]Registration{}
	for _, r := range live {
		if r.OccurrenceID != nil {
			byDate[*r.OccurrenceID] = append(byDate[*r.OccurrenceID], r)
		}
	}
	for i, c := range changes {
		if err := a.followInventory(ctx, outcome.Event, changes[i:i+1], byDate[c.After.ID]); err != nil {
			return err
		}
	}
	if outcome.Event.IsHire && slices.ContainsFunc(changes, calendar.Change.Restored) {
		return a.requireHirer(ctx, outcome.Event, ids)
	}
	return nil
}

var errNoHirer = fault.New(fault.Conflict, "CANNOT_RESTORE", i18n.T("event.hire_needs_hirer"))

// requireHirer refuses to restore a hire that its hirer has not got back, since it would keep the court for nobody.
func (a *affectedBookings) requireHirer(ctx context.Context, hire calendar.Event, dateIDs []uuid.UUID) error {
	live, err := a.tx.RegistrationListLiveOn(ctx, hire.RootID, dateIDs)
	if err != nil {
		return fault.During("look for the hirer", err)
	}
	return refuseIf(len(live) == 0, errNoHirer)
}

// followCourseDates handles what is about single dates of a course: its make-ups and its absences. It returns the
// registrations for the whole course.
func (a *affectedBookings) followCourseDates(
	ctx context.Context, event calendar.Event, changes []calendar.Change, live []Registration,
) (members []Registration, err error) {
	var cancelled []uuid.UUID
	for _, c := range changes {
		if c.Cancelled() {
			cancelled = append(cancelled, c.After.ID)
		}
	}
	for _, r := range live {
		if r.IsMakeUp {
			at := slices.IndexFunc(changes, func(c calendar.Change) bool { return c.After.ID == *r.OccurrenceID })
			err = a.followMakeUp(ctx, event, changes[at], r)
		} else {
			members = append(members, r)
			_, err = endAbsences(ctx, a.tx, r, cancelled)
		}
		if err != nil {
			return nil, err
		}
	}
	return members, nil
}

func (a *affectedBookings) followMakeUp(ctx context.Context, event calendar.Event, change calendar.Change, r Registration) error {
	if err := a.followRegistration(ctx, event, []calendar.Change{change}, r); err != nil || !change.Cancelled() {
		return err
	}
	return a.service.withRegistration(ctx, a.tx, a.actor.User, r.ID, func(inv *inventory, r *Registration) error {
		return inv.cancel(ctx, r, DateCancelled)
	})
}

// followInventory handles one date, or all the changed dates of a league, with its live registrations.
func (a *affectedBookings) followInventory(ctx context.Context, event calendar.Event, changes []calendar.Change, live []Registration) error {
	cancelledByClub, err := a.cancelledByClub(ctx, changes)
	if err != nil || len(changes) == 0 || len(live)+len(cancelledByClub) == 0 {
		return err
	}
	return a.service.withInventory(ctx, a.tx, a.actor.User, changes[0].After.ID, func(inv *inventory) error {
		for _, r := range live {
			if StatusAt(r, a.tx.Now) == Cancelled { // It had run out, and taking the lock has just dropped it.
				continue
			}
			if err := a.followRegistration(ctx, event, changes, r); err != nil {
				return err
			}
		}
		inv.mayHaveRoom = true
		if !inv.isToCome() {
			return inv.cancelAll(ctx)
		}
		if slices.ContainsFunc(changes, calendar.Change.Cancelled) { // A league goes on without them.
			if err := refundLostDates(ctx, a.tx, live); err != nil {
				return err
			}
		}
		if err := inv.shortenOffers(ctx); err != nil {
			return err
		}
		return inv.reinstate(ctx, cancelledByClub)
	})
}

// followRegistration notes the changes for the attendee. If the time, the place or the coach is no longer the one that
// they booked, they may cancel free until that date starts.
func (a *affectedBookings) followRegistration(ctx context.Context, event calendar.Event, changes []calendar.Change, r Registration) error {
	for _, c := range changes {
		a.people.noteAttendee(event, c, r)
	}
	at := slices.IndexFunc(changes, func(c calendar.Change) bool { return c.Moved() || c.HasNewCoach() })
	if at < 0 {
		return nil
	}
	changed := changes[at]
	if err := a.recordMove(ctx, r, changed); err != nil {
		return err
	}
	sale, err := a.tx.OrderLockSale(ctx, r.ID)
	if db.NoRows(err) { // They are only in line.
		return nil
	}
	if err != nil {
		return fault.During("lock the order", err)
	}
	keepsLaterDeadline := r.OccurrenceID == nil && sale.FreeCancelUntil != nil && sale.FreeCancelUntil.After(changed.After.StartsAt)
	if !keepsLaterDeadline {
		sale.FreeCancelUntil = &changed.After.StartsAt
	}
	if err := order.Save(ctx, a.tx, &sale); err != nil {
		return fault.During("allow a free cancellation", err)
	}
	return a.reprice(ctx, r, &sale, changed.After)
}

func (a *affectedBookings) reprice(ctx context.Context, r Registration, sale *order.Order, date calendar.Occurrence) error {
	difference, err := repriceHire(ctx, a.tx, sale, date)
	a.people.notePrice(r, difference, sale.Currency)
	return fault.During("price the hire again", err)
}

func (a *affectedBookings) recordMove(ctx context.Context, r Registration, c calendar.Change) error {
	f := a.people.facilities
	place := func(date calendar.Occurrence) string {
		return strings.Join(append([]string{stamp(calendar.SpanOf(date), a.actor.Zone())}, f.Titles(date.ResourceIDs)...), ", ")
	}
	if !c.Moved() {
		return nil
	}
	return recordOn(ctx, a.tx, a.actor, r, Moved, HistoryDetail{Fields: []FieldChange{{"time", place(c.Before), place(c.After)}}})
}

// cancelledByClub lists the registrations that ended when a date that is now back on was cancelled.
func (a *affectedBookings) cancelledByClub(ctx context.Context, changes []calendar.Change) ([]Registration, error) {
	at := slices.IndexFunc(changes, calendar.Change.Restored)
	if at < 0 {
		return nil, nil
	}
	restored := changes[at]
	cancelled, err := a.tx.RegistrationListCancelledAt(ctx, sqlc.RegistrationListCancelledAtParams{
		RootID: restored.After.RootID, CancelledAt: *restored.Before.CancelledAt, CancelReason: string(DateCancelled),
	})
	isOfOtherDate := func(r Registration) bool {
		return r.IsMakeUp || r.OccurrenceID != nil && *r.OccurrenceID != restored.After.ID
	}
	return slices.DeleteFunc(cancelled, isOfOtherDate), fault.During("list the cancelled registrations", err)
}
