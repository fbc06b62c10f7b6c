package workout

import (
	"slices"
)

// entry is an exercise in one workout of the week.
type entry struct {
	exercise *Exercise
	slot     int // its movement's place in the day's order
	sets     int
}

// liftingDay is a workout while it is being filled.
type liftingDay struct {
	order       []Movement
	minutes     int // that count as lifting, with the warm-up
	secondsLeft int
	entries     []entry
}

// liftingWeek shares sets out among the week's workouts. It adds them one at a time, each only if every limit still holds.
type liftingWeek struct {
	chooser
	doser
	choicesFor repertoire
	days       []*liftingDay
	leastSets  int
	isCompact  bool // A muscle's sets go in as few workouts as may be, which saves setting up.
	isBalanced bool // Pushing may not outrun pulling. It is off while the essentials go in, and checked after them.
	weeklyAim  int  // the least sets for a major muscle
}

// need is a major muscle, with the movements that train it first of all. The glutes work in both squats and hinges.
type need struct {
	muscle    Muscles
	movements []Movement
}

var (
	quadNeed      = need{quadMuscles, []Movement{squat, lunge}}
	hamstringNeed = need{hamstringMuscles, []Movement{hinge}}
	chestNeed     = need{chestMuscles, []Movement{chestPress}}
	backNeed      = need{backMuscles, []Movement{row, pullDown}}
	shoulderNeed  = need{shoulderMuscles, []Movement{shoulderPress, sideRaise}}
	gluteNeed     = need{gluteMuscles, []Movement{hinge, squat, lunge}}
	needs         = []need{quadNeed, hamstringNeed, chestNeed, backNeed, shoulderNeed, gluteNeed}
)

// planLifting gives one week that uses all the equipment, or where no week can, several that use it in turn.
func planLifting(c chooser, blank []liftingDay) []*liftingWeek {
	choicesFor := repertoireOf(c, blank)
	if week := fitLifting(c, choicesFor, blank, fullPace); week != nil {
		return []*liftingWeek{week}
	}
	var weeks []*liftingWeek
	for kinds := choicesFor.equipment(); len(kinds) > 0; {
		taken := len(kinds)
		week := fitLifting(c, choicesFor.with(kinds), blank, briskPace)
		for week == nil && taken > 1 {
			taken--
			week = fitLifting(c, choicesFor.with(kinds[:taken]), blank, briskPace)
		}
		if week != nil {
			weeks = append(weeks, week)
		}
		kinds = kinds[taken:]
	}
	if weeks != nil {
		return weeks
	}
	// The person has ruled out too much for every muscle to be reached, so they get what is left at the usual pace.
	week := &liftingWeek{chooser: c, choicesFor: choicesFor, leastSets: usualLeastSets}
	week.begin(blank, moderatePace)
	week.isBalanced = true
	week.useEquipment()
	return []*liftingWeek{week.filled()}
}

// fitLifting tries ever thriftier ways to fit the essentials and the equipment, and fills what the first that succeeds leaves
// over. It is nil if none does.
func fitLifting(c chooser, choicesFor repertoire, blank []liftingDay, slowest pace) *liftingWeek {
	for _, leastSets := range []int{usualLeastSets, 1} {
		for tried := slowest; tried <= briskPace; tried++ {
			for _, isEquipmentFirst := range []bool{false, true} {
				for _, isCompact := range []bool{false, true} {
					week := &liftingWeek{chooser: c, choicesFor: choicesFor, leastSets: leastSets, isCompact: isCompact}
					week.begin(blank, tried)
					if isEquipmentFirst {
						week.beginWithEquipment()
					}
					if !week.addEssentials() {
						continue
					}
					week.isBalanced = true
					if week.useEquipment() {
						return week.filled()
					}
				}
			}
		}
	}
	return nil
}

func (w *liftingWeek) begin(blank []liftingDay, pace pace) {
	w.doser = doser{level: w.Level, goal: w.Goal, pace: pace}
	for _, movement := range []Movement{squat, hinge, chestPress, shoulderPress} {
		if choices := w.choicesFor[movement]; len(choices) > 0 {
			w.mains = append(w.mains, choices[0])
		}
	}
	minutes := 0
	for _, day := range blank {
		w.days = append(w.days, &day)
		minutes += day.minutes
	}
	if minutes >= enoughMinutes {
		w.weeklyAim = leastWeeklySets
	}
}

// addEssentials gives every major muscle its least sets, and reports whether they all fitted.
func (w *liftingWeek) addEssentials() bool {
	for _, n := range []need{quadNeed, hamstringNeed, chestNeed, backNeed} {
		if !w.train(n, max(w.leastSets, w.compactAim())) {
			return false
		}
	}
	for _, n := range needs {
		if !w.train(n, w.weeklyAim) {
			return false
		}
	}
	for !w.tally().isBalanced() {
		if !w.addSetFor(backNeed) {
			return false
		}
	}
	return true
}

// compactAim lets a muscle take all its sets at once, before others break up the time.
func (w *liftingWeek) compactAim() int {
	if w.isCompact {
		return w.weeklyAim
	}
	return 0
}

// train raises a muscle to so many sets. One that the person has left no exercise for is let off.
func (w *liftingWeek) train(n need, sets int) bool {
	isTrainable := slices.ContainsFunc(n.movements, func(m Movement) bool {
		return slices.ContainsFunc(w.choicesFor[m], func(e *Exercise) bool { return w.serves(e, n) })
	})
	for isTrainable && w.setsFor(n) < sets {
		if !w.addSetFor(n) {
			return false
		}
	}
	return true
}

// serves takes the person's word for an exercise that they swapped in.
func (w *liftingWeek) serves(e *Exercise, n need) bool {
	return slices.Contains(n.movements, e.Movement) && (e.muscles().Overlaps(n.muscle) || w.wasAskedFor(e))
}

func (w *liftingWeek) setsFor(n need) (sets int) {
	for _, day := range w.days {
		for _, en := range day.entries {
			if w.serves(en.exercise, n) {
				sets += en.sets
			}
		}
	}
	return sets
}

func (w *liftingWeek) addSetFor(n need) bool {
	const mostEssentialSets, usualDays = 5, 2
	raise := func(isBeyondUsual bool) bool {
		for _, day := range w.days {
			for i, en := range day.entries {
				hasRoom := en.sets < w.mostSets(en.exercise) || isBeyondUsual && en.sets < mostEssentialSets
				if w.serves(en.exercise, n) && hasRoom && w.resize(day, i, en.sets+1) {
					return true
				}
			}
		}
		return false
	}
	movements := n.movements
	if n.muscle == backMuscles && slices.Contains(w.Equipment, PullUpBar) && w.count(needing(PullUpBar)) == 0 && !w.hasEquipmentFor(row) {
		movements = []Movement{pullDown, row}
	}
	serves := func(e *Exercise) bool { return w.serves(e, n) }
	admit := func() bool { return w.admitFirst(movements, serves) }
	switch {
	case w.isCompact:
		return raise(true) || admit()
	case w.count(serves) < usualDays:
		return admit() || raise(true)
	}
	return raise(false) || admit() || raise(true)
}

func (w *liftingWeek) hasEquipmentFor(m Movement) bool {
	return slices.ContainsFunc(w.choicesFor[m], func(e *Exercise) bool { return e.Equipment != "" })
}

// count is how many of the week's entries have such an exercise.
func (w *liftingWeek) count(matches func(*Exercise) bool) (count int) {
	for _, day := range w.days {
		for _, en := range day.entries {
			if matches(en.exercise) {
				count++
			}
		}
	}
	return count
}

// admitFirst adds an exercise for the first of the movements that has room for one.
func (w *liftingWeek) admitFirst(movements []Movement, isWanted func(*Exercise) bool) bool {
	return slices.ContainsFunc(movements, func(m Movement) bool { return w.admitAnywhere(m, isWanted) })
}

// admitAnywhere adds an exercise to the day on which its movement matters most, or when time is tight, the emptiest.
func (w *liftingWeek) admitAnywhere(m Movement, isWanted func(*Exercise) bool) bool {
	type opening struct {
		day  *liftingDay
		slot int
	}
	var openings []opening
	for _, day := range w.days {
		for slot, movement := range day.order {
			if movement == m {
				openings = append(openings, opening{day, slot})
			}
		}
	}
	slices.SortStableFunc(openings, func(a, b opening) int {
		if w.isCompact && a.day.secondsLeft != b.day.secondsLeft {
			return b.day.secondsLeft - a.day.secondsLeft
		}
		return a.slot - b.slot
	})
	return slices.ContainsFunc(openings, func(o opening) bool { return w.admit(o.day, o.slot, isWanted) })
}

// admit fills an empty slot with the best exercise that the day does not have yet, if that fits.
func (w *liftingWeek) admit(day *liftingDay, slot int, isWanted func(*Exercise) bool) bool {
	mostExercises := max(7+w.Level.rank(), len(barbellMovements)+len(w.liftingEquipment())-1)
	if len(day.entries) >= mostExercises || slices.ContainsFunc(day.entries, func(en entry) bool { return en.slot == slot }) {
		return false
	}
	for _, e := range w.choicesFor[day.order[slot]] {
		if !isWanted(e) || day.has(e) || e.ID == deadlift && !w.mayDeadlift() {
			continue
		}
		day.entries = append(day.entries, entry{exercise: e, slot: slot})
		if w.resize(day, len(day.entries)-1, w.leastSets) {
			return true
		}
		day.entries = day.entries[:len(day.entries)-1]
		return false
	}
	return false
}

func (d *liftingDay) has(e *Exercise) bool {
	return slices.ContainsFunc(d.entries, func(en entry) bool { return en.exercise == e })
}

// mayDeadlift keeps it to one day of a week that has time for its rests, and another day for the hamstrings' other sets.
func (w *liftingWeek) mayDeadlift() bool {
	isPlanned := w.count(func(e *Exercise) bool { return e.ID == deadlift }) > 0
	return !isPlanned && (w.pace == fullPace && len(w.days) > 1 || w.wasAskedFor(Find(deadlift)))
}

// resize gives an entry so many sets, unless that would break a limit.
func (w *liftingWeek) resize(day *liftingDay, i, sets int) bool {
	en := &day.entries[i]
	seconds := w.cost(en.exercise, sets) - w.cost(en.exercise, en.sets)
	if seconds > day.secondsLeft || en.exercise.ID == deadlift && sets > mostDeadliftSets {
		return false
	}
	before := en.sets
	en.sets = sets
	if !w.isWithinLimits(day) {
		en.sets = before
		return false
	}
	day.secondsLeft -= seconds
	return true
}

// cost allows for the longest of the harder variants, so that moving on to one drops nothing.
func (w *liftingWeek) cost(e *Exercise, sets int) (seconds int) {
	for ; e != nil && sets > 0; e = e.harder {
		seconds = max(seconds, w.dose(e, sets).duration())
	}
	return seconds
}
