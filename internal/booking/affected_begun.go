package booking

import (
	"cmp"
	"context"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/account"
	"dayloom/internal/calendar"
	"dayloom/internal/fault"
)

// This file has what a change to the calendar means for bookings that had already begun.

// followBegun handles the changes that matter after a date's start: any while it is under way, and another length for
// a hire.
func (a *affectedBookings) followBegun(ctx context.Context, outcome calendar.Outcome) error {
	now := a.tx.Now
	for _, c := range outcome.Changes {
		isCutShort := c.Cancelled() && c.Before.EndsAt.After(now)
		stillMatters := outcome.Event.IsHire || c.Before.EndsAt.After(now) || c.After.EndsAt.After(now)
		isAltered := stillMatters && (c.Moved() || c.HasNewCoach())
		if c.Before.StartsAt.After(now) || !isCutShort && !isAltered {
			continue
		}
		live, err := a.tx.RegistrationListLiveOn(ctx, outcome.Event.RootID, []uuid.UUID{c.After.ID})
		if err != nil {
			return fault.During("list the registrations", err)
		}
		follow := a.followAltered
		if isCutShort {
			follow = a.followCutShort
		}
		if err := follow(ctx, outcome.Event, c, live); err != nil {
			return err
		}
	}
	return nil
}

func (a *affectedBookings) followAltered(ctx context.Context, event calendar.Event, c calendar.Change, live []Registration) error {
	for _, r := range live {
		if err := a.followRegistration(ctx, event, []calendar.Change{c}, r); err != nil {
			return err
		}
	}
	return nil
}

func (a *affectedBookings) followCutShort(ctx context.Context, event calendar.Event, c calendar.Change, live []Registration) error {
	if err := refundLostDates(ctx, a.tx, live); err != nil {
		return err
	}
	for _, r := range live {
		a.people.noteAttendee(event, c, r)
		if r.Status == Held && r.OccurrenceID != nil { // Its payment must not confirm it.
			if err := a.service.Revoke(ctx, a.tx, r.ID, PaymentFailed, ""); err != nil {
				return err
			}
		}
	}
	return nil
}

// releaseFormerMembers is for a league that gets more dates. Whoever left the club while it had none to come kept their
// registration as a record, and must not hold a place again. It returns the registrations that remain.
func (a *affectedBookings) releaseFormerMembers(ctx context.Context, outcome calendar.Outcome, live []Registration) ([]Registration, error) {
	if len(outcome.Added) == 0 && !slices.ContainsFunc(outcome.Changes, calendar.Change.Restored) {
		return live, nil
	}
	release := func(inv *inventory, r *Registration) error {
		if r.Status == Cancelled || !inv.isToCome() {
			return nil
		}
		return inv.cancelAndTell(ctx, r, ByStaff, cancelledNotice)
	}
	var remaining []Registration
	for _, r := range live {
		_, err := a.tx.MemberGet(ctx, r.ClubID, *cmp.Or(r.UserID, &uuid.Nil))
		if db.NoRows(err) {
			err = a.service.withRegistration(ctx, a.tx, account.User{}, r.ID, release)
		} else {
			remaining = append(remaining, r)
		}
		if err != nil {
			return nil, fault.During("release a former member", err)
		}
	}
	return remaining, nil
}
