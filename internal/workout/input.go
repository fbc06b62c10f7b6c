// Package workout writes training programmes from a catalogue of exercises, and works out each dose from a person's log.
package workout

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

// Limits on an Input.
const (
	MinMinutes       = 15
	MaxMinutes       = 180
	MaxWeeks         = 52
	MaxCardioMinutes = 300
)

type Level string

const (
	Beginner     Level = "beginner"
	Intermediate Level = "intermediate"
	Advanced     Level = "advanced"
)

type Goal string

const (
	Strength       Goal = "strength"
	Muscle         Goal = "muscle"
	Endurance      Goal = "endurance"
	GeneralFitness Goal = "general_fitness"
	Run5K          Goal = "run_5k"
	Run10K         Goal = "run_10k"
)

func (g Goal) IsRunning() bool { return g == Run5K || g == Run10K }

// Avoidance is something that a person would rather not do.
type Avoidance string

const (
	Jumping    Avoidance = "jumping"
	Running    Avoidance = "running"
	Overhead   Avoidance = "overhead"
	Lunges     Avoidance = "lunges"
	SpinalLoad Avoidance = "spinal_load"
)

type Equipment string

const (
	Dumbbells     Equipment = "dumbbells"
	Barbell       Equipment = "barbell" // with a rack and a bench
	Kettlebell    Equipment = "kettlebell"
	Bands         Equipment = "bands"
	PullUpBar     Equipment = "pull_up_bar"
	Machines      Equipment = "machines"
	CardioMachine Equipment = "cardio_machine"
)

// The choices, in the order that a form offers them.
var (
	Levels       = []Level{Beginner, Intermediate, Advanced}
	Goals        = []Goal{Strength, Muscle, Endurance, GeneralFitness, Run5K, Run10K}
	Avoidances   = []Avoidance{Jumping, Running, Overhead, Lunges, SpinalLoad}
	AllEquipment = []Equipment{Dumbbells, Barbell, Kettlebell, Bands, PullUpBar, Machines, CardioMachine}
)

func (v Level) rank() int { return slices.Index(Levels, v) }

// Input is what a person asks of a programme.
type Input struct {
	Level       Level       `json:"level"`
	Goal        Goal        `json:"goal"`
	Equipment   []Equipment `json:"equipment,omitempty"` // none means body weight only
	DaysPerWeek int         `json:"days_per_week"`
	Minutes     int         `json:"minutes"` // the most for a workout
	Weeks       int         `json:"weeks"`

	Weekdays      []int       `json:"weekdays,omitempty"` // 0 is Sunday; none means any
	PreferredTime string      `json:"preferred_time,omitempty"`
	Avoid         []Avoidance `json:"avoid,omitempty"`
	CardioMinutes *int        `json:"cardio_min,omitempty"` // for how long the person can run, ride or walk briskly now
}

// WithDefaults fills in what was left out. How many weeks suit depends on what the programme is part of.
func (in Input) WithDefaults(weeks int) Input {
	in.Level = cmp.Or(in.Level, Beginner)
	in.Goal = cmp.Or(in.Goal, GeneralFitness)
	in.DaysPerWeek = cmp.Or(in.DaysPerWeek, len(in.Weekdays), 3)
	in.Minutes = cmp.Or(in.Minutes, max(45, in.RaceMinutes()+15))
	in.Weeks = cmp.Or(in.Weeks, weeks)
	return in
}

// Check records what is wrong with in, at paths under "training".
func (in Input) Check(check *fault.Check) {
	const path = "training"
	fault.OneOf(check, path+".level", in.Level, Levels...)
	fault.OneOf(check, path+".goal", in.Goal, Goals...)
	if len(in.Equipment) > len(AllEquipment) {
		check.Fail(path+".equipment", i18n.N("exercise.too_much_equipment", len(AllEquipment)))
	} else {
		for i, item := range in.Equipment {
			fault.OneOf(check, fmt.Sprintf("%s.equipment[%d]", path, i), item, AllEquipment...)
		}
	}
	check.Between(path+".days_per_week", in.DaysPerWeek, 1, 7)
	check.Between(path+".minutes", in.Minutes, MinMinutes, MaxMinutes)
	check.Between(path+".weeks", in.Weeks, 1, MaxWeeks)
	in.checkWeekdays(check, path+".weekdays")
	in.checkAvoid(check, path+".avoid")
	if in.PreferredTime != "" {
		check.TimeOfDay(path+".preferred_time", in.PreferredTime)
	}
	if in.CardioMinutes != nil {
		check.Between(path+".cardio_min", *in.CardioMinutes, 0, MaxCardioMinutes)
	}
}

func (in Input) checkWeekdays(check *fault.Check, path string) {
	switch {
	case slices.ContainsFunc(in.Weekdays, func(day int) bool { return day < 0 || day > 6 }):
		check.Fail(path, i18n.T("exercise.bad_weekday"))
	case len(slices.Compact(slices.Sorted(slices.Values(in.Weekdays)))) < len(in.Weekdays):
		check.Fail(path, i18n.T("exercise.weekday_twice"))
	case len(in.Weekdays) > 0 && len(in.Weekdays) < in.DaysPerWeek && in.DaysPerWeek <= 7:
		check.Fail(path, i18n.N("exercise.too_few_weekdays", in.DaysPerWeek))
	}
}

func (in Input) checkAvoid(check *fault.Check, path string) {
	switch {
	case len(in.Avoid) > len(Avoidances):
		check.Fail(path, i18n.N("exercise.too_much_to_avoid", len(Avoidances)))
	case in.Goal.IsRunning() && slices.Contains(in.Avoid, Running):
		check.Fail(path, i18n.T("exercise.goal_needs_running"))
	default:
		for i, item := range in.Avoid {
			fault.OneOf(check, fmt.Sprintf("%s[%d]", path, i), item, Avoidances...)
		}
	}
}

// TrainsOn reports whether a weekday is one that the person chose.
func (in Input) TrainsOn(day time.Weekday) bool {
	return len(in.Weekdays) == 0 || slices.Contains(in.Weekdays, int(day))
}

// TimeOfDay is when the person would like to start. Without a wish it is the early evening.
func (in Input) TimeOfDay() span.TimeOfDay {
	if preferred, err := span.ParseTimeOfDay(strings.TrimSpace(in.PreferredTime)); err == nil {
		return preferred
	}
	return 18 * 60
}
