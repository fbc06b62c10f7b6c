package booking

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"dayloom/internal/calendar"
	"dayloom/internal/fault"
	"dayloom/internal/notify"
)

// Affected is one person whose bookings a change to the calendar touches.
type Affected struct {
	UserID    uuid.UUID
	Name      string
	Moved     []AffectedDate
	Cancelled []AffectedDate
	NewCoach  []AffectedDate
	// PriceChange is what a hire's new length adds to its price. It is negative when money goes back.
	PriceChange int64
	Currency    string

	restored, added []AffectedDate
	asCoach         coachedDates
}

// coachedDates are the changes to what somebody coaches.
type coachedDates struct {
	moved, cancelled, gained, lost []AffectedDate
}

// AffectedDate is one changed date. A coach has no Registration for it.
type AffectedDate struct {
	calendar.Change
	Title        string
	Registration Registration

	isHire bool
}

// affectedPeople gathers the attendees and the coaches whom one change concerns.
type affectedPeople struct {
	facilities calendar.Facilities
	byID       map[uuid.UUID]*Affected
}

func (p *affectedPeople) get(userID uuid.UUID) *Affected {
	if p.byID[userID] == nil {
		p.byID[userID] = &Affected{UserID: userID}
	}
	return p.byID[userID]
}

// noteAttendee names a hire by its court.
func (p *affectedPeople) noteAttendee(event calendar.Event, c calendar.Change, r Registration) {
	date := AffectedDate{Change: c, Title: event.Title, Registration: r, isHire: event.IsHire}
	if courts := p.facilities.Titles(c.Before.ResourceIDs); event.IsHire && len(courts) > 0 {
		date.Title = strings.Join(courts, ", ")
	}
	if date.Registration.UserID == nil || !date.Moved() && !date.Cancelled() && !date.Restored() && !date.HasNewCoach() {
		return
	}
	person := p.get(*date.Registration.UserID)
	switch {
	case date.Moved():
		person.Moved = append(person.Moved, date)
	case date.Cancelled():
		person.Cancelled = append(person.Cancelled, date)
	case date.Restored():
		person.restored = append(person.restored, date)
	default:
		person.NewCoach = append(person.NewCoach, date)
	}
}

// noteAdded is for the members of a league that has been given more dates.
func (p *affectedPeople) noteAdded(outcome calendar.Outcome, members []Registration, now time.Time) {
	for _, r := range members {
		for _, date := range outcome.Added {
			if r.UserID != nil && date.StartsAt.After(now) {
				person := p.get(*r.UserID)
				person.added = append(person.added, AffectedDate{Change: calendar.Change{Before: date, After: date}, Title: outcome.Event.Title, Registration: r})
			}
		}
	}
}

func (p *affectedPeople) notePrice(r Registration, difference int64, currency string) {
	if difference != 0 && r.UserID != nil {
		person := p.get(*r.UserID)
		person.PriceChange += difference
		person.Currency = currency
	}
}

// noteCoaches is for whoever gains, loses or has to follow a date that is not over.
func (p *affectedPeople) noteCoaches(outcome calendar.Outcome, now time.Time) {
	note := func(coachID *uuid.UUID, c calendar.Change, list func(*coachedDates) *[]AffectedDate) {
		if coachID != nil && c.After.EndsAt.After(now) {
			dates := list(&p.get(*coachID).asCoach)
			*dates = append(*dates, AffectedDate{Change: c, Title: outcome.Event.Title})
		}
	}
	gained := func(d *coachedDates) *[]AffectedDate { return &d.gained }
	for _, date := range outcome.Added {
		note(date.CoachID, calendar.Change{Before: date, After: date}, gained)
	}
	for _, c := range outcome.Changes {
		switch {
		case c.Cancelled():
			note(c.Before.CoachID, c, func(d *coachedDates) *[]AffectedDate { return &d.cancelled })
		case c.Restored():
			note(c.After.CoachID, c, gained)
		case c.HasNewCoach():
			note(c.Before.CoachID, c, func(d *coachedDates) *[]AffectedDate { return &d.lost })
			note(c.After.CoachID, c, gained)
		case c.Moved():
			note(c.After.CoachID, c, func(d *coachedDates) *[]AffectedDate { return &d.moved })
		}
	}
}

// tell sends one notice to each person except the one who made the change. It returns, by name, the attendees whose
// dates move, are cancelled or have another coach.
func (a *affectedBookings) tell(ctx context.Context) ([]Affected, error) {
	ids := slices.Collect(maps.Keys(a.people.byID))
	if len(ids) == 0 {
		return nil, nil
	}
	users, err := a.tx.UserListByID(ctx, ids)
	if err != nil {
		return nil, fault.During("read the affected people", err)
	}
	var affected []Affected
	var attendees []uuid.UUID
	var notices []notify.Notice
	for _, user := range users {
		person := a.people.byID[user.ID]
		person.Name = user.Name
		if a.people.facilities.CoachName(&user.ID) == "" { // A former coach hears no more of the club's dates.
			person.asCoach = coachedDates{}
		}
		if len(person.Moved)+len(person.Cancelled)+len(person.NewCoach) > 0 {
			affected = append(affected, *person)
		}
		if len(person.Moved)+len(person.Cancelled)+len(person.restored)+len(person.added) > 0 {
			attendees = append(attendees, user.ID)
		}
		if notice, hasChanges := a.noticeFor(person); hasChanges && user.ID != a.actor.User.ID {
			notices = append(notices, notice)
		}
	}
	slices.SortFunc(affected, func(x, y Affected) int {
		return cmp.Or(strings.Compare(x.Name, y.Name), strings.Compare(x.UserID.String(), y.UserID.String()))
	})
	if err := a.service.notices.Send(ctx, a.tx, notices...); err != nil {
		return nil, fault.During("tell the affected people", err)
	}
	return affected, calendar.BusyTimeChanged(ctx, a.tx, attendees...)
}
