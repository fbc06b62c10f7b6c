package planview

import (
	"cmp"
	"strconv"

	"dayloom/internal/workout"
)

type trainingAnswers struct {
	Level       workout.Level       `json:"level"`
	Goal        workout.Goal        `json:"goal"`
	Equipment   []workout.Equipment `json:"equipment"`
	DaysPerWeek string              `json:"days_per_week"`
	Minutes     string              `json:"minutes"`
	Weeks       string              `json:"weeks"`
}

func trainingAnswersOf(in *workout.Input) trainingAnswers {
	t := cmp.Or(in, &workout.Input{Level: workout.Beginner, Goal: workout.GeneralFitness, DaysPerWeek: 3, Minutes: 45, Weeks: 4})
	return trainingAnswers{t.Level, t.Goal, t.Equipment, strconv.Itoa(t.DaysPerWeek), strconv.Itoa(t.Minutes), strconv.Itoa(t.Weeks)}
}

func (r *Reading) training(t trainingAnswers) *workout.Input {
	return &workout.Input{
		Level: t.Level, Goal: t.Goal, Equipment: t.Equipment, DaysPerWeek: r.number("training.days_per_week", t.DaysPerWeek),
		Minutes: r.number("training.minutes", t.Minutes), Weeks: r.number("training.weeks", t.Weeks),
	}
}
