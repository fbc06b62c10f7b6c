package plan

import (
	"slices"
	"time"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/placement"
	"dayloom/internal/span"
)

// checkRecovery refuses a start that leaves a workout too close to another, and names that one.
func (l *layout) checkRecovery(s Session, start time.Time) error {
	if s.Kind != placement.Training {
		return nil
	}
	date := l.DateOf(start)
	for _, other := range l.Sessions {
		if other.Kind != placement.Training || other.ID == s.ID || !other.takesPlace(l.Now) {
			continue
		}
		otherDate := l.DateOf(other.StartsAt)
		if key := l.recoveryProblem(s, other, otherDate.Sub(date)); key != "" {
			return needsRecovery(key, other.Name, otherDate)
		}
	}
	if c, isTooClose := l.classTooClose(l.attendedClasses(), l.demandOf(s), date); isTooClose && s.Class == nil {
		return needsRecovery("class_mark.too_close", func(*i18n.Locale) string { return c.Title }, l.DateOf(c.StartsAt))
	}
	return nil
}

func needsRecovery(key string, title func(*i18n.Locale) string, date span.Date) error {
	text := func(loc *i18n.Locale) string { return loc.T(key, "title", title(loc), "date", loc.DateShort(date)) }
	return fault.New(fault.Conflict, "NEEDS_RECOVERY", text).At("start")
}

// recoveryProblem is the key of what is wrong with other coming so many days after s, or "".
func (l *layout) recoveryProblem(s, other Session, daysLater int) string {
	if daysLater == 0 {
		return "exercise.same_day"
	}
	if daysLater < -1 || daysLater > 1 {
		return ""
	}
	first, second := l.demandOf(s), l.demandOf(other)
	if daysLater < 0 {
		first, second = second, first
	}
	switch {
	case first.Strains.Overlaps(second.Strains):
		return "exercise.same_muscles"
	case !first.Allows(second):
		return "exercise.after_intervals"
	}
	return ""
}

// roomToTrain narrows the room that is suggested for a workout to days on which it can be recovered from, and to the
// usual time of day. That of other sessions stays as it is.
func (l *layout) roomToTrain(s Session, room []span.Span) []span.Span {
	if s.Kind != placement.Training {
		return room
	}
	var narrowed []span.Span
	for _, free := range l.afterMeals(s, room) {
		if free.Duration() < s.Span().Duration() || l.checkRecovery(s, free.Start) != nil {
			continue
		}
		usual := l.DateOf(free.Start).At(span.TimeOfDayOf(s.StartsAt.In(l.Zone())), l.Zone())
		starts := []time.Time{free.Start, usual, free.End.Add(-s.Span().Duration())}
		slices.SortFunc(starts, time.Time.Compare)
		free.Start = starts[1] // The middle one is the usual time, or the nearest to it that fits.
		last := len(narrowed) - 1
		switch {
		case last < 0 || l.DateOf(narrowed[last].Start) != l.DateOf(free.Start):
			narrowed = append(narrowed, free)
		case free.Start.Sub(usual).Abs() < narrowed[last].Start.Sub(usual).Abs():
			narrowed[last] = free
		}
	}
	return narrowed
}

// afterMeals takes the time in which a meal settles out of the room for a hard workout.
func (l *layout) afterMeals(s Session, room []span.Span) []span.Span {
	if w := s.Exercises(); w != nil && !w.IsHard() {
		return room
	}
	var settled []span.Span
	for _, free := range room {
		settled = append(settled, span.Subtract([]span.Span{free}, placement.Settling(l.schedule, l.DateOf(free.Start)))...)
	}
	return settled
}

// checkRestored is checkRecovery for a skipped workout that is put back, since another may have taken its day.
func (l *layout) checkRestored(s Session, status *Status) error {
	if s.Status != Skipped || status == nil || *status != Planned || !s.EndsAt.After(l.Now) {
		return nil
	}
	return l.checkRecovery(s, s.StartsAt)
}
