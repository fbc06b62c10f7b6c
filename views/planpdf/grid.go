package planpdf

import (
	"cmp"
	"fmt"
	"strings"

	"dayloom/internal/availability"
	"dayloom/internal/placement"
	"dayloom/internal/plan"
	"dayloom/internal/span"
)

const (
	gridLeft      = left + 28
	columnWidth   = (right - gridLeft) / 7
	headerHeight  = 16.0
	tallestHour   = 30.0
	tallestHours  = 330.0 // all of them together
	shortestRange = 3     // hours
)

var (
	patchStyle  = style{"regular", 6.5, ink}
	classColor  = color{0xdd, 0xe6, 0xf5}
	reviewColor = color{0xfb, 0xf0, 0xd9}
	offColor    = color{0xef, 0xf0, 0xee}
)

// grid is a week with a column for each day, and the hours from the first to the last that anything takes.
type grid struct {
	week     plan.Week
	patches  []patch
	daysOff  map[span.Date]string
	from, to int
}

type patch struct {
	availability.Range
	date  span.Date
	text  string
	color color
}

func (d document) gridOf(week plan.Week, days []plan.Day) grid {
	g := grid{week: week, daysOff: map[span.Date]string{}, from: 48}
	add := func(at span.Span, text string, c color) {
		date := d.plan.DateOf(at.Start)
		if date < week.First || date > week.Last {
			return
		}
		hours := availability.RangeOf(at, date, d.plan.Zone())
		g.patches = append(g.patches, patch{hours, date, text, c})
		g.from, g.to = min(g.from, int(hours.Start)/60), max(g.to, (int(hours.End)+59)/60)
	}
	for _, f := range d.plan.Schedule().Fixtures(week.First, week.Last+1) {
		switch {
		case f.Exclusion != "":
			g.daysOff[span.DateOf(f.Start.In(d.plan.Zone()))] = cmp.Or(f.Label, f.Exclusion.Name(d.l))
		case f.Use == availability.UseAcademy:
			add(f.Span, f.Name(d.l), classColor)
		default:
			add(f.Span, f.Name(d.l), offColor)
		}
	}
	for _, day := range days {
		for _, s := range day.Sessions {
			switch {
			case s.Status == plan.Skipped:
			case s.Kind == placement.Review:
				add(s.Span(), s.Label(d.l), reviewColor)
			default:
				add(s.Span(), s.Label(d.l), wash)
			}
		}
	}
	if len(g.patches) == 0 {
		g.from = 9
	}
	g.to = max(g.to, g.from+shortestRange)
	return g
}

func (g grid) hourHeight() float64 { return min(tallestHour, tallestHours/float64(g.to-g.from)) }
func (g grid) height() float64     { return headerHeight + g.hourHeight()*float64(g.to-g.from) }

func (g grid) x(date span.Date) float64 {
	return gridLeft + columnWidth*float64(date.Sub(g.week.First))
}

func (d document) drawGrid(g grid) {
	top, end := d.y+headerHeight, d.y+g.height()
	yOf := func(t span.TimeOfDay) float64 { return top + (float64(t)/60-float64(g.from))*g.hourHeight() }
	for date := g.week.First; date <= g.week.Last; date++ {
		d.y = top - headerHeight
		d.put(noteStyle, g.x(date)+2, d.l.DateShort(date))
	}
	for hour := g.from; hour <= g.to; hour++ {
		d.y = yOf(span.TimeOfDay(hour * 60))
		d.pdf.SetStrokeColor(rule.r, rule.g, rule.b)
		d.pdf.SetLineWidth(0.3)
		d.pdf.Line(gridLeft, d.y, right, d.y)
		d.y -= patchStyle.size * 0.7
		d.put(style{patchStyle.font, patchStyle.size, soft}, left+4, fmt.Sprintf("%02d:00", hour%24))
	}
	for date := g.week.First; date <= g.week.Last; date++ {
		if reason, isOff := g.daysOff[date]; isOff {
			d.drawPatch(g.x(date), top, end, reason, offColor)
		}
	}
	for _, p := range g.patches {
		d.drawPatch(g.x(p.date), yOf(p.Start), yOf(p.End), p.text, p.color)
	}
	d.y = end + 12
}

// drawPatch writes as many lines as fit. The list below the grid has the whole text.
func (d document) drawPatch(x, from, to float64, text string, c color) {
	d.pdf.SetFillColor(c.r, c.g, c.b)
	d.pdf.RectFromUpperLeftWithStyle(x+1, from+0.3, columnWidth-2, max(to-from-0.6, 0.5), "F")
	lines := d.wrap(patchStyle, text, columnWidth-6)
	lines = lines[:min(len(lines), max(int((to-from+2)/patchStyle.height(1)), 0))]
	for i, line := range lines {
		lines[i] = strings.Trim(line, " ·")
	}
	d.y = from
	d.put(patchStyle, x+3, lines...)
}
