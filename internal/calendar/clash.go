package calendar

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"dayloom/db/sqlc"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

// Conflict is a date that cannot have one of its resources, or its coach.
type Conflict struct {
	Span       span.Span
	ResourceID *uuid.UUID // nil when it is the coach who is busy
	Holder     string     // the resource's or the coach's name
	InTheWay   string     // the other event's title; empty if the actor may not know it
	OtherSpan  span.Span

	eventID      uuid.UUID
	key          time.Time
	holderID     uuid.UUID
	other        Occurrence
	otherCreated time.Time
}

// ClashError refuses a change for its conflicts, which are in order of date.
type ClashError struct {
	Conflicts []Conflict
	CanSkip   bool // whether leaving those dates out leaves any
	zone      *time.Location
}

func (e *ClashError) Error() string { return e.Unwrap().Error() }

// Unwrap gives the refusal, which names the first few dates.
func (e *ClashError) Unwrap() error {
	return fault.New(fault.Conflict, "CONFLICT", func(l *i18n.Locale) string {
		var dates []string
		for _, conflict := range e.Conflicts {
			dates = append(dates, l.DateTime(conflict.Span.Start, e.zone))
		}
		dates = slices.Compact(dates)
		count := len(dates)
		if count > 3 {
			dates = append(dates[:3], "…")
		}
		return l.N("event.clash", count, "dates", strings.Join(dates, "; "))
	})
}

// holders are the resources and the coach that an occurrence takes up.
func holders(o Occurrence) []uuid.UUID {
	if o.CoachID == nil {
		return o.ResourceIDs
	}
	return append(slices.Clone(o.ResourceIDs), *o.CoachID)
}

// wants lists, for ClaimListClashes, what some occurrences would take up.
type wants struct {
	params sqlc.ClaimListClashesParams
	rows   []Occurrence
}

func (w *wants) add(o Occurrence) {
	for _, holderID := range holders(o) {
		w.params.HolderIds = append(w.params.HolderIds, holderID)
		w.params.Starts, w.params.Ends = append(w.params.Starts, o.StartsAt), append(w.params.Ends, o.EndsAt)
		w.rows = append(w.rows, o)
		w.params.Positions = append(w.params.Positions, len(w.rows))
	}
}

func (w *wants) clashes(ctx context.Context, q *sqlc.Queries) ([]sqlc.ClaimListClashesRow, error) {
	if len(w.rows) == 0 {
		return nil, nil
	}
	return q.ClaimListClashes(ctx, w.params)
}

// checkClashes checks the changed rows against other events, and then all rows against each other.
func (ed *Editor) checkClashes(ctx context.Context, parts []*series, rows []Occurrence, changed idSet) error {
	live := slices.DeleteFunc(slices.Clone(rows), func(o Occurrence) bool { return o.CancelledAt != nil })
	slices.SortStableFunc(live, func(a, b Occurrence) int { return a.StartsAt.Compare(b.StartsAt) })
	wanted := wants{params: sqlc.ClaimListClashesParams{ExceptEventID: parts[0].master.ID}}
	for _, row := range live {
		if row.IsBlocking && changed.has(row.ID) {
			wanted.add(row)
		}
	}
	clashes, err := wanted.clashes(ctx, ed.tx.Queries)
	if err != nil {
		return err
	}
	var conflicts []Conflict
	lost := idSet{}
	for _, clash := range clashes {
		if findPart(parts, clash.Occurrence.EventID) != nil { // Its stored time is about to be replaced.
			continue
		}
		row := wanted.rows[clash.Wanted-1]
		conflict := ed.conflict(row, wanted.params.HolderIds[clash.Wanted-1], clash.Occurrence)
		conflict.otherCreated = clash.CreatedAt
		if clash.Occurrence.ClubID == row.ClubID && ed.actor.Is(club.Staff) {
			conflict.InTheWay = clash.Title
		}
		conflicts = append(conflicts, conflict)
		lost.add(row.ID)
	}
	conflicts = append(conflicts, ed.selfClashes(parts, live, changed, lost)...)
	if len(conflicts) == 0 {
		return nil
	}
	slices.SortStableFunc(conflicts, func(a, b Conflict) int { return a.Span.Start.Compare(b.Span.Start) })
	return &ClashError{Conflicts: conflicts, CanSkip: len(lost) < len(live), zone: ed.actor.Zone()}
}

// selfClashes adds the dates that it blames to lost, and no date is in the way once it is lost. Skipping the lost
// dates therefore leaves no clash, and drops no more than it must. A changed date gives way to an unchanged one.
func (ed *Editor) selfClashes(parts []*series, byStart []Occurrence, changed, lost idSet) []Conflict {
	var conflicts []Conflict
	latest := map[uuid.UUID]Occurrence{}
	for _, row := range byStart {
		if !row.IsBlocking || lost.has(row.ID) {
			continue
		}
		for _, holderID := range holders(row) {
			winner, held := latest[holderID]
			if !held || lost.has(winner.ID) || !SpanOf(winner).Overlaps(SpanOf(row)) {
				continue
			}
			loser := row
			if !changed.has(row.ID) {
				winner, loser = row, winner
			}
			conflict := ed.conflict(loser, holderID, winner)
			conflict.InTheWay = findPart(parts, winner.EventID).master.Title
			conflicts = append(conflicts, conflict)
			lost.add(loser.ID)
		}
		for _, holderID := range holders(row) {
			if !lost.has(row.ID) {
				latest[holderID] = row
			}
		}
	}
	return conflicts
}

func (ed *Editor) conflict(row Occurrence, holderID uuid.UUID, other Occurrence) Conflict {
	conflict := Conflict{
		Span: SpanOf(row), OtherSpan: SpanOf(other),
		eventID: row.EventID, key: row.RecurrenceID, holderID: holderID, other: other,
	}
	if resource := ed.Facilities.Resource(holderID); resource != nil {
		conflict.ResourceID, conflict.Holder = &holderID, resource.Title
	} else {
		conflict.Holder = ed.Facilities.CoachName(&holderID)
	}
	return conflict
}
