package calendar

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// selector looks targets up. A form and the change that it asks for use the same steps, and differ only in whether
// they lock what they load and store what they split.
type selector struct {
	q         *sqlc.Queries
	actor     club.Actor
	now       time.Time
	load      func(eventID uuid.UUID) (*series, error)
	keepSplit func(earlier, rest *series) (*series, error)
}

func (sr selector) find(ctx context.Context, target Target) (selection, error) {
	if err := sr.actor.Require(club.Coach); err != nil {
		return selection{}, err
	}
	namesDate := target.OccurrenceID != uuid.Nil
	eventID, err := partWithDate(ctx, sr.q, target.EventID, target.OccurrenceID)
	if err != nil {
		return selection{}, err
	}
	target.EventID = eventID
	if target.FromStart {
		target.OccurrenceID = uuid.Nil
	}
	own, err := sr.load(eventID)
	if err != nil {
		return selection{}, err
	}
	sel, err := target.selectFrom(own, sr.actor)
	if err != nil {
		return selection{}, err
	}
	if err := sr.addOtherParts(ctx, &sel, namesDate); err != nil {
		return selection{}, err
	}
	if target.FormVersion != 0 && target.FormVersion != sel.version {
		return selection{}, ErrStale
	}
	if sel.scope == Following {
		if err := sr.narrow(&sel, target.splitsHours); err != nil {
			return selection{}, err
		}
	}
	if target.FromStart {
		sel.startAtFirstRunning(sr.now)
	}
	if sel.scope == All && sel.date != nil && sel.master.HasLessons() { // The change speaks of that day's hours.
		sel.hours, sel.date = sel.master.hoursAround(sel.date.RecurrenceID), nil
	}
	if sel.isOneDate() {
		sel.scope, sel.date = All, nil
	}
	return sel, nil
}

// partWithDate is the part of an event's series that has the occurrence now. If none has, it is the event itself.
func partWithDate(ctx context.Context, q *sqlc.Queries, eventID, occurrenceID uuid.UUID) (uuid.UUID, error) {
	if occurrenceID == uuid.Nil {
		return eventID, nil
	}
	partID, err := q.OccurrenceEventInSeries(ctx, occurrenceID, eventID)
	if db.NoRows(err) {
		return eventID, nil
	}
	return partID, fault.During("find the date's event", err)
}

// selectFrom checks the target against the part that it names, and finds its date there.
func (t Target) selectFrom(s *series, actor club.Actor) (selection, error) {
	if s.master.DeletedAt != nil {
		return selection{}, fault.ErrNotFound
	}
	if !MayManage(actor, s.master.EventType, s.master.CoachID) {
		return selection{}, errOwnSlotsOnly
	}
	if t.Version != 0 && t.Version != s.master.Version {
		return selection{}, ErrStale
	}
	sel := selection{series: s, scope: t.Scope, isSeries: !s.isSingle(), version: s.master.Version}
	namesOverride := t.EventID != s.master.ID && t.OccurrenceID == uuid.Nil
	for _, row := range s.liveRows() {
		if row.ID == t.OccurrenceID || namesOverride && row.SourceID == t.EventID {
			sel.date = &row
		}
	}
	switch {
	case sel.scope == "" && namesOverride:
		sel.scope = This
	case sel.scope == "":
		sel.scope = All
	}
	var check fault.Check
	fault.OneOf(&check, "scope", sel.scope, Scopes...)
	switch {
	case sel.date == nil && (t.OccurrenceID != uuid.Nil || namesOverride):
		return selection{}, fault.ErrNotFound
	case sel.date == nil && sel.scope != All:
		check.Fail("occurrence_id", i18n.T("invalid.required"))
	}
	return sel, check.Err()
}

// addOtherParts loads the parts that a change to several dates reaches, which is none unless it names a date.
func (sr selector) addOtherParts(ctx context.Context, sel *selection, namesDate bool) error {
	events, err := listParts(ctx, sr.q, sel.master.RootID)
	if err != nil {
		return err
	}
	for _, event := range events {
		if event.ID == sel.master.ID {
			continue
		}
		sel.isSeries = sel.isSeries || event.DeletedAt == nil
		if sel.scope == This {
			continue
		}
		if namesDate {
			sel.version += event.Version
		}
		if !namesDate || event.DeletedAt != nil || !MayManage(sr.actor, event.EventType, event.CoachID) {
			sel.unreached = append(sel.unreached, event)
			continue
		}
		part, err := sr.load(event.ID)
		if err != nil {
			return err
		}
		sel.others = append(sel.others, part)
	}
	return nil
}

// narrow cuts a Following selection down to the dates from the chosen one on. Every part is cut there, because parts
// that were changed on their own may overlap.
func (sr selector) narrow(sel *selection, splitsHours bool) error {
	key := sel.date.RecurrenceID
	if sel.master.HasLessons() && !splitsHours {
		key = sel.master.hoursAround(key).Start
	}
	own, err := sr.datesFrom(sel.series, key)
	if err != nil {
		return err
	}
	if own != nil && own != sel.series {
		sel.series, sel.isCut = own, true
	}
	var later []*series
	for _, part := range sel.others {
		rest, err := sr.datesFrom(part, key)
		if err != nil {
			return err
		}
		if rest != nil {
			later = append(later, rest)
		}
	}
	sel.scope, sel.others = All, later
	return nil
}

// datesFrom returns the part's dates from key on, as a series of their own, or nil if it has none.
func (sr selector) datesFrom(part *series, key time.Time) (*series, error) {
	earlier, rest, err := part.split(key)
	if err != nil || earlier == nil || rest == nil {
		return rest, err
	}
	rest.renew()
	return sr.keepSplit(earlier, rest)
}

// startAtFirstRunning makes the first part that is not over the one that the change speaks of. What the series was like
// in an earlier part is of no use to somebody who is changing what is to come.
func (sel *selection) startAtFirstRunning(now time.Time) {
	parts := sel.parts()
	first := slices.IndexFunc(parts, func(part *series) bool { return !part.isOver(now) })
	if first < 0 {
		first = len(parts) - 1
	}
	sel.series, sel.fromStart = parts[first], true
	sel.others = slices.Delete(parts, first, first+1)
}

// listParts gives the events that a series has been split into, by start, without their resources.
func listParts(ctx context.Context, q *sqlc.Queries, rootID uuid.UUID) ([]Event, error) {
	rows, err := q.EventListParts(ctx, rootID)
	parts := make([]Event, len(rows))
	for i, row := range rows {
		parts[i] = Event{Event: row}
	}
	return parts, fault.During("list the parts of the series", err)
}

func liveParts(parts []Event) []Event {
	return slices.DeleteFunc(slices.Clone(parts), func(part Event) bool { return part.DeletedAt != nil })
}
