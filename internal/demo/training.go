package demo

import (
	"cmp"
	"maps"
	"slices"

	"dayloom/internal/availability"
	"dayloom/internal/placement"
	"dayloom/internal/plan"
	"dayloom/internal/span"
	"dayloom/internal/training"
	"dayloom/internal/workout"
)

func trainingPlan(today span.Date) plan.Input {
	return plan.Input{
		Title: "Fit for the league", TravelBuffer: 20,
		Input: availability.Input{Period: fiveWeeks(today), StudyHours: between("17:30", "21:30")},
		Goals: []plan.Goal{{GoalInput: placement.GoalInput{Title: "Umpire's handbook", Units: 90, UnitMinutes: 4, Unit: placement.Pages}}},
		Training: &workout.Input{
			Level: workout.Intermediate, Goal: workout.GeneralFitness, Equipment: []workout.Equipment{workout.Dumbbells, workout.Bands},
			DaysPerWeek: 3, Minutes: 45, Weeks: 5, CardioMinutes: new(25),
		},
	}
}

// startingWeights are in kilograms. Other weighted exercises start with light dumbbells.
var startingWeights = map[string]float64{"goblet_squat": 16, "dumbbell_romanian_deadlift": 14, "dumbbell_floor_press": 12, "dumbbell_row": 14}

// trainingLog gives someone six weeks of workouts of their own, and then logs those of their plan that are done.
func (st *stage) trainingLog(mailbox string) {
	st.do(func() error {
		user := st.cast[mailbox].User
		current, err := st.Plans.Current(st.ctx, user.ID)
		if err != nil {
			return err
		}
		for week := range 6 {
			in := earlierWorkout(week)
			in.Date = st.today.AddDays(7*(week-5) - planAge - 3).String()
			if _, err := st.Training.Save(st.ctx, user, training.Subject{}, in); err != nil {
				return err
			}
		}
		for _, session := range current.Sessions {
			if session.Status != plan.Done || session.Exercises() == nil {
				continue
			}
			in := asPlanned(*session.Exercises())
			in.Date = current.DateOf(session.StartsAt).String()
			if _, err := st.Training.Save(st.ctx, user, training.OfSession(session.ID), in); err != nil {
				return err
			}
		}
		return nil
	})
}

// earlierWorkout builds up to the starting weights.
func earlierWorkout(week int) (in training.Input) {
	for _, exercise := range slices.Sorted(maps.Keys(startingWeights)) {
		set := training.SetInput{Exercise: exercise, Reps: new(8 + week%3), WeightKg: new(startingWeights[exercise] - float64(4-2*(week/3)))}
		in.Sets = append(in.Sets, set, set, set)
	}
	return in
}

func asPlanned(w workout.Workout) training.Input {
	const lightDumbbells, metresAMinute = 8, 160
	in := training.Input{Effort: 5}
	for _, step := range w.Steps {
		set := training.SetInput{Exercise: step.Exercise, Reps: &step.Reps}
		if e := workout.Find(step.Exercise); e.Weighted {
			set.WeightKg = new(cmp.Or(startingWeights[e.ID], lightDumbbells))
		} else if e.IsSteady() {
			set.DistanceM = new(step.Seconds / 60 * metresAMinute)
		}
		in.Sets = append(in.Sets, slices.Repeat([]training.SetInput{set}, step.Sets)...)
	}
	return in
}
