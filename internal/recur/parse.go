package recur

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

func invalid(text i18n.Text) error { return fault.New(fault.Invalid, "INVALID_RRULE", text) }

// Parse reads an RRULE. It forgives lower case, spaces, an "RRULE:" prefix and stray semicolons. Its errors are
// refusals with the code INVALID_RRULE.
func Parse(text string) (Rule, error) {
	if len(text) > maxTextLength {
		return Rule{}, invalid(i18n.N("recur.too_long", maxTextLength))
	}
	text = strings.ToUpper(strings.Join(strings.Fields(text), ""))
	rule := Rule{interval: 1, weekStart: time.Monday}
	var seen []string
	for part := range strings.SplitSeq(strings.TrimPrefix(text, "RRULE:"), ";") {
		if part == "" {
			continue
		}
		name, value, _ := strings.Cut(part, "=")
		if slices.Contains(seen, name) {
			return Rule{}, invalid(i18n.T("recur.repeated_part", "part", name))
		}
		seen = append(seen, name)
		if err := rule.set(name, value); err != nil {
			return Rule{}, err
		}
	}
	if problem := rule.conflict(); problem != nil {
		return Rule{}, invalid(problem)
	}
	return rule, nil
}

func (r *Rule) set(name, value string) (err error) {
	switch name {
	case "FREQ":
		r.frequency, err = parseFrequency(value)
	case "INTERVAL":
		r.interval, err = parseNumber(name, value, 1, MaxInterval)
	case "COUNT":
		r.count, err = parseNumber(name, value, 1, MaxDates)
	case "UNTIL":
		r.until, err = parseUntil(value)
	case "WKST":
		r.weekStart, err = parseWeekday(name, value)
	case "BYDAY":
		r.weekdays, err = parseWeekdays(value)
	case "BYMONTH":
		r.months, err = parseNumbers(name, value, 1, 12)
	case "BYWEEKNO":
		r.weekNumbers, err = parseNumbers(name, value, -53, 53)
	case "BYYEARDAY":
		r.yearDays, err = parseNumbers(name, value, -366, 366)
	case "BYMONTHDAY":
		r.monthDays, err = parseNumbers(name, value, -31, 31)
	case "BYHOUR":
		r.hours, err = parseNumbers(name, value, 0, 23)
	case "BYMINUTE":
		r.minutes, err = parseNumbers(name, value, 0, 59)
	case "BYSECOND":
		r.seconds, err = parseNumbers(name, value, 0, 59)
	case "BYSETPOS":
		r.positions, err = parseNumbers(name, value, -366, 366)
	default:
		err = invalid(i18n.T("recur.unknown_part", "part", excerpt(name)))
	}
	return err
}

// conflict names what is wrong between parts that are each well formed.
func (r Rule) conflict() i18n.Text {
	needs := func(part, frequencies string) i18n.Text {
		return i18n.T("recur.wrong_frequency", "part", part, "frequencies", frequencies)
	}
	countsWithinMonth := r.frequency == Monthly || len(r.months) > 0
	beyondFifth := func(w nthWeekday) bool { return w.nth < -5 || w.nth > 5 }
	choices := len(r.months) + len(r.weekNumbers) + len(r.yearDays) + len(r.monthDays) + len(r.weekdays) +
		len(r.hours) + len(r.minutes) + len(r.seconds)
	switch {
	case r.frequency == "":
		return i18n.T("recur.no_frequency")
	case r.count > 0 && r.until.layout != "":
		return i18n.T("recur.two_ends")
	case len(r.weekNumbers) > 0 && r.frequency != Yearly:
		return needs("BYWEEKNO", "YEARLY")
	case len(r.yearDays) > 0 && r.frequency != Yearly:
		return needs("BYYEARDAY", "YEARLY")
	case len(r.monthDays) > 0 && r.frequency == Weekly:
		return needs("BYMONTHDAY", "DAILY, MONTHLY, YEARLY")
	case r.hasNumberedWeekday() && (r.frequency == Daily || r.frequency == Weekly || len(r.weekNumbers) > 0):
		return i18n.T("recur.numbered_weekday")
	case countsWithinMonth && slices.ContainsFunc(r.weekdays, beyondFifth):
		return i18n.T("recur.sixth_weekday")
	case len(r.positions) > 0 && choices == 0:
		return i18n.T("recur.lone_position")
	case max(len(r.hours), 1)*max(len(r.minutes), 1)*max(len(r.seconds), 1) > maxTimesPerDay:
		return i18n.N("recur.too_many_times", maxTimesPerDay)
	}
	return nil
}

func parseFrequency(value string) (Frequency, error) {
	if frequency := Frequency(strings.ToLower(value)); slices.Contains(frequencies, frequency) {
		return frequency, nil
	}
	if value == "HOURLY" || value == "MINUTELY" || value == "SECONDLY" {
		return "", invalid(i18n.T("recur.too_frequent"))
	}
	return "", invalid(i18n.T("recur.no_frequency"))
}

// parseNumber refuses 0 in a range with negative numbers, since those count from either end.
func parseNumber(part, value string, low, high int) (int, error) {
	n, err := strconv.Atoi(value)
	if err == nil && low <= n && n <= high && (n != 0 || low == 0) {
		return n, nil
	}
	if low < 0 {
		return 0, invalid(i18n.T("recur.bad_position", "part", part, "high", strconv.Itoa(high)))
	}
	return 0, invalid(func(l *i18n.Locale) string {
		return l.T("recur.bad_number", "part", part, "low", l.Number(low), "high", l.Number(high))
	})
}

func parseNumbers(part, list string, low, high int) ([]int, error) {
	var numbers []int
	for value := range strings.SplitSeq(list, ",") {
		n, err := parseNumber(part, value, low, high)
		if err != nil {
			return nil, err
		}
		numbers = append(numbers, n)
	}
	slices.SortFunc(numbers, comparePositions)
	return slices.Compact(numbers), nil
}

// comparePositions orders as a calendar does: 1, 2, -2, -1.
func comparePositions(a, b int) int {
	if (a < 0) != (b < 0) {
		return cmp.Compare(b, a)
	}
	return cmp.Compare(a, b)
}

func parseWeekday(part, code string) (time.Weekday, error) {
	day := slices.Index(weekdayCodes, code)
	if day < 0 {
		return 0, invalid(i18n.T("recur.bad_weekday", "part", part))
	}
	return time.Weekday(day), nil
}

func parseWeekdays(list string) ([]nthWeekday, error) {
	var weekdays []nthWeekday
	for item := range strings.SplitSeq(list, ",") {
		codeAt := max(len(item)-2, 0)
		day, err := parseWeekday("BYDAY", item[codeAt:])
		if err != nil {
			return nil, err
		}
		weekday := nthWeekday{day: day}
		if codeAt > 0 {
			if weekday.nth, err = parseNumber("BYDAY", item[:codeAt], -53, 53); err != nil {
				return nil, err
			}
		}
		weekdays = append(weekdays, weekday)
	}
	return tidyWeekdays(weekdays), nil
}

func tidyWeekdays(weekdays []nthWeekday) []nthWeekday {
	slices.SortFunc(weekdays, func(a, b nthWeekday) int {
		return cmp.Or(comparePositions(a.nth, b.nth), daysAfter(time.Monday, a.day)-daysAfter(time.Monday, b.day))
	})
	return slices.Compact(weekdays)
}

func daysAfter(weekStart, day time.Weekday) int { return int(day-weekStart+7) % 7 }

func parseUntil(value string) (until, error) {
	for _, layout := range []string{untilDate, untilWall, untilInstant} {
		// The length keeps out fractions of a second, which time.Parse would take.
		if t, err := time.Parse(layout, value); err == nil && len(value) == len(layout) && t.Year() > 0 {
			return until{layout, t}, nil
		}
	}
	return until{}, invalid(i18n.T("recur.bad_until"))
}

// excerpt makes outside text short and printable enough to quote.
func excerpt(text string) string {
	const limit = 24
	if runes := []rune(text); len(runes) > limit {
		text = string(runes[:limit]) + "…"
	}
	return strconv.Quote(text)
}
