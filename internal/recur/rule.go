// Package recur reads, expands and words RFC 5545 recurrence rules, from DAILY to YEARLY.
package recur

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"dayloom/internal/span"
)

// Limits on a rule.
const (
	MaxDates       = 20000
	MaxInterval    = 1000
	maxTimesPerDay = 96
	maxTextLength  = 2000
)

// Frequency is the length of the period that a rule repeats.
type Frequency string

const (
	Daily   Frequency = "daily"
	Weekly  Frequency = "weekly"
	Monthly Frequency = "monthly"
	Yearly  Frequency = "yearly"
)

var (
	frequencies  = []Frequency{Daily, Weekly, Monthly, Yearly}
	weekdayCodes = []string{"SU", "MO", "TU", "WE", "TH", "FR", "SA"}
)

// Rule is a valid RRULE. It never changes, so copies may share its lists. The zero Rule has no dates.
type Rule struct {
	frequency Frequency
	interval  int
	weekStart time.Weekday

	// Each list is sorted and without repeats. A negative number counts from the end.
	months, weekNumbers, yearDays, monthDays []int
	weekdays                                 []nthWeekday
	hours, minutes, seconds                  []int
	positions                                []int

	count int
	until until
}

// nthWeekday is one item of BYDAY. With nth 0 it means every such weekday.
type nthWeekday struct {
	nth int
	day time.Weekday
}

func (w nthWeekday) isNumbered() bool { return w.nth != 0 }

func (w nthWeekday) String() string {
	if w.isNumbered() {
		return strconv.Itoa(w.nth) + weekdayCodes[w.day]
	}
	return weekdayCodes[w.day]
}

// until is an inclusive end. Its layout is the form it was written in, which decides what value means.
type until struct {
	layout string
	value  time.Time
}

const (
	untilDate    = "20060102"
	untilWall    = "20060102T150405"
	untilInstant = "20060102T150405Z"
)

func (r Rule) IsZero() bool    { return r.frequency == "" }
func (r Rule) IsEndless() bool { return r.count == 0 && r.until.layout == "" }

// Count is the rule's COUNT, or 0.
func (r Rule) Count() int { return r.count }

// Until is the last instant at which a date may start, if the rule has an UNTIL.
func (r Rule) Until(zone *time.Location) (time.Time, bool) {
	switch r.until.layout {
	case untilDate:
		return span.DateOf(r.until.value).In(zone).End.Add(-time.Second), true
	case untilWall:
		return span.Resolve(r.until.value, zone), true
	}
	return r.until.value, r.until.layout == untilInstant
}

// WithoutEnd drops any COUNT or UNTIL.
func (r Rule) WithoutEnd() Rule {
	r.count, r.until = 0, until{}
	return r
}

// WithCount ends the rule after n dates, with n held between 1 and MaxDates.
func (r Rule) WithCount(n int) Rule {
	r.count, r.until = min(max(n, 1), MaxDates), until{}
	return r
}

// WithUntil ends the rule at instant, inclusive, rounded down to the second.
func (r Rule) WithUntil(instant time.Time) Rule {
	r.count, r.until = 0, until{untilInstant, clampToCalendar(instant).Truncate(time.Second)}
	return r
}

// SamePattern reports whether the rules are equal but for their end.
func (r Rule) SamePattern(other Rule) bool { return r.patternText() == other.patternText() }

func (r Rule) patternText() string {
	if !r.weekStartMatters() {
		r.weekStart = time.Monday
	}
	return r.WithoutEnd().String()
}

func (r Rule) weekStartMatters() bool {
	groupsByWeek := r.frequency == Weekly && len(r.weekdays) > 0 && (r.interval > 1 || len(r.positions) > 0)
	return groupsByWeek || len(r.weekNumbers) > 0
}

// ShiftDays is the rule whose dates are all days later when DTSTART moves as far. It is false where no rule says that,
// as for "the first Monday".
//
// UNTIL moves too, so that the last date is kept. One given in UTC moves by 24 hours a day, whatever the clocks do.
func (r Rule) ShiftDays(days int) (Rule, bool) {
	if days == 0 {
		return r, true
	}
	namesWeekdaysInLongPeriod := len(r.weekdays) > 0 && (r.frequency == Monthly || r.frequency == Yearly)
	if namesWeekdaysInLongPeriod || len(r.months)+len(r.weekNumbers)+len(r.yearDays)+len(r.monthDays) > 0 {
		return r, false
	}
	rotate := func(day time.Weekday) time.Weekday { return (day + time.Weekday(days%7) + 7) % 7 }
	if r.weekStartMatters() {
		r.weekStart = rotate(r.weekStart)
	}
	rotated := make([]nthWeekday, len(r.weekdays))
	for i, w := range r.weekdays {
		rotated[i].day = rotate(w.day)
	}
	r.weekdays = tidyWeekdays(rotated)
	if r.until.layout != "" {
		r.until.value = clampToCalendar(r.until.value.AddDate(0, 0, days))
	}
	return r, true
}

// String is the canonical text: no prefix, upper case, parts and lists in a fixed order, defaults left out.
func (r Rule) String() string {
	if r.IsZero() {
		return ""
	}
	parts := []string{"FREQ=" + strings.ToUpper(string(r.frequency))}
	add := func(name string, values ...string) {
		if len(values) > 0 {
			parts = append(parts, name+"="+strings.Join(values, ","))
		}
	}
	if r.interval > 1 {
		add("INTERVAL", strconv.Itoa(r.interval))
	}
	add("BYMONTH", each(r.months, strconv.Itoa)...)
	add("BYWEEKNO", each(r.weekNumbers, strconv.Itoa)...)
	add("BYYEARDAY", each(r.yearDays, strconv.Itoa)...)
	add("BYMONTHDAY", each(r.monthDays, strconv.Itoa)...)
	add("BYDAY", each(r.weekdays, nthWeekday.String)...)
	add("BYHOUR", each(r.hours, strconv.Itoa)...)
	add("BYMINUTE", each(r.minutes, strconv.Itoa)...)
	add("BYSECOND", each(r.seconds, strconv.Itoa)...)
	add("BYSETPOS", each(r.positions, strconv.Itoa)...)
	if r.weekStart != time.Monday {
		add("WKST", weekdayCodes[r.weekStart])
	}
	if r.count > 0 {
		add("COUNT", strconv.Itoa(r.count))
	}
	if r.until.layout != "" {
		add("UNTIL", r.until.value.Format(r.until.layout))
	}
	return strings.Join(parts, ";")
}

func (r Rule) hasNumberedWeekday() bool {
	return slices.ContainsFunc(r.weekdays, nthWeekday.isNumbered)
}

func each[From, To any](items []From, convert func(From) To) []To {
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}
