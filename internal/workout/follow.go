package workout

import (
	"cmp"
	"slices"

	"dayloom/internal/span"
)

// Course is what has become of a programme so far, and all that its person has logged.
type Course struct {
	First, Today span.Date
	Sessions     map[int]Session  // by the index of the workout
	Stored       map[int]*Workout // likewise, as each was written last
	Log          []Entry          // oldest first

	// IsBeingPlaced says that workouts without a session are about to get one. Otherwise they will be missed.
	IsBeingPlaced bool
}

// Outcome is what became of a session.
type Outcome int

const (
	Ahead  Outcome = iota
	Ticked         // done, with nothing logged
	Logged
	Missed
)

// Session is a workout's place in the calendar.
type Session struct {
	Date    span.Date
	Outcome Outcome
	Entry   *Entry // if it is Logged
}

// Entry is one workout of the log.
type Entry struct {
	Date      span.Date
	Effort    int // from 1 to 10, or 0 if it was not given
	Exercises Performances
}

// Performances are the exercises of one workout, in the order in which they were done.
type Performances []Performance

// Performance is what was done of one exercise.
type Performance struct {
	Exercise string `json:"exercise"`
	Sets     []Set  `json:"sets"`
	Target   Target `json:"target,omitzero"`
}

// Target is what the workout asked for. It is zero for an exercise that was not planned.
type Target struct {
	Sets   int `json:"sets"`
	Amount int `json:"amount"` // repetitions, or seconds
}

func (s Step) Target() Target { return Target{s.Sets, s.Reps + s.Seconds} }

// Set is one that was done.
type Set struct {
	Reps    int    `json:"reps,omitempty"`
	Seconds int    `json:"seconds,omitempty"`
	Weight  Weight `json:"grams,omitempty"`
	Metres  int    `json:"metres,omitempty"`
}

const (
	// TooHard is the effort, out of 10, from which a week of cardio is repeated.
	TooHard = 9

	// workoutsForAVariant is how many unlogged workouts are taken to bring a person to a harder variant.
	workoutsForAVariant = 16
	mostAssumedVariants = 2
)

// Follow writes every workout of the programme for the course that it has taken. Lifts take their dose from the log alone.
// Cardio counts on the weeks ahead being done, so that a runner sees where the programme leads.
func (p Programme) Follow(course Course) []Workout {
	f := follower{Programme: p, Course: course, history: historyOf(course), unlogged: map[*Exercise]int{}, due: map[*Exercise]span.Date{}}
	workouts := make([]Workout, 0, p.Weeks*len(p.week))
	var progress cardioProgress
	for week := range p.Weeks {
		for range p.week {
			workouts = append(workouts, f.write(len(workouts), progress))
		}
		progress = progress.after(f.verdict(week), p.isLight(week, progress.stage))
	}
	return workouts
}

type follower struct {
	Programme
	Course
	history history

	// These are kept by the easiest variant of each exercise, as the workouts go by.
	unlogged map[*Exercise]int       // how often it has come up since it was last logged
	due      map[*Exercise]span.Date // when it first did
}

// session stands in for one that has no place.
func (f follower) session(index int) Session {
	if s, isPlaced := f.Sessions[index]; isPlaced {
		return s
	}
	weekStart := f.First.AddDays(index / len(f.week) * 7)
	s := Session{Date: weekStart.AddDays(f.week[index%len(f.week)].day), Outcome: Missed}
	if f.IsBeingPlaced && weekStart.AddDays(6) >= f.Today {
		s.Outcome = Ahead
	}
	return s
}

func (f follower) write(index int, progress cardioProgress) Workout {
	session := f.session(index)
	w := f.workout(index, progress.stage)
	stored := f.Stored[index]
	if stored != nil && !stored.FollowsLog {
		w = f.kept(*stored)
	} else if f.week[index%len(f.week)].cardio >= 0 {
		w.Steps[0].Reason = progress.reason
	}
	if stored != nil {
		w.Swaps = stored.Swaps
	}
	for i, step := range w.Steps {
		w.Steps[i] = f.step(w, step, session)
	}
	if w.FollowsLog {
		return w.Within(f.Minutes)
	}
	return w
}

// kept is a workout from before the log, less what the person has since swapped for good or banned.
func (f follower) kept(stored Workout) Workout {
	w := stored
	w.Steps = nil
	for _, step := range stored.Steps {
		e := Find(step.Exercise)
		to := f.chooser.swapFor(e)
		if to == nil && slices.Contains(f.chooser.Bans, e.ID) {
			others := slices.DeleteFunc(f.chooser.choices(e.Movement), func(e *Exercise) bool { return stored.Has(e.ID) })
			if len(others) == 0 {
				continue
			}
			to = others[0]
		}
		if to != nil && !stored.Has(to.ID) {
			step = f.exchanged(step, to)
			step.InsteadOf = ""
		}
		w.Steps = append(w.Steps, step)
	}
	return w
}

func (f follower) step(w Workout, step Step, session Session) Step {
	swap := catalogueByID[w.Swaps[step.Planned()]]
	isSwapped := swap != nil && f.chooser.allows(swap) && (swap.ID == step.Exercise || !w.Has(swap.ID))
	if isSwapped {
		step = f.exchanged(step, swap)
	}
	e := Find(step.Exercise)
	if !e.IsLift() {
		return step
	}
	if !w.FollowsLog && step.Range == (Range{}) {
		if len(f.history.of[e]) == 0 {
			return step
		}
		step = f.doser.dose(e, min(step.Sets, f.doser.mostSets(e)))
	}
	family := e.easiest()
	mayVary := !isSwapped && w.FollowsLog
	if mayVary {
		step = f.exchanged(step, f.currentVariant(e))
	}
	last := f.history.last(Find(step.Exercise))
	if session.Date >= last && (session.Outcome == Ahead || session.Outcome == Ticked) {
		f.due[family] = cmp.Or(f.due[family], session.Date)
		defer func() { f.unlogged[family]++ }()
	}
	step = f.next(step, f.history.daysOff(last, cmp.Or(f.due[family], session.Date), session.Date), mayVary)
	if mayVary {
		step = f.assumed(step, min(f.unlogged[family]/workoutsForAVariant, mostAssumedVariants))
	}
	return step
}

// currentVariant is the one of e's variants that was logged last, or the one that it was swapped for.
func (f follower) currentVariant(e *Exercise) *Exercise {
	current, latest := e, -1
	for variant := e.easiest(); variant != nil; variant = variant.harder {
		done := f.history.of[variant]
		wanted := cmp.Or(f.chooser.swapFor(variant), variant)
		if len(done) > 0 && done[len(done)-1].order > latest && wanted.IsVariantOf(e) && f.chooser.allows(wanted) {
			current, latest = wanted, done[len(done)-1].order
		}
	}
	return current
}

// assumed moves on so many variants, for workouts that are far ahead and for people who tick without logging.
func (f follower) assumed(step Step, variants int) Step {
	for range variants {
		if harder := f.chooser.harder(Find(step.Exercise)); harder != nil {
			step = f.exchanged(step, harder)
			step.Reason = Expected
		}
	}
	return step
}

// exchanged is step with another exercise, and the dose that suits that.
func (p Programme) exchanged(step Step, e *Exercise) Step {
	if e.ID == step.Exercise {
		return step
	}
	other := Step{Exercise: e.ID, Sets: step.Sets, Seconds: step.Seconds, RestSeconds: step.RestSeconds, EachSide: e.EachSide, Reason: step.Reason}
	if e.ID == deadlift {
		other.Sets = min(other.Sets, mostDeadliftSets)
	}
	if e.IsLift() {
		other = p.doser.dose(e, other.Sets)
	}
	if e.ID != step.Planned() {
		other.InsteadOf = step.Planned()
	}
	return other
}

// PassesDeadliftLimit reports whether swapping an exercise in has given a week's workouts too many sets of the deadlift.
func PassesDeadliftLimit(swappedIn string, week []Workout) bool {
	sets := 0
	for _, w := range week {
		step, _ := w.Step(deadlift)
		sets += step.Sets
	}
	return swappedIn == deadlift && sets > mostWeeklyDeadliftSets
}

// verdict is why a week's cardio must be done again, or "" if it need not.
func (f follower) verdict(week int) Reason {
	planned, missed := 0, 0
	for i, t := range f.week {
		if t.cardio < 0 {
			continue
		}
		planned++
		switch s := f.session(week*len(f.week) + i); {
		case s.Outcome == Missed:
			missed++
		case s.Outcome == Logged && s.Entry.wasTooHard():
			return RepeatHard
		}
	}
	if 3*missed > planned {
		return RepeatMissed
	}
	return ""
}

// wasTooHard also holds for a run that was broken off before three quarters of its time.
func (e *Entry) wasTooHard() bool {
	return e.Effort >= TooHard || slices.ContainsFunc(e.Exercises, func(p Performance) bool {
		seconds := 0
		for _, set := range p.Sets {
			seconds += set.Seconds
		}
		return Find(p.Exercise).IsCardio() && seconds > 0 && 4*seconds < 3*p.Target.Sets*p.Target.Amount
	})
}

// cardioProgress is where a week's cardio stands.
type cardioProgress struct {
	stage    int
	reason   Reason
	weeksOff int
}

// after gives the following week's. A lighter week is a pause: the stage that it eased is still to be done.
func (c cardioProgress) after(verdict Reason, wasLight bool) cardioProgress {
	next := cardioProgress{stage: c.stage, reason: verdict}
	if verdict == RepeatMissed {
		next.weeksOff = c.weeksOff + 1
	}
	switch {
	case next.weeksOff > 0 && next.weeksOff%2 == 0 && c.stage > 0:
		next.stage, next.reason = c.stage-1, StepBack
	case verdict == "" && !wasLight:
		next.stage++
	}
	return next
}

// SteadyMinutes is the longest unbroken effort among them that says what the person can do towards a goal.
func (all Performances) SteadyMinutes(goal Goal) (longest int) {
	for _, p := range all {
		if p.Exercise == easyRun || Find(p.Exercise).IsSteady() && Find(p.Exercise).Equipment != "" && !goal.IsRunning() {
			for _, set := range p.Sets {
				longest = max(longest, min(set.Seconds/60, MaxCardioMinutes))
			}
		}
	}
	return longest
}
