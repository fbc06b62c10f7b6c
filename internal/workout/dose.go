package workout

// stage is where a week stands in a programme. A cycle is some weeks that build up and then a lighter one.
type stage struct {
	cycle   int
	week    int // within the cycle
	isLight bool
}

// buildingWeeks is longer for beginners, whose lighter weights tire them less.
func buildingWeeks(level Level) int {
	if level == Beginner {
		return 4
	}
	return 3
}

func stageOf(week int, level Level) stage {
	length := buildingWeeks(level) + 1
	return stage{cycle: week / length, week: week % length, isLight: week%length == length-1}
}

// gain counts the steps of progress for work that can only get longer. It levels off, since a set of 60 push-ups or a
// five-minute plank trains something else.
func (s stage) gain() int { return s.week + min(s.cycle, 4) }

// scheme is how a goal trains its lifts.
type scheme struct {
	reps, rest                   int // of main lifts
	accessoryReps, accessoryRest int
	extraSets                    int
}

var schemes = map[Goal]scheme{
	Strength:       {reps: 4, rest: 150, accessoryReps: 8, accessoryRest: 75, extraSets: 1},
	Muscle:         {reps: 8, rest: 90, accessoryReps: 12, accessoryRest: 60, extraSets: 1},
	Endurance:      {reps: 14, rest: 45, accessoryReps: 15, accessoryRest: 30},
	GeneralFitness: {reps: 10, rest: 60, accessoryReps: 12, accessoryRest: 45},
}

// mostSets is how many sets of e are still worth doing when time is no object.
func mostSets(in Input, e *exercise) int {
	switch {
	case e.Movement == interval:
		return 6 + 3*in.Level.rank()
	case e.Movement == stretch || e.Accessory || e.Timed:
		return 3
	}
	return max(3, 2+in.Level.rank()+schemes[in.Goal].extraSets)
}

// dose prescribes e for a week. Repetitions climb through a cycle; with weights, the next cycle starts them over with
// more load.
func dose(in Input, e *exercise, sets int, at stage) Step {
	if at.isLight {
		step := dose(in, e, sets-max(sets/3, 1), stage{cycle: at.cycle})
		step.LoadPercent = step.LoadPercent * 9 / 10 / 5 * 5
		return step
	}
	step := Step{Exercise: e.ID, Sets: sets, EachSide: e.EachSide}
	scheme, rank := schemes[in.Goal], in.Level.rank()
	reps, rest := scheme.reps, scheme.rest
	if e.Accessory {
		reps, rest = scheme.accessoryReps, scheme.accessoryRest
	}
	switch {
	case e.Movement == stretch:
		step.Seconds, step.RestSeconds = 30+5*min(at.week, 3), 10
	case e.Movement == interval:
		step.Seconds, step.RestSeconds = 20+10*rank+5*at.gain(), 90-15*rank
	case e.Timed:
		step.Seconds, step.RestSeconds = 20+10*rank+5*at.gain(), scheme.accessoryRest
	case e.Weighted:
		if in.Level == Beginner {
			reps = max(reps, 6) // Heavier sets wait until the technique is sound.
		}
		step.Reps, step.RestSeconds = reps+at.week, rest
		step.LoadPercent = 100 + at.cycle*[]int{5, 3, 2}[rank]
	default:
		// Body weight cannot be chosen to suit the repetitions, so they stay in a range that most people manage.
		step.Reps, step.RestSeconds = min(max(reps, 6), 8+2*rank)+at.gain(), min(rest, 90)
		if e.Level == Advanced {
			step.Reps = 5 + at.gain()
		}
	}
	return step
}

// steadyShare is how much of its time, in percent, a week's steady effort fills. It rises towards the end of a cycle.
func steadyShare(level Level, at stage) int {
	if at.isLight {
		return 50
	}
	weeksToPeak := buildingWeeks(level) - 1 - at.week
	return 100 - 8*weeksToPeak - 4*max(2-at.cycle, 0)
}
