package i18n

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"dayloom/internal/span"
)

// Clock is "18:00" or "6:00 PM", by the reader's habit.
func (l *Locale) Clock(t time.Time, zone *time.Location) string {
	return l.TimeOfDay(span.TimeOfDayOf(t.In(zone)))
}

// ClockRange is "18:00–19:00" or "6:00–7:00 PM".
func (l *Locale) ClockRange(s span.Span, zone *time.Location) string {
	return l.Hours(span.TimeOfDayOf(s.Start.In(zone)), span.TimeOfDayOf(s.End.In(zone)))
}

// TimeOfDay is Clock for a time on any day.
func (l *Locale) TimeOfDay(t span.TimeOfDay) string {
	if !l.hasTwelveHours {
		return t.String()
	}
	return l.T(halfOfDay(t), "time", onTheDial(t))
}

// Hours is ClockRange for times on any day.
func (l *Locale) Hours(start, end span.TimeOfDay) string {
	if l.hasTwelveHours && start < end && end-start < noon && halfOfDay(start) == halfOfDay(end) {
		return l.T(halfOfDay(end), "time", onTheDial(start)+"–"+onTheDial(end))
	}
	return l.TimeOfDay(start) + "–" + l.TimeOfDay(end)
}

// Hour labels an axis: "18:00" or "6 PM".
func (l *Locale) Hour(hour int) string {
	t := span.TimeOfDay(hour * 60)
	if !l.hasTwelveHours {
		return t.String()
	}
	return l.T(halfOfDay(t), "time", strconv.Itoa(hourOnTheDial(t)))
}

const noon = span.EndOfDay / 2

func halfOfDay(t span.TimeOfDay) string {
	if t%span.EndOfDay < noon {
		return "format.before_noon"
	}
	return "format.after_noon"
}

func hourOnTheDial(t span.TimeOfDay) int { return (int(t)/60+11)%12 + 1 }

func onTheDial(t span.TimeOfDay) string { return fmt.Sprintf("%d:%02d", hourOnTheDial(t), t%60) }

// City names a time zone as people do: "New York" for America/New_York.
func (l *Locale) City(zone string) string {
	if offset, isFixed := strings.CutPrefix(zone, "Etc/GMT"); isFixed { // The database gives these the opposite sign.
		return "UTC" + strings.NewReplacer("+", "−", "-", "+").Replace(offset)
	}
	city := strings.ReplaceAll(zone[strings.LastIndex(zone, "/")+1:], "_", " ")
	for pair := range strings.SplitSeq(l.T("format.cities"), ",") {
		if own, isKnown := strings.CutPrefix(pair, city+"="); isKnown {
			return own
		}
	}
	return city
}

// ZoneName is "New York time", or "UTC".
func (l *Locale) ZoneName(zone string) string {
	city := l.City(zone)
	if strings.HasPrefix(city, "UTC") {
		return l.T("format.zone_offset", "offset", city)
	}
	return l.T("format.zone_name", "city", city)
}
