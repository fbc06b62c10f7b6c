package plan

import (
	"cmp"
	"slices"
	"time"

	"dayloom/db"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/placement"
)

const (
	maxMinutesSpent = 24 * 60

	// A timer that has run for longer than this was forgotten, and counts for nothing.
	longestTimer = 8 * time.Hour

	// A session of a goal in minutes that comes this close to its length counts as planned.
	closeEnough = 5
)

// recordResult notes how far the person got, how long it took, and whether it was hard.
func (l *layout) recordResult(check *fault.Check, s *Session, change Change) {
	if s.Status != Planned || change.TimerRuns != nil && !*change.TimerRuns {
		l.stopTimer(s)
	} else if change.TimerRuns != nil && s.TimerStartedAt == nil {
		s.TimerStartedAt = new(l.Now.UTC().Truncate(time.Second))
	}
	if change.MinutesSpent != nil {
		s.MinutesSpent = new(check.Between("minutes_spent", *change.MinutesSpent, 1, maxMinutesSpent))
	}
	if s.Status != Done {
		if change.ReachedUnit != nil {
			check.Fail("reached_unit", i18n.T("plan.only_when_done"))
		}
		if change.WasHard != nil && *change.WasHard {
			check.Fail("was_hard", i18n.T("plan.only_when_done"))
		}
		return
	}
	if change.WasHard != nil {
		s.WasHard = *change.WasHard && s.Goal() != nil
	}
	hasUnits := s.isStudy() && l.goals[s.Item].HasUnits()
	switch {
	case change.ReachedUnit != nil && !hasUnits:
		check.Fail("reached_unit", i18n.T("plan.has_no_units"))
	case change.ReachedUnit != nil:
		l.reach(check, s, *change.ReachedUnit)
	case s.isStudy() && !hasUnits && s.MinutesSpent != nil: // For a goal in minutes, the time spent is the work done.
		spent := *s.MinutesSpent
		if max(spent-s.Minutes(), s.Minutes()-spent) < closeEnough {
			spent = s.Minutes()
		}
		s.WorkTo = s.WorkFrom + spent*60
	}
}

func (l *layout) stopTimer(s *Session) {
	if s.TimerStartedAt == nil {
		return
	}
	ran := l.Now.Sub(*s.TimerStartedAt).Round(time.Minute)
	s.TimerStartedAt = nil
	if 0 < ran && ran <= longestTimer {
		s.MinutesSpent = new(min(*cmp.Or(s.MinutesSpent, new(0))+int(ran.Minutes()), maxMinutesSpent))
	}
}

// reach ends a done session's stretch with this unit. It passes over other done sessions, which keep their own.
func (l *layout) reach(check *fault.Check, s *Session, unit int) {
	goal := l.goals[s.Item]
	own := goal.Portion(s.work())
	if unit == own.Last {
		return
	}
	check.Between("reached_unit", unit, max(own.First, 1), max(goal.Portion(goal.Work()).Last, own.Last))
	if check.Failed("reached_unit") {
		return
	}
	parts := l.notDoneElsewhere(*s, placement.Work{From: s.WorkFrom, To: unit * goal.UnitSeconds})
	if len(parts) > 0 {
		l.Sessions = append(l.Sessions, l.divide(s, parts)...)
	}
}

// notDoneElsewhere is what the goal's other done sessions leave of a stretch, in order.
func (l *layout) notDoneElsewhere(s Session, stretch placement.Work) (parts []placement.Work) {
	var done []placement.Work
	for _, other := range l.Sessions {
		if other.ID != s.ID && other.isStudy() && other.Item == s.Item && other.Status == Done {
			done = append(done, other.work())
		}
	}
	slices.SortFunc(done, func(a, b placement.Work) int { return a.From - b.From })
	for _, w := range append(done, placement.Work{From: stretch.To, To: stretch.To}) {
		if before := (placement.Work{From: stretch.From, To: min(w.From, stretch.To)}); !before.IsEmpty() {
			parts = append(parts, before)
		}
		stretch.From = max(stretch.From, w.To)
	}
	return parts
}

// divide gives a done session the first of some stretches. A session names one range of units, so each of the others
// becomes a done session too, with its share of the time.
func (l *layout) divide(s *Session, parts []placement.Work) (others []Session) {
	goal, left := l.goals[s.Item], 0
	for _, part := range parts {
		left += part.Seconds()
	}
	for _, part := range slices.Backward(parts[1:]) {
		other := *s
		other.ID, other.Version, other.MinutesSpent = db.NewID(), 0, nil
		other.StartsAt = s.EndsAt.Add(-minutes(max(s.Minutes()*part.Seconds()/left, 1)))
		if other.StartsAt.After(s.StartsAt) {
			s.EndsAt = other.StartsAt
		}
		if spent := s.MinutesSpent; spent != nil && *spent > 1 {
			other.MinutesSpent = new(max(*spent*part.Seconds()/left, 1))
			s.MinutesSpent = new(*spent - *other.MinutesSpent)
		}
		other.setWork(part)
		other.setPortion(goal.Portion(part))
		others, left = append(others, other), left-part.Seconds()
	}
	s.setWork(parts[0])
	s.setPortion(goal.Portion(parts[0]))
	return others
}

// forgetResult makes a session that is no longer done hold what its time allows again.
func (l *layout) forgetResult(s *Session) {
	s.WasHard, s.MinutesSpent = false, nil
	if !s.isStudy() {
		return
	}
	off := max(s.work().Seconds()-s.Minutes()*60, s.Minutes()*60-s.work().Seconds())
	if s.work().IsEmpty() || off >= max(l.goals[s.Item].UnitSeconds, 60) {
		l.refill(s)
	}
}
