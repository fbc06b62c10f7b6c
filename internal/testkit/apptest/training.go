package apptest

// Lifting is the body for a plan of a beginner with a barbell, who trains on three evenings of so many weeks from Start.
// Anything in more goes into its training.
func Lifting(weeks int, more ...JSON) JSON {
	training := JSON{"level": "beginner", "goal": "strength", "equipment": []string{"barbell"}, "days_per_week": 3, "minutes": 45}
	for _, fields := range more {
		training = training.With(fields)
	}
	last := At("2027-01-04T00:00:00Z").AddDate(0, 0, 7*weeks-1)
	return Evenings().With(JSON{"training": training, "period": JSON{"period_start": "2027-01-04", "period_end": last.Format("2006-01-02")}})
}

// WorkoutItem is a line of a planned workout. What is null is zero.
type WorkoutItem struct {
	Name, Dose, Exercise, Why string
	Sets, Reps, Seconds       int
	WeightKg                  float64 `json:"weight_kg"`
}

// Item is the one with this exercise, or zero.
func (s PlanSession) Item(exercise string) WorkoutItem {
	for _, item := range s.Workout {
		if item.Exercise == exercise {
			return item
		}
	}
	return WorkoutItem{}
}

// Sets is the body that logs so many like sets.
func Sets(exercise string, sets, reps int, kilograms float64) JSON {
	all := make([]JSON, sets)
	for i := range all {
		all[i] = JSON{"exercise": exercise, "reps": reps, "weight_kg": kilograms}
	}
	return JSON{"sets": all}
}
