package api

import (
	"dayloom/internal/i18n"
	"dayloom/internal/workout"
)

type exerciseJSON struct {
	Name string `json:"name"`
	Dose string `json:"dose"`
	Cue  string `json:"cue"`
}

func exercisesOf(l *i18n.Locale, w *workout.Workout) []exerciseJSON {
	if w == nil {
		return nil
	}
	return each(w.Lines(l), func(line workout.Line) exerciseJSON { return exerciseJSON(line) })
}
