package training

import (
	"fmt"
	"slices"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/workout"
)

// Limits on an Input.
const (
	MaxSets       = 200
	MaxEffort     = 10
	maxReps       = 1000
	maxKilograms  = 1000
	maxHours      = 24
	maxKilometres = 500
	maxNoteLength = 2000
)

// Input is a workout as a person reports it.
type Input struct {
	Sets   []SetInput `json:"sets"`
	Date   string     `json:"date,omitempty"`   // today, or for one that is logged already, its own
	Effort int        `json:"effort,omitempty"` // from 1 to 10
	Note   string     `json:"note,omitempty"`
}

// SetInput is a working set. Where a timed exercise was planned and has no Seconds, it took the planned time.
type SetInput struct {
	Exercise  string   `json:"exercise"`
	Reps      *int     `json:"reps,omitempty"`
	WeightKg  *float64 `json:"weight_kg,omitempty"`
	Seconds   *int     `json:"seconds,omitempty"`
	DistanceM *int     `json:"distance_m,omitempty"`
}

// fill checks in and writes it into logged.
func (in Input) fill(logged *Log, state State) error {
	var check fault.Check
	if in.Date != "" {
		logged.Date = check.Date("date", in.Date)
		// A day's grace allows for somebody who is travelling east.
		if logged.Date > state.Today+1 {
			check.Fail("date", i18n.T("gym.future_date"))
		}
	}
	logged.Effort = 0
	if in.Effort != 0 {
		logged.Effort = check.Between("effort", in.Effort, 1, MaxEffort)
	}
	logged.Note = check.Paragraphs("note", in.Note, maxNoteLength)
	switch {
	case len(in.Sets) == 0:
		check.Fail("sets", i18n.T("gym.no_sets"))
	case len(in.Sets) > MaxSets:
		check.Fail("sets", i18n.N("gym.too_many_sets", MaxSets))
	default:
		logged.Exercises = in.performances(&check, state)
	}
	return check.Err()
}

// performances gathers the sets by exercise, in the order in which each first comes.
func (in Input) performances(check *fault.Check, state State) (all workout.Performances) {
	for i, set := range in.Sets {
		path := fmt.Sprintf("sets[%d]", i)
		if !workout.Exists(set.Exercise) {
			check.Fail(path+".exercise", i18n.T("gym.unknown_exercise"))
			continue
		}
		at := slices.IndexFunc(all, func(p workout.Performance) bool { return p.Exercise == set.Exercise })
		if at < 0 {
			at = len(all)
			all = append(all, workout.Performance{Exercise: set.Exercise, Target: state.target(set.Exercise)})
		}
		all[at].Sets = append(all[at].Sets, set.check(check, path, all[at].Target))
	}
	return all
}

// target keeps the one that was logged, so that a correction is held against what was asked at the time.
func (state State) target(exercise string) workout.Target {
	if state.Log != nil {
		if p, found := state.Log.Performance(exercise); found {
			return p.Target
		}
	}
	if state.Planned == nil {
		return workout.Target{}
	}
	step, _ := state.Planned.Workout.Step(exercise)
	return step.Target()
}

func (in SetInput) check(check *fault.Check, path string, target workout.Target) (set workout.Set) {
	e := workout.Find(in.Exercise)
	switch {
	case !e.Timed && in.Reps == nil:
		check.Fail(path+".reps", i18n.T("gym.needs_reps"))
	case !e.Timed:
		set.Reps = check.Between(path+".reps", *in.Reps, 0, maxReps)
	default:
		set.Seconds = target.Amount
		if in.Seconds != nil {
			set.Seconds = *in.Seconds
		}
		if set.Seconds < 1 || set.Seconds > maxHours*60*60 {
			check.Fail(path+".seconds", i18n.N("gym.needs_time", maxHours))
		}
	}
	if kg := in.WeightKg; kg != nil {
		if *kg < 0 || *kg > maxKilograms {
			check.Fail(path+".weight_kg", i18n.T("gym.bad_weight"))
		}
		set.Weight = workout.WeightOf(*kg, workout.Kilograms)
	}
	if metres := in.DistanceM; metres != nil && e.IsCardio() {
		if *metres < 0 || *metres > maxKilometres*1000 {
			check.Fail(path+".distance_m", i18n.N("gym.bad_distance", maxKilometres))
		}
		set.Metres = *metres
	}
	return set
}
