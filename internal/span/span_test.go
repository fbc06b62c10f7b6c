package span_test

import (
	"math/rand/v2"
	"testing"
	"time"

	"dayloom/internal/span"
)

func TestSubtractAgreesWithCountingMinutes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	minute := func(n int) time.Time { return time.Unix(int64(n)*60, 0) }
	draw := func() (spans []span.Span, covered [60]bool) {
		for range random.IntN(6) {
			start := random.IntN(45)
			end := start + random.IntN(15)
			spans = append(spans, span.Span{Start: minute(start), End: minute(end)})
			for m := start; m < end; m++ {
				covered[m] = true
			}
		}
		return spans, covered
	}
	for range 2000 {
		from, inFrom := draw()
		taken, inTaken := draw()
		var got [60]bool
		left := span.Subtract(from, taken)
		for i, s := range left {
			if s.IsEmpty() || i > 0 && !s.Start.After(left[i-1].End) {
				t.Fatalf("not sorted and apart: %v", left)
			}
			for m := s.Start.Unix() / 60; m < s.End.Unix()/60; m++ {
				got[m] = true
			}
		}
		for m := range got {
			if got[m] != (inFrom[m] && !inTaken[m]) {
				t.Fatalf("minute %d of %v less %v: got %v", m, from, taken, left)
			}
		}
	}
}

func TestClockChanges(t *testing.T) {
	for _, c := range []struct{ zone, date, clock, want string }{
		{"America/New_York", "2027-03-14", "02:30", "2027-03-14T03:30:00-04:00"},
		{"America/New_York", "2027-11-07", "01:30", "2027-11-07T01:30:00-04:00"},
		{"Europe/Berlin", "2027-10-31", "02:30", "2027-10-31T02:30:00+02:00"},
		{"Europe/Berlin", "2027-10-31", "24:00", "2027-11-01T00:00:00+01:00"},
		{"America/Santiago", "2027-09-05", "00:00", "2027-09-05T01:00:00-03:00"},
		{"Australia/Lord_Howe", "2027-04-04", "01:45", "2027-04-04T01:45:00+11:00"},
	} {
		date, _ := span.ParseDate(c.date)
		clock, _ := span.ParseTimeOfDay(c.clock)
		zone := span.Zone(c.zone)
		if got := date.At(clock, zone).In(zone).Format(time.RFC3339); got != c.want {
			t.Errorf("%s %s in %s = %s, want %s", c.date, c.clock, c.zone, got, c.want)
		}
	}
}

func TestDateArithmetic(t *testing.T) {
	sunday := span.NewDate(2027, time.January, 31)
	for want, got := range map[string]span.Date{
		"2027-02-28": sunday.AddMonths(1),
		"2026-11-30": sunday.AddMonths(-2),
		"2027-01-25": sunday.StartOfWeek(time.Monday),
		"2027-01-31": sunday.StartOfWeek(time.Sunday),
		"2027-01-30": sunday.StartOfWeek(time.Saturday),
		"2027-01-01": sunday.StartOfMonth(),
		"1604-02-29": span.NewDate(1604, time.February, 29),
	} {
		if got.String() != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestBadTextIsRefused(t *testing.T) {
	for _, text := range []string{"", "24:01", "25:00", "10:60", "10:00:30", "10", "-1:00"} {
		if _, err := span.ParseTimeOfDay(text); err == nil {
			t.Errorf("time of day %q was accepted", text)
		}
	}
	for _, text := range []string{"", "2027-02-30", "0000-01-01", "01/02/2027"} {
		if _, err := span.ParseDate(text); err == nil {
			t.Errorf("date %q was accepted", text)
		}
	}
	for _, name := range []string{"", "Local", "localtime", "Mars/Olympus", "../etc/passwd", "America"} {
		if _, err := span.LoadZone(name); err == nil {
			t.Errorf("zone %q was accepted", name)
		}
	}
}
