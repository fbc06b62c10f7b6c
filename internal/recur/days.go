package recur

import (
	"slices"
	"time"

	"github.com/teambition/rrule-go"

	"dayloom/internal/span"
)

// dayFilter says which days pass a rule's BYMONTH, BYYEARDAY, BYMONTHDAY and BYDAY.
//
// It asks rrule-go about one year at a time. Left to walk a whole series, the library cannot be stopped while it looks
// for a date that never comes, gives up after 292 years, and gets BYSETPOS and BYWEEKNO wrong at a period's edge.
type dayFilter struct {
	queries []rrule.ROption // A day passes if any of them finds it.

	// A rule that names only weekdays needs no library, which matters as most rules are of that kind.
	isByWeekday bool
	weekdays    [7]bool

	// Years that start on the same weekday and are equally long have the same calendar, so there are 14 answers.
	answers [7][2]*daysOfYear

	current    *daysOfYear
	start, end span.Date // of the year that current describes
}

type daysOfYear [366]bool

var libraryWeekdays = [7]rrule.Weekday{rrule.SU, rrule.MO, rrule.TU, rrule.WE, rrule.TH, rrule.FR, rrule.SA}

// newDayFilter takes a rule that has been through withDaysFrom.
func newDayFilter(r Rule) *dayFilter {
	if len(r.months)+len(r.yearDays)+len(r.monthDays) == 0 && !slices.ContainsFunc(r.weekdays, nthWeekday.isNumbered) {
		return weekdayFilter(r.weekdays)
	}
	const pastTheLastYear = 10000
	query := rrule.ROption{
		Freq: rrule.YEARLY, Interval: pastTheLastYear,
		Bymonth: r.months, Byyearday: r.yearDays, Bymonthday: r.monthDays,
	}
	if r.frequency == Monthly && len(r.months) == 0 {
		// With months named, "the first Monday" counts within each month and not within the year.
		query.Bymonth = []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}
	}
	var plain, numbered []rrule.Weekday
	for _, w := range r.weekdays {
		if day := libraryWeekdays[w.day]; w.isNumbered() {
			numbered = append(numbered, day.Nth(w.nth))
		} else {
			plain = append(plain, day)
		}
	}
	if len(r.weekdays) == 0 {
		plain = libraryWeekdays[:]
	}
	// Given both sorts of weekday at once, the library intersects them where the RFC means their union.
	filter := &dayFilter{}
	for _, query.Byweekday = range [][]rrule.Weekday{plain, numbered} {
		if len(query.Byweekday) > 0 {
			filter.queries = append(filter.queries, query)
		}
	}
	return filter
}

func (f *dayFilter) passes(day span.Date) bool {
	if f.isByWeekday {
		return f.weekdays[day.Weekday()]
	}
	if f.current == nil || day < f.start || day >= f.end {
		year := day.Year()
		f.start, f.end = span.NewDate(year, time.January, 1), span.NewDate(year+1, time.January, 1)
		answer := &f.answers[f.start.Weekday()][f.end.Sub(f.start)-365]
		if *answer == nil {
			*answer = f.ask(year)
		}
		f.current = *answer
	}
	return f.current[day.Sub(f.start)]
}

func (f *dayFilter) ask(year int) *daysOfYear {
	var days daysOfYear
	for _, query := range f.queries {
		// The library takes the first day of year 1 to mean "now", so use a like year from another cycle.
		query.Dtstart = time.Date(2000+year%yearsPerCycle, time.January, 1, 0, 0, 0, 0, time.UTC)
		rule, err := rrule.NewRRule(query)
		if err != nil {
			continue // Parse keeps within the library's bounds.
		}
		next := rule.Iterator()
		for day, ok := next(); ok; day, ok = next() {
			days[day.YearDay()-1] = true
		}
	}
	return &days
}

// withDaysFrom spells out the days that the rule leaves to DTSTART.
func (r Rule) withDaysFrom(start span.Date) Rule {
	switch {
	case len(r.yearDays)+len(r.monthDays)+len(r.weekdays) > 0 || r.frequency == Daily:
	case r.frequency == Weekly || len(r.weekNumbers) > 0:
		r.weekdays = []nthWeekday{{day: start.Weekday()}}
	default:
		r.monthDays = []int{start.Day()}
		if r.frequency == Yearly && len(r.months) == 0 {
			r.months = []int{int(start.Month())}
		}
	}
	return r
}

// timesOfDay lists, in order, how long after midnight the dates start.
func (r Rule) timesOfDay(start time.Time) []time.Duration {
	or := func(given []int, fallback int) []int {
		if len(given) == 0 {
			return []int{fallback}
		}
		return given
	}
	var times []time.Duration
	for _, hour := range or(r.hours, start.Hour()) {
		for _, minute := range or(r.minutes, start.Minute()) {
			for _, second := range or(r.seconds, start.Second()) {
				times = append(times, time.Duration(hour*3600+minute*60+second)*time.Second)
			}
		}
	}
	return times
}

// isChosen reports whether positions names the index'th of total items, counting from 0.
func isChosen(positions []int, index, total int) bool {
	return slices.Contains(positions, index+1) || slices.Contains(positions, index-total)
}

// weekdayFilter passes every day if it is given no weekdays.
func weekdayFilter(weekdays []nthWeekday) *dayFilter {
	filter := &dayFilter{isByWeekday: true}
	for day := range filter.weekdays {
		isIt := func(w nthWeekday) bool { return w.day == time.Weekday(day) }
		filter.weekdays[day] = len(weekdays) == 0 || slices.ContainsFunc(weekdays, isIt)
	}
	return filter
}
