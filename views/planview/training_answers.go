package planview

import (
	"cmp"
	"strconv"

	"dayloom/internal/span"
	"dayloom/internal/workout"
)

type trainingAnswers struct {
	Level         workout.Level       `json:"level"`
	Goal          workout.Goal        `json:"goal"`
	Equipment     []workout.Equipment `json:"equipment"`
	Avoid         []workout.Avoidance `json:"avoid"`
	CardioMinutes string              `json:"cardio_min"`
	DaysPerWeek   string              `json:"days_per_week"`
	Minutes       string              `json:"minutes"`
	Weeks         string              `json:"weeks"`
	Weekdays      []int               `json:"weekdays"`
	PreferredTime string              `json:"preferred_time"`
}

// trainingAnswersOf leaves the weeks of a new programme empty, so that it lasts as long as its plan.
func trainingAnswersOf(in *workout.Input) trainingAnswers {
	t := cmp.Or(in, new(workout.Input{}.WithDefaults(0)))
	a := trainingAnswers{
		Level: t.Level, Goal: t.Goal, Equipment: t.Equipment, Avoid: t.Avoid, Weekdays: t.Weekdays, PreferredTime: t.PreferredTime,
		DaysPerWeek: strconv.Itoa(t.DaysPerWeek), Minutes: strconv.Itoa(t.Minutes),
	}
	if t.Weeks > 0 {
		a.Weeks = strconv.Itoa(t.Weeks)
	}
	if t.CardioMinutes != nil {
		a.CardioMinutes = strconv.Itoa(*t.CardioMinutes)
	}
	if t.PreferredTime != "" {
		a.PreferredTime = (t.TimeOfDay() % span.EndOfDay).String()
	}
	return a
}

func (r *Reading) training(t trainingAnswers) *workout.Input {
	return &workout.Input{
		Level: t.Level, Goal: t.Goal, Equipment: t.Equipment, Avoid: t.Avoid, Weekdays: t.Weekdays, PreferredTime: t.PreferredTime,
		CardioMinutes: r.optional("training.cardio_min", t.CardioMinutes),
		DaysPerWeek:   r.number("training.days_per_week", t.DaysPerWeek),
		Minutes:       r.number("training.minutes", t.Minutes),
		Weeks:         r.number("training.weeks", t.Weeks),
	}
}
