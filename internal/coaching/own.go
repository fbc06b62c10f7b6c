package coaching

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/availability"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/plan"
	"dayloom/internal/span"
)

// OwnPath is the page of a person's assignments and sharing.
const OwnPath = "/assignments"

const (
	maxOwn = 200
	// firstPlanDays is the length of a plan that is made from hours alone. Assignments make it longer as they need.
	firstPlanDays = 28
)

var ErrNoPlan = fault.New(fault.Conflict, "PLAN_NEEDED", i18n.T("assignment.plan_needed"))

// Own is an assignment as its person sees it.
type Own struct {
	Assignment
	Progress         Progress
	Club, SetBy      string
	IsShared         bool
	IsOver           bool // It was withdrawn, or they were taken off it.
	IsOpen           bool
	IsInPlan         bool
	IsOutdated       bool // The plan has not followed its last change, or has fallen behind it since.
	ReplacesTraining bool

	today span.Date
}

// CanApply reports whether Accept would add it to the plan, update it there, or take it out.
func (o Own) CanApply() bool {
	if o.IsOver {
		return o.IsInPlan
	}
	return o.IsOpen && o.Progress.Status != Done && (!o.IsInPlan || o.IsOutdated)
}

// AwaitsAdding reports whether there is still work to do that is not in the person's plan.
func (o Own) AwaitsAdding() bool { return o.IsOpen && !o.IsInPlan && o.Progress.Status != Done }

func listOwn(ctx context.Context, tx *db.Tx, userID uuid.UUID, id *uuid.UUID) ([]Own, error) {
	rows, err := tx.AssigneeListOfUser(ctx, sqlc.AssigneeListOfUserParams{UserID: userID, ID: id, RowLimit: maxOwn})
	if err != nil {
		return nil, fault.During("list the person's assignments", err)
	}
	list := make([]Own, len(rows))
	for i, row := range rows {
		a, err := assignmentOf(row.Assignment)
		if err != nil {
			return nil, err
		}
		today := span.DateOf(tx.Now.In(span.Zone(row.Timezone)))
		list[i] = Own{
			Assignment: a, Club: row.ClubName, SetBy: row.SetBy, IsShared: row.IsShared, IsOpen: a.isOpen(today), today: today,
			IsOver: a.IsWithdrawn || row.Assignee.IsRemoved, IsOutdated: row.Assignee.AppliedVersion < a.Version,
		}
	}
	return list, nil
}

// OwnAssignments lists a person's current assignments, the newest first, and says whether they have a running plan.
func (s *Service) OwnAssignments(ctx context.Context, userID uuid.UUID) (list []Own, hasPlan bool, err error) {
	err = s.db.AsUser(ctx, userID, func(tx *db.Tx) error {
		if list, err = listOwn(ctx, tx, userID, nil); err != nil {
			return err
		}
		running, err := plan.Running(ctx, tx, userID)
		if err != nil {
			return err
		}
		hasPlan = running != nil
		ids := make([]uuid.UUID, len(list))
		for i, own := range list {
			ids[i] = own.ID
		}
		sessions, err := sessionsOf(ctx, tx, ids)
		if err != nil {
			return err
		}
		for i := range list {
			own := &list[i]
			itsSessions := sessions[assigneeKey{own.ID, userID}]
			var planID *uuid.UUID
			var unscheduled int
			if hasPlan {
				planID = &running.ID
				left, _ := own.leftAfter(itsSessions, running, "")
				own.IsInPlan, own.ReplacesTraining = running.Holds(own.ID), running.TrainsOtherwise(left)
				own.IsOutdated = own.IsOutdated || running.Lags(left)
			}
			if hasPlan && own.Task.hasNoAmount() {
				if unscheduled, err = running.Unscheduled(ctx, tx, own.ID); err != nil {
					return err
				}
			}
			own.Progress = own.Task.progress(itsSessions, unscheduled, planID, tx.Now, own.today)
		}
		return nil
	})
	isPast := func(own Own) bool {
		return own.IsOver && !own.IsInPlan || !own.Due.IsZero() && own.today.Sub(own.Due) > plan.OverdueDays
	}
	return slices.DeleteFunc(list, isPast), hasPlan, err
}

// Accept lets a person's plan follow an assignment as it now is. It shares nothing with the club.
func (s *Service) Accept(ctx context.Context, userID, id uuid.UUID) error {
	return s.db.AsUser(ctx, userID, func(tx *db.Tx) error {
		own, running, err := lockOwn(ctx, tx, userID, id)
		if err != nil {
			return err
		}
		if running == nil {
			return ErrNoPlan
		}
		if err := own.applyTo(ctx, tx, running); err != nil {
			return err
		}
		return own.markApplied(ctx, tx, userID)
	})
}

// lockOwn reads the assignment under the lock of the person's plans, so that an older version never overwrites a newer.
func lockOwn(ctx context.Context, tx *db.Tx, userID, id uuid.UUID) (Own, *plan.Plan, error) {
	if err := tx.PlanLockOwner(ctx, userID); err != nil {
		return Own{}, nil, fault.During("lock the plan", err)
	}
	list, err := listOwn(ctx, tx, userID, &id)
	if err != nil || len(list) == 0 {
		return Own{}, nil, cmp.Or(err, error(fault.ErrNotFound))
	}
	running, err := plan.Running(ctx, tx, userID)
	return list[0], running, err
}

func (o Own) applyTo(ctx context.Context, tx *db.Tx, p *plan.Plan) error {
	work, isLeft, err := o.leftFor(ctx, tx, p, o.SetBy)
	switch {
	case err != nil:
		return err
	case o.IsOver || !isLeft:
		return p.Drop(ctx, tx, o.ID)
	case o.IsOpen:
		return p.Take(ctx, tx, work)
	}
	return nil
}

func (o Own) markApplied(ctx context.Context, tx *db.Tx, userID uuid.UUID) error {
	err := tx.AssigneeMarkApplied(ctx, sqlc.AssigneeMarkAppliedParams{AssignmentID: o.ID, UserID: userID, Version: o.Version})
	return fault.During("record that the plan has followed", err)
}

// StartPlan gives somebody without a plan one that has only these hours, and their open assignments.
func (s *Service) StartPlan(ctx context.Context, user account.User, hours availability.Hours) error {
	list, hasPlan, err := s.OwnAssignments(ctx, user.ID)
	if err != nil || hasPlan {
		return err
	}
	zone, err := s.plans.Zone(ctx, user)
	if err != nil {
		return err
	}
	today := s.today(zone)
	period := availability.Period{Start: today.String(), End: today.AddDays(firstPlanDays - 1).String()}
	in := plan.Input{Input: availability.Input{Timezone: zone.String(), Period: period, StudyHours: hours}, TakesAssignments: true}
	if _, err := s.plans.Create(ctx, user, in); err != nil {
		return err
	}
	for _, own := range slices.Backward(list) {
		if own.CanApply() {
			err = errors.Join(err, s.Accept(ctx, user.ID, own.ID))
		}
	}
	return err
}
