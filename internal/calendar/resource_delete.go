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

// CountHires is how many hires of a resource are not over yet.
func (s *Service) CountHires(ctx context.Context, actor club.Actor, resourceID uuid.UUID) (int, error) {
	if err := actor.Require(club.Staff); err != nil {
		return 0, err
	}
	hires, err := hiresOf(ctx, s.db.Queries, actor.Club.ID, resourceID, s.db.Now())
	return len(hires), err
}

func hiresOf(ctx context.Context, q *sqlc.Queries, clubID, resourceID uuid.UUID, now time.Time) ([]Occurrence, error) {
	hires, err := q.OccurrenceListHiresOfResource(ctx, sqlc.OccurrenceListHiresOfResourceParams{ClubID: clubID, ResourceID: resourceID, Now: now})
	return hires, fault.During("list the resource's hires", err)
}

// DeleteResource leaves the resource's events in place, without it. A hire is nothing without its resource, so those
// that are not over are cancelled if cancelHires is set. Otherwise they make it refuse.
func (ed *Editor) DeleteResource(ctx context.Context, id uuid.UUID, cancelHires bool) ([]Outcome, error) {
	if err := ed.actor.Require(club.Staff); err != nil {
		return nil, err
	}
	clubID := ed.actor.Club.ID
	hires, err := hiresOf(ctx, ed.tx.Queries, clubID, id, ed.tx.Now)
	if err != nil {
		return nil, err
	}
	if len(hires) > 0 && !cancelHires {
		return nil, fault.New(fault.Conflict, "HAS_BOOKINGS", i18n.N("resource.has_hires", len(hires)))
	}
	var outcomes []Outcome
	for _, hire := range hires {
		outcome, err := ed.setHireHeld(ctx, hire, false)
		if err != nil {
			return nil, fault.During("cancel a hire", err)
		}
		outcomes = append(outcomes, outcome)
	}
	if err := recordResourceBeforeDeletion(ctx, ed.tx, clubID, id); err != nil {
		return nil, err
	}
	unassigned, err := ed.dropResource(ctx, id)
	if err != nil {
		return nil, fault.During("take the resource off its events", err)
	}
	return append(outcomes, unassigned...), db.Changed(ed.tx.ResourceDelete(ctx, clubID, id))
}

// dropResource returns an outcome for each event that has dates to come on the resource.
func (ed *Editor) dropResource(ctx context.Context, id uuid.UUID) ([]Outcome, error) {
	dates, err := ed.tx.OccurrenceDropResource(ctx, sqlc.OccurrenceDropResourceParams{ResourceID: id, ClubID: ed.actor.Club.ID, Now: ed.tx.Now})
	if err != nil {
		return nil, err
	}
	var outcomes []Outcome
	for _, date := range dates {
		change := Change{Before: Occurrence(date), After: Occurrence(date)}
		change.Before.ResourceIDs = append(slices.Clone(date.ResourceIDs), id)
		if len(outcomes) == 0 || outcomes[len(outcomes)-1].Event.ID != date.EventID {
			event, err := ed.tx.EventGet(ctx, date.ClubID, date.EventID)
			if err != nil {
				return nil, err
			}
			after := Event{Event: event, ResourceIDs: change.After.ResourceIDs}
			outcomes = append(outcomes, Outcome{Event: after, Before: Event{Event: event, ResourceIDs: change.Before.ResourceIDs}, After: after})
		}
		last := &outcomes[len(outcomes)-1]
		last.Changes = append(last.Changes, change)
	}
	return outcomes, nil
}
