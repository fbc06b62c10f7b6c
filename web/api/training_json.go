package api

import (
	"dayloom/internal/i18n"
	"dayloom/internal/workout"
)

// exerciseJSON is an item of a workout. Its numbers describe the working sets, and are null where they do not apply.
type exerciseJSON struct {
	Name string `json:"name"`
	Dose string `json:"dose"`
	Cue  string `json:"cue"`

	Exercise    *string  `json:"exercise"`
	Sets        *int     `json:"sets"`
	Reps        *int     `json:"reps"`
	WeightKg    *float64 `json:"weight_kg"`
	Seconds     *int     `json:"seconds"`
	RestSeconds *int     `json:"rest_seconds"`
	RampUpSets  *int     `json:"ramp_up_sets"`
	Why         *string  `json:"why"`
}

func exercisesOf(l *i18n.Locale, w *workout.Workout) []exerciseJSON {
	if w == nil {
		return nil
	}
	return each(w.Lines(l), func(line workout.Line) exerciseJSON {
		step := line.Step
		return exerciseJSON{
			Name: line.Name, Dose: line.Dose, Cue: line.Cue, Exercise: nullIfZero(step.Exercise), Sets: nullIfZero(step.Sets),
			Reps: nullIfZero(step.Reps), WeightKg: step.Weight.Kilograms(), Seconds: nullIfZero(step.Seconds),
			RestSeconds: nullIfZero(step.RestSeconds), RampUpSets: nullIfZero(step.RampUpSets), Why: nullIfZero(step.Why(l)),
		}
	})
}

func nullIfZero[T comparable](value T) *T {
	var zero T
	if value == zero {
		return nil
	}
	return &value
}
