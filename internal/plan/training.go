package plan

import (
	"encoding/json"

	"dayloom/internal/i18n"
	"dayloom/internal/placement"
	"dayloom/internal/workout"
)

func (in Input) trainingWithDefaults() *workout.Input {
	if in.Training == nil {
		return nil
	}
	first, last := in.dates()
	return new(in.Training.WithDefaults(min(max((last.Sub(first)+1)/7, 1), workout.MaxWeeks)))
}

// writeProgramme writes the one that anybody would get for this input. A layout makes it the owner's own.
func (sp *spec) writeProgramme(in workout.Input) (err error) {
	sp.programme, err = workout.New(in, workout.Options{FirstDay: sp.schedule.First.Weekday()})
	sp.workouts = placement.WorkoutsOf(in, sp.programme.Workouts, sp.schedule.First)
	return err
}

// trainingMinutes is the length of the workouts, or while the input is too wrong to write them, the most that it could be.
func (sp spec) trainingMinutes(in workout.Input) (total int) {
	if sp.workouts == nil {
		return in.Weeks * in.DaysPerWeek * in.Minutes
	}
	for _, w := range sp.workouts {
		total += w.Minutes
	}
	return total
}

// matchWorkouts lets each training session that stays stand for a workout of the same week in a new programme.
func (l *layout) matchWorkouts() {
	l.take(func(s Session) bool {
		isClassToCome := s.Class != nil && s.Status == Planned && s.EndsAt.After(l.Now)
		return isClassToCome || s.Kind == placement.Training && s.mayMove(l.Now)
	})
	l.training.written = nil
	next := 0
	for i := range l.Sessions {
		s := &l.Sessions[i]
		if s.Kind != placement.Training {
			continue
		}
		day := l.DateOf(s.StartsAt)
		for next < len(l.workouts) && l.workouts[next].Last < day {
			next++
		}
		if s.Item = removed; !s.IsMadeUp && next < len(l.workouts) && l.workouts[next].First <= day {
			s.Item = next
			next++
		}
	}
}

// UnplacedWorkouts counts those of the programme that have no session. Weeks that are over are left out: nothing can be
// done about them, and a programme that was added to an older plan never had them.
func (p *Plan) UnplacedWorkouts() int {
	t := p.Input.Training
	if t == nil {
		return 0
	}
	first, _ := p.Period()
	weeksOver := max(p.Today().Sub(first)/7, 0)
	missing := (t.Weeks - weeksOver) * t.DaysPerWeek
	for i := range p.Sessions {
		if s := &p.Sessions[i]; s.Kind == placement.Training && s.counts() && s.Item >= weeksOver*t.DaysPerWeek {
			missing--
		}
	}
	return max(missing, 0)
}

// Exercises is the workout of a training session. It is nil for any other, and for a class that stands in for one.
func (s Session) Exercises() *workout.Workout {
	if s.Class != nil {
		return nil
	}
	return s.written()
}

// Replaced is the workout that a class stands in for, or nil.
func (s Session) Replaced() *workout.Workout {
	if s.Class == nil {
		return nil
	}
	return s.written()
}

func (s Session) written() (w *workout.Workout) {
	if s.Workout != nil {
		_ = json.Unmarshal(s.Workout, &w) // It was written from this very type.
	}
	return w
}

// TrainingWarnings say where the programme gives less than was asked for, going by the plan's input alone.
func (p *Plan) TrainingWarnings(l *i18n.Locale) []string {
	if p.Input.Training == nil {
		return nil
	}
	programme, err := workout.New(*p.Input.Training, workout.Options{FirstDay: p.Schedule().First.Weekday()})
	if err != nil {
		return nil
	}
	return programme.Warnings(l)
}
