package pricing

import (
	"slices"
	"strings"
	"time"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

// Hours are some times of the week, on the club's clock. What is left out does not narrow them.
type Hours struct {
	DaysOfWeek []string        `json:"days_of_week,omitempty"`
	StartTime  *span.TimeOfDay `json:"start_time,omitempty"`
	EndTime    *span.TimeOfDay `json:"end_time,omitempty"`
}

// weekdayNames are spelt as in opening hours, in the order of time.Weekday.
var weekdayNames = []string{"sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday"}

func (h Hours) bounds() (start, end span.TimeOfDay) {
	start, end = 0, span.EndOfDay
	if h.StartTime != nil {
		start = *h.StartTime
	}
	if h.EndTime != nil {
		end = *h.EndTime
	}
	return start, end
}

// Contains takes a time in the club's zone.
func (h Hours) Contains(local time.Time) bool {
	start, end := h.bounds()
	clock := span.TimeOfDayOf(local)
	return start <= clock && clock < end && (len(h.DaysOfWeek) == 0 || slices.Contains(h.DaysOfWeek, weekdayNames[local.Weekday()]))
}

// MinutesOf counts the minutes of a span that lie inside the hours.
func (h Hours) MinutesOf(s span.Span, zone *time.Location) (minutes int) {
	for at := s.Start.In(zone); at.Before(s.End); at = at.Add(time.Minute) {
		if h.Contains(at) {
			minutes++
		}
	}
	return minutes
}

// Checked spells the weekdays one way, and reads an end of 00:00 as midnight at the day's end.
func (h Hours) Checked(check *fault.Check, prefix string) Hours {
	checked := Hours{StartTime: h.StartTime, EndTime: h.EndTime}
	for _, name := range h.DaysOfWeek {
		name = fault.OneOf(check, prefix+"days_of_week", strings.ToLower(strings.TrimSpace(name)), weekdayNames...)
		if !slices.Contains(checked.DaysOfWeek, name) {
			checked.DaysOfWeek = append(checked.DaysOfWeek, name)
		}
	}
	if h.EndTime != nil && *h.EndTime == 0 {
		checked.EndTime = new(span.EndOfDay)
	}
	if start, end := checked.bounds(); end <= start {
		check.Fail(prefix+"end_time", i18n.T("rate.ends_before_start"))
	}
	return checked
}

// Describe gives "Mon–Fri, 18:00–22:00", and nothing for the whole week.
func (h Hours) Describe(l *i18n.Locale, firstWeekday time.Weekday) string {
	var parts []string
	if len(h.DaysOfWeek) > 0 {
		days := make([]time.Weekday, len(h.DaysOfWeek))
		for i, name := range h.DaysOfWeek {
			days[i] = time.Weekday(slices.Index(weekdayNames, name))
		}
		parts = append(parts, l.Weekdays(days, firstWeekday))
	}
	if start, end := h.bounds(); start > 0 || end < span.EndOfDay {
		parts = append(parts, l.Hours(start, end))
	}
	return strings.Join(parts, ", ")
}

// Per is the calendar period in which something is counted.
type Per string

const (
	PerDay   Per = "day"
	PerWeek  Per = "week"
	PerMonth Per = "month"
)

var Periods = []Per{PerDay, PerWeek, PerMonth}

// Calendar is how a club counts days and weeks.
type Calendar struct {
	Zone         *time.Location
	FirstWeekday time.Weekday
}

// Period is the day, the week or the month that a time lies in.
func (c Calendar) Period(per Per, at time.Time) span.Span {
	day := span.DateOf(at.In(c.Zone))
	switch per {
	case PerWeek:
		first := day.StartOfWeek(c.FirstWeekday)
		return span.WholeDays(first, first.AddDays(6), c.Zone)
	case PerMonth:
		first := day.StartOfMonth()
		return span.WholeDays(first, first.AddMonths(1).AddDays(-1), c.Zone)
	default:
		return day.In(c.Zone)
	}
}

// Around covers every kind of period that a time lies in. A week may reach outside its month.
func (c Calendar) Around(at time.Time) span.Span {
	return span.Merge([]span.Span{c.Period(PerWeek, at), c.Period(PerMonth, at)})[0]
}
