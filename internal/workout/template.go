package workout

import "slices"

// template is one of the week's workouts: its cardio, then its lifts or stretches, then its finisher. It may lack any of them.
type template struct {
	day             int
	focus           Focus
	cardio          int    // its place in a cardioStage, or -1
	turns           []turn // The weeks take these in turn. There are several only if one week cannot use all the equipment.
	finisher        Step   // easy cardio at the end, if it has Sets
	coolDownMinutes int
	secondsLeft     int // between the warm-up and the cool-down
}

// turn is a workout's lifts or stretches, in a usual week and in a lighter one.
type turn struct{ usual, light []Step }

// templates are those of the week whose focus is of a kind.
func (p *Programme) templates(isOfKind func(Focus) bool) (found []*template) {
	for i, t := range p.week {
		if isOfKind(t.focus) {
			found = append(found, &p.week[i])
		}
	}
	return found
}

// runToShare is the one that makes room for a runner's equipment in a week that has no day for lifting. It is nil in any
// other week.
func (p *Programme) runToShare() *template {
	runs := p.templates(func(f Focus) bool { return f == EasyRun || f == LongRun })
	if len(runs) == 0 || len(p.templates(Focus.isLifting)) > 0 {
		return nil
	}
	return runs[0]
}

func (p *Programme) writeLifting() {
	templates := p.templates(Focus.isLifting)
	var days []liftingDay
	repeats := map[Focus]int{}
	for _, t := range templates {
		orders := movementOrders[t.focus]
		days = append(days, liftingDay{order: orders[repeats[t.focus]%len(orders)], minutes: p.Minutes, secondsLeft: t.secondsLeft})
		repeats[t.focus]++
	}
	if run := p.runToShare(); run != nil {
		if seconds := p.liftingSecondsAfter(run); seconds > 0 {
			templates = []*template{run}
			days = []liftingDay{{order: movementOrders[FullBody][0], minutes: seconds / 60, secondsLeft: seconds}}
		}
	}
	weeks := planLifting(p.chooser, days)
	p.doser = weeks[0].doser
	for _, week := range weeks {
		usual := week.steps()
		week.lighten()
		for i, light := range week.steps() {
			templates[i].turns = append(templates[i].turns, turn{usual[i], light})
		}
	}
	for i, t := range templates {
		t.secondsLeft -= days[i].secondsLeft
	}
}

// liftingSecondsAfter is the time that a run gives up to lifting. That is what it can spare, but at least a few minutes
// for the essentials and one for each kind of equipment, as far as the run keeps about half of the workout.
func (p *Programme) liftingSecondsAfter(run *template) int {
	const (
		leastWorkoutMinutes = 20
		essentialMinutes    = 6
		barbellMinutes      = 8 // for one set each of its three lifts and a pull
		mostMinutes         = 20
		easyRunMinutes      = 25
	)
	kinds := len(p.liftingEquipment())
	if kinds == 0 || p.Minutes < leastWorkoutMinutes {
		return 0
	}
	minutes := run.secondsLeft / 60
	spare := minutes - easyRunMinutes
	if run.focus == LongRun {
		spare = minutes - p.RaceMinutes()
	}
	least := essentialMinutes + kinds
	if slices.Contains(p.Equipment, Barbell) {
		least++
	}
	least = min(least, max(minutes/2, barbellMinutes))
	return max(min(spare, mostMinutes), least) * 60
}

// addFinishers ends workouts with a little cardio where the goal calls for some and the week has no day for it, or where a
// ticked machine would stand unused.
func (p *Programme) addFinishers(coach cardioCoach) {
	const leastMinutes, mostFinisherMinutes = 30, 10
	e := coach.steadyExercise()
	if len(p.templates(Focus.isCardio)) > 0 {
		machine := Find(steadyMachine)
		if !p.Goal.IsRunning() || e == machine || !p.chooser.allows(machine) {
			return
		}
		e = machine
	}
	if e == nil {
		return
	}
	if run := p.runToShare(); run != nil {
		run.coolDownWith(e)
		return
	}
	templates := p.templates(Focus.isLifting)
	if p.Goal == Strength || p.Goal == Muscle || p.Minutes < leastMinutes {
		if e.Equipment != CardioMachine || len(templates) == 0 {
			return
		}
		templates = templates[len(templates)-1:]
	}
	minutes := min(p.Minutes/6, mostFinisherMinutes)
	if p.Goal == Endurance {
		minutes = max(minutes, min(p.Minutes/4, coach.ability))
	}
	for _, t := range templates {
		if p.Minutes < leastMinutes {
			t.coolDownWith(e)
			continue
		}
		t.finisher = Step{Exercise: e.ID, Sets: 1, Seconds: minutes * 60}
		t.secondsLeft -= minutes * 60
	}
}

// coolDownWith puts a finisher in the place of the cool-down, so that it takes only a minute from the rest of the workout.
func (t *template) coolDownWith(e *Exercise) {
	t.finisher = Step{Exercise: e.ID, Sets: 1, Seconds: (t.coolDownMinutes + 1) * 60}
	t.coolDownMinutes = 0
	t.secondsLeft -= 60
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
