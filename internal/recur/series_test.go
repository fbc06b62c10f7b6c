package recur_test

import (
	"bytes"
	"encoding/json"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"dayloom/internal/fault"
	"dayloom/internal/recur"
	"dayloom/internal/span"
)

const (
	wallLayout = "2006-01-02T15:04:05"
	newYork    = "America/New_York"
	monday     = "2027-01-04T09:00:00"
)

func newSeries(tb testing.TB, text, start, zone string) recur.Series {
	tb.Helper()
	rule, err := recur.Parse(text)
	if err != nil {
		tb.Fatalf("%s: %v", text, err)
	}
	wall, err := time.Parse(wallLayout, start)
	if err != nil {
		tb.Fatal(err)
	}
	return recur.Series{Rule: rule, Start: wall, Zone: span.Zone(zone)}
}

func instants(instances []recur.Instance) []time.Time {
	var starts []time.Time
	for _, instance := range instances {
		starts = append(starts, instance.At)
	}
	return starts
}

func codeOf(err error) string {
	if refusal := fault.As(err); refusal != nil {
		return refusal.Code
	}
	return ""
}

func year(n int) time.Time { return time.Date(n, time.January, 1, 0, 0, 0, 0, time.UTC) }

// recordedCase was generated with python-dateutil and confirmed by libical.
type recordedCase struct {
	Name     string      `json:"name"`
	Rule     string      `json:"rrule"`
	Timezone string      `json:"timezone"`
	Start    string      `json:"dtstart_local"`
	From     time.Time   `json:"from"`
	To       time.Time   `json:"to"`
	Expect   []time.Time `json:"expect"`
}

func recordedCases(t *testing.T) []recordedCase {
	t.Helper()
	file, err := os.ReadFile("testdata/recurrence.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	var cases []recordedCase
	for line := range bytes.Lines(file) {
		var c recordedCase
		if err := json.Unmarshal(line, &c); err != nil {
			t.Fatal(err)
		}
		cases = append(cases, c)
	}
	if len(cases) != 300 {
		t.Fatalf("read %d cases, want 300", len(cases))
	}
	return cases
}

func TestRecordedCases(t *testing.T) {
	for _, c := range recordedCases(t) {
		series := newSeries(t, c.Rule, c.Start, c.Timezone)
		got, err := series.Between(c.From, c.To, recur.MaxDates)
		if err != nil || !slices.EqualFunc(instants(got), c.Expect, time.Time.Equal) {
			t.Errorf("%s: got %v, %v, want %v", c.Name, instants(got), err, c.Expect)
		}
		if next := series.Next(c.From, len(got)); !slices.Equal(next, got) {
			t.Errorf("%s: Next gives %v, Between %v", c.Name, next, got)
		}
	}
}

func TestClockChanges(t *testing.T) {
	for _, c := range []struct{ rule, start, zone, want string }{
		{"FREQ=WEEKLY;COUNT=3", "2027-03-07T15:00:00", "America/Chicago", "03-07T15:00-06:00 03-14T15:00-05:00 03-21T15:00-05:00"},
		{"FREQ=DAILY;COUNT=2", "2027-03-14T02:30:00", newYork, "03-14T03:30-04:00 03-15T02:30-04:00"},
		{"FREQ=DAILY;COUNT=1", "2027-10-31T02:30:00", "Europe/Berlin", "10-31T02:30+02:00"},
		{"FREQ=DAILY;COUNT=2", "2027-09-04T09:00:00", "America/Santiago", "09-04T09:00-04:00 09-05T09:00-03:00"},
		{"FREQ=DAILY;COUNT=1", "2027-10-30T23:30:00", "Asia/Beirut", "10-30T23:30+03:00"},
		{"FREQ=DAILY;COUNT=1", "2027-04-04T01:45:00", "Australia/Lord_Howe", "04-04T01:45+11:00"},
		{"FREQ=DAILY;BYHOUR=2,3;BYMINUTE=15,45;UNTIL=20270314", "2027-03-14T00:00:00", newYork, "03-14T03:15-04:00 03-14T03:45-04:00"},
		{"FREQ=DAILY;BYHOUR=2,3;BYMINUTE=15,45;BYSETPOS=2,3;COUNT=2", "2027-03-14T00:00:00", newYork, "03-14T03:15-04:00 03-14T03:45-04:00"},
		{"FREQ=DAILY;UNTIL=20111231", "2011-12-29T09:00:00", "Pacific/Apia", "12-29T09:00-10:00 12-31T09:00+14:00"},
	} {
		series := newSeries(t, c.rule, c.start, c.zone)
		var got []string
		for _, instance := range series.Next(time.Time{}, 10) {
			got = append(got, instance.At.In(series.Zone).Format("01-02T15:04-07:00"))
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s from %s in %s: got %v, want %s", c.rule, c.start, c.zone, got, c.want)
		}
	}
}

func TestRulesThatTheLibraryAloneGetsWrong(t *testing.T) {
	for _, c := range []struct{ rule, start, want string }{
		{"FREQ=MONTHLY;BYDAY=1MO,TU", monday, "2027-01-04 2027-01-05 2027-01-12 2027-01-19"},
		{"FREQ=MONTHLY;BYDAY=1MO,MO", monday, "2027-01-04 2027-01-11 2027-01-18 2027-01-25"},
		{"FREQ=WEEKLY;BYDAY=TU;COUNT=2", monday, "2027-01-05 2027-01-12"},
		{"FREQ=WEEKLY;BYDAY=MO,WE,FR;BYSETPOS=2;COUNT=2", "2027-01-06T09:00:00", "2027-01-06 2027-01-13"},
		{"FREQ=YEARLY;BYWEEKNO=1", monday, "2027-01-04 2028-01-03 2029-01-01 2029-12-31"},
		{"FREQ=YEARLY;BYWEEKNO=1;BYDAY=MO;INTERVAL=2", monday, "2027-01-04 2029-01-01 2030-12-30 2033-01-03"},
		{"FREQ=YEARLY;BYWEEKNO=53;BYDAY=SA;COUNT=2", "2027-01-02T09:00:00", "2027-01-02 2033-01-01"},
		{"FREQ=YEARLY;BYDAY=53FR,-53SA;COUNT=2", monday, "2027-12-31 2028-01-01"},
		{"FREQ=WEEKLY;INTERVAL=2;BYDAY=TU,SU;COUNT=2", "2027-01-05T09:00:00", "2027-01-05 2027-01-10"},
		{"FREQ=WEEKLY;INTERVAL=2;BYDAY=TU,SU;WKST=SU;COUNT=2", "2027-01-05T09:00:00", "2027-01-05 2027-01-17"},
		{"FREQ=DAILY;BYHOUR=9,9;COUNT=2", monday, "2027-01-04 2027-01-05"},
		{"FREQ=DAILY;UNTIL=20270106", monday, "2027-01-04 2027-01-05 2027-01-06"},
		{"FREQ=DAILY;UNTIL=20270106T090000", monday, "2027-01-04 2027-01-05 2027-01-06"},
		{"FREQ=YEARLY", "1604-02-29T09:00:00", "2028-02-29 2032-02-29 2036-02-29 2040-02-29"},
		{"FREQ=WEEKLY", "0001-01-01T00:00:00", "2027-01-04 2027-01-11 2027-01-18 2027-01-25"},
		{"FREQ=DAILY", "9999-12-30T09:00:00", "9999-12-30 9999-12-31"},
	} {
		var got []string
		for _, instance := range newSeries(t, c.rule, c.start, newYork).Next(year(2027), 4) {
			got = append(got, instance.Wall.Format(time.DateOnly))
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s from %s: got %v, want %s", c.rule, c.start, got, c.want)
		}
	}
}

func TestValidate(t *testing.T) {
	for rule, want := range map[string]string{
		"FREQ=DAILY;BYMONTH=2;BYMONTHDAY=30":           "No date ever",
		"FREQ=DAILY;BYDAY=MO;BYSETPOS=2":               "No date ever",
		"FREQ=DAILY;INTERVAL=7;BYDAY=TU":               "No date ever",
		"FREQ=DAILY;UNTIL=20270103":                    "ends before",
		"FREQ=WEEKLY;BYDAY=FR;UNTIL=20270107":          "ends before",
		"FREQ=DAILY;UNTIL=20270104":                    "",
		"FREQ=YEARLY;BYMONTH=2;BYMONTHDAY=29;BYDAY=MO": "",
	} {
		err := newSeries(t, rule, monday, newYork).Validate()
		if want == "" && err != nil || want != "" && (codeOf(err) != "INVALID_RRULE" || !strings.Contains(err.Error(), want)) {
			t.Errorf("%s: got %v, want %q", rule, err, want)
		}
	}
}

func TestBetweenNamesItsLimit(t *testing.T) {
	series := newSeries(t, "FREQ=DAILY", "2027-01-01T09:00:00", "UTC")
	if got, err := series.Between(year(2027), year(2028), 365); len(got) != 365 || err != nil {
		t.Errorf("at the limit: got %d dates, %v", len(got), err)
	}
	if _, err := series.Between(year(2027), year(2028), 364); codeOf(err) != "TOO_MANY_DATES" || !strings.Contains(err.Error(), "364") {
		t.Errorf("past the limit: got %v", err)
	}
}

func BenchmarkOneWeek(b *testing.B) {
	for _, start := range []string{"2026-01-05T09:00:00", "1927-01-03T09:00:00"} {
		b.Run("since "+start[:4], func(b *testing.B) {
			series := newSeries(b, "FREQ=WEEKLY;BYDAY=TU,TH", start, newYork)
			for b.Loop() {
				if _, err := series.Between(year(2027), year(2027).AddDate(0, 0, 7), recur.MaxDates); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkRefuseThirtiethOfFebruary(b *testing.B) {
	series := newSeries(b, "FREQ=DAILY;BYMONTH=2;BYMONTHDAY=30", monday, newYork)
	for b.Loop() {
		if series.Validate() == nil {
			b.Fatal("accepted")
		}
	}
}
