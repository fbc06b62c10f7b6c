package courtview

import (
	"net/url"
	"slices"
	"time"

	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/i18n"
	"dayloom/internal/pricing"
	"dayloom/views/ui"
)

// keptParams are what choosing another day carries along.
var keptParams = []string{"view", "resource", "minutes", "lang", "theme", "for_user_id"}

// KnownParams keeps only the parameters that the grid reads.
func KnownParams(params url.Values) url.Values {
	known := url.Values{}
	for _, name := range append([]string{"date"}, keptParams...) {
		if value := params.Get(name); value != "" {
			known.Set(name, value)
		}
	}
	return known
}

// Grid is a layout as one reader sees it.
type Grid struct {
	*Layout
	Actor      club.Actor
	Params     url.Values
	Now        time.Time
	Prices     booking.HirePrices
	Marks      booking.Marks
	Allowances []i18n.Text // what the hirer has left of each quota
	Embedded   bool
	IsHidden   bool // the club shows its courts only to its own people
}

func (g *Grid) strip() ui.DayStrip {
	today, last := calendar.HireDays(g.Actor.Club, g.Now)
	return ui.DayStrip{Today: today, Last: last, Chosen: g.Day.Date, Params: g.Params}
}

// carried ends an address that leads out of the grid with whom it is for, and the embed's language.
func (g *Grid) carried() string {
	var query string
	for _, name := range []string{"for_user_id", "lang"} {
		if g.Params.Has(name) {
			query += "&" + name + "=" + url.QueryEscape(g.Params.Get(name))
		}
	}
	return query
}

// label says whether a court is indoors. Failing that, a club that has several types has said it with those.
func (g *Grid) label(l *i18n.Locale, court *calendar.Court) string {
	switch {
	case court.Setting != "":
		return l.T("setting." + court.Setting)
	case slices.ContainsFunc(g.Day.Courts, func(other calendar.Court) bool { return other.ResourceTypeID != court.ResourceTypeID }):
		return court.Type.Name
	}
	return ""
}

func (g *Grid) hasPrices() bool {
	return slices.ContainsFunc(g.Day.Courts, func(court calendar.Court) bool { return court.Product != nil })
}

func (g *Grid) hasMemberPrices() bool {
	return slices.ContainsFunc(g.Day.Courts, func(court calendar.Court) bool {
		return court.Product != nil && slices.ContainsFunc(court.Product.Rates, pricing.Rate.IsForMembers)
	})
}
