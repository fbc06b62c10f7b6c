package plan

import (
	"context"
	"reflect"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/account"
	"dayloom/internal/fault"
	"dayloom/internal/placement"
)

// Edit replaces a plan's input. What is done or placed by hand stays, and of the rest only as much moves as the edit
// calls for.
func (s *Service) Edit(ctx context.Context, user account.User, id uuid.UUID, in Input) (*Plan, error) {
	return db.GetAs(ctx, s.db, user.ID, func(tx *db.Tx) (*Plan, error) {
		p, err := loadToChange(ctx, tx, user.ID, id)
		if err != nil {
			return nil, err
		}
		return p, edit(ctx, tx, p, in.withDefaults(user), Edited)
	})
}

// edit also discards the plan's draft, which would bring the old input back.
func edit(ctx context.Context, tx *db.Tx, p *Plan, in Input, cause Cause) error {
	l, layOut, err := revise(ctx, tx, p, in)
	if err != nil {
		return err
	}
	l.cause = cause
	layOut()
	l.lookAhead()
	if err := l.save(ctx, tx); err != nil {
		return err
	}
	return tx.PlanDraftDelete(ctx, p.UserID, p.ID)
}

// UseRealPace plans a goal at the pace that its timed sessions show. It changes nothing while that is close to the plan's.
func (s *Service) UseRealPace(ctx context.Context, userID, id uuid.UUID, goal int) error {
	return s.db.AsUser(ctx, userID, func(tx *db.Tx) error {
		p, err := loadToChange(ctx, tx, userID, id)
		if err != nil {
			return err
		}
		goals := p.GoalProgress()
		if goal < 0 || goal >= len(goals) {
			return fault.ErrNotFound
		}
		if goals[goal].RealUnitSeconds == 0 {
			return nil
		}
		in := p.Input
		in.Goals = slices.Clone(in.Goals)
		changed := &in.Goals[goal]
		changed.UnitSeconds, changed.UnitMinutes, changed.TotalMinutes = goals[goal].RealUnitSeconds, 0, 0
		return edit(ctx, tx, p, in, Edited)
	})
}

// revise gives the plan its new input in memory, and points its sessions at the new goals and workouts. The caller
// then runs layOut, which needs no database and can take long.
func revise(ctx context.Context, tx *db.Tx, p *Plan, in Input) (l *layout, layOut func(), err error) {
	before, err := p.Input.check()
	if err != nil {
		return nil, nil, err
	}
	after, err := in.check()
	if err != nil {
		return nil, nil, err
	}
	successors := matchGoals(before.goals, after.goals, p.Input.Goals, in.Goals)
	p.setInput(in.tidied(after).keepingOrigins(p.Input, successors))
	if l, err = newLayout(ctx, tx, p, after); err != nil {
		return nil, nil, err
	}
	return l, l.revise(before, successors), nil
}

// revise takes a layout that has the new input already.
func (l *layout) revise(before spec, successors []int) (layOut func()) {
	after := l.spec
	l.cause, l.hasNewData = Edited, true
	for i, s := range l.Sessions {
		if s.Goal() != nil {
			l.Sessions[i].Item = successors[s.Item]
		}
	}
	if before.schedule.First != after.schedule.First || !reflect.DeepEqual(before.programme, after.programme) {
		l.matchWorkouts()
	}
	l.take(func(s Session) bool { return s.Item == removed && s.Status != Done && s.EndsAt.After(l.Now) })
	earlier := make([]*placement.Goal, len(after.goals))
	for old, now := range successors {
		if now != removed {
			earlier[now] = &before.goals[old]
			l.convertWork(now, before.goals[old])
		}
	}
	return func() { l.layOutEdit(before, earlier) }
}

// matchGoals gives each old goal's new index. A goal that does not say which it was is known by its title, or else,
// if the number of goals is the same, by its place. A coach's goal is known by its place only if it was just renamed,
// or the club would come to see a goal of the person's own.
func matchGoals(before, after []placement.Goal, stored, given []Goal) []int {
	isRenamed := func(old, now int) bool {
		renamed := before[old]
		renamed.Title = after[now].Title
		return renamed == after[now]
	}
	successors := slices.Repeat([]int{removed}, len(before))
	for _, isSame := range []func(old, now int) bool{
		func(old, now int) bool { return given[now].Was != nil && *given[now].Was == old },
		func(old, now int) bool { return given[now].Was == nil && before[old] == after[now] },
		func(old, now int) bool { return given[now].Was == nil && before[old].Title == after[now].Title },
		func(old, now int) bool {
			isInItsPlace := given[now].Was == nil && len(before) == len(after) && old == now
			return isInItsPlace && (stored[old].SetBy == nil || isRenamed(old, now))
		},
	} {
		for old := range before {
			for now := range after {
				if successors[old] == removed && isSame(old, now) && !slices.Contains(successors, now) {
					successors[old] = now
				}
			}
		}
	}
	return successors
}
