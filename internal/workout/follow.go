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
	Entry   *Entry   // if it is Logged
	Asked   *Workout // as it was written, perhaps by an earlier programme of the plan
}

const (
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
	hasBegun := false
	for week := range p.Weeks {
		for range p.week {
			workouts = append(workouts, f.write(len(workouts), progress))
		}
		// Weeks before the first that has the programme's cardio were never missed: it simply begins later.
		switch {
		case f.hasCardioIn(week):
			hasBegun = true
			progress = progress.after(f.verdict(week), p.isCardioLight(week, progress.stage))
		case hasBegun:
			progress = progress.after(RepeatMissed, false)
		}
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

// hasCardioIn is false for a week whose cardio found no place, and for one in which the plan had another programme.
func (f follower) hasCardioIn(week int) bool {
	for i, t := range f.week {
		s := f.session(week*len(f.week) + i)
		if s.Outcome == Ahead && t.cardio >= 0 {
			return true
		}
		if s.Asked != nil && s.Asked.CardioStart != nil && *s.Asked.CardioStart == f.start {
			return true
		}
	}
	return false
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
	other := Step{
		Exercise: e.ID, EachSide: e.EachSide,
		Sets: step.Sets, Seconds: step.Seconds, RestSeconds: step.RestSeconds, Reason: step.Reason,
	}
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
