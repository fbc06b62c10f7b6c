package i18n

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/collate"
	"golang.org/x/text/message"

	"dayloom/internal/span"
)

// Number groups digits as the language does.
func (l *Locale) Number(n int) string {
	if n > -1000 && n < 1000 {
		return strconv.Itoa(n)
	}
	return message.NewPrinter(l.tag).Sprint(n)
}

// List joins items as "a, b and c".
func (l *Locale) List(items []string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	last := len(items) - 1
	return l.T("format.list", "first", strings.Join(items[:last], ", "), "last", items[last])
}

func (l *Locale) nth(key string, index int) string { return strings.Split(l.T(key), ",")[index] }

func (l *Locale) Weekday(d time.Weekday) string      { return l.nth("format.weekdays", int(d)) }
func (l *Locale) WeekdayShort(d time.Weekday) string { return l.nth("format.weekdays_short", int(d)) }
func (l *Locale) Month(m time.Month) string          { return l.nth("format.months", int(m)-1) }
func (l *Locale) MonthShort(m time.Month) string     { return l.nth("format.months_short", int(m)-1) }

// EveryWeekday names a weekday in a rule for repeating, where Spanish wants it whole and in the plural.
func (l *Locale) EveryWeekday(d time.Weekday) string { return l.nth("format.weekdays_every", int(d)) }

func (l *Locale) date(key string, d span.Date) string {
	return fill(l.datePattern(key), []string{
		"weekday", l.Weekday(d.Weekday()), "wd", l.WeekdayShort(d.Weekday()), "day", strconv.Itoa(d.Day()),
		"month", l.Month(d.Month()), "mon", l.MonthShort(d.Month()), "year", strconv.Itoa(d.Year()),
	})
}

// Date is "Mon 21 Jun 2027".
func (l *Locale) Date(d span.Date) string { return l.date("format.date", d) }

// DateLong is "Monday 21 June 2027".
func (l *Locale) DateLong(d span.Date) string { return l.date("format.date_long", d) }

// DateShort is "Mon 21 Jun".
func (l *Locale) DateShort(d span.Date) string { return l.date("format.date_short", d) }

// DayMonth is "21 Jun".
func (l *Locale) DayMonth(d span.Date) string { return l.date("format.day_month", d) }

// DayMonthYear is "21 Jun 2027".
func (l *Locale) DayMonthYear(d span.Date) string { return l.date("format.day_month_year", d) }

// MonthYear is "June 2027".
func (l *Locale) MonthYear(d span.Date) string { return l.date("format.month_year", d) }

// DateRange is "21 Jun – 27 Jun 2027". Both dates count.
func (l *Locale) DateRange(first, last span.Date) string {
	switch {
	case first == last:
		return l.Date(first)
	case first.Year() != last.Year():
		return l.DayMonthYear(first) + " – " + l.DayMonthYear(last)
	}
	return fill(l.datePattern("format.date_range"), []string{"first", l.DayMonth(first), "last", l.DayMonth(last), "year", strconv.Itoa(last.Year())})
}

// DateTime is "Mon 21 Jun 2027, 18:00".
func (l *Locale) DateTime(t time.Time, zone *time.Location) string {
	return l.Date(span.DateOf(t.In(zone))) + ", " + l.Clock(t, zone)
}

// When is "Mon 21 Jun 2027, 18:00–19:00", with a second date when s runs past midnight.
func (l *Locale) When(s span.Span, allDay bool, zone *time.Location) string {
	first, last := span.DateOf(s.Start.In(zone)), span.DateOf(s.End.Add(-time.Nanosecond).In(zone))
	switch {
	case allDay:
		return l.DateRange(s.Days(zone))
	case last > first:
		return l.DateTime(s.Start, zone) + " – " + l.DateTime(s.End, zone)
	}
	return l.Date(first) + ", " + l.ClockRange(s, zone)
}

// Duration is "1 h 30 min".
func (l *Locale) Duration(d time.Duration) string {
	hours, minutes := int(d/time.Hour), int(d%time.Hour/time.Minute)
	switch {
	case hours == 0:
		return l.N("format.minutes", minutes)
	case minutes == 0:
		return l.N("format.hours", hours)
	}
	return l.N("format.hours", hours) + " " + l.N("format.minutes", minutes)
}

// Weekdays is "Mon–Wed, Sat", in a week that begins on first.
func (l *Locale) Weekdays(days []time.Weekday, first time.Weekday) string {
	var runs []string
	for i := time.Weekday(0); i < 7; i++ {
		start := i
		for i < 7 && slices.Contains(days, (first+i)%7) {
			i++
		}
		from, to := l.WeekdayShort((first+start)%7), l.WeekdayShort((first+i+6)%7)
		switch length := i - start; {
		case length == 1:
			runs = append(runs, from)
		case length == 2:
			runs = append(runs, from, to)
		case length > 2:
			runs = append(runs, from+"–"+to)
		}
	}
	return strings.Join(runs, ", ")
}

// Comparer sorts names as this language does. It must not be shared between goroutines.
func (l *Locale) Comparer() func(a, b string) int { return collate.New(l.tag).CompareString }
