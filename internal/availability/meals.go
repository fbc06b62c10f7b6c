package availability

import (
	"slices"
	"time"

	"dayloom/internal/span"
)

// Meals are the times at which the person eats on a date. Hard workouts keep their distance from them.
func (s *Schedule) Meals(date span.Date) []span.Span {
	var meals []span.Span
	for _, p := range s.pausesOn(date) {
		if p.kind.IsMeal() {
			meals = append(meals, p.On(date, s.Zone))
		}
	}
	return meals
}

// HasMovableMeals reports whether any meal may go to another time.
func (s *Schedule) HasMovableMeals() bool {
	return slices.ContainsFunc(s.pauses, func(p pause) bool { return p.canMove })
}

// MovedMeals lists the new times of the meals that can move and that lessons from outside the schedule swallow. Each goes
// to the nearest gap in the busy time, which has those lessons too. Both lists are merged.
func (s *Schedule) MovedMeals(lessons, busy []span.Span) (moved []span.Span) {
	for date := s.First; date <= s.Last && len(lessons) > 0; date++ {
		pauses := s.pausesOn(date)
		for i, meal := range pauses {
			if !meal.canMove || !meal.isSwallowedBy(lessons, date, s.Zone) {
				continue
			}
			classes := append(s.classesAround(date), s.asClasses(busy, date)...)
			if gap, found := s.gapFor(meal, date.Weekday(), classes, pauses); found && gap != meal.Range {
				pauses[i].Range = gap
				moved = append(moved, gap.On(date, s.Zone))
			}
		}
	}
	return moved
}

// isSwallowedBy reports whether merged spans leave too little of a meal for it still to be one.
func (p pause) isSwallowedBy(merged []span.Span, date span.Date, zone *time.Location) bool {
	isEnough := func(part span.Span) bool { return part.Duration() >= min(shortestMeal, p.length()).Duration() }
	return !slices.ContainsFunc(without(p.On(date, zone), merged), isEnough)
}

// asClasses restates the spans that bear on a date as classes of that date.
func (s *Schedule) asClasses(spans []span.Span, date span.Date) (classes []class) {
	around := twoDays.On(date, s.Zone)
	for _, busy := range spans {
		if busy.Overlaps(around) {
			classes = append(classes, class{Range: RangeOf(busy.Clip(around), date, s.Zone), weekday: date.Weekday()})
		}
	}
	return classes
}
