package api

import (
	"github.com/google/uuid"

	"dayloom/internal/i18n"
	"dayloom/internal/span"
	"dayloom/internal/training"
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

type loggedSessionJSON struct {
	sessionDetailJSON
	Log training.Report `json:"log"`
}

type catalogueJSON struct {
	ID         string             `json:"id"`
	Name       string             `json:"name"`
	Cue        string             `json:"cue"`
	Movement   string             `json:"movement"`
	Equipment  *workout.Equipment `json:"equipment"`
	IsTimed    bool               `json:"is_timed"`
	IsWeighted bool               `json:"is_weighted"`
}

func catalogueOf(l *i18n.Locale, e *workout.Exercise) catalogueJSON {
	return catalogueJSON{e.ID, e.Name.In(l), e.Cue.In(l), string(e.Movement), nullIfZero(e.Equipment), e.Timed, e.Weighted}
}

type exerciseHistoryJSON struct {
	catalogueJSON
	Records []exerciseRecordJSON `json:"records"`
	History []occasionJSON       `json:"history"`
}

type exerciseRecordJSON struct {
	Measure workout.Measure `json:"measure"`
	Value   float64         `json:"value"`
	Date    span.Date       `json:"date"`
}

type occasionJSON struct {
	WorkoutID uuid.UUID            `json:"workout_id"`
	Date      span.Date            `json:"date"`
	Sets      []training.SetReport `json:"sets"`
}

func exerciseHistoryOf(l *i18n.Locale, h training.History) exerciseHistoryJSON {
	records := each(h.Records(), func(r training.Record) exerciseRecordJSON {
		value := float64(r.Value)
		if r.Measure == workout.OneRepMax || r.Measure == workout.Heaviest {
			value = *workout.Weight(r.Value).Kilograms()
		}
		return exerciseRecordJSON{r.Measure, value, r.Log.Date}
	})
	occasions := each(h.Occasions, func(o training.Occasion) occasionJSON {
		return occasionJSON{o.Log.ID, o.Log.Date, training.SetReports(h.Exercise.ID, o.Sets)}
	})
	return exerciseHistoryJSON{catalogueOf(l, h.Exercise), records, occasions}
}
