package ical

import (
	"slices"

	"dayloom/internal/recur"
	"dayloom/internal/span"
)

// Dates lists, by start, the event's dates that overlap window. More than recur.MaxDates is refused as TOO_MANY_DATES.
func (e Event) Dates(window span.Span) ([]Details, error) {
	e.Details = e.filled()
	series, err := e.series()
	if err != nil {
		return nil, err
	}
	instances := []recur.Instance{e.first()}
	if e.RRule != "" {
		// The spare day is for all-day dates, whose length varies with the clocks.
		from := window.Start.Add(-e.Span().Duration()).AddDate(0, 0, -1)
		if instances, err = series.Between(from, window.End, recur.MaxDates); err != nil {
			return nil, err
		}
	}
	var dates []Details
	keep := func(date Details) {
		startsInside := !date.Start.Before(window.Start) && date.Start.Before(window.End) // as one of no length may
		if date.Status != Cancelled && (startsInside || date.Span().Overlaps(window)) {
			dates = append(dates, date)
		}
	}
	settled := setOf(e.Exdates)
	for _, override := range e.Overrides {
		if settled.add(override.RecurrenceID) {
			keep(override.Details)
		}
	}
	for _, instance := range instances {
		if !settled.has(instance.At) {
			keep(e.at(instance))
		}
	}
	slices.SortStableFunc(dates, func(a, b Details) int { return a.Start.Compare(b.Start) })
	return dates, nil
}
