package workout

import "slices"

// A cardioStage is one week's running, riding or walking, with a step for each of the week's cardio workouts. A person
// goes on to the next stage by getting through a week.
type cardioStage []Step

// runAndWalk leads up to running without a break. The running grows by a tenth a week at most, and so does the whole.
var runAndWalk = []Step{
	{Seconds: 20 * 60, RunSeconds: 60, WalkSeconds: 60},
	{Seconds: 22 * 60, RunSeconds: 60, WalkSeconds: 60},
	{Seconds: 22 * 60, RunSeconds: 90, WalkSeconds: 75},
	{Seconds: 22 * 60, RunSeconds: 120, WalkSeconds: 90},
	{Seconds: 22 * 60, RunSeconds: 210, WalkSeconds: 120},
	{Seconds: 24 * 60, RunSeconds: 300, WalkSeconds: 180},
	{Seconds: 24 * 60, RunSeconds: 330, WalkSeconds: 150},
	{Seconds: 24 * 60, RunSeconds: 360, WalkSeconds: 120},
	{Seconds: 24 * 60, RunSeconds: 390, WalkSeconds: 90},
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
)

// cardioCoach writes the stages for the week's cardio workouts.
type cardioCoach struct {
	chooser
	foci    []Focus
	ability int // minutes for which the person can keep going now
	seconds int // that a workout has between its warm-up and its cool-down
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
func (c cardioCoach) longest(focus Focus) int {
	minutes := 30 + 15*c.Level.rank()
	switch {
	case c.Goal == Run10K && focus == LongRun:
		minutes = 70 + 5*c.Level.rank()
	case c.Goal.IsRunning() && focus == LongRun:
		minutes = 35 + 10*c.Level.rank()
	case c.Goal.IsRunning():
		minutes = 30 + 5*c.Level.rank()
	case c.Goal == Endurance:
		minutes = 45 + 15*c.Level.rank()
	}
	return min(minutes*60, c.seconds)
}

// stages has one for each week, which is as far as anyone can get.
func (c cardioCoach) stages() []cardioStage {
	e := c.steadyExercise()
	if e == nil || len(c.foci) == 0 {
		return nil
	}
	var stages []cardioStage
	seconds := max(c.ability, shortestSteadyMinutes) * 60
	if c.Goal.IsRunning() && e.ID == easyRun && c.ability < runsWithoutWalking {
		stages, seconds = c.runAndWalkStages()
	}
	var stage cardioStage
	for _, focus := range c.foci {
		stage = append(stage, Step{Exercise: e.ID, Sets: 1, Seconds: min(seconds, c.longest(focus))})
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

// runAndWalkStages also returns the seconds of the first run without a break that may follow them.
func (c cardioCoach) runAndWalkStages() (stages []cardioStage, steadySeconds int) {
	mostRunning := 0
	for i, step := range runAndWalk {
		if i+1 < len(runAndWalk) && runAndWalk[i+1].RunSeconds <= c.ability*60 {
			continue
		}
		step.Exercise, step.Sets, step.Seconds = runWalk, 1, min(step.Seconds, c.seconds)
		// A short workout ends in the middle of a turn, which can leave it with more than its share of running.
		for mostRunning > 0 && step.running() > mostRunning {
			step.Seconds -= 30
		}
		mostRunning = max(mostRunning, step.running()*11/10)
		stages = append(stages, slices.Repeat([]Step{step}, len(c.foci)))
	}
	return stages, mostRunning / 60 * 60
}

// withIntervals puts them in the place of a steady effort, and in no more than its time.
func (c cardioCoach) withIntervals(stage cardioStage) cardioStage {
	const usualSets, leastSets = 4, 2
	stage = slices.Clone(stage)
	e := c.intervalExercise()
	for i, focus := range c.foci {
		if focus != Intervals || e == nil {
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
		if 10*next.work() > 11*stage.work() || 10*next.length() > 11*stage.length() || step.duration() > c.seconds {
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
		most := min(stage[i].Seconds*11/10+30, c.longest(c.foci[i]))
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
		for _, step := range w.Steps {
			if step.RunSeconds > 0 {
				minutes = max(minutes, min(step.RunSeconds, step.Seconds)/60)
			} else if Find(step.Exercise).IsSteady() && w.Focus.isCardio() {
				minutes = max(minutes, step.Seconds/60)
			}
		}
	}
	return minutes
}

// Needed is the input with the least time and weeks, from its own upwards, in which it builds up to the goal's distance.
func (p Programme) Needed() Input {
	in := p.Input
	for in.Minutes < MaxMinutes && in.workSeconds() < in.RaceMinutes()*60 {
		in.Minutes++
	}
	for ; in.Weeks < MaxWeeks; in.Weeks++ {
		if write(in, p.options).LongestRun() >= in.RaceMinutes() {
			break
		}
	}
	return in
}
