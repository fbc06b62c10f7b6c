package demo

import (
	"dayloom/internal/availability"
	"dayloom/internal/placement"
	"dayloom/internal/plan"
	"dayloom/internal/span"
	"dayloom/internal/workout"
)

func trainingPlan(today span.Date) plan.Input {
	return plan.Input{
		Title: "Fit for the league", TravelBuffer: 20,
		Input: availability.Input{Period: fiveWeeks(today), StudyHours: between("17:30", "21:30")},
		Goals: []plan.Goal{{GoalInput: placement.GoalInput{Title: "Umpire's handbook", Units: 90, UnitMinutes: 4, Unit: placement.Pages}}},
		Training: &workout.Input{
			Level: workout.Intermediate, Goal: workout.GeneralFitness, Equipment: []workout.Equipment{workout.Dumbbells, workout.Bands},
			DaysPerWeek: 3, Minutes: 45, Weeks: 5,
		},
	}
}
