package booking

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
)

// Affected is one person whose dates a change moves or cancels.
type Affected struct {
	UserID    uuid.UUID
	Name      string
	Moved     []AffectedDate
	Cancelled []AffectedDate
	restored  []AffectedDate
}

type AffectedDate struct {
	calendar.Change
	Title        string
	Registration Registration
}

// aftermath brings registrations in line with a change to the calendar, and tells each person once.
type aftermath struct {
	service    *Service
	tx         *db.Tx
	actor      club.Actor
	facilities calendar.Facilities
	people     map[uuid.UUID]*Affected
}

// follow keeps the registrations of dates that have begun: they are the record of who came.
func (a *aftermath) follow(ctx context.Context, outcome calendar.Outcome) error {
	if err := a.followCutShort(ctx, outcome); err != nil {
		return err
	}
	changes := slices.DeleteFunc(slices.Clone(outcome.Changes), func(c calendar.Change) bool {
		return !c.Before.StartsAt.After(a.tx.Now) && !c.After.StartsAt.After(a.tx.Now)
	})
	if len(changes) == 0 {
		return nil
	}
	slices.SortFunc(changes, func(x, y calendar.Change) int { return x.Before.StartsAt.Compare(y.Before.StartsAt) })
	ids := make([]uuid.UUID, len(changes))
	for i, c := range changes {
		ids[i] = c.After.ID
	}
	live, err := a.tx.RegistrationListLiveOn(ctx, outcome.Event.RootID, ids)
	if err != nil {
		return err
	}
	if outcome.Event.RegistrationType == calendar.PerSeries {
		return a.followSpot(ctx, outcome.Event.Title, changes, live)
	}
	byDate := map[uuid.UUID][]Registration{}
	for _, r := range live {
		if r.OccurrenceID != nil {
			byDate[*r.OccurrenceID] = append(byDate[*r.OccurrenceID], r)
		}
	}
	for i, c := range changes {
		if err := a.followSpot(ctx, outcome.Event.Title, changes[i:i+1], byDate[c.After.ID]); err != nil {
			return err
		}
	}
	return nil
}

// followSpot handles one date, or all the changed dates of a league, with its live registrations.
func (a *aftermath) followSpot(ctx context.Context, title string, changes []calendar.Change, live []Registration) error {
	for _, r := range live {
		for _, c := range changes {
			a.note(AffectedDate{c, title, r})
		}
		if i := slices.IndexFunc(changes, calendar.Change.Moved); i >= 0 {
			move := FieldChange{"time", a.stamp(changes[i].Before), a.stamp(changes[i].After)}
			if err := recordOn(ctx, a.tx, a.actor, r, Moved, HistoryDetail{Fields: []FieldChange{move}}); err != nil {
				return err
			}
		}
	}
	var bereft []Registration
	if i := slices.IndexFunc(changes, calendar.Change.Restored); i >= 0 {
		params := sqlc.RegistrationListCancelledAtParams{
			RootID: changes[i].After.RootID, CancelledAt: *changes[i].Before.CancelledAt, CancelReason: string(DateCancelled),
		}
		var err error
		if bereft, err = a.tx.RegistrationListCancelledAt(ctx, params); err != nil {
			return err
		}
		bereft = slices.DeleteFunc(bereft, func(r Registration) bool { return r.OccurrenceID != nil && *r.OccurrenceID != changes[i].After.ID })
	}
	if len(live) == 0 && len(bereft) == 0 {
		return nil
	}
	return a.service.withSpot(ctx, a.tx, a.actor.User, changes[0].After.ID, func(sp *spot) error {
		sp.mayHaveRoom = true
		if !sp.isToCome() {
			return sp.cancelAll(ctx)
		}
		if slices.ContainsFunc(changes, calendar.Change.Cancelled) { // A league that goes on without them.
			if err := compensate(ctx, a.tx, live); err != nil {
				return err
			}
		}
		if err := sp.capExpiries(ctx); err != nil {
			return err
		}
		return sp.reinstate(ctx, bereft)
	})
}

func (a *aftermath) note(date AffectedDate) {
	userID := date.Registration.UserID
	if userID == nil || !date.Moved() && !date.Cancelled() && !date.Restored() {
		return
	}
	if a.people == nil {
		a.people = map[uuid.UUID]*Affected{}
	}
	person := a.people[*userID]
	if person == nil {
		person = &Affected{UserID: *userID}
		a.people[*userID] = person
	}
	switch {
	case date.Moved():
		person.Moved = append(person.Moved, date)
	case date.Cancelled():
		person.Cancelled = append(person.Cancelled, date)
	default:
		person.restored = append(person.restored, date)
	}
}

// tell sends the notices, and returns by name those whose dates move or are cancelled.
func (a *aftermath) tell(ctx context.Context) ([]Affected, error) {
	if len(a.people) == 0 {
		return nil, nil
	}
	users, err := a.tx.UserListByID(ctx, slices.Collect(maps.Keys(a.people)))
	if err != nil {
		return nil, err
	}
	var affected []Affected
	var notices []notify.Notice
	for _, user := range users {
		person := a.people[user.ID]
		notices = slices.Concat(notices, a.notice(movedNotice, person.Moved), a.notice(calledOffNotice, person.Cancelled), a.notice(backOnNotice, person.restored))
		if person.Name = user.Name; len(person.Moved)+len(person.Cancelled) > 0 {
			affected = append(affected, *person)
		}
	}
	slices.SortFunc(affected, func(x, y Affected) int {
		return cmp.Or(strings.Compare(x.Name, y.Name), strings.Compare(x.UserID.String(), y.UserID.String()))
	})
	if err := a.service.notices.Send(ctx, a.tx, notices...); err != nil {
		return nil, err
	}
	return affected, calendar.BusyTimeChanged(ctx, a.tx, slices.Collect(maps.Keys(a.people))...)
}

// notice is one for all the dates, or none.
func (a *aftermath) notice(kind noticeKind, dates []AffectedDate) []notify.Notice {
	if len(dates) == 0 {
		return nil
	}
	var titles []string
	lines := make([]i18n.Text, len(dates))
	registrations := make([]Registration, len(dates))
	for i, date := range dates {
		registrations[i] = date.Registration
		if !slices.Contains(titles, date.Title) {
			titles = append(titles, date.Title)
		}
		lines[i] = func(l *i18n.Locale) string {
			line := a.whenAndWhere(l, date.After)
			if date.Moved() {
				line = a.whenAndWhere(l, date.Before) + " → " + line
			}
			if len(titles) > 1 {
				line = date.Title + ": " + line
			}
			return line
		}
	}
	notice := kind.about(dates[0].Registration, a.actor.Club, strings.Join(titles, ", "), dates[0].After, listOf(lines))
	notice.Attach = a.service.calendarFiles(a.tx, registrations...)
	return []notify.Notice{notice}
}

func (a *aftermath) whenAndWhere(l *i18n.Locale, date calendar.Occurrence) string {
	return strings.Join(append([]string{whenOf(a.actor.Club, date)(l)}, a.facilities.Titles(date.ResourceIDs)...), ", ")
}

func (a *aftermath) stamp(date calendar.Occurrence) string {
	return strings.Join(append([]string{stamp(calendar.SpanOf(date), a.actor.Zone())}, a.facilities.Titles(date.ResourceIDs)...), ", ")
}
