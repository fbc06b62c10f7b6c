package workout

// Limits on lifting. docs/training.md gives their sources.
const (
	leastWeeklySets        = 4 // for each major muscle, where there are enoughMinutes
	enoughMinutes          = 90
	mostSetsForAMuscle     = 10 // in one workout
	mostSetsInAWorkout     = 25
	mostDeadliftSets       = 3
	mostWeeklyDeadliftSets = 6
	usualLeastSets         = 2
	leastWarmUpMinutes     = 5
	heavyRestSeconds       = 180
	barbellRestSeconds     = 90
)

func mostWeeklySets(level Level) int { return [...]int{12, 18, 22}[level.rank()] }

// isLightWeek counts weeks from 0. Beginners go longer between them, since their lighter weights tire them less.
func isLightWeek(week int, level Level) bool {
	cycle := 4
	if level == Beginner {
		cycle = 5
	}
	return week%cycle == cycle-1
}

// pace is how much time a programme spends on each set. One is used throughout, so that an exercise always has one range.
type pace int

const (
	fullPace     pace = iota
	moderatePace      // No lift is heavy, so none needs a long rest.
	briskPace         // Sets are short too.
)

// scheme is how a goal trains its lifts.
type scheme struct {
	main, accessory     Range
	rest, accessoryRest int
}

var schemes = map[Goal]scheme{
	Strength:       {Range{8, 10}, Range{8, 12}, 120, 75},
	Muscle:         {Range{8, 12}, Range{10, 15}, 90, 60},
	GeneralFitness: {Range{8, 12}, Range{10, 15}, 60, 45},
	Endurance:      {Range{12, 15}, Range{15, 20}, 45, 30},
	Run5K:          {Range{8, 12}, Range{10, 15}, 60, 45},
	Run10K:         {Range{8, 12}, Range{10, 15}, 60, 45},
}

var beginnerRange = Range{8, 12}

// doser prescribes lifts at the bottom of their range.
type doser struct {
	level Level
	goal  Goal
	pace  pace
	mains []*Exercise // the lifts that a strength programme is built on
}

func (d doser) isHeavy(e *Exercise) bool {
	if e.ID == deadlift {
		return true
	}
	for _, main := range d.mains {
		if main == e {
			return d.goal == Strength && d.level != Beginner && d.pace == fullPace && e.Weighted && !e.Accessory && !e.EachSide
		}
	}
	return false
}

// mostSets is how many sets of e are still worth doing when time is no object.
func (d doser) mostSets(e *Exercise) int {
	switch {
	case e.ID == deadlift:
		return mostDeadliftSets
	case e.Accessory || e.Timed || d.level == Beginner || d.goal != Strength && d.goal != Muscle:
		return 3
	case d.isHeavy(e):
		return 3 + d.level.rank()
	}
	return 4
}

func (d doser) dose(e *Exercise, sets int) Step {
	step := Step{Exercise: e.ID, Sets: sets, EachSide: e.EachSide}
	step.Range, step.RestSeconds = d.rangeAndRest(e)
	if d.isHeavy(e) {
		step.RampUpSets = 2
	} else if e.Equipment == Barbell && d.pace != briskPace {
		step.RampUpSets = 1
	}
	return step.at(step.Range.Low)
}

func (d doser) rangeAndRest(e *Exercise) (Range, int) {
	s := schemes[d.goal]
	reps, rest := s.main, s.rest
	switch {
	case e.ID == deadlift && d.goal == Strength:
		return Range{3, 5}, heavyRestSeconds
	case d.isHeavy(e) && e.ID != deadlift && e.Equipment == Barbell:
		return Range{4, 6}, heavyRestSeconds
	case d.isHeavy(e):
		return Range{6, 8}, heavyRestSeconds
	case e.Timed:
		return Range{20 + 10*d.level.rank(), 45 + 15*min(d.level.rank(), 1)}, s.accessoryRest
	case e.Accessory:
		reps, rest = s.accessory, s.accessoryRest
	case !e.Weighted:
		// Body weight cannot be chosen to suit the repetitions, so the range is wide.
		reps, rest = Range{8, 15}, min(rest, 90)
	}
	if d.level == Beginner {
		reps, rest = beginnerRange, min(rest, 90)
	}
	if d.pace == briskPace {
		reps, rest = Range{8, 10}, min(rest, 45)
	}
	if e.Equipment == Barbell {
		rest = max(rest, barbellRestSeconds)
	}
	return reps, rest
}

// at sets the repetitions, or the seconds of an exercise that is timed.
func (s Step) at(amount int) Step {
	if Find(s.Exercise).Timed {
		s.Seconds = amount
	} else {
		s.Reps = amount
	}
	return s
}
