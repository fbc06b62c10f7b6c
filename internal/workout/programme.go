package workout

import (
	"slices"
	"time"

	"dayloom/internal/fault"
)

// Programme is a person's workouts, in order, as they stand before anything is logged.
type Programme struct {
	Input
	Workouts []Workout

	options Options
	chooser chooser
	doser   doser
	week    []template
	stages  []cardioStage
}

// Options are what a programme depends on besides its input.
type Options struct {
	FirstDay      time.Weekday // on which each of its weeks begins
	Preferences   Preferences
	CardioMinutes int // the longest steady effort that was logged shortly before it began
}

// template is one of the week's workouts.
type template struct {
	day          int
	focus        Focus
	usual, light []Step // unless it is cardio
	cardio       int    // its place in a cardioStage, or -1
}

// New checks in and writes its programme. The same arguments always give the same one.
func New(in Input, options Options) (Programme, error) {
	var check fault.Check
	in.Check(&check)
	if err := check.Err(); err != nil {
		return Programme{}, err
	}
	return write(in, options), nil
}

func (in Input) warmUpMinutes() int   { return min(max(in.Minutes/10, leastWarmUpMinutes), 10) }
func (in Input) coolDownMinutes() int { return min(in.Minutes/15, 5) }
func (in Input) workSeconds() int {
	return (in.Minutes - in.warmUpMinutes() - in.coolDownMinutes()) * 60
}

func write(in Input, options Options) Programme {
	p := Programme{Input: in, options: options, chooser: chooser{in, options.Preferences}}
	coach := cardioCoach{chooser: p.chooser, ability: abilityOf(in, options.CardioMinutes), seconds: in.workSeconds()}
	for day, focus := range splitFor(in, options.FirstDay) {
		t := template{day: day, focus: focus, cardio: -1}
		switch {
		case focus == "":
			continue
		case focus == Mobility, focus.isCardio() && coach.steadyExercise() == nil:
			t.focus, t.usual = Mobility, p.stretches()
			t.light = t.usual
		case focus.isCardio():
			t.cardio, coach.foci = len(coach.foci), append(coach.foci, focus)
		}
		p.week = append(p.week, t)
	}
	p.stages = coach.stages()
	p.writeLifting(coach)
	p.Workouts = p.Follow(Course{IsBeingPlaced: true})
	return p
}

func (p *Programme) writeLifting(coach cardioCoach) {
	var templates []*template
	var days []liftingDay
	repeats := map[Focus]int{}
	for i, t := range p.week {
		if orders := movementOrders[t.focus]; orders != nil {
			templates = append(templates, &p.week[i])
			days = append(days, liftingDay{order: orders[repeats[t.focus]%len(orders)], secondsLeft: p.workSeconds()})
			repeats[t.focus]++
		}
	}
	p.addFinishers(days, coach)
	week := planLifting(p.chooser, days)
	p.doser = week.doser
	for i, t := range templates {
		t.usual = week.steps(week.days[i])
	}
	week.lighten()
	for i, t := range templates {
		t.light = week.steps(week.days[i])
	}
}

// addFinishers ends workouts with a little cardio in a week that has no day for it, where the goal or a ticked machine
// calls for some.
func (p *Programme) addFinishers(days []liftingDay, coach cardioCoach) {
	const leastMinutes, mostFinisherMinutes = 30, 10
	e := coach.steadyExercise()
	isForMachine := p.Goal.IsRunning() && p.chooser.allows(Find(steadyMachine))
	if isForMachine { // The runs leave it unused.
		e = Find(steadyMachine)
	}
	if len(coach.foci) > 0 && !isForMachine || len(days) == 0 || e == nil || p.Minutes < leastMinutes {
		return
	}
	minutes := min(p.Minutes/6, mostFinisherMinutes)
	if p.Goal == Strength || p.Goal == Muscle {
		if e.Equipment != CardioMachine {
			return
		}
		days = days[len(days)-1:]
	}
	if p.Goal == Endurance {
		minutes = max(minutes, min(p.Minutes/4, coach.ability))
	}
	for i := range days {
		days[i].finisher = Step{Exercise: e.ID, Sets: 1, Seconds: minutes * 60}
		days[i].secondsLeft -= minutes * 60
	}
}

// stretches are three rounds of each, or as many as there is time for.
func (p *Programme) stretches() []Step {
	var steps []Step
	for rounds := 3; rounds > 0; rounds-- {
		steps = nil
		seconds := 0
		for _, e := range p.chooser.choices(stretch) {
			step := Step{Exercise: e.ID, Sets: rounds, Seconds: 30, EachSide: e.EachSide, RestSeconds: 10}
			steps, seconds = append(steps, step), seconds+step.duration()
		}
		if seconds <= p.workSeconds() {
			break
		}
	}
	return steps
}

// workout writes one at a stage of cardio, with its lifts at the bottom of their ranges.
func (p Programme) workout(index, stage int) Workout {
	week, t := index/len(p.week), p.week[index%len(p.week)]
	w := Workout{
		Week: week + 1, Day: t.day, Focus: t.focus, Steps: slices.Clone(t.usual), FollowsLog: true, Unit: p.chooser.Unit,
		WarmUpMinutes: p.warmUpMinutes(), CoolDownMinutes: p.coolDownMinutes(),
	}
	isLight := p.isLight(week, stage)
	switch {
	case t.cardio >= 0:
		step := p.stages[stage][t.cardio]
		if isLight {
			step = step.eased()
		}
		w.Steps, w.Focus, w.IsLight = []Step{step}, p.focusOf(t, step), isLight
	case isLight && !slices.Equal(t.light, t.usual):
		w.Steps, w.IsLight = slices.Clone(t.light), true
	}
	return w
}

// isLight lets a runner finish on a full week, and get to running without a break before their first lighter one.
func (p Programme) isLight(week, stage int) bool {
	if p.Goal.IsRunning() && len(p.stages) > 0 && (week == p.Weeks-1 || p.stages[stage][0].Exercise == runWalk) {
		return false
	}
	return isLightWeek(week, p.Level)
}

// focusOf names a cardio workout for what it is at this stage.
func (p Programme) focusOf(t template, step Step) Focus {
	switch {
	case step.Exercise == runWalk:
		return RunWalk
	case Find(step.Exercise).Movement == interval:
		return Intervals
	case step.Exercise != easyRun || !p.Goal.IsRunning():
		return Cardio
	case t.focus == LongRun:
		return LongRun
	}
	return EasyRun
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
