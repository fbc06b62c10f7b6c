package placement

import (
	"slices"
	"time"

	"dayloom/internal/span"
	"dayloom/internal/workout"
)

// Class is a booked class that counts as study or as training. Its time is in Request.Busy too.
type Class struct {
	span.Span
	Kind workout.ClassKind
}

// Allows reports whether a workout may come so many days after the class, or for a negative number before it.
func (c Class) Allows(w workout.Demand, daysLater int) bool {
	demand := c.Kind.Demand()
	switch daysLater {
	case -1:
		return w.Allows(demand)
	case 0:
		return demand == workout.Demand{}
	case 1:
		return demand.Allows(w)
	}
	return true
}

// countClasses takes the classes that count as study off their days' limit, and adds them to their load.
func (t *timeline) countClasses(classes []Class) {
	for _, c := range classes {
		if day := t.dayOf(c.Start); c.Kind == workout.StudyClass && 0 <= day && day < len(t.days) {
			minutes := int(c.Duration() / time.Minute)
			t.days[day].capLeft = max(t.days[day].capLeft-minutes, 0)
			t.days[day].booked += minutes
		}
	}
}

// classesAllow reports whether a workout on a day leaves time to recover from every class, and for it.
func (p problem) classesAllow(free *timeline, w Workout, day int) bool {
	return !slices.ContainsFunc(p.Classes, func(c Class) bool { return !c.Allows(w.Demand, day-free.dayOf(c.Start)) })
}
