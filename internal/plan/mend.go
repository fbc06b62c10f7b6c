package plan

import (
	"slices"
	"sort"

	"dayloom/internal/placement"
	"dayloom/internal/span"
)

// mostEvicted is how many sessions of other goals may make way for work that has no room.
const mostEvicted = 2

// mend finds room for the work that is missing and for the displaced sessions, and disturbs the rest as little as it
// can. Each step is taken only if those before it left something over.
func (l *layout) mend(displaced []Session) {
	l.isMending = true
	defer func() { l.isMending = false }()
	l.makeUp(func(s Session) bool { return s.Kind == placement.Study && s.Status == Skipped })
	if len(displaced) == 0 {
		l.absorbScraps()
	}
	l.place(displaced, byRun)
	l.spared = span.Span{}
	for _, step := range []func(){func() { l.place(nil, byRunAnywhere) }, l.evict, l.stretchAll} {
		if l.missingMinutes() > 0 {
			step()
		}
	}
	l.describe()
}

// absorbScraps makes one session longer rather than leave a block below the shortest length in the middle of a goal.
func (l *layout) absorbScraps() {
	room := l.newStretcher()
	for _, a := range l.ledger() {
		shortest, _ := a.goal.Lengths(l.pacing)
		for _, r := range a.runs {
			missing := r.missing()
			if missing <= 0 || len(r.sessions) == 0 {
				continue
			}
			if last := r.sessions[len(r.sessions)-1]; last.Minutes() < shortest {
				room.stretch(last, min(missing, room.workAfter(last)))
				continue
			}
			canTakeAll := func(s *Session) bool { return room.workAfter(s) >= missing }
			if i := slices.IndexFunc(r.sessions, canTakeAll); i >= 0 && missing < shortest*60 {
				room.stretch(r.sessions[i], missing)
			}
		}
	}
}

// stretchAll uses the minutes after sessions that are too few for a block of their own.
func (l *layout) stretchAll() {
	room := l.newStretcher()
	for _, a := range l.ledger() {
		for _, r := range a.runs {
			missing := r.missing()
			for i := 0; i < len(r.sessions) && missing > 0; i++ {
				gained := min(missing, room.workAfter(r.sessions[i]))
				room.stretch(r.sessions[i], gained)
				missing -= gained
			}
		}
	}
}

// evict gives a goal that is short the time of a few sessions that could as well come after its last day.
func (l *layout) evict() {
	short := l.goals[l.Unplaced()[0].Goal]
	lastDay := short.LastStudyDay(l.schedule.Last)
	candidates := slices.DeleteFunc(slices.Clone(l.Sessions), func(s Session) bool {
		date := l.DateOf(s.StartsAt)
		if !s.isStudy() || !s.isLoose(l.Now) || date < short.StartsOn || date > lastDay {
			return true
		}
		return l.goals[s.Item].Daily > 0 || l.goals[s.Item].LastStudyDay(l.schedule.Last) <= lastDay
	})
	slices.Reverse(candidates)
	slices.SortStableFunc(candidates, func(a, b Session) int { return b.Minutes() - a.Minutes() })
	before := l.fork()
	for count := 1; count <= min(mostEvicted, len(candidates)) && l.missingMinutes() > 0; count++ {
		other := before.fork()
		other.take(func(s Session) bool {
			return slices.ContainsFunc(candidates[:count], func(evicted Session) bool { return evicted.ID == s.ID })
		})
		other.place(nil, byRunAnywhere)
		l.adoptIfMoreFits(other)
	}
}

// stretcher lengthens sessions into the free time that follows them.
type stretcher struct {
	*layout
	free []span.Span
	load map[span.Date]int
}

func (l *layout) newStretcher() stretcher {
	l.sort()
	st := stretcher{layout: l, free: freeSpans(l.schedule.Days(l.taken())), load: l.StudyClassMinutes()}
	for _, s := range l.Sessions {
		if !s.IsMadeUp {
			st.load[l.DateOf(s.StartsAt)] += s.Minutes()
		}
	}
	return st
}

// workAfter is the seconds of work that a session could gain within the pacing's rules.
func (st stretcher) workAfter(s *Session) int {
	window := sort.Search(len(st.free), func(i int) bool { return !st.free[i].End.Before(s.EndsAt) })
	if !s.isLoose(st.Now) || s.ID == st.focus || window == len(st.free) || st.free[window].Start.After(s.StartsAt) {
		return 0
	}
	goal := st.goals[s.Item]
	_, longest := goal.Lengths(st.pacing)
	room := min(longest-s.Minutes(), int(st.free[window].End.Sub(s.EndsAt).Minutes()))
	later := sort.Search(len(st.Sessions), func(i int) bool { return st.Sessions[i].StartsAt.After(s.StartsAt) })
	if next := slices.IndexFunc(st.Sessions[later:], func(other Session) bool { return !other.IsMadeUp }); next >= 0 {
		room = min(room, int(st.Sessions[later+next].StartsAt.Sub(s.EndsAt).Minutes())-st.pacing.Break)
	}
	if st.pacing.MaxDaily > 0 {
		room = min(room, st.pacing.MaxDaily-st.load[st.DateOf(s.StartsAt)])
	}
	return goal.WorkIn(max(room, 0), st.pacing)
}

func (st stretcher) stretch(s *Session, seconds int) {
	gained := placement.MinutesFor(seconds)
	s.WorkTo, s.EndsAt = s.WorkTo+seconds, s.EndsAt.Add(minutes(gained))
	st.load[st.DateOf(s.StartsAt)] += gained
}
