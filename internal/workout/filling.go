package workout

import "slices"

// filled spends the time that the essentials and the equipment have left: on three sets of the main work, then on a wider
// choice, and last on more sets.
func (w *liftingWeek) filled() *liftingWeek {
	const mainSlots, usualSets, anySets = 4, 3, 5
	w.raiseTo(usualLeastSets)
	w.widen(mainSlots)
	w.raiseTo(usualLeastSets)
	if w.Goal == Muscle {
		w.addArms()
	}
	w.raiseTo(usualSets)
	for slots := mainSlots; slots <= longestOrder; slots++ {
		w.widen(slots)
		w.raiseTo(usualSets)
	}
	w.raiseTo(anySets)
	for _, day := range w.days {
		slices.SortFunc(day.entries, func(a, b entry) int { return a.slot - b.slot })
	}
	return w
}

// addArms comes before the pulls and presses have used up the arms' sets.
func (w *liftingWeek) addArms() {
	const leastMinutes = 40
	if w.Minutes >= leastMinutes {
		for _, movement := range []Movement{biceps, triceps} {
			w.admitAnywhere(movement, func(*Exercise) bool { return true })
		}
	}
}

// widen fills each day's first so many slots.
func (w *liftingWeek) widen(slots int) {
	for slot := range slots {
		for _, day := range w.days {
			if slot >= len(day.order) || len(day.entries) > 0 && w.hasEnough(day.order[slot]) {
				continue
			}
			// Someone who has just squatted with a barbell gains nothing from squatting without one.
			isLoaded := slices.ContainsFunc(day.entries, func(en entry) bool {
				return en.exercise.Movement == day.order[slot] && en.exercise.Weighted
			})
			w.admit(day, slot, func(e *Exercise) bool { return e.Weighted || !isLoaded || e.Equipment == PullUpBar })
		}
	}
}

// hasEnough keeps small work from taking the time, and the arms' sets, that the main lifts could use.
func (w *liftingWeek) hasEnough(m Movement) bool {
	most := map[Movement]int{biceps: 1, triceps: 1, core: 3}[m]
	return most > 0 && w.count(doing(m)) >= most
}

// raiseTo adds sets in rounds, for as long as any fits. More pulling can make room for more pushing.
func (w *liftingWeek) raiseTo(most int) {
	for hasGrown := true; hasGrown; {
		hasGrown = false
		for _, day := range w.days {
			for i, en := range day.entries {
				if en.sets < min(most, w.mostSets(en.exercise)) && w.resize(day, i, en.sets+1) {
					hasGrown = true
				}
			}
		}
	}
}

// lighten takes a third to a half of the sets away, as far as each muscle keeps its least and pulling keeps up with pushing.
// The weights stay, so that the log of a lighter week counts like any other.
func (w *liftingWeek) lighten() {
	var floors []int
	for _, n := range needs {
		floors = append(floors, min(w.setsFor(n), w.weeklyAim))
	}
	isSound := func() bool {
		for i, n := range needs {
			if w.setsFor(n) < floors[i] {
				return false
			}
		}
		return w.tally().isBalanced()
	}
	for _, pullsNow := range []bool{false, true} {
		for _, day := range w.days {
			for i := range day.entries {
				en := &day.entries[i]
				if en.exercise.muscles().Overlaps(backMuscles) != pullsNow {
					continue
				}
				for aim := max(en.sets*2/3, 1); en.sets > aim; {
					en.sets--
					if !isSound() {
						en.sets++
						break
					}
				}
			}
		}
	}
}

// steps writes each day's entries out. Its first heavy lift gets a third ramp-up set, if there is a minute for it.
func (w *liftingWeek) steps() [][]Step {
	steps := make([][]Step, len(w.days))
	for i, day := range w.days {
		for _, en := range day.entries {
			steps[i] = append(steps[i], w.dose(en.exercise, en.sets))
		}
		if len(day.entries) > 0 && w.isHeavy(day.entries[0].exercise) && day.secondsLeft >= secondsPerRampUpSet {
			steps[i][0].RampUpSets++
		}
	}
	return steps
}
