package coaching

import (
	"strings"
	"time"

	"dayloom/internal/availability"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/placement"
	"dayloom/internal/plan"
	"dayloom/internal/span"
	"dayloom/internal/workout"
)

const (
	maxTitleLength       = 200
	defaultTrainingWeeks = 4
)

// Work is a goal, or with Training a programme, of which only the title and the due date count besides.
type Work struct {
	placement.GoalInput
	Training *workout.Input `json:"training,omitempty"`
}

// check returns the work as it is stored.
func (w Work) check(check *fault.Check, today span.Date) Work {
	if w.Training != nil {
		return w.checkTraining(check, today)
	}
	goal, refusal := w.goal()
	if refusal != nil {
		for _, field := range refusal.Fields {
			check.Fail(strings.TrimPrefix(field.Path, "goals[0]."), field.Text)
		}
	}
	w.Title, w.Unit, w.StartsOn, w.Due = goal.Title, goal.Unit, goal.StartsOn.String(), goal.Due.String()
	return w
}

// checkTraining makes the programme due at the end of its weeks, unless it has a due date already.
func (w Work) checkTraining(check *fault.Check, today span.Date) Work {
	t := w.Training.WithDefaults(defaultTrainingWeeks)
	t.Check(check)
	due := today.AddDays(7*min(t.Weeks, workout.MaxWeeks) - 1)
	if w.Due != "" {
		due = check.Date("due", w.Due)
	}
	return Work{GoalInput: placement.GoalInput{Title: check.Line("title", w.Title, maxTitleLength), Due: due.String()}, Training: &t}
}

// goal reads the work as a plan without dates would.
func (w Work) goal() (placement.Goal, *fault.Error) {
	var check fault.Check
	goals, _ := placement.Input{Goals: []placement.GoalInput{w.GoalInput}}.Check(&check, &availability.Schedule{Zone: time.UTC})
	return goals[0], fault.As(check.Err())
}

// DueDate is zero for work without one.
func (w Work) DueDate() span.Date {
	due, _ := span.ParseDate(w.Due)
	return due
}

// Text is "pp. 41-70 · due 8 Jan".
func (w Work) Text(l *i18n.Locale) string {
	var text string
	switch goal, _ := w.goal(); {
	case w.Training != nil:
		text = w.Training.Summary(l)
	case goal.HasUnits():
		text = goal.Portion(goal.Work()).Text(l)
	case goal.IsEndless():
		text = l.T("assignment.a_day", "time", l.Duration(minutes(goal.Daily)))
	default:
		text = l.Duration(minutes(goal.Minutes))
	}
	if w.Due == "" {
		return text
	}
	return text + " · " + l.T("plan.due_on", "date", l.DayMonth(w.DueDate()))
}

// after is the work that is left after some sessions, which were done in an earlier plan. isLeft is false if none is.
func (w Work) after(done []plan.Session) (rest Work, isLeft bool) {
	goal, _ := w.goal()
	if len(done) == 0 || w.Training != nil || goal.IsEndless() {
		return w, true
	}
	if !goal.HasUnits() {
		w.TotalMinutes -= coveredMinutes(goal, done)
		return w, w.TotalMinutes > 0
	}
	w.FirstUnit, w.TotalMinutes = goal.FirstUnit, 0
	for _, s := range byFirstUnit(done) {
		if s.FirstUnit <= w.FirstUnit {
			w.FirstUnit = max(w.FirstUnit, s.LastUnit+1)
		}
	}
	w.Units -= w.FirstUnit - goal.FirstUnit
	return w, w.Units > 0
}

// next is the same amount again, going on from the last unit.
func (w Work) next(due span.Date) Work {
	w.StartsOn, w.Due = "", due.String()
	if w.Units > 0 {
		w.FirstUnit = max(w.FirstUnit, 1) + w.Units
	}
	return w
}

func minutes(n int) time.Duration { return time.Duration(n) * time.Minute }
