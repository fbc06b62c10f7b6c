// Package calendarview draws a club's calendar by day, week, month or as a list, on its own page and in the embed.
package calendarview

import (
	"maps"
	"net/url"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/span"
)

type View string

const (
	Day   View = "day"
	Week  View = "week"
	Month View = "month"
	List  View = "list"

	// Courts is the court grid, which only the embed has as a view.
	Courts View = "courts"

	listDays = 14
)

var Views = []View{Day, Week, Month, List}

// filterParams are what moving through the calendar carries along.
var filterParams = []string{"class", "resource", "type", "coach", "tz", "lang", "theme"}

// KnownParams keeps only the parameters that a calendar reads. Links from social sites carry one that differs for each
// visitor, and would otherwise give each of them a page of their own to be drawn.
func KnownParams(params url.Values) url.Values {
	known := url.Values{}
	for _, name := range append([]string{"view", "date"}, filterParams...) {
		if params.Has(name) {
			known.Set(name, params.Get(name))
		}
	}
	return known
}

// Query is which part of the calendar to show, and in which zone.
type Query struct {
	View  View
	Date  span.Date
	Today span.Date
	Zone  *time.Location

	firstWeekday time.Weekday
	params       url.Values
}

// ParseQuery takes the default for whatever it cannot read, since an embed's address is pasted and edited by hand.
func ParseQuery(params url.Values, c club.Club, now time.Time) Query {
	q := Query{View: View(params.Get("view")), Zone: club.Zone(c), firstWeekday: c.FirstWeekday, params: url.Values{}}
	if !slices.Contains(Views, q.View) {
		q.View = Week
	}
	if zone, err := span.LoadZone(params.Get("tz")); err == nil {
		q.Zone = zone
	}
	q.Today = span.DateOf(now.In(q.Zone))
	var check fault.Check
	q.Date = check.Date("date", params.Get("date"))
	if check.Err() != nil {
		q.Date = q.Today
	}
	for _, name := range filterParams {
		if value := params.Get(name); value != "" {
			q.params.Set(name, value)
		}
	}
	return q
}

// Days are the first and the last day on show.
func (q Query) Days() (first, last span.Date) {
	switch q.View {
	case Day:
		return q.Date, q.Date
	case Month:
		month := q.Date.StartOfMonth()
		return month.StartOfWeek(q.firstWeekday), (month.AddMonths(1) - 1).StartOfWeek(q.firstWeekday) + 6
	case List:
		return q.Date, q.Date + listDays - 1
	default:
		first = q.Date.StartOfWeek(q.firstWeekday)
		return first, first + 6
	}
}

func (q Query) Window() span.Span {
	first, last := q.Days()
	return span.Span{Start: first.In(q.Zone).Start, End: last.In(q.Zone).End}
}

// step is the date of the next page, or with -1 of the previous one.
func (q Query) step(direction int) span.Date {
	if q.View == Month {
		return q.Date.AddMonths(direction)
	}
	first, last := q.Days()
	return q.Date.AddDays(direction * (last.Sub(first) + 1))
}

func (q Query) Filter(f calendar.Facilities) calendar.Filter { return FilterOf(q.params, f) }

// FilterOf reads ?resource= (a resource or a type of them), ?type= (an event type) and ?coach=. An id that names
// nothing matches nothing, so that a stale embed never shows more than it was meant to.
func FilterOf(params url.Values, f calendar.Facilities) calendar.Filter {
	filter := calendar.Filter{Type: calendar.EventType(params.Get("type"))}
	if wanted := params.Get("resource"); wanted != "" {
		filter.ResourceIDs = []uuid.UUID{}
		for i := range f.Resources {
			if r := &f.Resources[i]; r.ID.String() == wanted || r.ResourceTypeID.String() == wanted {
				filter.ResourceIDs = append(filter.ResourceIDs, r.ID)
			}
		}
	}
	if wanted := params.Get("coach"); wanted != "" {
		var err error
		if filter.CoachID, err = uuid.Parse(wanted); err != nil {
			filter.CoachID = uuid.Max
		}
	}
	return filter
}

// link is the query string for another view or date with the same filters. The zero date is today, whenever that is.
func (q Query) link(view View, date span.Date) string {
	params := maps.Clone(q.params)
	params.Set("view", string(view))
	if !date.IsZero() {
		params.Set("date", date.String())
	}
	return "?" + params.Encode()
}

// inZone is link for this page in another zone, or with "" in the club's.
func (q Query) inZone(zone string) string {
	q.params = maps.Clone(q.params)
	q.params.Set("tz", zone)
	if zone == "" {
		q.params.Del("tz")
	}
	return q.link(q.View, q.Date)
}
