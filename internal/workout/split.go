package workout

import (
	"slices"
	"time"
)

// Focus is the kind of a workout.
type Focus string

const (
	FullBody  Focus = "full_body"
	Upper     Focus = "upper"
	Lower     Focus = "lower"
	Push      Focus = "push"
	Pull      Focus = "pull"
	Intervals Focus = "intervals"
	Cardio    Focus = "cardio"
	Mobility  Focus = "mobility"
	RunWalk   Focus = "run_walk"
	EasyRun   Focus = "easy_run"
	LongRun   Focus = "long_run"
)

func (f Focus) isCardio() bool  { return f == Intervals || f.demand().IsSteady }
func (f Focus) isLifting() bool { return movementOrders[f] != nil }

// demand is the most that a workout of this kind can ask.
func (f Focus) demand() Demand {
	const (
		pushing = chestMuscles | shoulderMuscles | tricepsMuscles
		pulling = backMuscles | bicepsMuscles
		legs    = quadMuscles | hamstringMuscles | gluteMuscles | calfMuscles
	)
	switch f {
	case FullBody:
		return Demand{Strains: pushing | pulling | legs}
	case Upper:
		return Demand{Strains: pushing | pulling}
	case Lower:
		return Demand{Strains: legs}
	case Push:
		return Demand{Strains: pushing}
	case Pull:
		return Demand{Strains: pulling}
	case Intervals:
		return Demand{Strains: legs, IsIntervals: true}
	case Cardio, RunWalk, EasyRun, LongRun:
		return Demand{IsSteady: true}
	default:
		return Demand{}
	}
}

// split is a week's workouts by day, with "" for rest. Neighbouring days, the last and the first among them, never
// work the same muscles hard.
type split [7]Focus

// Each table is indexed by days a week, less one.
var (
	liftingSplits = [7]split{
		{FullBody},
		{FullBody, "", "", FullBody},
		{FullBody, "", FullBody, "", FullBody},
		{Upper, Lower, "", Upper, Lower},
		{Upper, Lower, "", Push, Pull, Lower},
		{Push, Pull, Lower, Push, Pull, Lower},
		{Push, Pull, Lower, Push, Pull, Lower, Mobility},
	}
	fitnessSplits = [7]split{
		{FullBody},
		{FullBody, "", "", FullBody},
		{FullBody, "", Cardio, "", FullBody},
		{FullBody, Cardio, "", FullBody, "", Intervals},
		{FullBody, Cardio, "", FullBody, Mobility, Intervals},
		{FullBody, Cardio, Intervals, Mobility, FullBody, Cardio},
		{FullBody, Cardio, Intervals, Mobility, FullBody, Cardio, Mobility},
	}
	enduranceSplits = [7]split{
		{Cardio},
		{Intervals, "", "", Cardio},
		{Intervals, "", FullBody, "", Cardio},
		{Intervals, "", Cardio, FullBody, "", Cardio},
		{Intervals, Mobility, Cardio, FullBody, "", Cardio},
		{Intervals, Mobility, Cardio, FullBody, Cardio, Cardio},
		{Intervals, Mobility, Cardio, FullBody, Cardio, Mobility, Cardio},
	}
	// A runner has a day without running between any two runs.
	runningSplits = [7]split{
		{LongRun},
		{EasyRun, "", "", LongRun},
		{Intervals, "", EasyRun, "", LongRun},
		{Intervals, "", EasyRun, FullBody, "", LongRun},
		{Intervals, Mobility, EasyRun, FullBody, "", LongRun},
		{Intervals, Mobility, EasyRun, FullBody, Mobility, LongRun},
		{Intervals, Mobility, EasyRun, FullBody, Mobility, LongRun, Mobility},
	}

	// These serve endurance on one or two days, for someone who has ticked something to lift.
	equippedSplits = [2]split{{FullBody}, {FullBody, "", "", Cardio}}

	// A runner with three days who has ticked something to lift gives it one of them. With fewer, the lifts follow a run.
	equippedRunningSplit = split{EasyRun, "", FullBody, "", LongRun}
	// A beginner lifts at most four days a week; these serve five to seven.
	beginnerSplits = [3]split{
		{Upper, Lower, Cardio, Upper, Lower},
		{Upper, Lower, Cardio, Upper, Lower, Mobility},
		{Upper, Lower, Mobility, Upper, Lower, Cardio, Mobility},
	}
)

func usualSplit(in Input) split {
	lifts := len(in.liftingEquipment()) > 0
	switch {
	case in.Goal.IsRunning() && lifts && in.DaysPerWeek == 3:
		return equippedRunningSplit
	case in.Goal.IsRunning() && in.Level == Beginner:
		return runningSplits[in.DaysPerWeek-1].with(Intervals, EasyRun)
	case in.Goal.IsRunning():
		return runningSplits[in.DaysPerWeek-1]
	case in.Goal == Endurance && lifts && in.DaysPerWeek <= len(equippedSplits):
		return equippedSplits[in.DaysPerWeek-1]
	case in.Goal == Endurance:
		return enduranceSplits[in.DaysPerWeek-1]
	case in.Goal == GeneralFitness:
		return fitnessSplits[in.DaysPerWeek-1]
	case in.Level == Beginner && in.DaysPerWeek >= 5:
		return beginnerSplits[in.DaysPerWeek-5]
	}
	return liftingSplits[in.DaysPerWeek-1]
}

// with puts one focus in the place of the first that is another.
func (s split) with(old, other Focus) split {
	if i := slices.Index(s[:], old); i >= 0 {
		s[i] = other
	}
	return s
}

// splitFor puts the usual workouts on the person's weekdays. Where those are too close together for them, it trains
// half of the body at a time, or does without intervals.
func splitFor(in Input, firstDay time.Weekday) split {
	usual := usualSplit(in)
	if len(in.Weekdays) == 0 {
		return usual
	}
	days := chosenDays(in, firstDay)
	easy := Cardio
	if in.Goal.IsRunning() {
		easy = EasyRun
	}
	halved := usual.with(FullBody, Upper).with(FullBody, Lower)
	candidates := []split{usual, usual.with(Intervals, easy), halved, halved.with(FullBody, Upper), halved.with(Intervals, easy)}
	for _, candidate := range candidates {
		foci := slices.DeleteFunc(candidate[:], func(f Focus) bool { return f == "" })
		if arranged, isSound := arrange(split{}, days, foci); isSound {
			return arranged
		}
	}
	return usual
}

// chosenDays are, counted from the first day of a week, those of the person's weekdays that lie farthest apart.
func chosenDays(in Input, firstDay time.Weekday) []int {
	var best []int
	bestCrowding := 0
	for set := range uint(1 << 7) {
		var days []int
		for day := range 7 {
			if set>>day&1 == 1 && in.TrainsOn((firstDay+time.Weekday(day))%7) {
				days = append(days, day)
			}
		}
		if len(days) != in.DaysPerWeek {
			continue
		}
		crowding := 0
		for i, day := range days {
			gap := (days[(i+1)%len(days)] - day + 7) % 7
			crowding += gap * gap
		}
		if best == nil || crowding < bestCrowding {
			best, bestCrowding = days, crowding
		}
	}
	return best
}

// arrange fills the days with the foci, as nearly in their order as recovery allows.
func arrange(s split, days []int, foci []Focus) (split, bool) {
	if len(days) == 0 {
		return s, true
	}
	day := days[0]
	for i, focus := range foci {
		if !s[(day+6)%7].demand().Allows(focus.demand()) || !focus.demand().Allows(s[(day+1)%7].demand()) {
			continue
		}
		s[day] = focus
		if arranged, isSound := arrange(s, days[1:], slices.Concat(foci[:i], foci[i+1:])); isSound {
			return arranged, true
		}
	}
	return s, false
}

// longestOrder is the most movements that a workout lists.
const longestOrder = 13

// movementOrders lists a workout's movements, most important first, as a short one gets only the first few. A focus
// that comes again in the week alternates between two orders.
var movementOrders = map[Focus][][]Movement{
	FullBody: {
		{squat, chestPress, row, hinge, shoulderPress, core, pullDown, lunge, biceps, upperBack, calves, row, sideRaise},
		{hinge, shoulderPress, pullDown, squat, chestPress, row, core, lunge, triceps, upperBack, sideRaise},
	},
	Upper: {
		{chestPress, row, shoulderPress, pullDown, triceps, biceps, upperBack, sideRaise, core},
		{shoulderPress, pullDown, chestPress, row, biceps, triceps, sideRaise, upperBack, core},
	},
	Lower: {
		{squat, hinge, lunge, core, calves, hinge, squat, core},
		{hinge, squat, lunge, core, calves, lunge, hinge, core},
	},
	Push: {
		{chestPress, shoulderPress, chestPress, triceps, sideRaise, core, shoulderPress},
		{shoulderPress, chestPress, sideRaise, triceps, chestPress, core, triceps},
	},
	Pull: {
		{pullDown, row, upperBack, biceps, row, core, pullDown},
		{row, pullDown, upperBack, biceps, pullDown, core, biceps},
	},
}
