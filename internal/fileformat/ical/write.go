package ical

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	ics "github.com/arran4/golang-ical"

	"dayloom/internal/recur"
	"dayloom/internal/span"
)

// ContentType is for a feed. A mail attachment adds "; method=" and its Method.
const ContentType = "text/calendar; charset=utf-8"

// Method is what a calendar asks of its reader. Request and Cancel need an Organizer and Attendees.
type Method string

const (
	Publish Method = "PUBLISH" // a feed
	Request Method = "REQUEST" // a booking, or with a higher Sequence a change to it
	Cancel  Method = "CANCEL"  // marks every event as cancelled
)

// Calendar is a feed or a mail attachment.
type Calendar struct {
	Name    string
	Method  Method        // empty means Publish
	Refresh time.Duration // how often subscribers should fetch it; zero leaves that to them
	Events  []Event
}

// Write gives the same bytes for the same events, in whatever order, so a hash of them serves as an ETag. It fails
// only on an RRule that is not valid.
func Write(calendar Calendar) ([]byte, error) {
	w := &writer{method: cmp.Or(calendar.Method, Publish), earliest: map[string]time.Time{}}
	byUID := func(a, b Event) int { return strings.Compare(a.UID, b.UID) }
	for _, event := range slices.SortedStableFunc(slices.Values(calendar.Events), byUID) {
		if err := w.addEvent(event); err != nil {
			return nil, fmt.Errorf("write event %s: %w", event.UID, err)
		}
	}
	out := &ics.Calendar{}
	out.SetVersion("2.0")
	out.SetProductId("-//Dayloom//Calendar//EN")
	out.SetMethod(ics.Method(w.method))
	if name := singleLine(calendar.Name); name != "" {
		out.SetXWRCalName(name)
	}
	if minutes := int(calendar.Refresh.Minutes()); minutes > 0 {
		interval := "PT" + strconv.Itoa(minutes) + "M"
		out.SetRefreshInterval(interval)
		out.SetXPublishedTTL(interval)
	}
	for _, name := range slices.Sorted(maps.Keys(w.earliest)) {
		out.Components = append(out.Components, timezone(span.Zone(name), w.earliest[name]))
	}
	out.Components = append(out.Components, w.events...)
	var data bytes.Buffer
	err := out.SerializeTo(&data, ics.WithNewLineWindows)
	return data.Bytes(), err
}

type writer struct {
	method   Method
	events   []ics.Component
	earliest map[string]time.Time // the first time that is written in each zone
}

func (w *writer) addEvent(e Event) error {
	e.Details = e.filled()
	series, err := e.series()
	if err != nil {
		return err
	}
	series = startOnRule(&e, series)
	rule := ruleText(series, e.AllDay)
	series = withoutCount(series)
	e.Overrides = withDoubtfulDates(e, series)

	excluded := setOf(e.Exdates)
	overrides := slices.DeleteFunc(slices.SortedFunc(slices.Values(e.Overrides), byRecurrenceID),
		func(o Override) bool { return excluded.has(o.RecurrenceID) })
	if rule == "" && len(overrides) == 0 && excluded.has(e.Start) {
		return nil
	}
	// addID names one of the series' dates as its rule would, even if the clocks skip that time.
	addID := func(out *ics.VEvent, name ics.ComponentProperty, id time.Time) {
		if instance, isGiven := instanceAt(series, id); isGiven && !e.AllDay {
			w.addWall(out, name, instance, e.Zone)
		} else {
			w.addTime(out, name, id, e.Details)
		}
	}

	master := w.newEvent(e, e.Details, rule != "")
	if rule != "" {
		master.AddRrule(rule)
	} else if len(overrides) > 0 && !slices.ContainsFunc(overrides, func(o Override) bool { return o.RecurrenceID.Equal(e.Start) }) {
		addID(master, "RDATE", e.Start) // Without a rule, some readers take only the RDATEs.
	}
	for _, id := range sortedInstants(e.Exdates) {
		if _, isGiven := instanceAt(series, id); isGiven || id.Equal(e.Start) {
			addID(master, "EXDATE", id)
		}
	}
	for _, override := range overrides {
		if _, isGiven := instanceAt(series, override.RecurrenceID); !isGiven {
			addID(master, "RDATE", override.RecurrenceID)
		}
		addID(w.newEvent(e, override.filled(), false), "RECURRENCE-ID", override.RecurrenceID)
	}
	return nil
}

// filled supplies what a caller may leave out.
func (d Details) filled() Details {
	if d.Zone = cmp.Or(d.Zone, time.UTC); d.LocalStart.IsZero() {
		return d.in(d.Zone)
	}
	return d
}

// startOnRule moves a start that misses its rule to the rule's first date, since other programs would count it as one.
func startOnRule(e *Event, series recur.Series) recur.Series {
	if series.Rule.IsZero() {
		return series
	}
	first := series.Next(e.Start.AddDate(0, 0, -1), 1)
	if len(first) == 0 {
		e.Exdates = append(slices.Clone(e.Exdates), e.Start)
		return recur.Series{}
	}
	e.Details, series.Start = e.at(first[0]), first[0].Wall
	return series
}

// ruleText gives UNTIL the form that the standard demands: a date for an all-day series, and else UTC.
func ruleText(series recur.Series, isAllDay bool) string {
	last, ends := series.Rule.Until(series.Zone)
	switch {
	case !ends:
		return series.Rule.String()
	case isAllDay:
		return series.Rule.WithoutEnd().String() + ";UNTIL=" + last.In(series.Zone).Format(dateLayout)
	}
	return series.Rule.WithUntil(last).String()
}

// withoutCount has the same dates, which can be looked up without walking from the start.
func withoutCount(series recur.Series) recur.Series {
	if dates := series.Next(series.Start.AddDate(0, 0, -1), series.Rule.Count()); len(dates) > 0 {
		series.Rule = series.Rule.WithUntil(dates[len(dates)-1].At)
	}
	return series
}
