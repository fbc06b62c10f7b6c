package membership

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"dayloom/db"
	"dayloom/internal/club"
	"dayloom/internal/span"
)

// addMonths keeps the time on the zone's clocks, and the day where the month has it: a month from 31 January is the
// last of February.
func addMonths(t time.Time, months int, zone *time.Location) time.Time {
	wall := span.Wall(t, zone)
	day := span.DateOf(wall)
	return span.Resolve(day.AddMonths(months).UTC().Add(wall.Sub(day.UTC())), zone)
}

// PeriodFrom is one billing cycle on the calendar of a club in this zone.
func PeriodFrom(start time.Time, cycle Cycle, zone *time.Location) span.Span {
	return span.Span{Start: start, End: addMonths(start, monthsOf(cycle), zone)}
}

func monthsOf(cycle Cycle) int {
	if cycle == Yearly {
		return 12
	}
	return 1
}

// LastDay is the last one that a period with this end covers any of.
func LastDay(end time.Time, zone *time.Location) span.Date {
	return span.DateOf(end.Add(-time.Second).In(zone))
}

// monthCount dates a membership's periods. Each end is counted from the anchor rather than from the end before it, so
// that a short month does not shorten the ones after: 31 January, 28 February, 31 March.
type monthCount struct {
	anchor time.Time
	zone   *time.Location
}

func (h *Held) months(ctx context.Context, tx *db.Tx) (monthCount, error) {
	m := h.Membership
	c, err := tx.ClubGet(ctx, m.ClubID)
	if err != nil {
		return monthCount{}, fmt.Errorf("read the club's time zone: %w", err)
	}
	return monthCount{*cmp.Or(m.CountedFrom, &m.CurrentPeriodStart), club.Zone(c)}, nil
}

// number is how many months after the anchor's month t falls.
func (c monthCount) number(t time.Time) int {
	from, to := c.anchor.In(c.zone), t.In(c.zone)
	return (to.Year()-from.Year())*12 + int(to.Month()-from.Month())
}

// meets reports whether t is a whole number of months from the anchor.
func (c monthCount) meets(t time.Time) bool { return addMonths(c.anchor, c.number(t), c.zone).Equal(t) }

// through is a count that meets t. It has t as a new anchor after a lapse, or after an end that staff chose.
func (c monthCount) through(t time.Time) monthCount {
	if !c.meets(t) {
		c.anchor = t
	}
	return c
}

func (c monthCount) add(t time.Time, months int) time.Time {
	c = c.through(t)
	return addMonths(c.anchor, c.number(t)+months, c.zone)
}
