// Package coachingview draws assignments, sharing, finding a time, and a guardian's view of the week.
package coachingview

import (
	"cmp"

	"github.com/google/uuid"

	"dayloom/internal/club"
	"dayloom/internal/coaching"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/placement"
	"dayloom/internal/workout"
)

// Answers are the fields of an assignment's form. Units are given as a range, as a teacher says them.
type Answers struct {
	Title        string         `json:"title"`
	Unit         placement.Unit `json:"unit"`
	FirstUnit    *int           `json:"first_unit"`
	LastUnit     *int           `json:"units"` // so that what is wrong with the amount shows at this field
	UnitMinutes  *int           `json:"unit_min"`
	TotalMinutes *int           `json:"total_min"`
	StartsOn     string         `json:"starts_on"`
	Due          string         `json:"due"`
	Training     workout.Input  `json:"training"`

	EventID    string      `json:"event_id"`
	UserIDs    []uuid.UUID `json:"user_ids"`
	Repeats    bool        `json:"repeats"`
	IsTemplate bool        `json:"is_template"`
}

func AnswersOf(in coaching.Input) Answers {
	a := Answers{
		Title: in.Title, Unit: in.Unit, StartsOn: in.StartsOn, Due: in.Due, UserIDs: in.UserIDs, Repeats: in.Repeats, IsTemplate: in.IsTemplate,
		Training: workout.Input{Level: workout.Beginner, Goal: workout.GeneralFitness, DaysPerWeek: 3, Minutes: 45, Weeks: 4},
	}
	if in.Training != nil {
		a.Training = *in.Training
	}
	if in.Units > 0 {
		first := max(in.FirstUnit, 1)
		a.FirstUnit, a.LastUnit = &first, new(first+in.Units-1)
	} else if in.TotalMinutes > 0 {
		a.TotalMinutes = &in.TotalMinutes
	}
	if in.UnitMinutes > 0 {
		a.UnitMinutes = &in.UnitMinutes
	}
	return a
}

// Editor is the form that sets an assignment, or changes Edited.
type Editor struct {
	Club       club.Club
	Edited     *coaching.Detail
	IsTraining bool
	Students   []coaching.Student
	Classes    []coaching.Class
	Templates  []coaching.Assignment
	Trial      *coaching.Trial
}

// ID is nil for a new assignment.
func (e Editor) ID() uuid.UUID {
	if e.Edited == nil {
		return uuid.Nil
	}
	return e.Edited.ID
}

func (e Editor) action() string {
	switch {
	case e.Edited != nil:
		return e.Edited.Path(e.Club) + "/edit"
	case e.IsTraining:
		return coaching.ListPath(e.Club) + "/new?kind=training"
	}
	return coaching.ListPath(e.Club) + "/new"
}

// Read keeps whatever an edited assignment has that the form does not show.
func (e Editor) Read(a Answers) (in coaching.Input, err error) {
	if e.Edited != nil {
		in = e.Edited.Input()
	} else if a.EventID != "" {
		id, err := uuid.Parse(a.EventID)
		if err != nil {
			return in, fault.BadField("event_id", i18n.T("invalid.unreadable_value"))
		}
		in.EventID = &id
	}
	in.Title, in.UserIDs, in.Repeats, in.IsTemplate = a.Title, a.UserIDs, a.Repeats, a.IsTemplate
	if e.IsTraining {
		if in.Training != nil && in.Training.Weeks != a.Training.Weeks {
			in.Due = e.Edited.Due.AddDays(7 * (min(max(a.Training.Weeks, 1), workout.MaxWeeks) - in.Training.Weeks)).String()
		}
		in.Training = &a.Training
		return in, nil
	}
	in.StartsOn, in.Due = a.StartsOn, a.Due
	return in, a.readAmount(&in.GoalInput)
}

func (a Answers) readAmount(goal *placement.GoalInput) error {
	orZero := func(n *int) int { return *cmp.Or(n, new(0)) }
	goal.TotalMinutes = orZero(a.TotalMinutes)
	if a.LastUnit == nil {
		goal.Units, goal.FirstUnit, goal.UnitMinutes, goal.UnitSeconds = 0, 0, 0, 0
		if a.TotalMinutes == nil && goal.DailyMinutes == 0 {
			return fault.BadField("units", i18n.T("assignment.amount_needed"))
		}
		return nil
	}
	goal.Unit, goal.FirstUnit, goal.UnitMinutes = a.Unit, *cmp.Or(a.FirstUnit, new(1)), orZero(a.UnitMinutes)
	if a.UnitMinutes != nil {
		goal.UnitSeconds = 0
	}
	if *a.LastUnit < goal.FirstUnit {
		return fault.BadField("units", i18n.T("assignment.last_before_first"))
	}
	goal.Units = *a.LastUnit - goal.FirstUnit + 1
	return nil
}
