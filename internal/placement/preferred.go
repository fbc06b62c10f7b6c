package placement

import (
	"slices"

	"dayloom/internal/availability"
	"dayloom/internal/span"
)

// solvePreferring returns the placed sessions along with new ones for the work that they leave, and the minutes that
// found no room. Goals get their preferred hours first, unless less fits that way.
func (p problem) solvePreferring(free *timeline, placed []Session) (sessions []Session, missing int) {
	preferred, rest := p.placeInPreferredHours(free, placed)
	best := solve(rest, p.Goals, p.remainders(preferred))
	if len(preferred) > len(placed) && !best.isComplete() {
		if anywhere := solve(free, p.Goals, p.remainders(placed)); anywhere.missing() < best.missing() {
			best, preferred = anywhere, placed
		}
	}
	return slices.Concat(preferred, best.layOut()), best.missing()
}

// placeInPreferredHours adds to placed, and returns the time that is left. Goals that prefer the same hours share them.
func (p problem) placeInPreferredHours(free *timeline, placed []Session) ([]Session, *timeline) {
	free, placed = free.clone(), slices.Clone(placed)
	var served []availability.Range
	for _, goal := range p.Goals {
		if goal.Preferred.IsEmpty() || slices.Contains(served, goal.Preferred) {
			continue
		}
		served = append(served, goal.Preferred)
		left := p.remainders(placed)
		for i, other := range p.Goals {
			if other.Preferred != goal.Preferred {
				left[i].minutes = 0
			}
		}
		for _, session := range solve(free.within(goal.Preferred), p.Goals, left).layOut() {
			placed = append(placed, session)
			free.reserve(session)
		}
	}
	return placed, free
}

// within is the part of the timeline that lies in these hours.
func (t *timeline) within(hours availability.Range) *timeline {
	part := t.clone()
	for day := range part.days {
		part.days[day].free = nil
		for _, bounds := range t.hoursOn(day, hours) {
			for _, free := range t.days[day].free {
				if inside := (interval{max(free.start, bounds.start), min(free.end, bounds.end)}); inside.length() > 0 {
					part.days[day].free = append(part.days[day].free, inside)
				}
			}
		}
	}
	return part
}

// hoursOn also gives the hours on the next date, since a day may run past midnight.
func (t *timeline) hoursOn(day int, hours availability.Range) (bounds [2]interval) {
	for ahead := range bounds {
		s := hours.On(t.first.AddDays(day+ahead), t.schedule.Zone)
		bounds[ahead] = interval{minuteAtOrAfter(s.Start), minuteAtOrBefore(s.End)}
	}
	return bounds
}

// roomPreferring is the day's first room within the preferred hours, or else the nearest to them.
func (t *timeline) roomPreferring(day, minutes int, preferred availability.Range) (span.Span, bool) {
	if preferred.IsEmpty() {
		return t.firstRoom(day, minutes)
	}
	hours := t.hoursOn(day, preferred)
	for _, bounds := range hours {
		if room, found := t.roomNear(day, minutes, bounds.start, bounds); found {
			return room, true
		}
	}
	return t.roomNear(day, minutes, hours[0].start, always)
}
