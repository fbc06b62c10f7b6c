package calendarview

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"dayloom/internal/calendar"
	"dayloom/internal/span"
	"dayloom/views/ui"
)

const (
	// A shorter event is drawn this long, so that it can be read and hit.
	shortestDrawn = 28

	// A week that needs more side by side than this is drawn as a board instead.
	maxSideBySide = 3

	// This many empty hours in a row are folded away.
	shortestFold = 2

	// A person's own calendar shows their free time, and folds only a gap that begins before this hour.
	endOfNight = 4
)

// extent is a stretch of the time axis, in minutes.
type extent struct{ from, to int }

// grid is the day or the week view: lanes beside one axis, trimmed to the hours in which something is open or on.
type grid struct {
	rows  []row
	lanes []lane
}

// row is an hour on the axis.
type row struct {
	hour        int // on the wall clock
	from        int // the minute of the day at which it begins
	isAfterFold bool
}

type lane struct {
	date     span.Date
	label    string
	resource string
	allDay   []*calendar.Entry
	copies   map[*calendar.Entry]bool // those that are also in an earlier lane
	boxes    []box
	open     []extent
	now      int // -1 on other days
}

// box is an entry's place in its lane. It shares the width with those that it overlaps.
type box struct {
	entry *calendar.Entry
	extent
	column, across, columns int
}

// ruler measures one day in minutes.
type ruler struct {
	day  span.Span
	zone *time.Location
	// A week's days share an axis, so they go by the wall clock. A day alone goes by elapsed time, in 23 to 25 rows.
	byWallClock bool
}

func (r ruler) minute(t time.Time) int {
	switch {
	case !r.byWallClock:
		return int(t.Sub(r.day.Start) / time.Minute)
	case t.Equal(r.day.End):
		return int(span.EndOfDay)
	}
	return int(span.TimeOfDayOf(t.In(r.zone)))
}

func (r ruler) measure(s span.Span) extent {
	s = s.Clip(r.day)
	e := extent{r.minute(s.Start), r.minute(s.End)}
	if e.to <= e.from { // It ends in the repeated hour.
		e.to = e.from + int(s.Duration()/time.Minute)
	}
	return e
}

func (r ruler) hours() []int {
	var hours []int
	for minute := 0; minute < r.minute(r.day.End); minute += 60 {
		if r.byWallClock {
			hours = append(hours, minute/60)
		} else {
			hours = append(hours, r.day.Start.Add(time.Duration(minute)*time.Minute).In(r.zone).Hour())
		}
	}
	return hours
}

func (c *Calendar) lane(r ruler, date span.Date, entries []*calendar.Entry, resources []*calendar.Resource) lane {
	l := lane{date: date, now: -1}
	if date == c.Today && !c.Now.IsZero() {
		l.now = r.minute(c.Now)
	}
	for _, open := range c.open(resources, r.day) {
		l.open = append(l.open, r.measure(open))
	}
	for _, entry := range entries {
		if entry.AllDay {
			l.allDay = append(l.allDay, entry)
			continue
		}
		e := r.measure(entry.Span())
		e.from = min(e.from, r.minute(r.day.End)-shortestDrawn)
		e.to = max(e.to, e.from+shortestDrawn)
		l.boxes = append(l.boxes, box{entry: entry, extent: e})
	}
	sideBySide(l.boxes)
	return l
}

// sideBySide gives each box the first column that is free, and then lets it widen over free columns to its right.
func sideBySide(boxes []box) {
	slices.SortStableFunc(boxes, func(a, b box) int { return cmp.Or(a.from-b.from, b.to-a.to) })
	for start := 0; start < len(boxes); {
		var columnEnds []int
		end := start
		for ; end < len(boxes) && (end == start || boxes[end].from < slices.Max(columnEnds)); end++ {
			b := &boxes[end]
			b.column = slices.IndexFunc(columnEnds, func(to int) bool { return to <= b.from })
			if b.column < 0 {
				b.column, columnEnds = len(columnEnds), append(columnEnds, 0)
			}
			columnEnds[b.column] = b.to
		}
		cluster := boxes[start:end]
		for i := range cluster {
			b := &cluster[i]
			b.columns, b.across = len(columnEnds), len(columnEnds)-b.column
			for _, other := range cluster {
				if other.column > b.column && other.from < b.to && b.from < other.to {
					b.across = min(b.across, other.column-b.column)
				}
			}
		}
		start = end
	}
}

func (c *Calendar) dayGrid(ctx context.Context) grid {
	r := ruler{day: c.Date.In(c.Zone), zone: c.Zone}
	tracks, place := c.tracks(ctx)
	entries := make([][]*calendar.Entry, len(tracks))
	copies := make([]map[*calendar.Entry]bool, len(tracks))
	for i := range copies {
		copies[i] = map[*calendar.Entry]bool{}
	}
	for _, entry := range c.days()[0].entries {
		for n, i := range place(entry) {
			entries[i], copies[i][entry] = append(entries[i], entry), n > 0
		}
	}
	lanes := make([]lane, len(tracks))
	for i, t := range tracks {
		lanes[i] = c.lane(r, c.Date, entries[i], t.resources())
		lanes[i].label, lanes[i].resource, lanes[i].copies = t.label, t.id(), copies[i]
	}
	return c.trim(lanes, r.hours())
}

// weekGrid is false if the week is too busy for it.
func (c *Calendar) weekGrid(ctx context.Context, days []day) (grid, bool) {
	var r ruler
	resources := c.shownResources()
	lanes := make([]lane, len(days))
	for i, d := range days {
		r = ruler{day: d.date.In(c.Zone), zone: c.Zone, byWallClock: true}
		lanes[i] = c.lane(r, d.date, d.entries, resources)
		lanes[i].label = ui.L(ctx).DateShort(d.date)
		if slices.ContainsFunc(lanes[i].boxes, func(b box) bool { return b.columns > maxSideBySide }) {
			return grid{}, false
		}
	}
	return c.trim(lanes, r.hours()), true
}

// trim keeps the hours that have events and, for those who add events, the hours that are open. Always open says
// nothing, and counts as the usual day. For everybody else, a long gap in the day is folded away.
func (c *Calendar) trim(lanes []lane, hours []int) grid {
	var shown []extent
	for _, l := range lanes {
		for _, b := range l.boxes {
			shown = append(shown, b.extent)
		}
		for _, open := range l.open {
			if open.to-open.from >= 23*60 {
				open = extent{8 * 60, 22 * 60}
			}
			if c.mayCreate() {
				shown = append(shown, open)
			}
		}
	}
	if len(shown) == 0 {
		shown = []extent{{9 * 60, 18 * 60}}
	}
	g, last := grid{lanes: lanes}, -1
	for i := range hours {
		if !slices.ContainsFunc(shown, func(e extent) bool { return e.from < (i+1)*60 && e.to > i*60 }) {
			continue
		}
		mayFold := !c.mayCreate() && (!c.isPersonal || last < endOfNight)
		isAfterFold := last >= 0 && i-last > shortestFold && mayFold
		for empty := last + 1; last >= 0 && !isAfterFold && empty < i; empty++ {
			g.rows = append(g.rows, row{hour: hours[empty], from: empty * 60})
		}
		g.rows, last = append(g.rows, row{hour: hours[i], from: i * 60, isAfterFold: isAfterFold}), i
	}
	return g
}

// offset is how far down the axis a minute of the day is drawn.
func (g grid) offset(minute int) (drawn int) {
	for _, r := range g.rows {
		drawn += min(max(minute-r.from, 0), 60)
	}
	return drawn
}

func (g grid) shows(minute int) bool { return g.offset(minute+1) > g.offset(minute) }

func (g grid) minutes() int { return len(g.rows) * 60 }

func (g grid) hourList() string {
	hours := make([]string, len(g.rows))
	for i, r := range g.rows {
		hours[i] = strconv.Itoa(r.hour)
	}
	return strings.Join(hours, ",")
}

// closed is the part of the axis in which the lane is not open.
func (g grid) closed(l lane) []extent {
	var closed []extent
	at, bottom := g.rows[0].from, g.rows[len(g.rows)-1].from+60
	for _, open := range append(l.open, extent{bottom, bottom}) {
		if to := min(open.from, bottom); to > at {
			closed = append(closed, extent{at, to})
		}
		at = max(at, open.to)
	}
	return closed
}

func (g grid) place(e extent) string {
	return fmt.Sprintf("--at:%d;--for:%d;", g.offset(e.from), g.offset(e.to)-g.offset(e.from))
}

func (g grid) placeBox(b box) string {
	if b.columns == 1 {
		return g.place(b.extent)
	}
	return g.place(b.extent) + fmt.Sprintf("--column:%d;--across:%d;--columns:%d;", b.column, b.across, b.columns)
}

// board is a busy week: for each day, the entries on each track.
type board struct {
	tracks []track
	days   []boardDay
}

type boardDay struct {
	date  span.Date
	cells []boardCell
}

type boardCell struct {
	isClosed bool
	chips    []chip
}

func (c *Calendar) board(ctx context.Context, days []day) board {
	tracks, place := c.tracks(ctx)
	b := board{tracks: tracks, days: make([]boardDay, len(days))}
	for i, d := range days {
		cells, wholeDay := make([]boardCell, len(tracks)), d.date.In(c.Zone)
		for j, t := range tracks {
			cells[j].isClosed = t.resource != nil && len(t.resource.Hours.Open(wholeDay, c.Actor.Zone())) == 0
		}
		for order, entry := range d.entries {
			for n, j := range place(entry) {
				cells[j].chips = append(cells[j].chips, chip{entry: entry, date: d.date, style: "--at:" + strconv.Itoa(order) + ";", isCopy: n > 0})
			}
		}
		b.days[i] = boardDay{d.date, cells}
	}
	return b
}
