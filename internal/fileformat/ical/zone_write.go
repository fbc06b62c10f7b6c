package ical

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	ics "github.com/arran4/golang-ical"
)

// onset is a transition with the wall clock at which it comes.
type onset struct {
	transition
	wall time.Time
}

// observance is the onsets of successive years that one rule can give.
type observance []onset

// timezone describes a zone from a little before earliest, for ever.
func timezone(zone *time.Location, earliest time.Time) *ics.VTimezone {
	// No government has planned its clocks further ahead, so the rules that reach this far are the lasting ones.
	lastYear := max(2100, earliest.Year()+30)
	from := time.Date(earliest.Year()-1, time.January, 1, 0, 0, 0, 0, time.UTC)
	onsets := onsetsOf(zone, from, lastYear)

	var observances []observance
	if len(onsets) == 0 || onsets[0].at.After(earliest) {
		offset := offsetAt(from, zone)
		observances = append(observances, observance{newOnset(from, offset, offset)})
	}
	for _, next := range onsets {
		if i := slices.IndexFunc(observances, func(o observance) bool { return o.continuesWith(next) }); i >= 0 {
			observances[i] = append(observances[i], next)
		} else {
			observances = append(observances, observance{next})
		}
	}
	definition := ics.NewTimezone(zone.String())
	for _, o := range observances {
		definition.Components = append(definition.Components, o.component(zone, lastYear))
	}
	return definition
}

func newOnset(at time.Time, from, to int) onset {
	return onset{transition{at.UTC(), from, to}, at.UTC().Add(time.Duration(from) * time.Second)}
}

func onsetsOf(zone *time.Location, from time.Time, lastYear int) []onset {
	var onsets []onset
	for t := from; ; {
		_, end := t.In(zone).ZoneBounds()
		if end.IsZero() || end.Year() > lastYear {
			return onsets
		}
		if !end.After(t) { // ZoneBounds is stuck on the last day of a leap year.
			end = t.AddDate(0, 0, 1)
		}
		if before, after := offsetAt(t, zone), offsetAt(end, zone); before != after {
			onsets = append(onsets, newOnset(end, before, after))
		}
		t = end
	}
}

func (o observance) continuesWith(next onset) bool {
	const monthWeekdayAndClock = "Jan Mon 15:04:05"
	last := o[len(o)-1]
	if next.wall.Year() != last.wall.Year()+1 || next.from != last.from || next.to != last.to {
		return false
	}
	firstDay, lastDay := o.days()
	return next.wall.Format(monthWeekdayAndClock) == last.wall.Format(monthWeekdayAndClock) &&
		max(lastDay, next.wall.Day())-min(firstDay, next.wall.Day()) < 7
}

// days is the range of days of the month that the onsets fall on.
func (o observance) days() (first, last int) {
	first = 31
	for _, each := range o {
		first, last = min(first, each.wall.Day()), max(last, each.wall.Day())
	}
	return first, last
}

func (o observance) rule() string {
	month, weekday := o[0].wall.Month(), strings.ToUpper(o[0].wall.Weekday().String()[:2])
	rule := fmt.Sprintf("FREQ=YEARLY;BYMONTH=%d;BYDAY=", month)
	first, last := o.days()
	switch {
	case !slices.ContainsFunc(o, func(each onset) bool { return each.wall.AddDate(0, 0, 7).Month() == month }):
		return rule + "-1" + weekday
	case (first+6)/7 == (last+6)/7:
		return rule + strconv.Itoa((first+6)/7) + weekday
	}
	var days []string // such as Chile's Sunday on or after the 2nd
	for day := first; day <= last; day++ {
		days = append(days, strconv.Itoa(day))
	}
	return rule + weekday + ";BYMONTHDAY=" + strings.Join(days, ",")
}

func (o observance) component(zone *time.Location, lastYear int) ics.Component {
	first, last := o[0], o[len(o)-1]
	var base ics.ComponentBase
	base.AddProperty("DTSTART", first.wall.Format(wallLayout))
	base.AddProperty("TZOFFSETFROM", formatOffset(first.from))
	base.AddProperty("TZOFFSETTO", formatOffset(first.to))
	base.AddProperty("TZNAME", first.at.In(zone).Format("MST"))
	switch {
	case last.wall.Year() == lastYear:
		base.AddProperty("RRULE", o.rule())
	case len(o) > 1:
		base.AddProperty("RRULE", o.rule()+";UNTIL="+last.at.Format(instantLayout))
	}
	if first.at.In(zone).IsDST() {
		return &ics.Daylight{ComponentBase: base}
	}
	return &ics.Standard{ComponentBase: base}
}

func formatOffset(seconds int) string {
	layout := "-0700"
	if seconds%60 != 0 {
		layout = "-070000"
	}
	return time.Unix(0, 0).In(time.FixedZone("", seconds)).Format(layout)
}
