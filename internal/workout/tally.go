package workout

import (
	"math/bits"
	"slices"
)

// tally counts sets. A set counts in full for every muscle that it works, in this variant or a harder one.
type tally struct {
	byMuscle            [len(muscleNames)]int
	total, deadlifts    int
	presses, pulls      int
	allPushes, allPulls int // with the work for the arms and the shoulders
}

func (t *tally) add(en entry) {
	var worked Muscles
	for e := en.exercise; e != nil; e = e.harder {
		worked |= e.muscles()
	}
	for left := uint16(worked); left != 0; left &= left - 1 {
		t.byMuscle[bits.TrailingZeros16(left)] += en.sets
	}
	t.total += en.sets
	if en.exercise.ID == deadlift {
		t.deadlifts += en.sets
	}
	movement := en.exercise.Movement
	if movement == shoulderPress || worked.Overlaps(chestMuscles) {
		t.presses += en.sets
	}
	if movement == row || movement == pullDown {
		t.pulls += en.sets
	}
	if worked.Overlaps(chestMuscles | shoulderMuscles | tricepsMuscles) {
		t.allPushes += en.sets
	}
	if worked.Overlaps(backMuscles) {
		t.allPulls += en.sets
	}
}

// isBalanced reports whether pushing is at most 1.25 times pulling.
func (t tally) isBalanced() bool { return 4*t.presses <= 5*t.pulls && 4*t.allPushes <= 5*t.allPulls }

func (w *liftingWeek) tally() (t tally) {
	for _, day := range w.days {
		for _, en := range day.entries {
			t.add(en)
		}
	}
	return t
}

func (w *liftingWeek) isWithinLimits(day *liftingDay) bool {
	const mostLegLifts, mostHeavyLifts = 3, 3
	var today tally
	legLifts, heavyLifts := 0, 0
	for _, en := range day.entries {
		today.add(en)
		if en.exercise.muscles().Overlaps(gluteMuscles) {
			legLifts++
		}
		if w.isHeavy(en.exercise) {
			heavyLifts++
		}
	}
	week := w.tally()
	switch {
	case legLifts > mostLegLifts, heavyLifts > mostHeavyLifts && len(w.days) > 1:
		return false
	case today.total > mostSetsInAWorkout, slices.Max(today.byMuscle[:]) > mostSetsForAMuscle:
		return false
	}
	return slices.Max(week.byMuscle[:]) <= mostWeeklySets(w.Level) && (!w.isBalanced || week.isBalanced())
}
