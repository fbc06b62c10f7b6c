// Package courtview draws the grid of courts by time, on its own page and in the embed.
package courtview

import (
	"slices"
	"strconv"
	"time"

	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/span"
)

// Layout is a day's grid without what depends on the reader. It is not changed once it is made, so it can be shared.
type Layout struct {
	Day     calendar.CourtDay
	minutes int // the length that cells offer where it fits
	rows    []row
}

type row struct {
	start time.Time
	cells []cell // without those that reach down from an earlier row
}

// cell is free if it has minutes, taken if it has an occupant, and otherwise of no use.
type cell struct {
	court    int // its index in the day
	rows     int
	minutes  int
	query    string // names the hire in an address
	occupant *calendar.Occupant
	isClosed bool
}

// Lay gives each time at which any court can start a row.
func Lay(c club.Club, day calendar.CourtDay, minutes int) *Layout {
	layout := &Layout{Day: day, minutes: minutes}
	steps, lengths := day.Steps(), calendar.HireLengths(c)
	for _, start := range steps {
		layout.rows = append(layout.rows, row{start: start})
	}
	step := time.Duration(c.HireStepMin) * time.Minute
	for i := range day.Courts {
		var above *cell
		var aboveStart time.Time
		for at, start := range steps {
			next := layout.cellAt(i, start, step, lengths)
			// A court whose hours begin at a quarter past has no cell of its own in the rows of those that begin on the hour.
			isRestOfFree := above != nil && above.minutes > 0 && next.minutes == 0 && start.Before(aboveStart.Add(step))
			if isRestOfFree || above != nil && above.goesOnAs(next) {
				above.rows++
				continue
			}
			r := &layout.rows[at]
			r.cells = append(r.cells, next)
			above, aboveStart = &r.cells[len(r.cells)-1], start
		}
	}
	return layout
}

func (c *cell) goesOnAs(next cell) bool {
	return c.minutes == 0 && next.minutes == 0 && c.occupant == next.occupant && c.isClosed == next.isClosed
}

func (l *Layout) cellAt(index int, start time.Time, step time.Duration, lengths []int) cell {
	court, c := &l.Day.Courts[index], cell{court: index, rows: 1}
	if fitting := court.Fitting(lengths, start); len(fitting) > 0 {
		c.minutes = min(l.minutes, fitting[len(fitting)-1])
		c.query = HireQuery(calendar.Hire{ResourceID: court.ID, Start: start, Minutes: c.minutes})
		return c
	}
	during := span.Span{Start: start, End: start.Add(step)}
	if at := slices.IndexFunc(court.Taken, func(o calendar.Occupant) bool { return o.Span().Overlaps(during) }); at >= 0 {
		c.occupant = &court.Taken[at]
		return c
	}
	c.isClosed = !span.OverlapsAny(court.Open, during)
	return c
}

// HireQuery names a hire in an address.
func HireQuery(hire calendar.Hire) string {
	return "resource_id=" + hire.ResourceID.String() + "&start=" + hire.Start.UTC().Format(time.RFC3339) + "&minutes=" + strconv.Itoa(hire.Minutes)
}

// IsOver reports whether no court has a time left on the day.
func (l *Layout) IsOver() bool { return len(l.rows) == 0 }

// Size is roughly how many bytes the layout holds.
func (l *Layout) Size() int {
	const cellBytes = 300
	return cellBytes * len(l.Day.Courts) * (len(l.rows) + 1)
}
