package placement

import (
	"slices"

	"dayloom/internal/availability"
	"dayloom/internal/span"
)

// moveDisplaced gives each displaced study session the nearest room that holds it whole, and takes that out of free.
// One that finds none is left to be cut up with the rest of the work.
func (p problem) moveDisplaced(free *timeline) []Session {
	var moved []Session
	left := p.remainders(nil)
	for _, session := range slices.SortedStableFunc(slices.Values(p.Displaced), byStart) {
		if !session.isOf(Study, len(p.Goals)) {
			continue
		}
		goal := p.Goals[session.Index]
		from, to := free.studyDays(goal)
		for _, bounds := range p.boundsFor(session, left[session.Index]) {
			if room, found := free.nearestRoom(session, from, to, bounds); found {
				session.Span = room
				moved = append(moved, session)
				left[session.Index].count(session)
				free.reserve(session)
				break
			}
		}
	}
	return moved
}

// boundsFor lists where a displaced session may go, best first. A short piece has to end its goal. A whole block
// stays ahead of such a piece if it can.
func (p problem) boundsFor(session Session, left remainder) []interval {
	shortest, longest := p.Goals[session.Index].Lengths(p.Pacing)
	switch minutes := session.Minutes(); {
	case minutes <= 0 || minutes > min(left.minutes, longest):
		return nil
	case minutes < shortest && minutes < left.minutes:
		return nil
	case minutes < shortest:
		return []interval{{left.after, always.end}}
	}
	for _, fixed := range p.Fixed {
		if fixed.Kind == Study && fixed.Index == session.Index && fixed.Minutes() < shortest {
			return []interval{{always.start, minuteAtOrBefore(fixed.Start)}, always}
		}
	}
	return []interval{always}
}

// nearestRoom tries the session's own day, then the next, then the one before, and so on outwards.
func (t *timeline) nearestRoom(session Session, fromDay, toDay int, bounds interval) (span.Span, bool) {
	home := min(max(t.dayOf(session.Start), fromDay), toDay-1)
	for distance := range toDay - fromDay {
		for _, day := range []int{home + distance, home - distance} {
			if day < fromDay || day >= toDay || t.days[day].isReview {
				continue
			}
			if room, found := t.roomNear(day, session.Minutes(), t.sameTimeOn(day, session), bounds); found {
				return room, true
			}
		}
	}
	return span.Span{}, false
}

// sameTimeOn is the minute of day at which the clock shows the session's start.
func (t *timeline) sameTimeOn(day int, session Session) int {
	zone := t.schedule.Zone
	clock := availability.RangeOf(session.Span, t.schedule.DateOf(session.Start), zone)
	return minuteAtOrBefore(t.first.AddDays(day).At(clock.Start, zone))
}
