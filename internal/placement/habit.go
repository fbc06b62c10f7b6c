package placement

import "slices"

// placeHabits gives each habit one session on every day that has none and has room, until its amount is used up, and
// takes them out of free. Review days are no exception.
func (p problem) placeHabits(free *timeline) []Session {
	var sessions []Session
	left := p.workLeft(nil)
	for i, goal := range p.Goals {
		if goal.Daily == 0 {
			continue
		}
		if goal.IsEndless() {
			left[i].minutes = unlimited
		}
		isServed := map[int]bool{}
		for _, s := range slices.Concat(p.Fixed, p.Skipped) {
			if s.Kind == Study && s.Index == i {
				isServed[free.dayOf(s.Start)] = true
			}
		}
		_, daily := goal.Lengths(p.Pacing)
		for day, to := free.studyDays(goal); day < to && left[i].minutes > 0; day++ {
			if room, found := free.roomPreferring(day, min(daily, left[i].minutes), goal.Preferred); found && !isServed[day] {
				session := Session{Span: room, Kind: Study, Index: i}
				sessions = append(sessions, session)
				left[i].count(session)
				free.reserve(session)
			}
		}
	}
	return sessions
}
