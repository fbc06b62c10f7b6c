package calendar

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/club"
)

// Overview is an event with its dates, by start, cancelled ones included.
type Overview struct {
	Event Event
	Dates []Occurrence
	// Parts are the live events of its series that the reader may open, by start, if any of them is another event.
	Parts []Event
}

// Overview is for those who manage the event, and also shows a deleted one.
func (s *Service) Overview(ctx context.Context, actor club.Actor, eventID uuid.UUID) (Overview, error) {
	if err := actor.Require(club.Coach); err != nil {
		return Overview{}, err
	}
	found, err := readSeries(ctx, s.db.Queries, actor.Club.ID, eventID)
	if err != nil {
		return Overview{}, err
	}
	isHidden := func(e Event) bool { return !MayManage(actor, e.EventType, e.CoachID) && !Coaches(actor, e.CoachID) }
	if isHidden(found.master) {
		return Overview{}, errOwnSlotsOnly
	}
	slices.SortFunc(found.rows, func(a, b Occurrence) int { return a.StartsAt.Compare(b.StartsAt) })
	overview := Overview{Event: found.storedEvents[eventID], Dates: found.rows}
	parts, err := listParts(ctx, s.db.Queries, found.master.RootID)
	parts = slices.DeleteFunc(liveParts(parts), isHidden)
	if slices.ContainsFunc(parts, func(part Event) bool { return part.ID != found.master.ID }) {
		overview.Parts = parts
	}
	return overview, err
}

// Events lists live or deleted events, the latest changed first. A coach gets their own.
func (s *Service) Events(ctx context.Context, actor club.Actor, search string, deleted bool, page db.Page) (db.Paged[Event], error) {
	if err := actor.Require(club.Coach); err != nil {
		return db.Paged[Event]{}, err
	}
	params := sqlc.EventSearchParams{ClubID: actor.Club.ID, Search: search, Deleted: deleted, PageLimit: page.Limit(), PageOffset: page.Offset()}
	if !actor.Is(club.Staff) {
		params.CoachID = &actor.User.ID
	}
	rows, err := s.db.EventSearch(ctx, params)
	events := make([]Event, len(rows))
	for i, row := range rows {
		events[i] = Event{Event: row.Event, ResourceIDs: row.ResourceIDs}
	}
	return db.PageOf(page, events), err
}
