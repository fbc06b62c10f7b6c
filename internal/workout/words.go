package workout

import (
	"strconv"
	"strings"
	"time"

	"dayloom/internal/i18n"
)

func (v Level) Name(l *i18n.Locale) string     { return l.T("exercise.level_" + string(v)) }
func (g Goal) Name(l *i18n.Locale) string      { return l.T("exercise.goal_" + string(g)) }
func (e Equipment) Name(l *i18n.Locale) string { return l.T("exercise.equipment_" + string(e)) }
func (f Focus) Name(l *i18n.Locale) string     { return l.T("exercise.focus_" + string(f)) }

// Advice says how to choose weights and when to stop. Show it with every programme.
func Advice(l *i18n.Locale) string { return l.T("exercise.advice") }

// Title is "Upper body", or "Upper body (lighter week)".
func (w Workout) Title(l *i18n.Locale) string {
	if w.IsLight {
		return l.T("exercise.light", "focus", w.Focus.Name(l))
	}
	return w.Focus.Name(l)
}

// Line is one row of a workout in words.
type Line struct {
	Name string // "Goblet squat"
	Dose string // "3 × 10 reps · rest 90 s"
	Cue  string // how to do it
}

// Lines words the workout, from warm-up to cool-down.
func (w Workout) Lines(l *i18n.Locale) []Line {
	lines := []Line{{l.T("exercise.warm_up"), length(l, w.WarmUpMinutes*60), l.T("exercise.warm_up_cue")}}
	for _, step := range w.Steps {
		e := findExercise(step.Exercise)
		lines = append(lines, Line{e.Name.in(l), step.dose(l), e.Cue.in(l)})
	}
	return append(lines, Line{l.T("exercise.cool_down"), length(l, w.CoolDownMinutes*60), l.T("exercise.cool_down_cue")})
}

func (s Step) dose(l *i18n.Locale) string {
	work := length(l, s.Seconds)
	if s.Reps > 0 {
		work = l.N("exercise.reps", s.Reps)
	}
	if s.EachSide {
		work = l.T("exercise.each_side", "work", work)
	}
	parts := []string{work}
	if s.Sets > 1 {
		parts = []string{l.N("exercise.sets", s.Sets, "work", work), l.T("exercise.rest", "time", length(l, s.RestSeconds))}
	}
	if s.LoadPercent != 0 && s.LoadPercent != 100 {
		parts = append(parts, l.T("exercise.load", "percent", strconv.Itoa(s.LoadPercent)))
	}
	return strings.Join(parts, " · ")
}

// length keeps to seconds up to two minutes, as a gym's clock does.
func length(l *i18n.Locale, seconds int) string {
	minutes := l.Duration(time.Duration(seconds) * time.Second)
	switch {
	case seconds%60 == 0:
		return minutes
	case seconds < 120:
		return l.N("exercise.seconds", seconds)
	}
	return minutes + " " + l.N("exercise.seconds", seconds%60)
}

// Summary is "Strength · Beginner · 3 × 45 min a week for 8 weeks".
func (in Input) Summary(l *i18n.Locale) string {
	return l.N("exercise.summary", in.Weeks, "goal", in.Goal.Name(l), "level", in.Level.Name(l),
		"days", l.Number(in.DaysPerWeek), "time", l.Duration(time.Duration(in.Minutes)*time.Minute))
}
