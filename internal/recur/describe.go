package recur

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

// Describe words the series, as in "Every 2 weeks on Tue and Thu, until 30 Jun 2027".
func (s Series) Describe(l *i18n.Locale) string {
	if s.Rule.IsZero() {
		return ""
	}
	start := span.DateOf(s.Start)
	d := describer{l, s.Rule.withDaysFrom(start), s.Rule.timesOfDay(s.Start)}
	text := d.pattern()
	if d.rule.weekStart != time.Monday && d.rule.weekStartMatters() {
		if len(d.rule.positions)+len(d.rule.weekNumbers) > 0 || !d.rule.fitsWeeksFromMonday(start) {
			text = l.T("recur.week_start", "rule", text, "weekday", l.Weekday(d.rule.weekStart))
		}
	}
	switch {
	case s.Rule.count > 0:
		return l.N("recur.count", s.Rule.count, "rule", text)
	case !s.Rule.IsEndless():
		return l.T("recur.until", "rule", text, "date", l.DayMonthYear(s.lastDay()))
	}
	return text
}

type describer struct {
	*i18n.Locale
	rule  Rule
	times []time.Duration
}

var workdays = []nthWeekday{{day: time.Monday}, {day: time.Tuesday}, {day: time.Wednesday}, {day: time.Thursday}, {day: time.Friday}}

func (d describer) pattern() string {
	r := d.rule
	months, days, positions := d.months(), d.days(), r.positions
	if date := d.dateInYear(); date != "" {
		months, days = "", date
	} else if picked := d.pickedWeekdays(); picked != "" {
		days, positions = picked, nil
	}
	text := d.T("recur.sentence", "every", d.every(), "months", months, "weeks", d.weeks(), "days", days, "times", d.clocks())
	text = strings.Join(strings.Fields(text), " ")
	switch {
	case len(positions) == 0:
		return text
	case len(d.times) > 1:
		return d.T("recur.only_times", "rule", text, "positions", d.ordinals(positions))
	}
	return d.T("recur.only_days", "rule", text, "positions", d.ordinals(positions))
}

func (d describer) every() string {
	if d.rule.interval == 1 {
		return d.T("recur.each_" + string(d.rule.frequency))
	}
	return d.N("recur.every_"+string(d.rule.frequency), d.rule.interval)
}

func (d describer) months() string {
	if len(d.rule.months) == 0 {
		return ""
	}
	names := each(d.rule.months, func(month int) string { return d.Month(time.Month(month)) })
	return d.T("recur.in_months", "months", d.List(names))
}

func (d describer) weeks() string {
	if len(d.rule.weekNumbers) == 0 {
		return ""
	}
	return d.T("recur.in_weeks", "weeks", d.List(each(d.rule.weekNumbers, func(n int) string {
		if n == -1 {
			return d.T("recur.last_week")
		} else if n < 0 {
			return d.N("recur.week_from_end", -n)
		}
		return d.N("recur.week", n)
	})))
}

// days words BYYEARDAY, BYMONTHDAY and BYDAY. Where there are several, a day has to meet them all.
func (d describer) days() string {
	r := d.rule
	var conditions []string
	if len(r.yearDays) > 0 {
		conditions = append(conditions, d.T("recur.of_year", "days", d.dayNumbers(r.yearDays)))
	}
	if len(r.monthDays) > 0 {
		days := d.dayNumbers(r.monthDays)
		if r.frequency != Monthly && len(r.months) == 0 {
			days = d.T("recur.of_month", "days", days)
		}
		conditions = append(conditions, days)
	}
	if len(r.weekdays) > 0 {
		conditions = append(conditions, d.weekdays())
	}
	if len(conditions) == 0 {
		return ""
	}
	text := conditions[0]
	for _, condition := range conditions[1:] {
		text = d.T("recur.falling_on", "days", text, "condition", condition)
	}
	return d.T("recur.on_days", "days", text)
}

func (d describer) dayNumbers(numbers []int) string {
	if len(numbers) > 1 && slices.Min(numbers) > 0 {
		return d.T("recur.day_list", "numbers", d.List(each(numbers, strconv.Itoa)))
	}
	return d.List(each(numbers, func(n int) string {
		if n < 0 {
			return d.T("recur.nth_day", "nth", d.ordinal(n))
		}
		return d.N("recur.day", n)
	}))
}

func (d describer) weekdays() string {
	if slices.Equal(d.rule.weekdays, workdays) {
		return d.T("recur.workdays")
	}
	var plain, phrases []string
	for _, w := range d.rule.weekdays {
		if w.isNumbered() {
			phrases = append(phrases, d.T("recur.nth_weekday", "nth", d.ordinal(w.nth), "weekday", d.Weekday(w.day)))
		} else {
			plain = append(plain, d.EveryWeekday(w.day))
		}
	}
	if len(plain) > 0 {
		phrases = append(phrases, d.T("recur.plain_weekdays", "weekdays", d.List(plain)))
	}
	return d.List(phrases)
}

// dateInYear is "on 14 Feb", for a rule that names nothing but one month and one day.
func (d describer) dateInYear() string {
	r := d.rule
	if r.frequency != Yearly || len(r.months) != 1 || len(r.monthDays) != 1 || len(r.weekdays)+len(r.yearDays) > 0 {
		return ""
	}
	const leapYear = 2000
	date := span.NewDate(leapYear, time.Month(r.months[0]), r.monthDays[0])
	if date.Day() != r.monthDays[0] {
		return ""
	}
	return d.T("recur.on_date", "date", d.DayMonth(date))
}

// pickedWeekdays is "on the last working day", for the usual uses of BYSETPOS.
func (d describer) pickedWeekdays() string {
	r := d.rule
	withinMonth := r.frequency == Monthly || r.frequency == Yearly && len(r.months) == 1
	hasOtherChoices := len(d.times) > 1 || len(r.weekNumbers)+len(r.yearDays)+len(r.monthDays) > 0 || r.hasNumberedWeekday()
	var name string
	switch {
	case len(r.positions) == 0 || !withinMonth || hasOtherChoices:
		return ""
	case slices.Equal(r.weekdays, workdays):
		name = d.T("recur.workday")
	case len(r.weekdays) == 1:
		name = d.Weekday(r.weekdays[0].day)
	default:
		return ""
	}
	return d.T("recur.on_days", "days", d.T("recur.nth_weekday", "nth", d.ordinals(r.positions), "weekday", name))
}

func (d describer) clocks() string {
	if len(d.rule.hours)+len(d.rule.minutes)+len(d.rule.seconds) == 0 {
		return ""
	}
	return d.T("recur.at_times", "times", d.List(each(d.times, func(sinceMidnight time.Duration) string {
		return strings.TrimSuffix(time.Time{}.Add(sinceMidnight).Format(time.TimeOnly), ":00")
	})))
}

func (d describer) ordinals(positions []int) string { return d.List(each(positions, d.ordinal)) }

// ordinal is "first", "22nd", "last" or "third from last".
func (d describer) ordinal(n int) string {
	words := strings.Split(d.T("recur.ordinals"), ",")
	switch {
	case n == -1:
		return d.T("recur.last")
	case n == -2:
		return d.T("recur.next_to_last")
	case n < 0:
		return d.T("recur.from_last", "nth", d.ordinal(-n))
	case n <= len(words):
		return words[n-1]
	case n%10 >= 1 && n%10 <= 3 && n%100/10 != 1:
		return d.N("recur.ordinal_ending_"+strconv.Itoa(n%10), n)
	}
	return d.N("recur.ordinal", n)
}
