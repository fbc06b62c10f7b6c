package planview

import (
	"slices"
	"strings"

	"dayloom/internal/fault"
)

// Step is one page of the wizard.
type Step string

const (
	GoalStep   Step = "goals"
	WeekStep   Step = "week"
	ReviewStep Step = "review"
)

var Steps = []Step{GoalStep, WeekStep, ReviewStep}

// Number counts from 1, and is 0 for what is no step.
func (s Step) Number() int { return slices.Index(Steps, s) + 1 }

// FirstStepOf is the earliest step that has one of the problems.
func FirstStepOf(problems *fault.Error) Step {
	first := ReviewStep
	for _, field := range problems.Fields {
		if step := stepOf(field.Path); step.Number() < first.Number() {
			first = step
		}
	}
	return first
}

func stepOf(path string) Step {
	switch path[:strings.IndexAny(path+".", ".[")] {
	case "title", "period", "goals", "training":
		return GoalStep
	case "pacing", "remind_before_min":
		return ReviewStep
	}
	return WeekStep
}
