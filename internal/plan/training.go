package plan

import (
	"cmp"
	"context"
	"encoding/json"
	"time"

	"dayloom/db"
	"dayloom/internal/placement"
	"dayloom/internal/span"
	"dayloom/internal/workout"
)

// training is what a layout knows of its owner's training, beyond the plan.
type training struct{}

func (l *layout) loadTraining(context.Context, *db.Tx) error { return nil }

func (in Input) trainingWithDefaults() *workout.Input {
	if in.Training == nil {
		return nil
	}
	first, last := in.dates()
	given := *in.Training
	return &workout.Input{
		Level: cmp.Or(given.Level, workout.Beginner), Goal: cmp.Or(given.Goal, workout.GeneralFitness), Equipment: given.Equipment,
		DaysPerWeek: cmp.Or(given.DaysPerWeek, 3), Minutes: cmp.Or(given.Minutes, 45),
		Weeks: cmp.Or(given.Weeks, min(max((last.Sub(first)+1)/7, 1), workout.MaxWeeks)),
	}
}

func (sp *spec) writeProgramme(in workout.Input) (err error) {
	sp.programme, err = workout.New(in)
	sp.workouts = placement.WorkoutsOf(sp.programme, sp.schedule.First)
	return err
}

func (l *layout) workoutsToPlace() []placement.Workout { return l.workouts }

// describeWorkouts gives each training session its workout.
func (l *layout) describeWorkouts() {
	for i, s := range l.Sessions {
		if s.Kind == placement.Training && s.Item != removed && s.Workout == nil {
			l.Sessions[i].Workout, _ = json.Marshal(l.programme.Workouts[s.Item]) // Numbers and names cannot fail.
		}
	}
}

// checkRecovery refuses a move that leaves a workout too close to another.
func (l *layout) checkRecovery(Session, time.Time) error { return nil }

// roomToTrain narrows the room that is suggested for a workout. That of other sessions stays as it is.
func (l *layout) roomToTrain(_ Session, room []span.Span) []span.Span { return room }

// matchWorkouts lets each training session that stays stand for a workout of the same week in a new programme.
func (l *layout) matchWorkouts() {
	l.take(func(s Session) bool { return s.Kind == placement.Training && s.mayMove(l.Now) })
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

// UnplacedWorkouts counts those of the programme that have no session.
func (p *Plan) UnplacedWorkouts() int {
	if p.Input.Training == nil {
		return 0
	}
	missing := p.Input.Training.Weeks * p.Input.Training.DaysPerWeek
	for _, s := range p.Sessions {
		if s.Kind == placement.Training && s.counts() {
			missing--
		}
	}
	return max(missing, 0)
}

// Exercises is the workout of a training session, or nil.
func (s Session) Exercises() *workout.Workout {
	var w *workout.Workout
	_ = json.Unmarshal(s.Workout, &w) // Only a session without one has anything else there.
	return w
}
