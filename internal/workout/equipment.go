package workout

import "slices"

// liftingKinds are in the order in which they choose exercises: the barbell, and then those that have the fewest.
var liftingKinds = []Equipment{Barbell, PullUpBar, Kettlebell, Bands, Machines, Dumbbells}

// barbellMovements are those that a barbell is always used for.
var barbellMovements = []Movement{squat, hinge, chestPress}

// liftingEquipment is what was ticked, but for the cardio machine.
func (in Input) liftingEquipment() []Equipment {
	return slices.DeleteFunc(slices.Clone(liftingKinds), func(e Equipment) bool { return !slices.Contains(in.Equipment, e) })
}

// repertoire is what a person can do for each movement of a week, best first.
type repertoire map[Movement][]*Exercise

func repertoireOf(c chooser, days []liftingDay) repertoire {
	r := repertoire{}
	for _, day := range days {
		for _, movement := range day.order {
			if r[movement] == nil {
				r[movement] = c.choices(movement)
			}
		}
	}
	return r
}

// equipment is the kinds that any of it needs.
func (r repertoire) equipment() (kinds []Equipment) {
	for _, kind := range liftingKinds {
		for _, choices := range r {
			if slices.ContainsFunc(choices, needing(kind)) {
				kinds = append(kinds, kind)
				break
			}
		}
	}
	return kinds
}

// with leaves out what needs other equipment than these kinds.
func (r repertoire) with(kinds []Equipment) repertoire {
	narrowed := repertoire{}
	for movement, choices := range r {
		narrowed[movement] = slices.DeleteFunc(slices.Clone(choices), func(e *Exercise) bool {
			return e.Equipment != "" && !slices.Contains(kinds, e.Equipment)
		})
	}
	return narrowed
}

func needing(kind Equipment) func(*Exercise) bool {
	return func(e *Exercise) bool { return e.Equipment == kind }
}

// beginWithEquipment gives each kind an exercise before the essentials take the time. It picks movements that the week
// does not have yet, so that those exercises serve as essentials too. Other kinds than the barbell begin with one set,
// and get more where there is room.
func (w *liftingWeek) beginWithEquipment() {
	movements := []Movement{squat, hinge, chestPress, row, pullDown, shoulderPress, upperBack, biceps, triceps, core, lunge, calves}
	for _, movement := range barbellMovements {
		w.admitAnywhere(movement, needing(Barbell))
	}
	leastSets := w.leastSets
	w.leastSets = 1
	for _, kind := range w.choicesFor.equipment() {
		if w.count(needing(kind)) > 0 {
			continue
		}
		rarestFirst := slices.Clone(movements)
		slices.SortStableFunc(rarestFirst, func(a, b Movement) int { return w.count(doing(a)) - w.count(doing(b)) })
		w.admitFirst(rarestFirst, needing(kind))
	}
	w.leastSets = leastSets
}

func doing(movements ...Movement) func(*Exercise) bool {
	return func(e *Exercise) bool { return slices.Contains(movements, e.Movement) }
}

// useEquipment finds a place for each kind that has none, as a further exercise or else in the place of one. It reports
// whether all are then used.
func (w *liftingWeek) useEquipment() bool {
	movements := []Movement{pullDown, lunge, row, upperBack, biceps, triceps, core, squat, hinge, chestPress, shoulderPress, calves}
	kinds := w.choicesFor.equipment()
	for _, kind := range kinds {
		if w.count(needing(kind)) == 0 && !w.admitFirst(movements, needing(kind)) {
			w.exchangeFor(kind)
		}
	}
	for _, movement := range barbellMovements {
		isIt := func(e *Exercise) bool { return e.Equipment == Barbell && e.Movement == movement }
		if slices.ContainsFunc(w.choicesFor[movement], isIt) && w.count(isIt) == 0 {
			return false
		}
	}
	return !slices.ContainsFunc(kinds, func(kind Equipment) bool { return w.count(needing(kind)) == 0 })
}

// exchangeFor leaves a barbell its squat, press and hinge, and every other kind of equipment one use.
func (w *liftingWeek) exchangeFor(equipment Equipment) {
	for _, day := range slices.Backward(w.days) {
		for i, old := range slices.Backward(day.entries) {
			if !w.canSpare(old.exercise) {
				continue
			}
			choices := w.choicesFor[old.exercise.Movement]
			if old.exercise.Movement == row {
				choices = slices.Concat(choices, w.choicesFor[pullDown])
			}
			for _, e := range choices {
				seconds := w.cost(e, old.sets) - w.cost(old.exercise, old.sets)
				if e.Equipment != equipment || day.has(e) || old.exercise.muscles()&^e.muscles() != 0 || seconds > day.secondsLeft {
					continue
				}
				day.entries[i].exercise = e
				if w.isWithinLimits(day) {
					day.secondsLeft -= seconds
					return
				}
				day.entries[i] = old
			}
		}
	}
}

func (w *liftingWeek) canSpare(e *Exercise) bool {
	if w.wasAskedFor(e) {
		return false
	}
	if e.Equipment != Barbell || !slices.Contains(barbellMovements, e.Movement) {
		return e.Equipment == "" || w.count(needing(e.Equipment)) > 1
	}
	return w.count(func(other *Exercise) bool { return other.Equipment == Barbell && other.Movement == e.Movement }) > 1
}

// UnusedEquipment is what was ticked and has found no place in any workout.
func (p Programme) UnusedEquipment() []Equipment {
	unused := slices.DeleteFunc(slices.Clone(AllEquipment), func(e Equipment) bool { return !slices.Contains(p.Equipment, e) })
	for _, w := range p.Workouts {
		for _, step := range w.Steps {
			unused = slices.DeleteFunc(unused, func(e Equipment) bool { return e == Find(step.Exercise).Equipment })
		}
	}
	return unused
}
