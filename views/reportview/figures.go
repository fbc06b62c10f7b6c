// Package reportview draws a club's figures. Charts are laid out in percentages, so their text keeps its size.
package reportview

import (
	"context"
	"slices"
	"time"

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

// currenciesOf is the club's currency, and then any other that it was paid in. Each has a total of its own.
func currenciesOf(revenue []report.Revenue, ofClub string) []string {
	currencies := []string{ofClub}
	for _, r := range revenue {
		if !slices.Contains(currencies, r.Currency) {
			currencies = append(currencies, r.Currency)
		}
	}
	return currencies
}

// revenueFigure draws only the club's own currency, as bars in two would not compare.
func revenueFigure(ctx context.Context, revenue []report.Revenue, currency string) figure {
	f := figure{
		title: "report.revenue", hint: "report.revenue_hint", empty: "report.revenue_empty",
		headers: []string{"report.product", "report.orders", "report.refunded", "report.net"},
	}
	l := ui.L(ctx)
	for _, r := range revenue {
		if r.Currency == currency {
			f.bars = append(f.bars, bar{r.Name, l.Money(r.Net(), r.Currency), r.Net()})
		}
		f.rows = append(f.rows, []string{r.Name, l.Number(r.Orders), l.Money(r.Refunded, r.Currency), l.Money(r.Net(), r.Currency)})
	}
	return f
}

func membershipFigure(ctx context.Context, tiers []report.Tier) figure {
	f := figure{
		title: "report.memberships", hint: "report.memberships_hint", empty: "report.memberships_empty",
		headers: []string{"sheet.field_tier", "report.active", "report.started", "report.ended"},
	}
	number := ui.L(ctx).Number
	for _, t := range tiers {
		f.bars = append(f.bars, bar{t.Name, number(t.Active), int64(t.Active)})
		f.rows = append(f.rows, []string{t.Name, number(t.Active), number(t.Started), number(t.Ended)})
	}
	return f
}

func creditFigure(ctx context.Context, credits []report.Credits) figure {
	f := figure{
		title: "report.credits", hint: "report.credits_hint", empty: "report.credits_empty",
		headers: []string{"export.source", "ledger.issued", "ledger.spent", "ledger.expired", "report.left"},
	}
	number := ui.L(ctx).Number
	for _, c := range credits {
		source := ui.T(ctx, "credit_source."+string(c.Source))
		f.bars = append(f.bars, bar{source, number(c.Outstanding), int64(c.Outstanding)})
		f.rows = append(f.rows, []string{source, number(c.Issued), number(c.Spent), number(c.Expired), number(c.Outstanding)})
	}
	return f
}

// toldApart adds the weekday and the time to the titles that several classes share.
func toldApart(ctx context.Context, classes []report.Class, zone *time.Location) []report.Class {
	count := map[string]int{}
	for _, class := range classes {
		count[class.Title]++
	}
	l, named := ui.L(ctx), slices.Clone(classes)
	for i, class := range named {
		if count[class.Title] > 1 {
			named[i].Title = ui.Details(class.Title, l.WeekdayShort(class.LastStart.In(zone).Weekday())+" "+l.Clock(class.LastStart, zone))
		}
	}
	return named
}
