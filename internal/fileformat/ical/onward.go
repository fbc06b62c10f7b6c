package ical

import (
	"slices"
	"time"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/recur"
	"dayloom/internal/span"
)

// onward is an override with RANGE=THISANDFUTURE, which also changes the dates after its own.
type onward struct {
	Details
	from   recur.Instance
	source *component
}

// applyOnward writes such changes out date by date, each until the next. A date's own override stays.
func (b *builder) applyOnward() error {
	if len(b.onward) == 0 {
		return nil
	}
	slices.SortStableFunc(b.onward, func(x, y onward) int { return x.from.At.Compare(y.from.At) })
	first, horizon := b.onward[0], b.horizon()
	instances, err := b.series().Between(first.from.At, horizon, recur.MaxDates)
	if err != nil {
		return &problem{first.source.line, fault.As(err).Text}
	}
	for _, added := range b.overrides {
		instances = append(instances, recur.Instance{Wall: span.Wall(added.RecurrenceID, b.event.Zone), At: added.RecurrenceID})
	}
	for _, instance := range instances {
		started, _ := slices.BinarySearchFunc(b.onward, instance.At, func(o onward, at time.Time) int { return o.from.At.Compare(at) })
		if started > 0 && b.changed.add(instance.At) {
			b.room--
			b.override(instance.At, b.onward[started-1].on(instance, b.event.Zone))
		}
	}
	if !b.rule.IsZero() && b.rule.IsEndless() {
		b.warn(first.source, first.source.line, func(l *i18n.Locale) string {
			return l.T("ical.changed_until", "date", l.DayMonthYear(span.DateOf(horizon)))
		})
	}
	return nil
}

// on is what the change makes of a later date, which moves as far on the series' wall clock as the first did.
func (o onward) on(date recur.Instance, zone *time.Location) Details {
	if o.Status == Cancelled {
		return o.Details
	}
	d := o.Details
	if !d.AllDay {
		d = d.in(zone)
	}
	wall := date.Wall.Add(d.LocalStart.Sub(o.from.Wall))
	return d.at(recur.Instance{Wall: wall, At: span.Resolve(wall, d.Zone)})
}
