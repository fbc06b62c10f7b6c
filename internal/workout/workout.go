package workout

import (
	"maps"
	"slices"
)

// Workout holds no words, so that it can be stored and shown later in any language.
type Workout struct {
	Week            int    `json:"week"` // from 1
	Day             int    `json:"day"`  // the best day for it, from 0 at the start of its week
	Focus           Focus  `json:"focus"`
	IsLight         bool   `json:"light,omitempty"`
	WarmUpMinutes   int    `json:"warm_up_min"`
	Steps           []Step `json:"steps"`
	CoolDownMinutes int    `json:"cool_down_min"`

	// FollowsLog is false in workouts stored before there was a log. They keep their length, and each
	// exercise its dose until it is logged.
	FollowsLog bool `json:"follows_log,omitempty"`
	// IsAhead marks one that later doses count on being done. When it ends unmarked, they are worked out again.
	IsAhead bool  `json:"ahead,omitempty"`
	Unit    Unit  `json:"unit,omitempty"`
	Swaps   Swaps `json:"swaps,omitempty"` // for this workout only, from the programme's exercise

	// CardioStart is set on cardio workouts. Those that were done from another start say nothing of how far the person
	// has got in this programme.
	CardioStart *CardioStart `json:"cardio_start,omitempty"`
}

// CardioStart is where a programme's cardio began.
type CardioStart struct {
	Minutes   int  `json:"minutes"` // for which the person could keep going
	IsRunning bool `json:"running,omitempty"`
}

// Step is one exercise of a workout. It has either Reps or Seconds, which describe the working sets.
type Step struct {
	Exercise    string `json:"exercise"`
	Sets        int    `json:"sets"`
	Reps        int    `json:"reps,omitempty"`
	Seconds     int    `json:"seconds,omitempty"`
	EachSide    bool   `json:"each_side,omitempty"`
	RestSeconds int    `json:"rest_seconds,omitempty"`
	Weight      Weight `json:"grams,omitempty"`        // 0 until the exercise has been logged with one
	LoadPercent int    `json:"load_percent,omitempty"` // of the weight chosen in week 1; only where the log is not followed

	Range       Range  `json:"range,omitzero"`
	RampUpSets  int    `json:"ramp_up_sets,omitempty"`
	RunSeconds  int    `json:"run_seconds,omitempty"` // with WalkSeconds, the turns that fill Seconds
	WalkSeconds int    `json:"walk_seconds,omitempty"`
	Reason      Reason `json:"reason,omitempty"`
	InsteadOf   string `json:"instead_of,omitempty"` // the programme's exercise, where a swap or the log has changed it
}

// Range is the repetitions, or seconds, through which a lift climbs before it gets harder in another way.
type Range struct {
	Low  int `json:"low"`
	High int `json:"high"`
}

const (
	secondsPerRep         = 3
	secondsToSetUp        = 45
	secondsToLoadABarbell = 90
	secondsPerRampUpSet   = 60
)

// Planned is the exercise that the programme has in this place.
func (s Step) Planned() string {
	if s.InsteadOf != "" {
		return s.InsteadOf
	}
	return s.Exercise
}

// duration is in seconds. It allows for the top of the range, so that a block keeps its length as repetitions are added.
// Setting up the exercise serves as the rest after the one before.
func (s Step) duration() int {
	e := Find(s.Exercise)
	work := max(s.Seconds, s.Range.High)
	if s.Reps > 0 {
		work = max(s.Reps, s.Range.High) * secondsPerRep
	}
	if s.EachSide {
		work *= 2
	}
	setUp := secondsToSetUp
	if e.IsCardio() {
		setUp = 0
	} else if e.Equipment == Barbell {
		setUp = secondsToLoadABarbell
	}
	return setUp + s.RampUpSets*secondsPerRampUpSet + s.Sets*work + (s.Sets-1)*s.RestSeconds
}

// RampUp is the light sets that lead up to the working weight. They have no weight until that is known.
func (s Step) RampUp(unit Unit) []Set {
	type rung struct {
		share float64
		reps  int
	}
	rungs := [][]rung{nil, {{0.6, 6}}, {{0.5, 5}, {0.75, 3}}, {{0.4, 5}, {0.6, 3}, {0.8, 2}}}
	equipment := Find(s.Exercise).Equipment
	var sets []Set
	for _, r := range rungs[min(s.RampUpSets, len(rungs)-1)] {
		set := Set{Reps: r.reps}
		if s.Weight > 0 {
			set.Weight = min(max(s.Weight.times(r.share, equipment, unit), emptyBar(equipment, unit)), s.Weight)
		}
		sets = append(sets, set)
	}
	return sets
}

// Minutes is how long the workout takes, rests included.
func (w Workout) Minutes() int {
	seconds := 0
	for _, step := range w.Steps {
		seconds += step.duration()
	}
	return w.WarmUpMinutes + (seconds+59)/60 + w.CoolDownMinutes
}

// Step finds the step that has an exercise.
func (w Workout) Step(exercise string) (Step, bool) {
	i := slices.IndexFunc(w.Steps, func(s Step) bool { return s.Exercise == exercise })
	if i < 0 {
		return Step{}, false
	}
	return w.Steps[i], true
}

func (w Workout) Has(exercise string) bool {
	_, has := w.Step(exercise)
	return has
}

// Swap notes an exercise to take the place of one of the programme's, or with none, takes the note back.
func (w *Workout) Swap(planned, instead string) {
	swaps := Swaps{}
	maps.Copy(swaps, w.Swaps)
	swaps[planned] = instead
	if instead == "" {
		delete(swaps, planned)
	}
	w.Swaps = nil // An empty one would not read back as it was stored.
	if len(swaps) > 0 {
		w.Swaps = swaps
	}
}

// IsDosed reports whether any of its doses depends on the log.
func (w Workout) IsDosed() bool {
	return w.FollowsLog || slices.ContainsFunc(w.Steps, func(s Step) bool { return s.Reason != "" })
}

// Within shortens the workout to so many minutes, if it can. Work goes from the end; the warm-up and the rests stay.
func (w Workout) Within(minutes int) Workout {
	w.Steps = slices.Clone(w.Steps)
	for w.Minutes() > minutes && len(w.Steps) > 0 {
		last, over := &w.Steps[len(w.Steps)-1], (w.Minutes()-minutes)*60
		switch {
		case Find(last.Exercise).IsSteady() && last.Seconds > over:
			last.Seconds -= over
		case last.Sets > usualLeastSets || last.Sets > 1 && len(w.Steps) == 1:
			last.Sets--
		case len(w.Steps) > 1:
			w.Steps = w.Steps[:len(w.Steps)-1]
		default:
			return w
		}
	}
	return w
}

// Demand is what a workout asks of the days around it.
type Demand struct {
	Strains     Muscles // which need a day's rest afterwards
	IsIntervals bool
	IsSteady    bool // It is all one run, ride or walk.
}

func (w Workout) Demand() Demand {
	d := w.Focus.demand()
	d.Strains = 0
	for _, step := range w.Steps {
		d.Strains |= Find(step.Exercise).muscles()
	}
	return d
}

// Allows reports whether next may come on the following day.
func (d Demand) Allows(next Demand) bool {
	runsAfterIntervals := d.IsIntervals && next.IsSteady
	return !d.Strains.Overlaps(next.Strains) && !runsAfterIntervals
}

// IsHard reports whether it needs a settled stomach, as all but stretching and walking do.
func (w Workout) IsHard() bool {
	return slices.ContainsFunc(w.Steps, func(s Step) bool {
		return w.Focus != Mobility && s.Exercise != briskWalk
	})
}
