package availability

import (
	"slices"
	"time"

	"dayloom/internal/span"
)

const (
	schoolDay    span.TimeOfDay = 5 * 60 // A class this long has a lunch break of its own.
	earliestMeal span.TimeOfDay = 5 * 60
)

// isEatenAt reports whether the pause is lunch at school, which needs neither moving nor a warning.
func (p pause) isEatenAt(c class, weekday time.Weekday) bool {
	return p.kind == Lunch && c.length() >= schoolDay && c.at(weekday).contains(p.Range)
}

// pausesOn lists a date's pauses. A meal that can move has left the time that classes take, if there is a gap for it.
func (s *Schedule) pausesOn(date span.Date) []pause {
	var pauses []pause
	weekday := date.Weekday()
	for _, p := range s.pauses {
		if p.weekdays[weekday] {
			pauses = append(pauses, p)
		}
	}
	for i, p := range pauses {
		if p.canMove {
			pauses[i].Range, _ = s.gapFor(p, weekday, s.classesAround(date), pauses)
		}
	}
	return pauses
}

// gapFor is the nearest time at which a meal is clear of the classes and the other pauses, or else its own time.
func (s *Schedule) gapFor(meal pause, weekday time.Weekday, classes []class, pauses []pause) (gap Range, found bool) {
	var taken []Range
	for _, c := range classes {
		if meal.isEatenAt(c, weekday) {
			return meal.Range, true
		}
		taken = append(taken, c.away(weekday))
	}
	if !slices.ContainsFunc(taken, meal.overlaps) {
		return meal.Range, true
	}
	for _, other := range pauses {
		if other != meal && other.weekdays[weekday] {
			taken = append(taken, other.Range, other.shifted(-1)) // Last night's sleep reaches into the morning.
		}
	}
	day := Range{min(earliestMeal, meal.Start), max(s.study[weekday].End, span.EndOfDay)}
	distance := func(r Range) span.TimeOfDay { return max(r.Start-meal.Start, meal.Start-r.Start) }
	gap = meal.Range
	for _, r := range taken {
		for _, beside := range []Range{{r.End, r.End + meal.length()}, {r.Start - meal.length(), r.Start}} {
			if day.contains(beside) && !slices.ContainsFunc(taken, beside.overlaps) && (!found || distance(beside) < distance(gap)) {
				gap, found = beside, true
			}
		}
	}
	return gap, found
}
