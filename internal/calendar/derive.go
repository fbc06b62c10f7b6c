package calendar

import (
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/recur"
	"dayloom/internal/span"
)

// A series is held to recur.MaxDates when it is saved, and may grow past that as the horizon moves.
const maxDerivedDates = 10 * recur.MaxDates

// date is one date that the series' events call for.
type date struct {
	key    time.Time
	span   span.Span
	source *Event
}

// dates lists what the events call for, by start. An override counts even if the rule does not give its key.
func (s *series) dates(horizon time.Time) ([]date, error) {
	if s.master.DeletedAt != nil {
		return nil, nil
	}
	instances, err := s.master.starts(s.reach(horizon), maxDerivedDates)
	if err != nil {
		return nil, err
	}
	settled := keySet{}
	for _, exdate := range s.master.Exdates {
		settled.add(exdate)
	}
	var dates []date
	for i := range s.overrides {
		if override := &s.overrides[i]; settled.add(*override.RecurrenceID) {
			dates = append(dates, date{*override.RecurrenceID, override.Span(), override})
		}
	}
	length := s.master.dateLength()
	for _, instance := range instances {
		if settled.add(instance.At) {
			dates = append(dates, date{instance.At, s.master.spanFrom(instance.At, length), &s.master})
		}
	}
	slices.SortStableFunc(dates, func(a, b date) int { return a.span.Start.Compare(b.span.Start) })
	return dates, nil
}

// reach is the horizon, or later if a date that has a row was moved beyond it.
func (s *series) reach(horizon time.Time) time.Time {
	for _, row := range s.rows {
		if row.CancelledAt == nil && !row.RecurrenceID.Before(horizon) {
			horizon = row.RecurrenceID.Add(time.Second)
		}
	}
	return horizon
}

// derive returns every row as it should be: first the live ones by start, then the cancelled ones. A date keeps its
// row, and a date that comes back takes up its cancelled one, because registrations and links hang on their ids.
func (s *series) derive(horizon, now time.Time, leagueSize int) ([]Occurrence, error) {
	dates, err := s.dates(horizon)
	if err != nil {
		return nil, err
	}
	unused := map[int64]Occurrence{}
	for _, row := range s.rows {
		if other, taken := unused[row.RecurrenceID.Unix()]; !taken || other.CancelledAt != nil {
			unused[row.RecurrenceID.Unix()] = row
		}
	}
	rows := make([]Occurrence, 0, max(len(dates), len(s.rows)))
	live := idSet{}
	for _, d := range dates {
		row, exists := unused[d.key.Unix()]
		if !exists {
			row = Occurrence{ID: db.NewID(), ClubID: s.master.ClubID, RootID: s.master.RootID}
		}
		if isNew := !exists || row.CancelledAt != nil || !row.StartsAt.After(now); isNew && d.span.Start.After(now) {
			row.Taken = leagueSize
		}
		rows = append(rows, d.fill(row, s.master.ID))
		live.add(row.ID)
	}
	for _, row := range s.rows {
		if live.has(row.ID) {
			continue
		}
		row.EventID = s.master.ID
		if override := s.findOverride(row.RecurrenceID); override == nil || override.ID != row.SourceID {
			row.SourceID = s.master.ID
		}
		if row.CancelledAt == nil {
			row.CancelledAt = &now
		}
		rows = append(rows, row)
	}
	return rows, nil
}

func (d date) fill(row Occurrence, seriesID uuid.UUID) Occurrence {
	row.EventID, row.SourceID, row.RecurrenceID, row.CancelledAt = seriesID, d.source.ID, d.key, nil
	row.CancelNote = ""
	row.StartsAt, row.EndsAt, row.AllDay = d.span.Start, d.span.End, d.source.AllDay
	row.ResourceIDs, row.CoachID, row.Capacity = d.source.ResourceIDs, d.source.CoachID, d.source.MaxParticipants
	row.IsBlocking = d.source.IsBlocking
	if d.source.EventType == CoachingSlot { // An open slot leaves its court free.
		row.IsBlocking = row.Taken > 0
	}
	return row
}

// keySet holds instants, to the second.
type keySet map[int64]struct{}

// add reports whether the key is new.
func (set keySet) add(key time.Time) bool {
	isNew := !set.has(key)
	set[key.Unix()] = struct{}{}
	return isNew
}

func (set keySet) has(key time.Time) bool {
	_, found := set[key.Unix()]
	return found
}

type idSet map[uuid.UUID]struct{}

func (set idSet) add(id uuid.UUID) { set[id] = struct{}{} }

func (set idSet) has(id uuid.UUID) bool {
	_, found := set[id]
	return found
}
