package training

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/account"
	"dayloom/internal/fault"
	"dayloom/internal/plan"
	"dayloom/internal/workout"
)

// Occasion is one exercise in one logged workout.
type Occasion struct {
	Log  *Log
	Sets []workout.Set
}

// History is every time that a person has done one exercise.
type History struct {
	Exercise  *workout.Exercise
	Occasions []Occasion // the newest first
}

// historiesOf regroups logs by exercise. The logs must come newest first, and the histories then do too.
func historiesOf(logs []Log) []History {
	var histories []History
	index := map[string]int{}
	for i := range logs {
		for _, p := range logs[i].Exercises {
			at, isKnown := index[p.Exercise]
			if !isKnown {
				at = len(histories)
				index[p.Exercise] = at
				histories = append(histories, History{Exercise: workout.Find(p.Exercise)})
			}
			histories[at].Occasions = append(histories[at].Occasions, Occasion{&logs[i], p.Sets})
		}
	}
	return histories
}

// Record is the best that was done by one measure, and when that was first reached.
type Record struct {
	Measure workout.Measure
	Value   int
	Log     *Log
}

// Records has one for each measure that suits the exercise and has something to go by.
func (h History) Records() []Record {
	var records []Record
	for _, measure := range h.Exercise.Measures() {
		best := Record{Measure: measure}
		for _, occasion := range slices.Backward(h.Occasions) {
			if value := measure.Of(occasion.Sets); measure.Beats(value, best.Value) {
				best.Value, best.Log = value, occasion.Log
			}
		}
		if best.Log != nil {
			records = append(records, best)
		}
	}
	return records
}

// History is empty for an exercise that the person has not logged.
func (s *Service) History(ctx context.Context, userID uuid.UUID, exercise string) (History, error) {
	if !workout.Exists(exercise) {
		return History{}, fault.ErrNotFound
	}
	return db.GetAs(ctx, s.db, userID, func(tx *db.Tx) (History, error) {
		rows, err := tx.TrainingLogListWithExercise(ctx, userID, exercise)
		for _, history := range historiesOf(logsOf(rows)) {
			if history.Exercise.ID == exercise {
				return history, err
			}
		}
		return History{Exercise: workout.Find(exercise)}, err
	})
}

// Histories has each exercise that the person has logged, the latest first.
func (s *Service) Histories(ctx context.Context, userID uuid.UUID) ([]History, error) {
	return db.GetAs(ctx, s.db, userID, func(tx *db.Tx) ([]History, error) {
		logs, err := latest(ctx, tx, userID, MaxWorkouts)
		return historiesOf(logs), err
	})
}

// Summary is a logged workout with what came of it.
type Summary struct {
	Log
	Unit    workout.Unit
	Records map[string][]Record     // that it broke, by exercise
	Next    map[string]workout.Step // the dose that is now planned, if this was the exercise's latest
}

func (s *Service) Summary(ctx context.Context, user account.User, id uuid.UUID) (Summary, error) {
	return db.GetAs(ctx, s.db, user.ID, func(tx *db.Tx) (Summary, error) {
		logged, err := get(ctx, tx, user, OfLog(id))
		if err != nil {
			return Summary{}, err
		}
		overview, err := overviewOf(ctx, tx, user.ID)
		if err != nil {
			return Summary{}, err
		}
		logs, err := latest(ctx, tx, user.ID, MaxWorkouts)
		summary := Summary{Log: logged, Unit: overview.Unit, Records: map[string][]Record{}, Next: map[string]workout.Step{}}
		for _, history := range historiesOf(logs) {
			at := slices.IndexFunc(history.Occasions, func(o Occasion) bool { return o.Log.ID == id })
			if at < 0 {
				continue
			}
			summary.Records[history.Exercise.ID] = history.brokenAt(at)
			if next, isPlanned := overview.NextDose(history.Exercise); isPlanned && at == 0 && history.Exercise.IsLift() {
				summary.Next[history.Exercise.ID] = next
			}
		}
		return summary, err
	})
}

// brokenAt is the records that an occasion broke. The first time sets them, and so breaks none.
func (h History) brokenAt(at int) []Record {
	if at == len(h.Occasions)-1 {
		return nil
	}
	h.Occasions = h.Occasions[at:]
	return slices.DeleteFunc(h.Records(), func(r Record) bool { return r.Log != h.Occasions[0].Log })
}

// Overview is where a person's training stands.
type Overview struct {
	workout.Preferences
	Plan      *plan.Plan // nil without a running plan that trains
	Programme workout.Programme
}

func (s *Service) Overview(ctx context.Context, userID uuid.UUID) (Overview, error) {
	return db.GetAs(ctx, s.db, userID, func(tx *db.Tx) (Overview, error) { return overviewOf(ctx, tx, userID) })
}

func overviewOf(ctx context.Context, tx *db.Tx, userID uuid.UUID) (o Overview, err error) {
	o.Preferences, err = plan.TrainingPreferences(ctx, tx, userID)
	if err != nil {
		return o, err
	}
	o.Plan, o.Programme, err = plan.RunningProgramme(ctx, tx, userID)
	return o, err
}

// Upcoming are the workouts still to be done, from today's on.
func (o Overview) Upcoming() []plan.Session {
	if o.Plan == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(o.Plan.Sessions), func(s plan.Session) bool {
		return s.Workout == nil || s.Class != nil || s.Status != plan.Planned || o.Plan.DateOf(s.EndsAt) < o.Plan.Today()
	})
}

// NextDose is the first one planned of an exercise, or of the variant that has taken its place.
func (o Overview) NextDose(e *workout.Exercise) (workout.Step, bool) {
	const lookAhead = 14 // workouts, which is two weeks or more
	upcoming := o.Upcoming()
	for _, s := range upcoming[:min(len(upcoming), lookAhead)] {
		for _, step := range s.Exercises().Steps {
			if e.IsVariantOf(workout.Find(step.Exercise)) {
				return step, true
			}
		}
	}
	return workout.Step{}, false
}
