// Package recurview is the plain-language editor for recurrence rules.
package recurview

import (
	"net/url"
	"reflect"
	"slices"
	"strconv"
	"time"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/recur"
	"dayloom/internal/span"
	"dayloom/views/ui"
)

// The editor's fields are named with a prefix, so that a form can hold several. Refusals of the rule as a whole are
// shown at prefix + "rrule".

const (
	custom = "custom"

	endsNever = "never"
	endsCount = "count"
	endsUntil = "until"
)

// Fill sets the editor's fields to show a series, or a single date if its rule is zero.
func Fill(values url.Values, prefix string, series recur.Series) {
	set := func(name, value string) { values.Set(prefix+name, value) }
	pattern, isPattern := series.Pattern()
	switch {
	case series.Rule.IsZero():
		pattern = recur.Pattern{}
	case !isPattern:
		pattern = recur.Pattern{Frequency: custom}
	}
	pattern = complete(pattern, span.DateOf(series.Start))
	set("rrule", series.Rule.String())
	set("frequency", string(pattern.Frequency))
	set("interval", strconv.Itoa(pattern.Interval))
	set("monthly_by", string(pattern.MonthlyBy))
	set("count", "10")
	set("until", pattern.Until.String())
	values.Del(prefix + "weekdays")
	for _, day := range pattern.Weekdays {
		values.Add(prefix+"weekdays", ui.WeekdayNumber(day))
	}
	switch {
	case pattern.Count > 0:
		set("ends", endsCount)
		set("count", strconv.Itoa(pattern.Count))
	case !pattern.Until.IsZero():
		set("ends", endsUntil)
	default:
		set("ends", endsNever)
	}
}

// complete spells out a pattern's defaults, so that two that mean the same are equal.
func complete(p recur.Pattern, start span.Date) recur.Pattern {
	p.Interval = max(p.Interval, 1)
	if p.Frequency != recur.Weekly || len(p.Weekdays) == 0 {
		p.Weekdays = []time.Weekday{start.Weekday()}
	}
	p.Weekdays = slices.Sorted(slices.Values(p.Weekdays))
	if p.Frequency != recur.Monthly || p.MonthlyBy == "" {
		p.MonthlyBy = recur.ByDayOfMonth
	}
	return p
}

// Read returns the rule that the fields describe for a series from start, or "" for none. If they still describe
// stored, it returns that rule's own text, so that an untouched editor changes nothing.
func Read(values url.Values, prefix string, start span.Date, stored recur.Series, l *i18n.Locale, check *fault.Check) string {
	switch values.Get(prefix + "frequency") {
	case "":
		return ""
	case custom:
		return check.Line(prefix+"rrule", values.Get(prefix+"rrule"), 2000)
	}
	var problems fault.Check
	pattern := readPattern(values, prefix, l, &problems)
	if refusal := fault.As(problems.Err()); refusal != nil {
		for _, field := range refusal.Fields {
			check.Fail(field.Path, field.Text)
		}
		return ""
	}
	if was, isPattern := stored.Pattern(); isPattern && start == span.DateOf(stored.Start) && reflect.DeepEqual(complete(was, start), complete(pattern, start)) {
		return stored.Rule.String()
	}
	rule, err := pattern.Rule(start)
	if refusal := fault.As(err); refusal != nil {
		check.Include(prefix+"rrule", refusal)
	}
	return rule.String()
}

func readPattern(values url.Values, prefix string, l *i18n.Locale, check *fault.Check) recur.Pattern {
	number := func(name string, high int) int {
		return check.Between(prefix+name, check.WholeNumber(prefix+name, values.Get(prefix+name), l), 1, high)
	}
	pattern := recur.Pattern{
		Frequency: recur.Frequency(values.Get(prefix + "frequency")),
		Interval:  number("interval", recur.MaxInterval),
		MonthlyBy: recur.MonthlyBy(values.Get(prefix + "monthly_by")),
	}
	for day := range time.Weekday(7) {
		if slices.Contains(values[prefix+"weekdays"], ui.WeekdayNumber(day)) {
			pattern.Weekdays = append(pattern.Weekdays, day)
		}
	}
	if pattern.Frequency == recur.Weekly && len(pattern.Weekdays) == 0 {
		check.Fail(prefix+"weekdays", i18n.T("resource.no_weekday"))
	}
	switch values.Get(prefix + "ends") {
	case endsCount:
		pattern.Count = number("count", recur.MaxDates)
	case endsUntil:
		pattern.Until = check.Date(prefix+"until", values.Get(prefix+"until"))
	}
	return pattern
}
