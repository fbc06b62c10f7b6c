package reportview

import (
	"context"

	"dayloom/internal/report"
	"dayloom/views/ui"
)

// figure is a bar chart with its table. Its title, its texts and its headers are message keys.
type figure struct {
	title, hint, empty string
	bars               []bar
	full               int64
	headers            []string
	rows               [][]string
}

func fillFigure(ctx context.Context, classes []report.Class) figure {
	f := figure{
		title: "report.fill", hint: "report.fill_hint", empty: "report.fill_empty", full: 100,
		headers: []string{"report.class", "report.dates", "report.booked", "report.places", "report.fill"},
	}
	number := ui.L(ctx).Number
	for _, c := range classes {
		places := "–"
		if c.Places > 0 {
			places, f.bars = number(c.Places), append(f.bars, bar{c.Title, share(ctx, c.Fill()), int64(c.Fill().Percent())})
		}
		f.rows = append(f.rows, []string{c.Title, number(c.Dates), number(c.Booked), places, share(ctx, c.Fill())})
	}
	return f
}

func absenceFigure(ctx context.Context, classes []report.Class) figure {
	f := figure{
		title: "report.no_shows", hint: "report.no_shows_hint", empty: "report.no_shows_empty", full: 100,
		headers: []string{"report.class", "report.attended", "report.no_shows", "report.share"},
	}
	for _, c := range classes {
		if absence := c.Absence(); absence.Whole > 0 {
			f.bars = append(f.bars, bar{c.Title, share(ctx, absence), int64(absence.Percent())})
			f.rows = append(f.rows, []string{c.Title, ui.L(ctx).Number(c.Attended), ui.L(ctx).Number(c.NoShows), share(ctx, absence)})
		}
	}
	return f
}

func waitlistFigure(ctx context.Context, classes []report.Class) figure {
	f := figure{
		title: "report.waitlist", hint: "report.waitlist_hint", empty: "report.waitlist_empty",
		headers: []string{"report.class", "report.waitlisted", "report.got_in"},
	}
	for _, c := range classes {
		if c.Waitlisted > 0 {
			f.bars = append(f.bars, bar{c.Title, ui.L(ctx).Number(c.Waitlisted), int64(c.Waitlisted)})
			f.rows = append(f.rows, []string{c.Title, ui.L(ctx).Number(c.Waitlisted), ui.L(ctx).Number(c.GotIn)})
		}
	}
	return f
}
