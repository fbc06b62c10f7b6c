package booking

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"dayloom/internal/fileformat/ical"
	"dayloom/internal/span"
)

// repeatOn makes an event a series with just these dates, which are in order and begin with the event's own.
//
// Outlook cannot open an invitation that lists its dates without a rule, and a league's dates may follow no rule. So
// the series gets a weekly one that is wide enough for them all, leaves out the days that it does not need, and
// overrides those that differ from the first.
func repeatOn(event *ical.Event, dates []ical.Details) {
	if len(dates) < 2 {
		return
	}
	first := event.Details
	firstWall := span.Wall(first.Start, first.Zone)
	firstDay := span.DateOf(firstWall)
	startOn := func(day span.Date) time.Time {
		return span.Resolve(firstWall.AddDate(0, 0, day.Sub(firstDay)), first.Zone)
	}

	var days []span.Date
	var weekdays []string
	next := firstDay
	for _, date := range dates {
		// A rule gives one date a day, so a second date on the same day is written as the next day's, moved.
		day := max(span.DateOf(date.Start.In(first.Zone)), next)
		days, next = append(days, day), day.AddDays(1)
		if weekday := weekdayCode(day); !slices.Contains(weekdays, weekday) {
			weekdays = append(weekdays, weekday)
		}
		if !isRepeatOf(first, date, startOn(day)) {
			event.Overrides = append(event.Overrides, ical.Override{RecurrenceID: startOn(day), Details: date})
		}
	}
	for day := firstDay; day < next; day = day.AddDays(1) {
		if slices.Contains(weekdays, weekdayCode(day)) && !slices.Contains(days, day) {
			event.Exdates = append(event.Exdates, startOn(day))
		}
	}
	event.RRule = fmt.Sprintf("FREQ=WEEKLY;BYDAY=%s;COUNT=%d", strings.Join(weekdays, ","), len(days)+len(event.Exdates))
}

func weekdayCode(day span.Date) string { return strings.ToUpper(day.Weekday().String()[:2]) }

// isRepeatOf reports whether date is the same as first, but for starting at start.
func isRepeatOf(first, date ical.Details, start time.Time) bool {
	isSameTime := date.Start.Equal(start) && date.Span().Duration() == first.Span().Duration() && date.AllDay == first.AllDay
	return isSameTime && date.Title == first.Title && date.Description == first.Description && date.Location == first.Location
}
