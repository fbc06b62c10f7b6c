package plan

import (
	"cmp"
	"slices"

	"dayloom/internal/placement"
)

// The ledger keeps the promise that each unit is in exactly one session that is done or planned, or else is reported.
//
// A done session owns its stretch of the goal for good. What the done ones leave falls into runs, and since a session
// names one range of units, each open session belongs to one run. A run's sessions take its units in time order, and
// what they do not reach is missing.

// goalAccount is one goal's part of the ledger.
type goalAccount struct {
	goal        placement.Goal
	runs        []run
	strays      []*Session // open sessions of a goal that has no work left
	hasSessions bool
}

// run is an unbroken stretch of a goal that is not done.
type run struct {
	placement.Work
	sessions []*Session // in the order of the plan's
}

// missing is in seconds, and below zero when the sessions hold too much.
func (r run) missing() int {
	left := r.Seconds()
	for _, s := range r.sessions {
		left -= s.work().Seconds()
	}
	return left
}

func (a goalAccount) missing() (seconds int) {
	for _, r := range a.runs {
		seconds += max(r.missing(), 0)
	}
	return seconds
}

// missingMinutes counts a habit without an amount as short only if it has found no day at all.
func (a goalAccount) missingMinutes() int {
	if a.goal.IsEndless() && !a.hasSessions {
		return a.goal.Daily
	}
	return placement.MinutesFor(a.missing())
}

// left is the seconds of work that are not done.
func (a goalAccount) left() (seconds int) {
	for _, r := range a.runs {
		seconds += r.Seconds()
	}
	return seconds
}

// runOf is the first run that does not lie wholly before a stretch, or else the last.
func (a goalAccount) runOf(w placement.Work) int {
	i, _ := slices.BinarySearchFunc(a.runs, w.From+1, func(r run, after int) int { return r.To - after })
	return min(i, len(a.runs)-1)
}

// ledger points into p.Sessions, so it is good until they are added to, removed or sorted.
func (p *Plan) ledger() []goalAccount {
	accounts, done := make([]goalAccount, len(p.checked.goals)), make([][]placement.Work, len(p.checked.goals))
	for i := range p.Sessions {
		if s := &p.Sessions[i]; s.Status == Done && s.isStudy() {
			done[s.Item] = append(done[s.Item], s.work())
		}
	}
	for i, goal := range p.checked.goals {
		accounts[i] = goalAccount{goal: goal, runs: runsLeft(goal, done[i])}
	}
	for i := range p.Sessions {
		s := &p.Sessions[i]
		if !s.isStudy() {
			continue
		}
		a := &accounts[s.Item]
		a.hasSessions = true
		switch {
		case s.Status == Done || a.goal.IsEndless():
		case len(a.runs) == 0:
			a.strays = append(a.strays, s)
		default:
			r := &a.runs[a.runOf(s.work())]
			r.sessions = append(r.sessions, s)
		}
	}
	return accounts
}

// runsLeft gives a goal in minutes one run at most, as one of its minutes is like any other.
func runsLeft(goal placement.Goal, done []placement.Work) (runs []run) {
	left := goal.Work()
	slices.SortFunc(done, func(a, b placement.Work) int { return a.From - b.From })
	for _, w := range done {
		if !goal.HasUnits() {
			left.From += w.Seconds()
			continue
		}
		if before := (placement.Work{From: left.From, To: min(w.From, left.To)}); !before.IsEmpty() {
			runs = append(runs, run{Work: before})
		}
		left.From = max(left.From, w.To)
	}
	if !left.IsEmpty() {
		runs = append(runs, run{Work: left})
	}
	return runs
}

// trim shortens or removes the sessions that hold more than is left to do.
func (l *layout) trim() {
	l.sort()
	for _, a := range l.ledger() {
		for _, s := range a.strays {
			s.WorkTo = s.WorkFrom
		}
		for _, r := range a.runs {
			if surplus := -r.missing(); surplus > 0 {
				l.trimRun(r, surplus)
			}
		}
	}
	l.take(func(s Session) bool { return s.isStudy() && s.Status != Done && s.work().IsEmpty() })
}

// trimRun cuts from the end, and last from the sessions that the person has placed.
func (l *layout) trimRun(r run, surplus int) {
	reluctance := func(s *Session) int {
		switch {
		case s.ID == l.focus:
			return 2
		case s.isLoose(l.Now):
			return 0
		}
		return 1
	}
	order := slices.Clone(r.sessions)
	slices.Reverse(order)
	slices.SortStableFunc(order, func(a, b *Session) int { return reluctance(a) - reluctance(b) })
	for _, s := range order {
		cut := min(surplus, s.work().Seconds())
		if cut == 0 {
			continue
		}
		s.WorkTo, surplus = s.WorkTo-cut, surplus-cut
		if needed := s.work().Minutes(); 0 < needed && needed < s.Minutes() && !s.StartsAt.Before(l.Now) {
			s.EndsAt = s.StartsAt.Add(minutes(needed))
		}
	}
}

// number gives each open session its stretch.
func (l *layout) number() {
	l.sort()
	for _, a := range l.ledger() {
		a.putEarlierUnitsFirst()
		for _, r := range a.runs {
			slices.SortStableFunc(r.sessions, inStudyOrder)
			from := r.From
			for _, s := range r.sessions {
				s.setWork(placement.Work{From: from, To: from + s.work().Seconds()})
				from = s.WorkTo
			}
		}
	}
}

// inStudyOrder puts last a skipped session whose work has not been planned again yet.
func inStudyOrder(a, b *Session) int {
	return cmp.Or(cmp.Compare(a.Status, b.Status), a.StartsAt.Compare(b.StartsAt))
}

// putEarlierUnitsFirst lets sessions of one size change runs, so that a gap is closed before the student goes on.
func (a goalAccount) putEarlierUnitsFirst() {
	if len(a.runs) < 2 {
		return
	}
	var open []*Session
	places := map[int][]int{} // by size, the runs that have a session of that size, in order
	for i, r := range a.runs {
		for _, s := range r.sessions {
			size := s.work().Seconds()
			open, places[size] = append(open, s), append(places[size], i)
		}
		a.runs[i].sessions = nil
	}
	slices.SortStableFunc(open, inStudyOrder)
	for _, s := range open {
		size := s.work().Seconds()
		r := &a.runs[places[size][0]]
		r.sessions, places[size] = append(r.sessions, s), places[size][1:]
	}
}
