package workout

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"dayloom/internal/i18n"
)

func (v Level) Name(l *i18n.Locale) string     { return l.T("exercise.level_" + string(v)) }
func (g Goal) Name(l *i18n.Locale) string      { return l.T("exercise.goal_" + string(g)) }
func (e Equipment) Name(l *i18n.Locale) string { return l.T("exercise.equipment_" + string(e)) }
func (f Focus) Name(l *i18n.Locale) string     { return l.T("exercise.focus_" + string(f)) }

func (m Movement) Name(l *i18n.Locale) string { return l.T("exercise.movement_" + string(m)) }

// Why is the reason for the step's dose in a sentence, or "".
func (s Step) Why(l *i18n.Locale) string {
	switch {
	case s.Reason == "":
		return ""
	case s.Reason == FirstTime && Find(s.Exercise).Weighted:
		return l.T("exercise.choose_weight")
	}
	return l.T("exercise.why_" + string(s.Reason))
}

// Advice says how to choose weights and when to stop. Show it with every programme.
func Advice(l *i18n.Locale) string { return l.T("exercise.advice") }

// Title is "Upper body", "Upper body (lighter week)" or "Easy run + strength".
func (w Workout) Title(l *i18n.Locale) string {
	title := w.Focus.Name(l)
	if w.FollowsLog && w.Focus.isCardio() && tallyOf(w).total > 0 {
		title = l.T("exercise.with_lifts", "focus", title)
	}
	if w.IsLight {
		return l.T("exercise.light", "focus", title)
	}
	return title
}

// Line is one row of a workout in words.
type Line struct {
	Name string // "Goblet squat"
	Dose string // "3 × 10 reps · rest 90 s"
	Cue  string // how to do it
	Step Step   // zero for the warm-up and the cool-down
}

// Lines words the workout, from warm-up to cool-down.
func (w Workout) Lines(l *i18n.Locale) []Line {
	lines := []Line{{l.T("exercise.warm_up"), Length(l, w.WarmUpMinutes*60), l.T("exercise.warm_up_cue"), Step{}}}
	for _, step := range w.Steps {
		e := Find(step.Exercise)
		lines = append(lines, Line{e.Name.In(l), step.Dose(l, w.Unit), e.Cue.In(l), step})
	}
	if w.CoolDownMinutes == 0 { // It ends in easy cardio instead.
		return lines
	}
	return append(lines, Line{l.T("exercise.cool_down"), Length(l, w.CoolDownMinutes*60), l.T("exercise.cool_down_cue"), Step{}})
}

// Work is "3 × 8 reps · 60 kg".
func (s Step) Work(l *i18n.Locale, unit Unit) string {
	work := Length(l, s.Seconds)
	if s.Reps > 0 {
		work = l.N("exercise.reps", s.Reps)
	}
	if s.EachSide {
		work = l.T("exercise.each_side", "work", work)
	}
	if s.isInSets() {
		work = l.N("exercise.sets", s.Sets, "work", work)
	}
	if s.Weight > 0 {
		work += " · " + s.Weight.Text(l, unit)
	}
	if s.RunSeconds > 0 {
		work += " · " + l.T("exercise.in_turns", "run", Length(l, s.RunSeconds), "walk", Length(l, s.WalkSeconds))
	}
	return work
}

// isInSets also holds for a single set of a lift, which is still followed by a rest.
func (s Step) isInSets() bool { return s.Sets > 1 || s.Range != (Range{}) }

// Dose is Work with its rests and its ramp-up.
func (s Step) Dose(l *i18n.Locale, unit Unit) string {
	parts := []string{s.Work(l, unit)}
	if s.isInSets() {
		parts = append(parts, l.T("exercise.rest", "time", Length(l, s.RestSeconds)))
	}
	if s.RampUpSets > 0 {
		parts = append(parts, l.N("exercise.after_ramp_up", s.RampUpSets))
	}
	if s.LoadPercent != 0 && s.LoadPercent != 100 {
		parts = append(parts, l.T("exercise.load", "percent", strconv.Itoa(s.LoadPercent)))
	}
	return strings.Join(parts, " · ")
}

// Length keeps to seconds up to two minutes, as a gym's clock does.
func Length(l *i18n.Locale, seconds int) string {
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

// Shortfall says what a running programme lacks to build up to its distance. It is "" if it lacks nothing.
func (p Programme) Shortfall(l *i18n.Locale) string {
	longest := p.LongestRun()
	if longest >= p.RaceMinutes() {
		return ""
	}
	needed := p.Needed()
	return l.T("exercise.falls_short", "longest", Length(l, longest*60), "race", Length(l, p.RaceMinutes()*60),
		"weeks", l.Number(needed.Weeks), "time", Length(l, needed.Minutes*60))
}

// Warnings say where a programme gives less than was asked for.
func (p Programme) Warnings(l *i18n.Locale) (warnings []string) {
	if shortfall := p.Shortfall(l); shortfall != "" {
		warnings = append(warnings, shortfall)
	}
	var crowdedOut, ruledOut []string
	for _, kind := range p.UnusedEquipment() {
		if slices.ContainsFunc(catalogue, func(e *Exercise) bool { return e.Equipment == kind && p.chooser.suits(e) }) {
			crowdedOut = append(crowdedOut, kind.Name(l))
		} else {
			ruledOut = append(ruledOut, kind.Name(l))
		}
	}
	if crowdedOut != nil {
		warnings = append(warnings, l.T("exercise.unused_equipment", "equipment", strings.Join(crowdedOut, ", ")))
	}
	if ruledOut != nil {
		warnings = append(warnings, l.T("exercise.avoided_equipment", "equipment", strings.Join(ruledOut, ", ")))
	}
	return warnings
}
