package plan

import (
	"cmp"
	"context"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/availability"
	"dayloom/internal/calendar"
	"dayloom/internal/fault"
	"dayloom/internal/placement"
	"dayloom/internal/span"
	"dayloom/internal/workout"
)

// Origin marks a goal or a programme as a coach's.
type Origin struct {
	AssignmentID uuid.UUID `json:"assignment_id"`
	Name         string    `json:"name"`
}

func (o *Origin) is(assignmentID uuid.UUID) bool { return o != nil && o.AssignmentID == assignmentID }

// Assignment is a goal that a coach has set, or with Training a programme.
type Assignment struct {
	Origin
	Goal     placement.GoalInput
	Training *workout.Input
}

// Holds reports whether an assignment is in the plan.
func (p *Plan) Holds(assignmentID uuid.UUID) bool {
	return p.goalOf(assignmentID) >= 0 || p.Input.TrainingSetBy.is(assignmentID)
}

// TrainsOtherwise reports whether taking an assignment would replace another programme, as a plan has only one.
func (p *Plan) TrainsOtherwise(a Assignment) bool {
	return a.Training != nil && p.Input.Training != nil && !p.Input.TrainingSetBy.is(a.AssignmentID)
}

// Lags reports whether the plan has an assignment's goal with less work or more time than it should, as after an undo.
// The person's own pace, or a wish to finish sooner, is no lag.
func (p *Plan) Lags(a Assignment) bool {
	index := p.goalOf(a.AssignmentID)
	if index < 0 {
		return false
	}
	held, set := p.Input.Goals[index].GoalInput, a.Goal
	if set.Due != "" && (held.Due == "" || held.Due > set.Due) || held.DailyMinutes < set.DailyMinutes {
		return true
	}
	if set.Units == 0 {
		return held.TotalMinutes < set.TotalMinutes
	}
	heldFirst, setFirst := max(held.FirstUnit, 1), max(set.FirstUnit, 1)
	return heldFirst > setFirst || heldFirst+held.Units < setFirst+set.Units
}

// OriginOf is nil for a session of the person's own, and once its assignment has left the plan.
func (p *Plan) OriginOf(s Session) *Origin {
	switch {
	case s.AssignmentID == nil:
		return nil
	case s.Goal() != nil:
		return p.Input.Goals[s.Item].SetBy
	case p.Input.TrainingSetBy.is(*s.AssignmentID):
		return p.Input.TrainingSetBy
	}
	return nil
}

func (p *Plan) goalOf(assignmentID uuid.UUID) int {
	return slices.IndexFunc(p.Input.Goals, func(g Goal) bool { return g.SetBy.is(assignmentID) })
}

// Running returns a person's running plan, or nil. Whoever will change it takes the owner's lock first.
func Running(ctx context.Context, tx *db.Tx, userID uuid.UUID) (*Plan, error) {
	p, err := loadCurrent(ctx, tx, userID)
	if err != nil || p == nil || !p.IsRunning() {
		return nil, fault.During("load the plan", err)
	}
	return p, nil
}

// Lacks is how many minutes would find no room because of an assignment. It changes nothing.
func (p *Plan) Lacks(ctx context.Context, tx *db.Tx, a Assignment) (int, error) {
	_, missing, err := p.layOutWith(ctx, tx, a)
	return missing, err
}

// Take puts an assignment into the plan, or brings it up to date there.
func (p *Plan) Take(ctx context.Context, tx *db.Tx, a Assignment) error {
	l, _, err := p.layOutWith(ctx, tx, a)
	if err != nil {
		return err
	}
	if err := l.save(ctx, tx); err != nil {
		return err
	}
	return tx.PlanDraftDelete(ctx, p.UserID, p.ID) // A draft would bring the old goals back.
}

// Drop takes an assignment out of the plan. The sessions that are done stay.
func (p *Plan) Drop(ctx context.Context, tx *db.Tx, assignmentID uuid.UUID) error {
	if !p.Holds(assignmentID) {
		return nil
	}
	in := p.inputToChange()
	in.Goals = slices.DeleteFunc(in.Goals, func(g Goal) bool { return g.SetBy.is(assignmentID) })
	if in.TrainingSetBy.is(assignmentID) {
		in.Training, in.TrainingSetBy = nil, nil
	}
	return edit(ctx, tx, p, in, Assigned)
}

// inputToChange is a copy of the input in which each goal says which it was.
func (p *Plan) inputToChange() Input {
	in := p.Input
	in.Goals, in.TakesAssignments = slices.Clone(in.Goals), true
	for i := range in.Goals {
		in.Goals[i].Was = new(i)
	}
	return in
}

// layOutWith makes the plan longer only if the assignment needs that, since new days move other sessions too.
func (p *Plan) layOutWith(ctx context.Context, tx *db.Tx, a Assignment) (*layout, int, error) {
	in, due := p.inputWith(a)
	first, last := p.Period()
	due = min(due, first.AddDays(availability.MaxDays-1))
	startsOn, _ := span.ParseDate(a.Goal.StartsOn)
	if a.Training == nil && max(startsOn, p.Today()) <= last || due <= last {
		l, missing, err := p.layOutCopy(ctx, tx, in, a)
		if err != nil || missing == 0 || due <= last {
			return l, missing, err
		}
	}
	in.Period.End = due.String()
	return p.layOutCopy(ctx, tx, in, a)
}

// inputWith also returns the last day that the assignment could use, or zero.
func (p *Plan) inputWith(a Assignment) (Input, span.Date) {
	in := p.inputToChange()
	due, _ := span.ParseDate(a.Goal.Due)
	if a.Training != nil {
		first, _ := p.Period()
		training := *a.Training
		training.Weeks = min(max((due.Sub(first)+1)/7, 1), workout.MaxWeeks) // A plan's weeks count from its first day.
		in.Training, in.TrainingSetBy = &training, &a.Origin
		return in, first.AddDays(7*training.Weeks - 1)
	}
	goal := Goal{GoalInput: a.Goal, Was: new(p.goalOf(a.AssignmentID)), SetBy: &a.Origin}
	if *goal.Was < 0 {
		in.Goals = append(in.Goals, goal)
	} else {
		in.Goals[*goal.Was] = goal
	}
	isOver, isFull := p.goalsOver(), len(in.Goals) > placement.MaxGoals
	in.Goals = slices.DeleteFunc(in.Goals, func(g Goal) bool { return !g.SetBy.is(a.AssignmentID) && isOver(*g.Was, isFull) })
	return in, due
}

// OverdueDays is for how long an unfinished assignment stays in a plan, and on its owner's list, after it was due.
const OverdueDays = 14

// goalsOver tells which assignments leave the plan when another comes, so that they never use up its goals. A finished
// one stays on show until it is due, unless the plan is full. Their done sessions stay.
func (p *Plan) goalsOver() func(index int, isFull bool) bool {
	accounts, hasMoreToCome := p.ledger(), make([]bool, len(p.Input.Goals))
	for _, s := range p.Sessions {
		if s.Goal() != nil && s.Status == Planned && s.EndsAt.After(p.Now) {
			hasMoreToCome[s.Item] = true
		}
	}
	return func(index int, isFull bool) bool {
		goal := accounts[index].goal
		switch {
		case p.Input.Goals[index].SetBy == nil || hasMoreToCome[index]:
			return false
		case accounts[index].left() == 0:
			return isFull || goal.Due < p.Today()
		}
		return !goal.Due.IsZero() && (p.Today().Sub(goal.Due) > OverdueDays || isFull && goal.Due < p.Today())
	}
}

// keepingOrigins lets what a coach set stay theirs through an edit. successors has each old goal's new index.
func (in Input) keepingOrigins(old Input, successors []int) Input {
	for was, is := range successors {
		if is != removed {
			in.Goals[is].SetBy = cmp.Or(in.Goals[is].SetBy, old.Goals[was].SetBy)
		}
	}
	if in.Training != nil {
		in.TrainingSetBy = cmp.Or(in.TrainingSetBy, old.TrainingSetBy)
	}
	return in
}

// markAssigned decides which sessions a club can see. A workout from before the programme was set stays private.
func (l *layout) markAssigned(s *Session) {
	var origin *Origin
	switch {
	case s.Goal() != nil:
		origin = l.Input.Goals[s.Item].SetBy
	case s.Item != removed && s.Status == Planned && !s.StartsAt.Before(l.Now):
		origin = l.Input.TrainingSetBy
	default:
		return
	}
	s.AssignmentID = nil
	if origin != nil {
		s.AssignmentID = new(origin.AssignmentID)
	}
}

// askForAssignments queues the job that brings open assignments into a new plan.
func askForAssignments(ctx context.Context, tx *db.Tx, userID uuid.UUID) error {
	hasAny, err := tx.AssigneeExists(ctx, userID)
	if err != nil || !hasAny {
		return err
	}
	return calendar.BusyTimeChanged(ctx, tx, userID)
}
