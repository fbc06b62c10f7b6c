package workout

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"dayloom/internal/i18n"
)

var everyInput = flag.Bool("every-input", false, "try every set of equipment, and more lengths")

// combinations has every level, goal and number of days, at lengths from the shortest to the longest. The equipment takes
// turns: none, each kind alone, all, and a random set.
func combinations(isThorough bool) []Input {
	random := rand.New(rand.NewPCG(5, 6))
	lengths, turns := []int{15, 18, 20, 23, 30, 45, 60, 90, 180}, 1
	if isThorough {
		lengths, turns = append(lengths, 16, 17, 19, 22, 25, 29, 34, 40, 50, 75, 120), 1<<len(AllEquipment)
	}
	var all []Input
	for _, level := range Levels {
		for _, goal := range Goals {
			for days := 1; days <= 7; days++ {
				for i := range len(lengths) * turns {
					in := Input{Level: level, Goal: goal, DaysPerWeek: days, Minutes: lengths[i/turns], Weeks: 5 + random.IntN(3)}
					set := []int{0, 1, 2, 4, 8, 16, 32, 64, 127, random.IntN(128), random.IntN(128)}[len(all)%11]
					if isThorough {
						set = i % turns
					}
					for bit, item := range AllEquipment {
						if set>>bit&1 == 1 {
							in.Equipment = append(in.Equipment, item)
						}
					}
					if len(all)%31 == 0 {
						in.Weeks = MaxWeeks
					}
					all = append(all, in)
				}
			}
		}
	}
	return all
}

// The checks use their own numbers, and see only the finished workouts.
func TestEveryProgrammeKeepsTheRules(t *testing.T) {
	t.Parallel()
	failures := 0
	random := rand.New(rand.NewPCG(3, 4))
	for i, in := range combinations(*everyInput) {
		if i%3 == 0 {
			in.Weekdays = random.Perm(7)[:in.DaysPerWeek]
		}
		workouts := mustNew(t, in).Workouts
		err := errors.Join(checkLimits(in, workouts), checkEssentials(in, workouts), checkEquipment(in, workouts))
		if err != nil {
			t.Errorf("%+v: %v", in, err)
			if failures++; failures > 20 {
				return
			}
		}
	}
}

func TestWishesBreakNoLimit(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(7, 8))
	for _, in := range combinations(false) {
		options := Options{FirstDay: time.Weekday(random.IntN(7))}
		in.Weekdays = random.Perm(7)[:min(in.DaysPerWeek+random.IntN(3)/2, 7)]
		in.CardioMinutes = new(random.IntN(50))
		for _, a := range Avoidances {
			if random.IntN(4) == 0 && (a != Running || !in.Goal.IsRunning()) {
				in.Avoid = append(in.Avoid, a)
			}
		}
		for range random.IntN(6) {
			options.Preferences = options.Preferences.WithBan(catalogue[random.IntN(len(catalogue))].ID)
		}
		workouts := mustNewWith(t, in, options).Workouts
		if err := errors.Join(checkLimits(in, workouts), checkWishes(in, options, workouts)); err != nil {
			t.Fatalf("%+v, cardio %d, %+v: %v", in, *in.CardioMinutes, options, err)
		}
	}
}

func checkWishes(in Input, options Options, workouts []Workout) error {
	for _, w := range workouts {
		if !slices.Contains(in.Weekdays, (int(options.FirstDay)+w.Day)%7) {
			return fmt.Errorf("day %d was not chosen", w.Day)
		}
		for _, step := range w.Steps {
			e := Find(step.Exercise)
			if slices.Contains(options.Preferences.Bans, e.ID) || slices.ContainsFunc(e.Involves, func(a Avoidance) bool { return slices.Contains(in.Avoid, a) }) {
				return fmt.Errorf("%s was ruled out", e.ID)
			}
			if w.Week == 1 && w.Focus != FullBody && e.ID == easyRun && step.Seconds > max(*in.CardioMinutes, 10)*60 {
				return fmt.Errorf("begins with a run of %d s", step.Seconds)
			}
		}
	}
	return nil
}

func checkLimits(in Input, workouts []Workout) error {
	if len(workouts) != in.DaysPerWeek*in.Weeks {
		return fmt.Errorf("%d workouts", len(workouts))
	}
	for i, w := range workouts {
		if err := errors.Join(checkWorkout(in, w), checkRecovery(workouts[:i], w)); err != nil {
			return fmt.Errorf("%+v: %w", w, err)
		}
	}
	for week := range slices.Chunk(workouts, in.DaysPerWeek) {
		if err := checkWeek(in, week); err != nil {
			return fmt.Errorf("week %d: %w", week[0].Week, err)
		}
	}
	return checkCardio(in, workouts)
}

func setsOf(workouts []Workout, counts func(*Exercise) bool) (sets int) {
	for _, w := range workouts {
		for _, step := range w.Steps {
			if e := Find(step.Exercise); e.IsLift() && counts(e) {
				sets += step.Sets
			}
		}
	}
	return sets
}

func working(muscle int) func(*Exercise) bool {
	return func(e *Exercise) bool { return e.muscles().Overlaps(1 << muscle) }
}

func checkWorkout(in Input, w Workout) error {
	if len(w.Steps) == 0 || w.Minutes() > in.Minutes || w.WarmUpMinutes < 5 {
		return fmt.Errorf("takes %d minutes", w.Minutes())
	}
	for muscle, name := range muscleNames {
		if setsOf([]Workout{w}, working(muscle)) > 10 {
			return errors.New("too much for the " + name)
		}
	}
	if setsOf([]Workout{w}, func(*Exercise) bool { return true }) > 25 {
		return errors.New("too many sets")
	}
	for i, step := range w.Steps {
		e := Find(step.Exercise)
		isHeavy := step.Reps > 0 && step.Reps <= 6
		switch {
		case e.Equipment != "" && !slices.Contains(in.Equipment, e.Equipment):
			return errors.New(e.ID + " lacks its equipment")
		case step.Sets < 1, (step.Reps > 0) == (step.Seconds > 0), step.Range.High > 20 && !e.Timed:
			return errors.New(e.ID + " has a bad dose")
		case slices.ContainsFunc(w.Steps[:i], func(s Step) bool { return s.Exercise == e.ID }):
			return errors.New(e.ID + " comes twice")
		case e.ID == "deadlift" && (step.Range.High > 8 || step.Sets > 3):
			return errors.New("too much deadlifting")
		case isHeavy && (step.RestSeconds < 180 || step.RampUpSets < 2), e.Equipment == Barbell && step.RestSeconds < 90:
			return errors.New(e.ID + " is hurried")
		case in.Level == Beginner && step.Reps > 0 && (step.Reps < 8 || step.Range.High > 12):
			return errors.New(e.ID + " is not 8 to 12")
		case in.Level == Beginner && w.Week <= 2 && e.Movement == interval:
			return errors.New("intervals too soon")
		}
	}
	return nil
}

func checkRecovery(earlier []Workout, w Workout) error {
	if len(earlier) == 0 {
		return nil
	}
	last := earlier[len(earlier)-1]
	gap := (w.Week-last.Week)*7 + w.Day - last.Day
	runsAfterIntervals := last.Focus == Intervals && Find(w.Steps[0].Exercise).IsCardio()
	if gap < 1 || gap == 1 && (runsAfterIntervals || w.Demand().Strains.Overlaps(last.Demand().Strains)) {
		return errors.New("no recovery")
	}
	return nil
}

func checkWeek(in Input, week []Workout) error {
	most := map[Level]int{Beginner: 12, Intermediate: 18, Advanced: 22}[in.Level]
	for muscle, name := range muscleNames {
		if setsOf(week, working(muscle)) > most {
			return errors.New("too much for the " + name)
		}
	}
	presses, pulls := setsOf(week, doing(chestPress, shoulderPress)), setsOf(week, doing(row, pullDown))
	pushing, pulling := presses+setsOf(week, doing(triceps, sideRaise)), pulls+setsOf(week, doing(upperBack))
	if 4*presses > 5*pulls || 4*pushing > 5*pulling {
		return fmt.Errorf("pushes %d sets and pulls %d", pushing, pulling)
	}
	if setsOf(week, func(e *Exercise) bool { return e.ID == "deadlift" }) > 6 {
		return errors.New("too much deadlifting")
	}
	return nil
}

func liftingDays(week []Workout) (days int) {
	for _, w := range week {
		if Find(w.Steps[0].Exercise).IsLift() {
			days++
		}
	}
	return days
}

func checkEssentials(in Input, workouts []Workout) error {
	for week := range slices.Chunk(workouts, in.DaysPerWeek) {
		for muscle, name := range muscleNames {
			least := 0
			if liftingDays(week)*in.Minutes >= 90 && name != "biceps" && name != "triceps" && name != "calves" {
				least = 4
			} else if setsOf(week, (*Exercise).IsLift) > 0 && name == "hamstrings" {
				least = 1
			}
			if setsOf(week, working(muscle)) < least {
				return fmt.Errorf("week %d has too little for the %s", week[0].Week, name)
			}
		}
	}
	return nil
}

// checkEquipment states where the rule holds. From 20 minutes a workout, every week uses every kind. A week with a single
// shorter workout for lifting takes three weeks over it at most, and so does one whose lifts must follow a run, under 34
// minutes. A run under 20 minutes has no time for lifts.
func checkEquipment(in Input, workouts []Workout) error {
	liftsAfterARun := in.Goal.IsRunning() && in.DaysPerWeek <= 2
	kinds := in.Equipment
	if liftsAfterARun && in.Minutes < 20 {
		kinds = slices.DeleteFunc(slices.Clone(kinds), func(e Equipment) bool { return e != CardioMachine })
	}
	weeks := 1
	if len(kinds) > 1 && (liftsAfterARun && in.Minutes < 34 || in.Minutes < 20 && liftingDays(workouts[:in.DaysPerWeek]) == 1) {
		weeks = 3
	}
	for first := 0; first+weeks <= in.Weeks; first++ {
		stretch := workouts[first*in.DaysPerWeek : (first+weeks)*in.DaysPerWeek]
		for _, kind := range kinds {
			if !uses(stretch, kind) {
				return fmt.Errorf("%s is not used in %d weeks from week %d", kind, weeks, first+1)
			}
			hasAllThree := uses(stretch, kind, squat) && uses(stretch, kind, hinge) && uses(stretch, kind, chestPress, shoulderPress)
			if kind == Barbell && !hasAllThree {
				return fmt.Errorf("the barbell lacks a squat, a press or a hinge from week %d", first+1)
			}
		}
	}
	return nil
}

// uses reports whether the workouts use a kind of equipment, for one of the movements if any are given.
func uses(workouts []Workout, kind Equipment, movements ...Movement) bool {
	return slices.ContainsFunc(workouts, func(w Workout) bool {
		return slices.ContainsFunc(w.Steps, func(s Step) bool {
			e := Find(s.Exercise)
			return e.Equipment == kind && (movements == nil || slices.Contains(movements, e.Movement))
		})
	})
}

// checkCardio counts a week with and without the rests between intervals, and without the walks between runs.
func checkCardio(in Input, workouts []Workout) error {
	var peakWork, peakLength, peakEffort int
	for week := range slices.Chunk(workouts, in.DaysPerWeek) {
		var work, length, effort int
		for _, w := range week {
			for _, step := range w.Steps {
				if Find(step.Exercise).IsCardio() {
					work += step.Sets * step.Seconds
					effort += secondsOfEffort(step)
					length += step.Sets*step.Seconds + (step.Sets-1)*step.RestSeconds
				}
			}
		}
		if week[0].Week > 1 && (10*work > 11*peakWork || 10*length > 11*peakLength) {
			return fmt.Errorf("week %d has %d s of cardio, after at most %d", week[0].Week, work, peakWork)
		}
		if week[0].Week > 1 && 10*effort > 11*peakEffort {
			return fmt.Errorf("week %d has %d s without the walks, after at most %d", week[0].Week, effort, peakEffort)
		}
		peakWork, peakLength, peakEffort = max(peakWork, work), max(peakLength, length), max(peakEffort, effort)
	}
	return nil
}

func secondsOfEffort(step Step) (seconds int) {
	if step.RunSeconds == 0 {
		return step.Sets * step.Seconds
	}
	for left := step.Seconds; left > 0; left -= step.RunSeconds + step.WalkSeconds {
		seconds += min(left, step.RunSeconds)
	}
	return seconds
}

func TestTheWayFromTheCouchGrowsSlowlyAtEveryLength(t *testing.T) {
	t.Parallel()
	for minutes := MinMinutes; minutes <= 45; minutes++ {
		for ability := range 16 {
			in := Input{Level: Levels[ability%3], Goal: Run5K, DaysPerWeek: 1 + (minutes+ability/4)%3, Minutes: minutes, Weeks: 18, CardioMinutes: &ability}
			in.Equipment = [][]Equipment{nil, {CardioMachine}, {Barbell}, AllEquipment}[ability%4]
			if err := checkCardio(in, mustNew(t, in).Workouts); err != nil {
				t.Fatalf("%d minutes, able to run %d: %v", minutes, ability, err)
			}
		}
	}
}

// The lengths in checkEquipment are exact: a minute less, and one week no longer holds every kind.
func TestEquipmentTakesTurnsJustBelowTheLengthsStated(t *testing.T) {
	for goal, least := range map[Goal]int{Strength: 20, Run5K: 34} {
		for _, minutes := range []int{least - 1, least} {
			in := Input{Level: Beginner, Goal: goal, Equipment: AllEquipment, DaysPerWeek: 1, Minutes: minutes, Weeks: 1}
			if unused := mustNew(t, in).UnusedEquipment(); (len(unused) == 0) != (minutes == least) {
				t.Errorf("%s in %d minutes leaves %v unused", goal, minutes, unused)
			}
		}
	}
}

func TestEquipmentWithoutAPlaceIsNamed(t *testing.T) {
	const noRoom = "These workouts leave no room for: "
	for _, c := range []struct {
		in   Input
		want string
	}{
		{Input{Goal: Run5K, Equipment: []Equipment{Barbell, CardioMachine}, Minutes: 19, Weeks: 4}, noRoom + "Barbell, rack and bench."},
		{Input{Goal: Muscle, Equipment: []Equipment{Barbell, Bands, PullUpBar, Machines}, Minutes: 15, Weeks: 1}, noRoom + "Gym machines."},
		{Input{Goal: Muscle, Equipment: []Equipment{PullUpBar}, Avoid: []Avoidance{Overhead}, Minutes: 60, Weeks: 4}, "rules out every exercise with: Pull-up bar."},
	} {
		c.in.Level, c.in.DaysPerWeek = Beginner, 1
		if got := strings.Join(mustNew(t, c.in).Warnings(i18n.English), " "); !strings.Contains(got, c.want) {
			t.Errorf("%+v: got %q", c.in, got)
		}
	}
}

func TestARunMakesRoomForLifts(t *testing.T) {
	in := Input{Level: Beginner, Goal: Run5K, Equipment: []Equipment{Barbell}, DaysPerWeek: 1, Minutes: 40, Weeks: 16}
	p := mustNew(t, in)
	if title := p.Workouts[0].Title(i18n.English); title != "Run and walk + strength" {
		t.Errorf("it is called %q", title)
	}
	needed := p.Needed()
	if p.LongestRun() >= 30 || mustNew(t, needed).LongestRun() < 30 {
		t.Errorf("%+v is said to be enough", needed)
	}
	needed.Minutes--
	if mustNew(t, needed).LongestRun() >= 30 {
		t.Errorf("%d minutes would do", needed.Minutes)
	}
}

func TestASwapIsHeldToEveryLimit(t *testing.T) {
	with := func(id string, sets int, more ...Step) Workout {
		return Workout{Steps: append(more, Step{Exercise: id, Sets: sets})}
	}
	squats, presses := Step{Exercise: "back_squat", Sets: 8}, Step{Exercise: "bench_press", Sets: 5}
	for _, c := range []struct {
		want          Limit
		before, after Workout
		others        []Workout
	}{
		{"", with("romanian_deadlift", 3), with("deadlift", 3), []Workout{with("deadlift", 3)}},
		{DeadliftLimit, with("romanian_deadlift", 3), with("deadlift", 3), []Workout{with("deadlift", 2), with("deadlift", 2)}},
		{WorkoutLimit, with("plank", 3, squats), with("goblet_squat", 3, squats), nil},
		{WeeklyLimit, with("plank", 5), with("goblet_squat", 5), []Workout{with("back_squat", 8)}},
		{"", with("back_squat", 5), with("goblet_squat", 5), []Workout{with("back_squat", 8)}},
		{BalanceLimit, with("barbell_row", 4, presses), with("plank", 4, presses), nil},
	} {
		if got := BrokenLimit(Beginner, c.before, c.after, c.others); got != c.want {
			t.Errorf("%+v: got %q, want %q", c.after.Steps, got, c.want)
		}
	}
}
