package span

import (
	"fmt"
	"time"
)

// Date is a day on the calendar, in no zone. Dates compare with < and ==. The zero Date means "none".
type Date int32

const (
	unixEpoch     Date = 719163 // 1970-01-01, counting 0001-01-01 as day 1
	secondsPerDay      = 24 * 60 * 60
)

// NewDate normalises like time.Date: 32 January is 1 February.
func NewDate(year int, month time.Month, day int) Date {
	days := time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Unix() / secondsPerDay
	return unixEpoch + Date(days) //nolint:gosec // Millions of years fit.
}

// DateOf is the date that t shows in its own location.
func DateOf(t time.Time) Date { return NewDate(t.Date()) }

// ParseDate reads YYYY-MM-DD.
func ParseDate(text string) (Date, error) {
	t, err := time.Parse(time.DateOnly, text)
	if err != nil || t.Year() < 1 {
		return 0, fmt.Errorf("%q is not a date in the form YYYY-MM-DD", text)
	}
	return DateOf(t), nil
}

// UTC is the date's midnight in UTC, for reading its fields and for SQL date columns.
func (d Date) UTC() time.Time { return time.Unix(int64(d-unixEpoch)*secondsPerDay, 0).UTC() }

func (d Date) IsZero() bool          { return d == 0 }
func (d Date) Year() int             { return d.UTC().Year() }
func (d Date) Month() time.Month     { return d.UTC().Month() }
func (d Date) Day() int              { return d.UTC().Day() }
func (d Date) Weekday() time.Weekday { return d.UTC().Weekday() }
func (d Date) AddDays(days int) Date { return d + Date(days) } //nolint:gosec // Millions of years fit.

// Sub is the number of days from earlier to d.
func (d Date) Sub(earlier Date) int { return int(d - earlier) }

// AddMonths keeps the day where it can: a month after 31 January is the last day of February.
func (d Date) AddMonths(months int) Date {
	year, month, day := d.UTC().Date()
	month += time.Month(months)
	return min(NewDate(year, month, day), NewDate(year, month+1, 0))
}

func (d Date) StartOfWeek(first time.Weekday) Date { return d.AddDays(-int(d.Weekday()-first+7) % 7) }
func (d Date) StartOfMonth() Date                  { return d.AddDays(1 - d.Day()) }

// At is the instant at which clocks in zone show this date and time; see Resolve.
func (d Date) At(t TimeOfDay, zone *time.Location) time.Time {
	return Resolve(d.UTC().Add(t.Duration()), zone)
}

// In is the whole day in zone. It lasts 23 or 25 hours when the clocks change.
func (d Date) In(zone *time.Location) Span { return Span{d.At(0, zone), d.At(EndOfDay, zone)} }

func (d Date) String() string {
	if d.IsZero() {
		return ""
	}
	return d.UTC().Format(time.DateOnly)
}

func (d Date) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

func (d *Date) UnmarshalText(text []byte) (err error) {
	if len(text) == 0 {
		*d = 0
		return nil
	}
	*d, err = ParseDate(string(text))
	return err
}

// MaxZoneGap is the furthest that the clocks of two zones are apart.
const MaxZoneGap = 26 * time.Hour

// Days are the first and the last date of a span of whole days in zone. Each end goes to its nearest midnight, so the
// dates are also right for whole days of a zone that is less than twelve hours away.
func (s Span) Days(zone *time.Location) (first, last Date) {
	const halfDay = 12 * time.Hour
	first = DateOf(Wall(s.Start, zone).Add(halfDay))
	return first, max(first, DateOf(Wall(s.End, zone).Add(halfDay))-1)
}

// WholeDays is the time from the start of first to the end of last in zone.
func WholeDays(first, last Date, zone *time.Location) Span {
	return Span{first.In(zone).Start, last.In(zone).End}
}

// SameDaysIn takes a span of whole days in own to the same dates in another zone.
func (s Span) SameDaysIn(own, other *time.Location) Span {
	first, last := s.Days(own)
	return WholeDays(first, last, other)
}
