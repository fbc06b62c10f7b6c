package plan

import (
	"context"
	"encoding/json"
	"reflect"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/placement"
)

// Edit replaces a plan's input. What is done or pinned stays, and the rest is laid out again unless only names, travel
// or reminders have changed.
func (s *Service) Edit(ctx context.Context, user account.User, id uuid.UUID, in Input) (*Plan, error) {
	return db.GetAs(ctx, s.db, user.ID, func(tx *db.Tx) (*Plan, error) {
		p, err := loadToChange(ctx, tx, user.ID, id)
		if err != nil {
			return nil, err
		}
		l, isSameWork, err := revise(ctx, tx, p, in.withDefaults(user))
		if err != nil {
			return nil, err
		}
		if isSameWork {
			l.placeDisplaced()
		} else {
			l.placeAfresh()
		}
		if p.PlanData, err = json.Marshal(p.Input); err != nil {
			return nil, err
		}
		if err := tx.PlanSetData(ctx, sqlc.PlanSetDataParams{UserID: user.ID, ID: id, PlanData: p.PlanData}); err != nil {
			return nil, err
		}
		if err := l.save(ctx, tx); err != nil {
			return nil, err
		}
		return p, tx.PlanDraftDelete(ctx, user.ID, id)
	})
}

// revise gives the plan its new input in memory, and points its sessions at the new goals and workouts.
func revise(ctx context.Context, tx *db.Tx, p *Plan, in Input) (l *layout, isSameWork bool, err error) {
	before, err := p.Input.check()
	if err != nil {
		return nil, false, err
	}
	after, err := in.check()
	if err != nil {
		return nil, false, err
	}
	successors := matchGoals(before.goals, after.goals, in.Goals)
	p.Input = in.tidied(after)
	if l, err = newLayout(ctx, tx, p, after); err != nil {
		return nil, false, err
	}
	for i, s := range l.Sessions {
		if s.Goal() != nil {
			l.Sessions[i].Item = successors[s.Item]
		}
	}
	if before.schedule.First != after.schedule.First || !reflect.DeepEqual(before.programme, after.programme) {
		l.matchWorkouts()
	}
	l.take(func(s Session) bool { return s.Item == removed && s.Status != Done && s.EndsAt.After(l.Now) })
	return l, after.placesLike(before) && slices.IsSorted(successors) && !slices.Contains(successors, removed), nil
}

// matchGoals gives each old goal's new index. A goal that does not say which it was is known by its title, or else,
// if the number of goals is the same, by its place.
func matchGoals(before, after []placement.Goal, given []Goal) []int {
	successors := slices.Repeat([]int{removed}, len(before))
	for _, isSame := range []func(old, now int) bool{
		func(old, now int) bool { return given[now].Was != nil && *given[now].Was == old },
		func(old, now int) bool { return given[now].Was == nil && before[old].Title == after[now].Title },
		func(old, now int) bool { return given[now].Was == nil && len(before) == len(after) && old == now },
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
