// Package planpdf sets a whole plan for print: its goals, then each week as a grid and as a list with boxes to tick.
package planpdf

import (
	"fmt"
	"strconv"
	"time"

	"dayloom/internal/i18n"
	"dayloom/internal/plan"
	"dayloom/internal/workout"
)

// Where the columns of a session start.
const (
	boxColumn   = left + 96
	timeColumn  = boxColumn + 16
	titleColumn = timeColumn + 74
	asideWidth  = 84
)

type document struct {
	*sheet
	plan *plan.Plan
	l    *i18n.Locale
}

func Render(p *plan.Plan, l *i18n.Locale) ([]byte, error) {
	d := document{newSheet(p.Input.Title), p, l}
	if d.err != nil {
		return nil, d.err
	}
	progress := p.Progress()
	d.paragraph(titleStyle, left, p.Input.Title)
	d.paragraph(noteStyle, left, l.DateRange(p.Period())+" · "+p.Input.Timezone+" · "+d.tally(progress.Tally))
	d.goals()
	for _, week := range progress.Weeks {
		d.week(week)
	}
	d.exercises()
	d.footers()
	if d.err != nil {
		return nil, d.err
	}
	return d.pdf.GetBytesPdfReturnErr()
}

func (d document) duration(minutes int) string {
	return d.l.Duration(time.Duration(minutes) * time.Minute)
}

func (d document) tally(t plan.Tally) string {
	return d.l.N("plan.done_of", t.Planned, "done", d.l.Number(t.Completed))
}

func (d document) goals() {
	d.band(d.l.T("plan.goals"), "", 0)
	for i, goal := range d.plan.GoalProgress() {
		note := goal.Text(d.l)
		if origin := d.plan.Input.Goals[i].SetBy; origin != nil {
			note += " · " + d.l.T("assignment.set_by", "name", origin.Name)
		}
		if due := goal.Due; !due.IsZero() {
			note += " · " + d.l.T("plan.due_on", "date", d.l.Date(due))
		}
		if missing := goal.Minutes - goal.Placed; missing > 0 && goal.Spare == nil {
			note += " · " + d.l.T("plan.no_room_for", "time", d.duration(missing))
		}
		d.entry(goal.Title, note)
	}
	if training := d.plan.Input.Training; training != nil {
		d.entry(d.l.T("plan.training"), training.Summary(d.l))
		d.paragraph(noteStyle, left+8, workout.Advice(d.l))
	}
}

func (d document) entry(title, note string) {
	d.need(strongStyle.height(3))
	d.paragraph(strongStyle, left+8, title)
	d.paragraph(noteStyle, left+8, note)
	d.y += 5
}

func (d document) week(week plan.Week) {
	days := d.plan.Days(week.Number)
	grid := d.gridOf(week, days)
	d.band(d.l.T("plan.week_number", "number", strconv.Itoa(week.Number))+" · "+d.l.DateRange(week.First, week.Last), d.tally(week.Tally), grid.height())
	d.drawGrid(grid)
	for i, day := range days {
		if i > 0 {
			d.line()
			d.y += 5
		}
		for j, session := range day.Sessions {
			d.session(session, j == 0)
		}
		d.y += 2
	}
}

// measure breaks a session's text into lines.
func (d document) measure(s plan.Session) (title, steps []string, height float64) {
	title = d.wrap(bodyStyle, s.Label(d.l), right-asideWidth-titleColumn)
	if w := s.Exercises(); w != nil {
		for _, line := range w.Lines(d.l) {
			steps = append(steps, d.wrap(noteStyle, line.Name+": "+line.Dose, right-titleColumn)...)
		}
	}
	return title, steps, bodyStyle.height(len(title)) + noteStyle.height(len(steps))
}

// session stays on one page. It names its date if it opens the day or the page.
func (d document) session(s plan.Session, opensDay bool) {
	title, steps, height := d.measure(s)
	if d.need(height) || opensDay {
		d.put(strongStyle, left+8, d.l.DateShort(d.plan.DateOf(s.StartsAt)))
	}
	d.box(boxColumn, s.Status == plan.Done)
	d.put(bodyStyle, timeColumn, d.l.ClockRange(s.Span(), d.plan.Zone()))
	d.put(bodyStyle, titleColumn, title...)
	aside := d.duration(s.Minutes())
	if s.Status == plan.Skipped {
		aside = d.l.T("plan.status_skipped")
	}
	if d.plan.IsAfterExpiry(s) {
		aside = d.l.T("plan.status_after_expiry")
	}
	d.putRight(style{bodyStyle.font, bodyStyle.size, soft}, aside)
	d.y += bodyStyle.height(len(title))
	d.put(noteStyle, titleColumn, steps...)
	d.y += noteStyle.height(len(steps)) + 3
}

// exercises says once how each one is done.
func (d document) exercises() {
	seen := map[string]bool{}
	for _, s := range d.plan.Sessions {
		w := s.Exercises()
		if w == nil {
			continue
		}
		if len(seen) == 0 {
			d.band(d.l.T("plan.exercises"), "", strongStyle.height(3))
		}
		for _, line := range w.Lines(d.l) {
			if !seen[line.Name] {
				seen[line.Name] = true
				d.entry(line.Name, line.Cue)
			}
		}
	}
}

func (d document) footers() {
	pages := d.pdf.GetNumberOfPages()
	title := d.wrap(noteStyle, d.plan.Input.Title, right-left-asideWidth)[0]
	for page := 1; page <= pages; page++ {
		d.keep(d.pdf.SetPage(page))
		d.y = bottom + 20
		d.put(noteStyle, left, title)
		d.putRight(noteStyle, fmt.Sprintf("%d / %d", page, pages))
	}
}
