package coaching

import (
	"context"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/workout"
)

// ClassMark is what a class counts as in its people's plans. Without a kind it is busy time like any other booking.
type ClassMark struct {
	Kind workout.ClassKind `json:"counts_as"`
}

// ClassMark is for staff and for the class's coaches.
func (s *Service) ClassMark(ctx context.Context, actor club.Actor, eventID uuid.UUID) (mark ClassMark, err error) {
	event, err := findEvent(ctx, s.db.Queries, actor, eventID)
	if err != nil {
		return mark, err
	}
	mark.Kind, err = s.plans.ClassKind(ctx, event.RootID)
	return mark, err
}

// MarkClass marks every date of the series that an event belongs to. The plans of those who have booked follow.
func (s *Service) MarkClass(ctx context.Context, actor club.Actor, eventID uuid.UUID, mark ClassMark) error {
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		event, err := findEvent(ctx, tx.Queries, actor, eventID)
		if err != nil {
			return err
		}
		if err := mark.store(ctx, tx, actor.Club.ID, event); err != nil {
			return fault.During("mark the class", err)
		}
		people, err := tx.AssignmentListClassPeople(ctx, event.RootID, tx.Now)
		if err != nil {
			return fault.During("list the class's people", err)
		}
		return calendar.BusyTimeChanged(ctx, tx, people...)
	})
}

func (m ClassMark) store(ctx context.Context, tx *db.Tx, clubID uuid.UUID, event sqlc.ClassMarkGetEventRow) error {
	if m.Kind == "" {
		return tx.ClassMarkDelete(ctx, event.RootID)
	}
	var check fault.Check
	kind := fault.OneOf(&check, "counts_as", m.Kind, workout.ClassKinds...)
	if !event.IsClass {
		check.Fail("counts_as", i18n.T("class_mark.not_a_class"))
	}
	if err := check.Err(); err != nil {
		return err
	}
	return tx.ClassMarkSet(ctx, sqlc.ClassMarkSetParams{RootID: event.RootID, ClubID: clubID, Kind: kind})
}

func findEvent(ctx context.Context, q *sqlc.Queries, actor club.Actor, id uuid.UUID) (sqlc.ClassMarkGetEventRow, error) {
	if err := actor.Require(club.Coach); err != nil {
		return sqlc.ClassMarkGetEventRow{}, err
	}
	return db.Found(q.ClassMarkGetEvent(ctx, sqlc.ClassMarkGetEventParams{ClubID: actor.Club.ID, ID: id, CoachID: coachFilter(actor)}))
}
