package calendar

import (
	"context"
	"reflect"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/fault"
	"dayloom/internal/span"
)

// series is an event with its overrides and occurrences. A change edits the events in memory; save then derives the
// occurrences from them and writes whatever differs from what is stored. A single event is a series of one date.
//
// A date is known by its key: the start that the rule gives it, which is its recurrence id.
type series struct {
	master    Event
	overrides []Event
	rows      []Occurrence // cancelled ones too

	storedEvents map[uuid.UUID]Event
	storedRows   map[uuid.UUID]Occurrence
	dropped      []uuid.UUID // overrides whose date is gone
	onlyGrows    bool        // the events are as stored, so open forms are not made stale
}

// readSeries loads the series that an event, or an override, belongs to.
func readSeries(ctx context.Context, q *sqlc.Queries, clubID, eventID uuid.UUID) (*series, error) {
	event, err := db.Found(q.EventGet(ctx, clubID, eventID))
	if err != nil {
		return nil, err
	}
	rows, err := q.OccurrenceListOfEvent(ctx, event.RootID, seriesID(event))
	if err != nil {
		return nil, err
	}
	return assemble(ctx, q, event, rows)
}

// lockSeries is readSeries for a change. The caller holds the club's lock.
func lockSeries(ctx context.Context, tx *db.Tx, clubID, eventID uuid.UUID) (*series, error) {
	event, err := db.Found(tx.EventGet(ctx, clubID, eventID))
	if err != nil {
		return nil, err
	}
	if err := tx.EventLockRoot(ctx, event.RootID); err != nil {
		return nil, err
	}
	rows, err := tx.OccurrenceLockOfEvent(ctx, event.RootID, seriesID(event))
	if err != nil {
		return nil, err
	}
	return assemble(ctx, tx.Queries, event, rows)
}

func seriesID(event sqlc.Event) uuid.UUID {
	if event.ParentEventID != nil {
		return *event.ParentEventID
	}
	return event.ID
}

func assemble(ctx context.Context, q *sqlc.Queries, event sqlc.Event, rows []Occurrence) (*series, error) {
	events, err := q.EventListSeries(ctx, event.ClubID, seriesID(event))
	if err != nil {
		return nil, err
	}
	if len(events) == 0 {
		return nil, fault.ErrNotFound
	}
	s := &series{rows: rows, storedEvents: map[uuid.UUID]Event{}, storedRows: map[uuid.UUID]Occurrence{}}
	for i, row := range events {
		event := Event{Event: row.Event, ResourceIDs: row.ResourceIDs}
		s.storedEvents[event.ID] = event.clone()
		if i == 0 {
			s.master = event
		} else {
			s.overrides = append(s.overrides, event)
		}
	}
	for _, row := range rows {
		s.storedRows[row.ID] = row
	}
	return s, nil
}

// findPart returns the one of these series whose event has this id, or nil.
func findPart(parts []*series, eventID uuid.UUID) *series {
	for _, part := range parts {
		if part.master.ID == eventID {
			return part
		}
	}
	return nil
}

// isOver reports whether the series has had dates, and has none that is still to begin.
func (s *series) isOver(now time.Time) bool {
	live := s.liveRows()
	return len(live) > 0 && !slices.ContainsFunc(live, func(o Occurrence) bool { return o.StartsAt.After(now) })
}

// isSingle reports whether there is only the one date, so that scopes make no difference.
func (s *series) isSingle() bool {
	return s.master.RRule == "" && len(s.overrides) == 0 && !s.master.HasLessons()
}

func (s *series) liveRows() []Occurrence {
	return slices.DeleteFunc(slices.Clone(s.rows), func(o Occurrence) bool { return o.CancelledAt != nil })
}

func (s *series) findOverride(key time.Time) *Event {
	for i := range s.overrides {
		if s.overrides[i].RecurrenceID.Equal(key) {
			return &s.overrides[i]
		}
	}
	return nil
}

// dateAsEvent is the date with this key as an event of its own: its override, or what its override would be.
func (s *series) dateAsEvent(key time.Time) Event {
	if override := s.findOverride(key); override != nil {
		return override.clone()
	}
	return s.usualDate(key)
}

// usualDate is the date with this key as the series gives it, whatever override it has.
func (s *series) usualDate(key time.Time) Event {
	date := s.master.clone()
	date.ID, date.ParentEventID, date.RecurrenceID = db.NewID(), new(s.master.ID), &key
	date.RRule, date.Exdates = "", []time.Time{}
	date.LessonMin, date.GapMin = nil, nil
	if s.master.HasLessons() {
		date.SetTimes(span.Span{Start: key, End: key.Add(s.master.dateLength())})
	} else if !key.Equal(s.master.StartsAt) {
		date.moveTo(s.master.wallOf(key), s.master.length())
	}
	return date
}

// override returns the date's override, making it if need be. The pointer is good until the next call.
func (s *series) override(key time.Time) *Event {
	if override := s.findOverride(key); override != nil {
		return override
	}
	s.overrides = append(s.overrides, s.dateAsEvent(key))
	return &s.overrides[len(s.overrides)-1]
}

func (s *series) exclude(keys ...time.Time) {
	s.master.Exdates = sortedInstants(append(s.master.Exdates, keys...))
}

// saveEvents raises the master's version, which stands for the whole series in forms and feeds.
func (s *series) saveEvents(ctx context.Context, tx *db.Tx) error {
	if s.onlyGrows {
		return nil
	}
	if err := s.saveEvent(ctx, tx, &s.master); err != nil {
		return err
	}
	for i := range s.overrides {
		override := &s.overrides[i]
		override.UID, override.ParentEventID, override.DeletedAt = s.master.UID, new(s.master.ID), s.master.DeletedAt
		override.LessonMin, override.GapMin = nil, nil // One lesson is not cut again.
		if !reflect.DeepEqual(*override, s.storedEvents[override.ID]) {
			if err := s.saveEvent(ctx, tx, override); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *series) saveEvent(ctx context.Context, tx *db.Tx, event *Event) error {
	event.Version, event.UpdatedAt = max(event.Version+1, s.master.Version), tx.Now
	if err := tx.EventUpsert(ctx, sqlc.EventUpsertParams(event.Event)); err != nil {
		return err
	}
	if event.ParentEventID != nil {
		key := sqlc.EventSetOverrideKeyParams{ID: event.ID, ParentEventID: event.ParentEventID, RecurrenceID: event.RecurrenceID}
		if err := tx.Piped.EventSetOverrideKey(ctx, key); err != nil {
			return err
		}
	}
	if slices.Equal(event.ResourceIDs, s.storedEvents[event.ID].ResourceIDs) {
		return nil
	}
	return tx.Piped.EventResourcesReplace(ctx, sqlc.EventResourcesReplaceParams{ClubID: event.ClubID, EventID: event.ID, ResourceIDs: event.ResourceIDs})
}
