package workout

import "slices"

// A cardioStage is one week's running, riding or walking, with a step for each of the week's cardio workouts. A person
// goes on to the next stage by getting through a week.
type cardioStage []Step

// runAndWalk leads up to running without a break. The running grows by a tenth a week at most, and so does the whole.
var runAndWalk = []Step{
	{Seconds: 24 * 60, RunSeconds: 60, WalkSeconds: 60},
	{Seconds: 25 * 60, RunSeconds: 90, WalkSeconds: 90},
	{Seconds: 25 * 60, RunSeconds: 120, WalkSeconds: 105},
	{Seconds: 25 * 60, RunSeconds: 180, WalkSeconds: 150},
	{Seconds: 25 * 60, RunSeconds: 330, WalkSeconds: 180},
	{Seconds: 25 * 60, RunSeconds: 360, WalkSeconds: 150},
	{Seconds: 25 * 60, RunSeconds: 390, WalkSeconds: 120},
	{Seconds: 25 * 60, RunSeconds: 630, WalkSeconds: 120},
	{Seconds: 26 * 60, RunSeconds: 690, WalkSeconds: 90},
}

// running is the seconds of a step of running and walking in turns that are run.
func (s Step) running() int {
	turn := s.RunSeconds + s.WalkSeconds
	return s.Seconds/turn*s.RunSeconds + min(s.Seconds%turn, s.RunSeconds)
}

const (
	shortestSteadyMinutes = 10 // Below this, one more minute would be more than a tenth.
	runsWithoutWalking    = 15 // minutes that a person must manage, to skip running and walking in turns
	beginnerEasyStages    = 2  // without intervals
	stagesToHalfAnHour    = 3  // after the last of running and walking in turns
)

// cardioCoach writes the stages for the week's cardio workouts.
type cardioCoach struct {
	chooser
	days    []cardioDay
	ability int // minutes for which the person can keep going now
}

// cardioDay is a workout with the seconds that it has for cardio.
type cardioDay struct {
	focus   Focus
	seconds int
}

// abilityOf prefers what the person says to what they have logged, and that to a cautious guess from their level.
func abilityOf(in Input, logged int) int {
	switch {
	case in.CardioMinutes != nil:
		return *in.CardioMinutes
	case logged > 0:
		return logged
	case in.Goal.IsRunning() && in.Level == Beginner:
		return 0
	case in.Goal == Run10K:
		return 30
	}
	return [...]int{15, 20, 30}[in.Level.rank()]
}

// steadyExercise is a walk for someone who cannot yet run for long, unless running is the goal. It is nil if the person has
// ruled them all out.
func (c cardioCoach) steadyExercise() *Exercise {
	if run := Find(easyRun); c.Goal.IsRunning() && c.allows(run) {
		return c.afterSwaps(run)
	}
	for _, e := range c.choices(steady) {
		if e.ID != easyRun || c.ability >= runsWithoutWalking || c.wasAskedFor(e) {
			return e
		}
	}
	return nil
}

func (c cardioCoach) intervalExercise() *Exercise {
	if run := Find(fastRun); c.Goal.IsRunning() && c.allows(run) {
		return c.afterSwaps(run)
	}
	for _, e := range c.choices(interval) {
		if e.ID != fastRun || c.ability >= runsWithoutWalking || c.wasAskedFor(e) {
			return e
		}
	}
	return nil
}

// longest is, in seconds, where a steady effort stops growing.
func (c cardioCoach) longest(day cardioDay) int {
	minutes := 30 + 15*c.Level.rank()
	switch {
	case c.Goal == Run10K && day.focus == LongRun:
		minutes = 70 + 5*c.Level.rank()
	case c.Goal.IsRunning() && day.focus == LongRun:
		minutes = 35 + 10*c.Level.rank()
	case c.Goal.IsRunning():
		minutes = 30 + 5*c.Level.rank()
	case c.Goal == Endurance:
		minutes = 45 + 15*c.Level.rank()
	}
	return min(minutes*60, day.seconds)
}

// stages has one for each week, which is as far as anyone can get.
func (c cardioCoach) stages() []cardioStage {
	e := c.steadyExercise()
	if e == nil || len(c.days) == 0 {
		return nil
	}
	var stages []cardioStage
	var stage cardioStage
	for _, day := range c.days {
		seconds := max(c.ability, shortestSteadyMinutes) * 60
		if c.Goal.IsRunning() && e.ID == easyRun && c.ability < runsWithoutWalking {
			var steps []Step
			steps, seconds = c.runAndWalkSteps(day)
			if stages == nil {
				stages = make([]cardioStage, len(steps))
			}
			for i, step := range steps {
				stages[i] = append(stages[i], step)
			}
		}
		stage = append(stage, Step{Exercise: e.ID, Sets: 1, Seconds: min(seconds, c.longest(day))})
	}
	// Intervals wait until the person has some weeks of steady work behind them.
	intervalsFrom := 0
	if c.Level == Beginner || len(stages) > 0 {
		intervalsFrom = len(stages) + beginnerEasyStages
	}
	for len(stages) < c.Weeks {
		if len(stages) == intervalsFrom {
			stage = c.withIntervals(stage)
		}
		stages = append(stages, stage)
		stage = c.grown(stage)
	}
	return stages
}

// runAndWalkSteps gives a day one for each week. It also returns the seconds of the first run without a break that may
// follow them.
func (c cardioCoach) runAndWalkSteps(day cardioDay) (steps []Step, steadySeconds int) {
	mostRunning := 0
	for i, step := range runAndWalk {
		if i+1 < len(runAndWalk) && runAndWalk[i+1].RunSeconds <= c.ability*60 {
			continue
		}
		step.Exercise, step.Sets, step.Seconds = runWalk, 1, min(step.Seconds, day.seconds)
		// A short workout ends in the middle of a turn, which can leave it with more than its share of running, or with less
		// than the week before.
		for mostRunning > 0 && step.running() > mostRunning {
			step.Seconds -= 30
		}
		if len(steps) > 0 && step.running() < steps[len(steps)-1].running() {
			step = steps[len(steps)-1]
		}
		mostRunning = step.running() * 11 / 10
		steps = append(steps, step)
	}
	return steps, mostRunning / 60 * 60
}

// withIntervals puts them in the place of a steady effort, and in no more than its time.
func (c cardioCoach) withIntervals(stage cardioStage) cardioStage {
	const usualSets, leastSets = 4, 2
	stage = slices.Clone(stage)
	e := c.intervalExercise()
	for i, day := range c.days {
		if day.focus != Intervals || e == nil {
			continue
		}
		step := Step{Exercise: e.ID, Sets: usualSets + c.Level.rank(), Seconds: 30 + 15*c.Level.rank(), RestSeconds: 90}
		for step.Sets > leastSets && step.duration() > stage[i].Seconds {
			step.Sets--
		}
		stage[i] = step
	}
	return stage
}

// grown adds what it can within a tenth of the week, and to the nearest minute a tenth of each steady effort.
// The long run has the first claim.
func (c cardioCoach) grown(stage cardioStage) cardioStage {
	next := slices.Clone(stage)
	try := func(i int, step Step) bool {
		before := next[i]
		next[i] = step
		if 10*next.work() > 11*stage.work() || 10*next.length() > 11*stage.length() || step.duration() > c.days[i].seconds {
			next[i] = before
			return false
		}
		return true
	}
	for i, step := range next {
		if step.Sets > 1 && step.Sets < 6+2*c.Level.rank() {
			step.Sets++
			try(i, step)
		}
	}
	for i := range slices.Backward(next) {
		most := min(stage[i].Seconds*11/10+30, c.longest(c.days[i]))
		for step := next[i]; step.Sets == 1 && step.Seconds+60 <= most; {
			step.Seconds += 60
			if !try(i, step) {
				break
			}
		}
	}
	return next
}

// work is the seconds of effort.
func (s cardioStage) work() (seconds int) {
	for _, step := range s {
		seconds += step.Sets * step.Seconds
	}
	return seconds
}

// length is work with the rests.
func (s cardioStage) length() (seconds int) {
	for _, step := range s {
		seconds += step.duration()
	}
	return seconds
}

// eased is a step of cardio for a lighter week.
func (s Step) eased() Step {
	if s.Sets > 1 {
		s.Sets = max(s.Sets*2/3, 2)
	} else {
		s.Seconds = s.Seconds * 3 / 4 / 60 * 60
	}
	return s
}

// RaceMinutes is how long an easy runner needs for the goal's distance, or 0 if it has none.
func (in Input) RaceMinutes() int {
	switch in.Goal {
	case Run5K:
		return 30
	case Run10K:
		return 60
	default:
		return 0
	}
}

// LongestRun is the most minutes that the programme has its person run without a break, if all goes well.
func (p Programme) LongestRun() (minutes int) {
	for _, w := range p.Workouts {
		if !w.Focus.demand().IsSteady {
			continue
		}
		run := w.Steps[0]
		seconds := run.Seconds
		if run.RunSeconds > 0 {
			seconds = min(run.RunSeconds, seconds)
		}
		minutes = max(minutes, seconds/60)
	}
	return minutes
}

// Needed is the input with the least time and weeks, from its own upwards, in which it builds up to the goal's distance.
func (p Programme) Needed() Input {
	in := p.Input
	in.Weeks = 1 // The time that a run has is the same in every week.
	hasTime := func(t template) bool { return t.focus == LongRun && t.secondsLeft >= in.RaceMinutes()*60 }
	for in.Minutes < MaxMinutes && !slices.ContainsFunc(write(in, p.options).week, hasTime) {
		in.Minutes++
	}
	in.Weeks = p.Weeks
	for in.Weeks < MaxWeeks && write(in, p.options).LongestRun() < in.RaceMinutes() {
		in.Weeks++
	}
	return in
}
