package plan

import (
	"cmp"
	"reflect"
	"slices"

	"dayloom/internal/availability"
	"dayloom/internal/placement"
	"dayloom/internal/span"
)

// How much a goal's amount may change, in percent.
const (
	smallChange = 5  // Up to here, no other goal is laid out again, even if more would fit.
	largeChange = 25 // Beyond this, the goal is spread afresh.
)

// layOutEdit moves what an edit calls for. earlier has each goal as it was, or nil for a new one.
func (l *layout) layOutEdit(before spec, earlier []*placement.Goal) {
	oldDays, newDays := before.schedule.Days(nil), l.schedule.Days(nil)
	isSmall := reflect.DeepEqual(oldDays, newDays) && len(before.goals) == len(l.goals)
	isSameWork := isSmall
	isRespread := make([]bool, len(l.goals))
	for i, goal := range l.goals {
		if earlier[i] == nil {
			isSmall, isSameWork = false, false
			continue
		}
		change := max(goal.Minutes-earlier[i].Minutes, earlier[i].Minutes-goal.Minutes) * 100
		isRespread[i] = !isPlacedAlike(*earlier[i], goal) || change > largeChange*earlier[i].Minutes
		isSmall = isSmall && !isRespread[i] && change <= max(smallChange*earlier[i].Minutes, 100*placement.MinutesFor(goal.UnitSeconds)) &&
			goal.Priority == earlier[i].Priority
		isSameWork = isSameWork && isSmall && goal.Work() == earlier[i].Work()
	}
	needsAll := l.changesEveryDay(before, oldDays, newDays)
	if l.givesWay != nil {
		l.goals = slices.Clone(l.goals)
		l.goals[*l.givesWay].Priority = -placement.MaxPriority
	}
	l.loosen(func(s Session) bool { return needsAll || s.Goal() != nil && isRespread[s.Item] })
	displaced := l.takeMisplaced(newDays)
	if needsAll || isSameWork {
		l.place(displaced, byRun)
		l.describe()
		return
	}
	l.mend(displaced)
	if !isSmall {
		l.placeAfreshIfMoreFits()
	}
}

// isPlacedAlike leaves aside how much there is of the goal, and how much it matters.
func isPlacedAlike(a, b placement.Goal) bool {
	a.Title, a.Minutes, a.Units, a.FirstUnit, a.Priority = b.Title, b.Minutes, b.Units, b.FirstUnit, b.Priority
	return a == b
}

// changesEveryDay reports whether the pacing, the training or the review days differ, or there is new free time to use.
// A coach's programme comes and goes around the study.
func (l *layout) changesEveryDay(before spec, oldDays, newDays []availability.Day) bool {
	trainsOtherwise := !reflect.DeepEqual(l.programme.Workouts, before.programme.Workouts) || !reflect.DeepEqual(l.workouts, before.workouts)
	return l.pacing != before.pacing || trainsOtherwise && l.cause != Assigned ||
		!slices.Equal(l.pacing.Reviews.Among(oldDays), l.pacing.Reviews.Among(newDays)) ||
		len(span.Subtract(freeSpans(newDays), freeSpans(oldDays))) > 0
}

func freeSpans(days []availability.Day) (free []span.Span) {
	for _, day := range days {
		free = append(free, day.StudySpans...)
	}
	return free
}

// takeMisplaced removes the sessions that are no longer in free time, or no longer within their dates.
func (l *layout) takeMisplaced(days []availability.Day) []Session {
	period := l.period()
	notFree := span.Merge(slices.Concat(span.Subtract([]span.Span{period}, freeSpans(days)), l.busy))
	return l.take(func(s Session) bool {
		if !s.mayMove(l.Now) {
			return false
		}
		first, last := l.datesFor(s)
		date := l.DateOf(s.StartsAt)
		return date < first || date > last || s.EndsAt.After(period.End) || span.OverlapsAny(notFree, s.Span())
	})
}

// convertWork restates a goal's sessions after its pace has changed. Done ones keep their units, and open ones get as
// many as their time now holds.
func (l *layout) convertWork(index int, old placement.Goal) {
	goal := l.goals[index]
	if goal.UnitSeconds == old.UnitSeconds {
		return
	}
	studied := 0
	for i := range l.Sessions {
		s := &l.Sessions[i]
		if s.Goal() == nil || s.Item != index {
			continue
		}
		switch {
		case !goal.HasUnits():
		case old.HasUnits():
			s.setWork(placement.Work{From: s.WorkFrom * goal.UnitSeconds / old.UnitSeconds, To: s.WorkTo * goal.UnitSeconds / old.UnitSeconds})
		case s.isStudy() && s.Status == Done: // Minutes that are done become the first units.
			from := goal.Work().From + studied/goal.UnitSeconds*goal.UnitSeconds
			studied += s.work().Seconds()
			s.setWork(placement.Work{From: from, To: goal.Work().From + studied/goal.UnitSeconds*goal.UnitSeconds}.Clip(goal.Work()))
		default:
			s.setWork(placement.Work{})
		}
		if s.Kind == placement.Study && s.Status != Done {
			l.refill(s)
		}
	}
}

// refill gives an open session the work that its time holds, and at least one unit.
func (l *layout) refill(s *Session) {
	goal := l.goals[s.Item]
	s.WorkTo = s.WorkFrom + cmp.Or(goal.WorkIn(s.Minutes(), l.pacing), goal.UnitSeconds)
}
