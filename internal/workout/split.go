package workout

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
)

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
		{Intervals, Cardio, "", FullBody, "", Cardio},
		{Intervals, Cardio, "", FullBody, Mobility, Cardio},
		{Intervals, Cardio, FullBody, Cardio, Intervals, Cardio},
		{Intervals, Cardio, FullBody, Cardio, Intervals, Cardio, Mobility},
	}

	// A beginner lifts at most four days a week; these serve five to seven.
	beginnerSplits = [3]split{
		{Upper, Lower, Cardio, Upper, Lower},
		{Upper, Lower, Cardio, Upper, Lower, Mobility},
		{Upper, Lower, Mobility, Upper, Lower, Cardio, Mobility},
	}
)

func splitFor(in Input) split {
	switch {
	case in.Goal == Endurance:
		return enduranceSplits[in.DaysPerWeek-1]
	case in.Goal == GeneralFitness:
		return fitnessSplits[in.DaysPerWeek-1]
	case in.Level == Beginner && in.DaysPerWeek >= 5:
		return beginnerSplits[in.DaysPerWeek-5]
	}
	return liftingSplits[in.DaysPerWeek-1]
}

// movementsFor lists a workout's movements, most important first, as a short one gets only the first few. A focus
// that comes again in the week alternates between two orders.
func movementsFor(focus Focus, repeat int) []movement {
	orders := movementOrders[focus]
	return orders[repeat%len(orders)]
}

var movementOrders = map[Focus][][]movement{
	FullBody: {
		{squat, chestPress, row, hinge, shoulderPress, core, pullDown, lunge, biceps, calves},
		{hinge, shoulderPress, pullDown, lunge, chestPress, core, row, squat, triceps, upperBack},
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
	Intervals: {{interval}},
	Cardio:    {{}},
	Mobility:  {{stretch, stretch, stretch, stretch}},
}
