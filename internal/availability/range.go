package availability

import (
	"time"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

// Range is a half-open stretch of the wall clock, counted from one date's midnight. Past 24:00 it is in the next day.
type Range struct {
	Start, End span.TimeOfDay
}

// Check returns an empty Range for bad hours.
func (h Hours) Check(check *fault.Check, path string) Range {
	startPath, endPath := path+".start_time", path+".end_time"
	r := Range{check.TimeOfDay(startPath, h.Start), check.TimeOfDay(endPath, h.End)}
	switch {
	case check.Failed(startPath) || check.Failed(endPath):
	case h.EndsNextDay && r.Start == span.EndOfDay:
		check.Fail(startPath, i18n.T("availability.starts_at_midnight"))
	case h.EndsNextDay && r.End > r.Start:
		check.Fail(endPath, i18n.T("availability.over_a_day"))
	case h.EndsNextDay:
		return Range{r.Start, r.End + span.EndOfDay}
	case r.IsEmpty():
		check.Fail(endPath, i18n.T("availability.time_order"))
	default:
		return r
	}
	return Range{}
}

func (r Range) String() string            { return r.clock().String() }
func (r Range) IsEmpty() bool             { return r.Start >= r.End }
func (r Range) length() span.TimeOfDay    { return r.End - r.Start }
func (r Range) overlaps(other Range) bool { return max(r.Start, other.Start) < min(r.End, other.End) }
func (r Range) contains(other Range) bool { return r.Start <= other.Start && other.End <= r.End }

// shifted is the same time as it is counted from so many days earlier.
func (r Range) shifted(days int) Range {
	by := span.TimeOfDay(days) * span.EndOfDay
	return Range{r.Start + by, r.End + by}
}

// On is the range as instants, counted from this date.
func (r Range) On(date span.Date, zone *time.Location) span.Span {
	if r.IsEmpty() {
		return span.Span{}
	}
	return span.Span{Start: date.At(r.Start, zone), End: date.At(r.End, zone)}
}

// RangeOf is the inverse of Range.On.
func RangeOf(s span.Span, date span.Date, zone *time.Location) Range {
	since := func(t time.Time) span.TimeOfDay {
		return span.TimeOfDay(span.Wall(t, zone).Sub(date.UTC()) / time.Minute)
	}
	return Range{since(s.Start), since(s.End)}
}

// ClockRange is a Range as people and programs read it.
type ClockRange struct {
	Start         span.TimeOfDay `json:"start_time"`
	End           span.TimeOfDay `json:"end_time"`
	StartsNextDay bool           `json:"starts_next_day,omitempty"`
	EndsNextDay   bool           `json:"ends_next_day,omitempty"`
}

func (r Range) clock() ClockRange {
	c := ClockRange{Start: r.Start, End: r.End, StartsNextDay: r.Start >= span.EndOfDay, EndsNextDay: r.End > span.EndOfDay}
	if c.StartsNextDay {
		c.Start -= span.EndOfDay
	}
	if c.EndsNextDay {
		c.End -= span.EndOfDay
	}
	return c
}

func (c ClockRange) String() string { return c.Start.String() + "–" + c.End.String() }

// daysApart is the shortest way from one weekday to another, from -3 to 3.
func daysApart(from, to time.Weekday) int { return int(to-from+10)%7 - 3 }
