package workout

import "dayloom/internal/i18n"

// Limit is a rule that a swap can break.
type Limit string

const (
	DeadliftLimit Limit = "deadlifts"
	WorkoutLimit  Limit = "sets_in_workout"
	WeeklyLimit   Limit = "sets_in_week"
	BalanceLimit  Limit = "pushes"
)

func (v Limit) Text(l *i18n.Locale) string { return l.T("exercise.too_many_" + string(v)) }

// BrokenLimit is the first that a change to a workout would pass, or "". others are the rest of its week. A limit that
// was passed already counts only if the change makes that worse.
func BrokenLimit(level Level, before, after Workout, others []Workout) Limit {
	was, is := tallyOf(before), tallyOf(after)
	weekWas, weekIs := tallyOf(append(others, before)...), tallyOf(append(others, after)...)
	passes := func(was, is, most int) bool { return is > was && is > most }
	if passes(weekWas.deadlifts, weekIs.deadlifts, mostWeeklyDeadliftSets) {
		return DeadliftLimit
	}
	for muscle := range muscleNames {
		switch {
		case passes(was.byMuscle[muscle], is.byMuscle[muscle], mostSetsForAMuscle):
			return WorkoutLimit
		case passes(weekWas.byMuscle[muscle], weekIs.byMuscle[muscle], mostWeeklySets(level)):
			return WeeklyLimit
		}
	}
	if weekWas.isBalanced() && !weekIs.isBalanced() {
		return BalanceLimit
	}
	return ""
}

func tallyOf(workouts ...Workout) (t tally) {
	for _, w := range workouts {
		for _, step := range w.Steps {
			if e := Find(step.Exercise); e.IsLift() {
				t.add(entry{exercise: e, sets: step.Sets})
			}
		}
	}
	return t
}
