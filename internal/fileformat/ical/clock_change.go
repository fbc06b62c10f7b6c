package ical

import (
	"slices"
	"time"

	"dayloom/internal/recur"
	"dayloom/internal/span"
)

// Calendar programs disagree about a wall-clock time that the clocks repeat or skip, and about how long a date lasts
// when they change during it. A rule can only give wall-clock times, so each such date of a series is written again as
// an override, with instants in UTC.

// yearsSpelledOut is how long after an endless series was last changed its doubtful dates are still written out.
const yearsSpelledOut = 15

// doubtfulTime is the instants around a change of the clocks whose wall-clock times some reader gets wrong.
func (t transition) doubtfulTime() span.Span {
	shift := (time.Duration(t.to-t.from) * time.Second).Abs()
	return span.Span{Start: t.at.Add(-shift), End: t.at.Add(shift)}
}

// isNearClockChange reports whether any instant from start to end, both included, is in doubt.
func isNearClockChange(start, end time.Time, zone *time.Location) bool {
	for _, change := range onsetsOf(zone, start.AddDate(0, 0, -1), end.Year()+1) {
		if doubtful := change.doubtfulTime(); start.Before(doubtful.End) && !end.Before(doubtful.Start) {
			return true
		}
	}
	return false
}

// withDoubtfulDates adds an override for each date of the series that is near a change of the clocks and has none yet.
func withDoubtfulDates(e Event, series recur.Series) []Override {
	if series.Rule.IsZero() || e.AllDay {
		return e.Overrides
	}
	lastYear := max(e.Start.Year(), e.Modified.Year()) + yearsSpelledOut
	if last, ends := series.Rule.Until(e.Zone); ends {
		lastYear = min(lastYear, last.Year()+1)
	}
	overrides, settled := slices.Clone(e.Overrides), instants{}
	for _, override := range overrides {
		settled.add(override.RecurrenceID)
	}
	for _, change := range onsetsOf(e.Zone, e.Start.AddDate(0, 0, -1), lastYear) {
		doubtful := change.doubtfulTime()
		dates, _ := series.Between(doubtful.Start.Add(-e.Span().Duration()), doubtful.End, recur.MaxDates) // Too many gives none.
		for _, date := range dates {
			if settled.add(date.At) {
				overrides = append(overrides, Override{date.At, e.at(date)})
			}
		}
	}
	return overrides
}
