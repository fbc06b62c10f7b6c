// Package workout writes training programmes from a catalogue of exercises.
package workout

import (
	"fmt"
	"slices"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// Limits on an Input.
const (
	MinMinutes = 15
	MaxMinutes = 180
	MaxWeeks   = 52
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
	Goals        = []Goal{Strength, Muscle, Endurance, GeneralFitness}
	AllEquipment = []Equipment{Dumbbells, Barbell, Kettlebell, Bands, PullUpBar, Machines, CardioMachine}
)

func (v Level) rank() int { return slices.Index(Levels, v) }

// Input is what a person asks of a programme.
type Input struct {
	Level       Level       `json:"level"`
	Goal        Goal        `json:"goal"`
	Equipment   []Equipment `json:"equipment,omitempty"` // none means body weight only
	DaysPerWeek int         `json:"days_per_week"`
	Minutes     int         `json:"minutes"` // of each workout
	Weeks       int         `json:"weeks"`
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
}
