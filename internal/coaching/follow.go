package coaching

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/calendar"
	"dayloom/internal/fault"
	"dayloom/internal/plan"
	"dayloom/internal/span"
)

// Follow is the minute's job. It repeats what is due, gives newcomers their classes' open work, and updates any plan that
// a change has not reached.
func (s *Service) Follow(ctx context.Context) error {
	return errors.Join(s.repeatDue(ctx), s.addJoiners(ctx, nil), s.updatePlans(ctx, nil, nil))
}

// FollowPerson does the same at once for somebody who has booked something or made a plan.
func (s *Service) FollowPerson(ctx context.Context, userID uuid.UUID) error {
	return errors.Join(s.addJoiners(ctx, &userID), s.updatePlans(ctx, &userID, nil))
}

func (s *Service) addJoiners(ctx context.Context, userID *uuid.UUID) error {
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		joiners, err := tx.AssigneeAddJoiners(ctx, tx.Now, userID)
		if err != nil {
			return fault.During("give newcomers their assignments", err)
		}
		for _, joiner := range joiners {
			a, err := lock(ctx, tx, joiner.AssignmentID)
			if err != nil {
				return err
			}
			if err := s.tell(ctx, tx, a, "assignment.notice_set", []uuid.UUID{joiner.UserID}); err != nil {
				return err
			}
		}
		return nil
	})
}

func (s *Service) repeatDue(ctx context.Context) error {
	due, err := s.db.AssignmentListToRepeat(ctx, s.db.Now())
	for _, row := range due {
		err = errors.Join(err, s.db.InTx(ctx, func(tx *db.Tx) error { return repeat(ctx, tx, row.ID, span.Zone(row.Timezone)) }))
	}
	return fault.During("repeat assignments", err)
}

// repeat sets the next assignment, due on the day of the class's next date after today. Its people get it as newcomers do.
func repeat(ctx context.Context, tx *db.Tx, id uuid.UUID, zone *time.Location) error {
	a, err := lock(ctx, tx, id)
	if err != nil || !a.Repeats {
		return err
	}
	next := a
	a.Repeats = false
	if err := a.store(ctx, tx); err != nil || a.RootID == nil {
		return err
	}
	dates, err := tx.OccurrenceListToCome(ctx, *a.RootID, tx.Now)
	today := span.DateOf(tx.Now.In(zone))
	at := slices.IndexFunc(dates, func(date calendar.Occurrence) bool { return span.DateOf(date.StartsAt.In(zone)) > today })
	if err != nil || at < 0 {
		return err
	}
	next.ID, next.CreatedAt, next.Version, next.IsTemplate = db.NewID(), tx.Now, 1, false
	next.Due = span.DateOf(dates[at].StartsAt.In(zone))
	next.Task = a.Task.next(next.Due)
	return next.store(ctx, tx)
}

// updatePlans lets the plans of those who share follow their assignments. Either id narrows that down.
func (s *Service) updatePlans(ctx context.Context, userID, assignmentID *uuid.UUID) error {
	outdated, err := s.db.AssigneeListOutdated(ctx, sqlc.AssigneeListOutdatedParams{UserID: userID, ID: assignmentID, Now: s.db.Now()})
	for _, row := range outdated {
		err = errors.Join(err, s.db.AsUser(ctx, row.UserID, func(tx *db.Tx) error { return updatePlan(ctx, tx, row.UserID, row.AssignmentID) }))
	}
	return fault.During("update the plans", err)
}

// updatePlan never replaces another programme. What a plan refuses is left for its owner, who sees why on adding it.
func updatePlan(ctx context.Context, tx *db.Tx, userID, id uuid.UUID) error {
	own, running, err := lockOwn(ctx, tx, userID, id)
	if errors.Is(err, fault.ErrNotFound) || err == nil && !own.IsShared { // They have left or stopped sharing meanwhile.
		return nil
	}
	if err != nil {
		return err
	}
	if running != nil && (own.IsOver || !running.TrainsOtherwise(own.forPlan(own.SetBy))) {
		if err := own.applyTo(ctx, tx, running); err != nil && fault.As(err) == nil {
			return err
		}
	}
	return own.markApplied(ctx, tx, userID)
}

func (a Assignment) forPlan(setBy string) plan.Assignment {
	return plan.Assignment{Origin: plan.Origin{AssignmentID: a.ID, Name: setBy}, Goal: a.Task.GoalInput, Training: a.Task.Training}
}

// leftFor is the assignment less what the plan's owner did of it in earlier plans, or before they took it out of this one.
func (a Assignment) leftFor(ctx context.Context, tx *db.Tx, p *plan.Plan, setBy string) (work plan.Assignment, isLeft bool, err error) {
	sessions, err := sessionsOf(ctx, tx, []uuid.UUID{a.ID})
	work, isLeft = a.leftAfter(sessions[assigneeKey{a.ID, p.UserID}], p, setBy)
	return work, isLeft, err
}

// leftAfter is leftFor with the owner's sessions of the assignment at hand.
func (a Assignment) leftAfter(sessions []plan.Session, p *plan.Plan, setBy string) (work plan.Assignment, isLeft bool) {
	doneBefore := slices.DeleteFunc(slices.Clone(sessions), func(s plan.Session) bool {
		return s.Status != plan.Done || s.PlanID == p.ID && s.Goal() != nil
	})
	a.Task, isLeft = a.Task.after(doneBefore)
	return a.forPlan(setBy), isLeft
}
