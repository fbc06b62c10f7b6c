package recur

import (
	"slices"
	"time"

	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

// MonthlyBy is how a monthly pattern finds its day.
type MonthlyBy string

const (
	ByDayOfMonth  MonthlyBy = "day"
	ByNthWeekday  MonthlyBy = "nth"
	ByLastWeekday MonthlyBy = "last"
	ByLastDay     MonthlyBy = "last_day"
)

// Pattern is what the plain-language editor can say. Fields that do not apply to its frequency are ignored.
type Pattern struct {
	Frequency Frequency
	Interval  int            // 0 means 1
	Weekdays  []time.Weekday // none means the start's
	MonthlyBy MonthlyBy      // "" means ByDayOfMonth
	Count     int
	Until     span.Date // that day included
}

// Rule is the pattern as a rule, with the day of the month or the nth weekday taken from start.
func (p Pattern) Rule(start span.Date) (Rule, error) {
	switch {
	case !slices.Contains(frequencies, p.Frequency):
		return Rule{}, invalid(i18n.T("recur.choose_frequency"))
	case p.Interval < 0 || p.Interval > MaxInterval:
		return Rule{}, invalid(i18n.N("recur.choose_interval", MaxInterval))
	case p.Count < 0 || p.Count > MaxDates:
		return Rule{}, invalid(i18n.N("recur.choose_count", MaxDates))
	case p.Count > 0 && !p.Until.IsZero():
		return Rule{}, invalid(i18n.T("recur.two_ends"))
	}
	rule := Rule{frequency: p.Frequency, interval: max(p.Interval, 1), weekStart: time.Monday, count: p.Count}
	if !p.Until.IsZero() {
		rule.until = until{untilDate, clampToCalendar(p.Until.UTC())}
	}
	if p.Frequency == Weekly {
		for _, day := range p.Weekdays {
			if day < time.Sunday || day > time.Saturday {
				return Rule{}, invalid(i18n.T("recur.choose_day"))
			}
			rule.weekdays = append(rule.weekdays, nthWeekday{day: day})
		}
		rule.weekdays = tidyWeekdays(rule.weekdays)
	}
	if p.Frequency == Monthly {
		switch p.MonthlyBy {
		case ByDayOfMonth, "":
		case ByNthWeekday:
			rule.weekdays = []nthWeekday{{(start.Day() + 6) / 7, start.Weekday()}}
		case ByLastWeekday:
			rule.weekdays = []nthWeekday{{-1, start.Weekday()}}
		case ByLastDay:
			rule.monthDays = []int{-1}
		default:
			return Rule{}, invalid(i18n.T("recur.choose_day"))
		}
	}
	return rule, nil
}

// Pattern is the series as the editor shows it, and false if the editor cannot say it. The pattern's rule has the same
// dates, though not always the same text.
func (s Series) Pattern() (Pattern, bool) {
	start := span.DateOf(s.Start)
	rule := s.Rule.withDaysFrom(start)
	if rule.IsZero() {
		return Pattern{}, false
	}
	if rule.frequency == Daily && rule.interval == 1 && len(rule.weekdays) > 0 && len(rule.positions) == 0 {
		rule.frequency = Weekly
	}
	pattern := Pattern{Frequency: rule.frequency, Interval: rule.interval, Count: rule.count, Until: s.lastDay()}
	ways := []MonthlyBy{""}
	if rule.frequency == Monthly {
		ways = []MonthlyBy{ByDayOfMonth, ByNthWeekday, ByLastWeekday, ByLastDay}
	}
	if rule.frequency == Weekly {
		pattern.Weekdays = each(rule.weekdays, func(w nthWeekday) time.Weekday { return w.day })
		if rule.fitsWeeksFromMonday(start) {
			rule.weekStart = time.Monday
		}
	}
	for _, pattern.MonthlyBy = range ways {
		if said, err := pattern.Rule(start); err == nil && said.withDaysFrom(start).SamePattern(rule) {
			return pattern, true
		}
	}
	return Pattern{}, false
}

// fitsWeeksFromMonday reports whether a weekly rule has the same dates when its weeks start on Monday.
func (r Rule) fitsWeeksFromMonday(start span.Date) bool {
	inFirstWeek := func(weekStart, day time.Weekday) span.Date {
		return start.StartOfWeek(weekStart).AddDays(daysAfter(weekStart, day))
	}
	return !slices.ContainsFunc(r.weekdays, func(w nthWeekday) bool {
		return inFirstWeek(r.weekStart, w.day) != inFirstWeek(time.Monday, w.day)
	})
}
