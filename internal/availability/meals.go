package availability

import "dayloom/internal/span"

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
