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
	start   CardioStart
	stages  []cardioStage
}

// Options are what a programme depends on besides its input.
type Options struct {
	FirstDay      time.Weekday // on which each of its weeks begins
	Preferences   Preferences
	CardioMinutes int // the longest steady effort that was logged shortly before it began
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
	coach := cardioCoach{chooser: p.chooser, ability: abilityOf(in, options.CardioMinutes)}
	for day, focus := range splitFor(in, options.FirstDay) {
		t := template{day: day, focus: focus, cardio: -1, coolDownMinutes: in.coolDownMinutes(), secondsLeft: in.workSeconds()}
		switch {
		case focus == "":
			continue
		case focus == Mobility, focus.isCardio() && coach.steadyExercise() == nil:
			stretches := p.stretches()
			t.focus, t.turns = Mobility, []turn{{stretches, stretches}}
		}
		p.week = append(p.week, t)
	}
	p.addFinishers(coach)
	p.writeLifting()
	for i, t := range p.templates(Focus.isCardio) {
		t.cardio = i
		coach.days = append(coach.days, cardioDay{t.focus, t.secondsLeft / 60 * 60})
	}
	p.start = CardioStart{Minutes: coach.ability, IsRunning: in.Goal.IsRunning()}
	p.stages = coach.stages()
	p.Workouts = p.Follow(Course{IsBeingPlaced: true})
	return p
}

// workout writes one at a stage of cardio, with its lifts at the bottom of their ranges.
func (p Programme) workout(index, stage int) Workout {
	week, t := index/len(p.week), p.week[index%len(p.week)]
	w := Workout{
		Week: week + 1, Day: t.day, Focus: t.focus, FollowsLog: true, Unit: p.chooser.Unit,
		WarmUpMinutes: p.warmUpMinutes(), CoolDownMinutes: t.coolDownMinutes,
	}
	if t.cardio >= 0 {
		step := p.stages[stage][t.cardio]
		if p.isCardioLight(week, stage) {
			step, w.IsLight = step.eased(), true
		}
		w.Steps, w.Focus = []Step{step}, p.focusOf(t, step)
		w.CardioStart = new(p.start)
	}
	if len(t.turns) > 0 {
		turn := t.turns[week%len(t.turns)]
		steps := turn.usual
		if p.isLight(week, stage) && !slices.Equal(turn.light, turn.usual) {
			steps, w.IsLight = turn.light, true
		}
		w.Steps = append(w.Steps, steps...)
	}
	if t.finisher.Sets > 0 {
		w.Steps = append(w.Steps, t.finisher)
	}
	return w
}

// isLight lets a runner finish on a full week. One who starts by running and walking in turns gets to half an hour of
// running before their first lighter week.
func (p Programme) isLight(week, stage int) bool {
	if p.Goal.IsRunning() && len(p.stages) > 0 {
		isBuildingUp := p.stages[max(stage-stagesToHalfAnHour, 0)][0].Exercise == runWalk
		if isBuildingUp || week == p.Weeks-1 {
			return false
		}
	}
	return isLightWeek(week, p.Level)
}

// isCardioLight is false at the first stage, where there is nothing yet to recover from.
func (p Programme) isCardioLight(week, stage int) bool { return stage > 0 && p.isLight(week, stage) }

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
