package recur

import (
	"iter"
	"time"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

// Series is a rule with its start. A start that misses the rule is not one of its dates.
type Series struct {
	Rule  Rule
	Start time.Time // DTSTART's wall clock labelled UTC; see span.Wall
	Zone  *time.Location
}

// Instance is one date of a series.
type Instance struct {
	Wall time.Time // labelled UTC, before any shift out of a clock change's gap
	At   time.Time // in UTC
}

// Between returns, in order, the dates that start in [from, to). More than limit is refused as TOO_MANY_DATES.
func (s Series) Between(from, to time.Time, limit int) ([]Instance, error) {
	var found []Instance
	for instance := range s.instances(from, to) {
		if len(found) >= limit {
			return nil, fault.New(fault.Invalid, "TOO_MANY_DATES", i18n.N("recur.too_many_dates", limit))
		}
		found = append(found, instance)
	}
	return found, nil
}

// Next returns the first n dates at or after from, and never more than MaxDates.
func (s Series) Next(from time.Time, n int) []Instance {
	if n <= 0 {
		return nil
	}
	var found []Instance
	for instance := range s.instances(from, calendarEnd) {
		if found = append(found, instance); len(found) == min(n, MaxDates) {
			break
		}
	}
	return found
}

// Validate refuses, as INVALID_RRULE, a series with no date in the 400 years that the calendar takes to repeat.
func (s Series) Validate() error {
	if s.hasDate() {
		return nil
	}
	if s.Rule = s.Rule.WithoutEnd(); s.hasDate() {
		return invalid(i18n.T("recur.ends_before_start"))
	}
	return invalid(i18n.T("recur.no_dates"))
}

func (s Series) hasDate() bool {
	for range s.instances(s.Start.AddDate(0, 0, -1), s.Start.AddDate(yearsPerCycle, 0, 0)) {
		return true
	}
	return false
}

func (s Series) zone() *time.Location {
	if s.Zone == nil {
		return time.UTC
	}
	return s.Zone
}

// instances yields the dates that start in [from, to).
func (s Series) instances(from, to time.Time) iter.Seq[Instance] {
	if last, ends := s.Rule.Until(s.zone()); ends && last.Before(to) {
		to = last.Add(time.Nanosecond)
	}
	return func(yield func(Instance) bool) {
		if s.Rule.IsZero() || s.Start.Before(calendarStart) || s.Start.After(calendarEnd) {
			return
		}
		// No wall clock is a whole day away from UTC.
		first := span.DateOf(clampToCalendar(from)).AddDays(-1)
		last := min(span.DateOf(clampToCalendar(to)).AddDays(1), span.DateOf(calendarEnd))
		for instance := range resolve(s.Rule.walls(s.Start.Truncate(time.Second), first, last), s.zone()) {
			if !instance.At.Before(to) || !instance.At.Before(from) && !yield(instance) {
				return
			}
		}
	}
}

// resolve turns rising wall-clock times into rising instants. A time that the clocks skip moves forward, where it may
// pass or meet a later one, so it is held back until its turn and dropped if it meets one.
func resolve(walls iter.Seq[time.Time], zone *time.Location) iter.Seq[Instance] {
	return func(yield func(Instance) bool) {
		var held []Instance
		for wall := range walls {
			instance := Instance{Wall: wall, At: span.Resolve(wall, zone)}
			for ; len(held) > 0 && !span.Wall(held[0].At, zone).After(wall); held = held[1:] {
				if !held[0].At.Equal(instance.At) && !yield(held[0]) {
					return
				}
			}
			if !span.Wall(instance.At, zone).Equal(wall) {
				held = append(held, instance)
			} else if !yield(instance) {
				return
			}
		}
		for _, instance := range held {
			if !yield(instance) {
				return
			}
		}
	}
}

// lastDay is the last day on which UNTIL lets a date start, or zero.
func (s Series) lastDay() span.Date {
	last, ends := s.Rule.Until(s.zone())
	if !ends {
		return 0
	}
	if s.Rule.until.layout == untilDate {
		return span.DateOf(s.Rule.until.value)
	}
	day := span.DateOf(last.In(s.zone()))
	if span.Resolve(day.UTC().Add(s.Rule.timesOfDay(s.Start)[0]), s.zone()).After(last) {
		day--
	}
	return min(max(day, span.DateOf(calendarStart)), span.DateOf(calendarEnd))
}
