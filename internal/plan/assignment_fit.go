package plan

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/placement"
	"dayloom/internal/span"
)

// layOutCopy lays an assignment out beside what is already planned, whatever its priority, and returns the minutes that
// lack room because of it.
func (p *Plan) layOutCopy(ctx context.Context, tx *db.Tx, in Input, a Assignment) (*layout, int, error) {
	copied := *p
	copied.Sessions = slices.Clone(p.Sessions)
	l, layOut, err := revise(ctx, tx, &copied, in)
	if err != nil {
		return nil, 0, err
	}
	othersBefore := 0
	for _, shortfall := range p.Unplaced() {
		stays := func(g Goal) bool { return *g.Was == shortfall.Goal && !g.SetBy.is(a.AssignmentID) }
		if slices.ContainsFunc(in.Goals, stays) {
			othersBefore += shortfall.Minutes
		}
	}
	l.cause = Assigned
	// One that is in the plan already does not give its room up to work that had none.
	if a.Training == nil && (othersBefore == 0 || !p.Holds(a.AssignmentID)) {
		l.givesWay = new(l.goalOf(a.AssignmentID))
	}
	layOut()
	own, others := l.missingBy(a.AssignmentID)
	// Workouts and habits are never among the shortfalls, so nothing has yet tried to make room for them.
	if own > 0 && (a.Training != nil || l.goals[l.goalOf(a.AssignmentID)].IsEndless()) {
		afresh := l.fork()
		afresh.placeAfresh()
		if ownAfresh, othersAfresh := afresh.missingBy(a.AssignmentID); ownAfresh < own && othersAfresh <= others {
			l.Sessions, own, others = afresh.Sessions, ownAfresh, othersAfresh
		}
	}
	return l, own + max(others-othersBefore, 0), nil
}

// Unscheduled is how many minutes of an assignment have no session in the plan as it stands. It is zero for one that
// the plan does not hold.
func (p *Plan) Unscheduled(ctx context.Context, tx *db.Tx, assignmentID uuid.UUID) (int, error) {
	if !p.Holds(assignmentID) {
		return 0, nil
	}
	l, err := layoutOf(ctx, tx, p)
	if err != nil {
		return 0, err
	}
	own, _ := l.missingBy(assignmentID)
	return own, nil
}

// missingBy splits the minutes that have no room into an assignment's and those of the other goals.
func (l *layout) missingBy(assignmentID uuid.UUID) (own, others int) {
	index := l.goalOf(assignmentID)
	for _, shortfall := range l.Unplaced() {
		if shortfall.Goal == index {
			own += shortfall.Minutes
		} else {
			others += shortfall.Minutes
		}
	}
	switch {
	case index < 0:
		own = l.missingWorkoutMinutes()
	case l.goals[index].IsEndless():
		own = l.missingHabitMinutes(index)
	}
	return own, others
}

// missingWorkoutMinutes leaves out the weeks that began before today.
func (l *layout) missingWorkoutMinutes() (total int) {
	for i, w := range l.workouts {
		standsForIt := func(s Session) bool { return s.Kind == placement.Training && s.Item == i && s.counts() }
		if w.First >= l.Today() && !slices.ContainsFunc(l.Sessions, standsForIt) {
			total += w.Minutes
		}
	}
	return total
}

// missingHabitMinutes counts the days after today that have the time for a habit but no session of it, and those that
// lie between the plan's end and its due date.
func (l *layout) missingHabitMinutes(index int) int {
	goal := l.goals[index]
	isServed := map[span.Date]bool{}
	for _, s := range l.Sessions {
		if s.Kind == placement.Study && s.Item == index {
			isServed[l.DateOf(s.StartsAt)] = true
		}
	}
	first, last := max(goal.StartsOn, l.Today().AddDays(1)), goal.LastStudyDay(max(goal.Due, l.schedule.Last))
	days := max(last.Sub(max(l.schedule.Last, first.AddDays(-1))), 0)
	for _, day := range l.schedule.Days(l.busy) {
		if first <= day.Date && day.Date <= last && day.StudyMinutes >= goal.Daily && !isServed[day.Date] {
			days++
		}
	}
	return days * goal.Daily
}
