package plan

import (
	"cmp"
	"time"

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

// reach ends a done session's stretch with this unit. It cannot run into another done session, which keeps its own.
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
	reached := placement.Work{From: s.WorkFrom, To: unit * goal.UnitSeconds}
	for _, other := range l.Sessions {
		if other.ID != s.ID && other.isStudy() && other.Item == s.Item && other.Status == Done && !other.work().Clip(reached).IsEmpty() {
			check.Fail("reached_unit", func(loc *i18n.Locale) string { return loc.T("plan.done_elsewhere", "portion", other.Portion(loc)) })
			return
		}
	}
	s.setWork(reached)
	s.setPortion(goal.Portion(reached))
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
