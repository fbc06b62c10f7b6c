package plan

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"dayloom/internal/account"
	"dayloom/internal/availability"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/placement"
	"dayloom/internal/span"
	"dayloom/internal/workout"
)

const (
	DefaultRemindBefore = 10
	maxRemindBefore     = 120
	maxTravelBuffer     = 240
	maxTitleLength      = 200
)

// Input is everything that the wizard asks. It is stored as the plan's plan_data.
type Input struct {
	availability.Input
	Title        string                `json:"title"`
	Goals        []Goal                `json:"goals"`
	Pacing       placement.PacingInput `json:"pacing,omitzero"`
	Training     *workout.Input        `json:"training,omitempty"`
	TravelBuffer int                   `json:"travel_buffer_min"` // kept free before and after each booking
	RemindBefore *int                  `json:"remind_before_min,omitempty"`
	NoReminders  bool                  `json:"no_reminders,omitempty"`

	// TrainingSetBy is there if a coach set the training. It is ignored in what people send.
	TrainingSetBy *Origin `json:"training_set_by,omitempty"`
	// TakesAssignments lets the plan stand empty while it waits for a coach's work.
	TakesAssignments bool `json:"takes_assignments,omitempty"`
}

// Goal is a study goal. In an edit, Was is its index before the edit, or -1 for a new one.
type Goal struct {
	placement.GoalInput
	Was *int `json:"was,omitempty"`

	// SetBy is there if a coach set the goal. It is ignored in what people send.
	SetBy *Origin `json:"set_by,omitempty"`
}

// dates are zero where they cannot be read.
func (in Input) dates() (first, last span.Date) {
	first, _ = span.ParseDate(strings.TrimSpace(in.Period.Start))
	last, _ = span.ParseDate(strings.TrimSpace(in.Period.End))
	return first, last
}

// withDefaults fills in what was left out. It shares nothing that it changes with in.
func (in Input) withDefaults(user account.User) Input {
	in.Timezone = cmp.Or(strings.TrimSpace(in.Timezone), user.Timezone, "UTC")
	if fault.IsBlank(in.Title) {
		in.Title = i18n.For(user.Language).T("plan.default_title")
	}
	in.Title = strings.TrimSpace(in.Title)
	in.RemindBefore = cmp.Or(in.RemindBefore, new(DefaultRemindBefore))
	in.Training, in.TrainingSetBy = in.trainingWithDefaults(), nil
	in.Goals = slices.Clone(in.Goals)
	for i := range in.Goals {
		in.Goals[i].SetBy = nil
	}
	return in
}

// study is the part of an Input that is about free time and goals, in the engines' terms.
type study struct {
	schedule *availability.Schedule
	goals    []placement.Goal
	pacing   placement.Pacing
}

func (in Input) checkStudy(check *fault.Check) study {
	st := study{schedule: in.Check(check)}
	goals := placement.Input{Pacing: in.Pacing}
	for _, goal := range in.Goals {
		goals.Goals = append(goals.Goals, goal.GoalInput)
	}
	st.goals, st.pacing = goals.Check(check, st.schedule)
	return st
}

// spec is a whole Input in the engines' terms.
type spec struct {
	study
	programme workout.Programme
	workouts  []placement.Workout
}

// check returns all of the input's errors together, and with them a spec of whatever could be read.
func (in Input) check() (spec, error) {
	var check fault.Check
	sp := spec{study: in.checkStudy(&check)}
	check.Line("title", in.Title, maxTitleLength)
	check.Between("travel_buffer_min", in.TravelBuffer, 0, maxTravelBuffer)
	check.Between("remind_before_min", *in.RemindBefore, 0, maxRemindBefore)
	if in.Training != nil {
		in.Training.Check(&check)
	} else if len(in.Goals) == 0 && !in.TakesAssignments {
		check.Fail("goals", i18n.T("plan.nothing_to_plan"))
	}
	err := check.Err()
	if err == nil && in.Training != nil {
		err = sp.writeProgramme(*in.Training)
	}
	return sp, err
}

// tidied is a checked Input as it is stored. Fields that do not apply were never checked, so they go.
func (in Input) tidied(sp spec) Input {
	var check fault.Check
	in.Title = check.Line("title", in.Title, maxTitleLength)
	if !in.SelfStudyHours.Enabled {
		in.SelfStudyHours.Hours = availability.Hours{}
	}
	in.Goals = append([]Goal{}, in.Goals...)
	for i := range in.Goals {
		in.Goals[i].Title, in.Goals[i].Unit, in.Goals[i].Was = sp.goals[i].Title, sp.goals[i].Unit, nil
		if goal := &in.Goals[i]; goal.UnitMinutes == 0 && goal.UnitSeconds == 0 { // The usual time is stored, as it may change.
			goal.UnitSeconds = sp.goals[i].UnitSeconds
		}
	}
	return in
}

// period is the whole of the plan's days.
func (st study) period() span.Span {
	s := st.schedule
	return span.Span{Start: s.First.In(s.Zone).Start, End: s.Whole(s.Last).End}
}

func minutes(n int) time.Duration { return time.Duration(n) * time.Minute }
