package recur_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"dayloom/internal/i18n"
	"dayloom/internal/recur"
	"dayloom/internal/span"
)

var canonicalTexts = map[string]string{
	"rrule:freq=daily;":                              "FREQ=DAILY",
	"BYDAY=tu, mo,MO;INTERVAL=1;\r\n FREQ=WEEKLY":    "FREQ=WEEKLY;BYDAY=MO,TU",
	"UNTIL=20270106;FREQ=DAILY;WKST=MO":              "FREQ=DAILY;UNTIL=20270106",
	"FREQ=MONTHLY;BYDAY=-1SU,+1MO;WKST=SU;COUNT=03":  "FREQ=MONTHLY;BYDAY=1MO,-1SU;WKST=SU;COUNT=3",
	"FREQ=YEARLY;BYWEEKNO=-1,2;BYSETPOS=-1,1":        "FREQ=YEARLY;BYWEEKNO=2,-1;BYSETPOS=1,-1",
	"FREQ=DAILY;BYHOUR=9,9,0;UNTIL=20270106t090000z": "FREQ=DAILY;BYHOUR=0,9;UNTIL=20270106T090000Z",
}

// refusedTexts holds a word that the refusal must have.
var refusedTexts = map[string]string{
	"":                                          "FREQ",
	"FREQ=FORTNIGHTLY":                          "FREQ",
	"FREQ=HOURLY;INTERVAL=2;BYHOUR=10":          "by the hour",
	"FREQ=SECONDLY;BYSETPOS=2":                  "by the hour",
	"FREQ=DAILY;FREQ=WEEKLY":                    "twice",
	"FREQ=MONTHLY;BYDAY=10MO":                   "five",
	"FREQ=YEARLY;BYMONTH=1;BYDAY=-6MO":          "five",
	"FREQ=MONTHLY;BYDAY=0MO":                    "BYDAY",
	"FREQ=WEEKLY;BYDAY=":                        "BYDAY",
	"FREQ=YEARLY;BYEASTER=300":                  "BYEASTER",
	"FREQ=MONTHLY;INTERVAL=9223372036854775807": "1,000",
	"FREQ=DAILY;INTERVAL=0":                     "INTERVAL",
	"FREQ=DAILY;COUNT=0":                        "COUNT",
	"FREQ=DAILY;COUNT=-1":                       "COUNT",
	"FREQ=DAILY;COUNT=20001":                    "20,000",
	"FREQ=DAILY;COUNT=2;UNTIL=20270106":         "not both",
	"FREQ=DAILY;UNTIL=20270230":                 "UNTIL",
	"FREQ=WEEKLY;BYDAY=2MO":                     "numbered",
	"FREQ=WEEKLY;BYMONTHDAY=1":                  "BYMONTHDAY",
	"FREQ=MONTHLY;BYWEEKNO=1":                   "BYWEEKNO",
	"FREQ=DAILY;BYYEARDAY=1":                    "BYYEARDAY",
	"FREQ=DAILY;BYSETPOS=2":                     "BYSETPOS",
	"FREQ=DAILY;BYHOUR=1,2,3,4,5;BYMINUTE=1,2,3,4,5;BYSECOND=1,2,3,4": "96",
	strings.Repeat("FREQ", 600):                                       "2,000",
}

func TestParse(t *testing.T) {
	for text, want := range canonicalTexts {
		if rule, err := recur.Parse(text); err != nil || rule.String() != want {
			t.Errorf("%q: got %q, %v, want %q", text, rule, err, want)
		}
	}
	for text, want := range refusedTexts {
		if _, err := recur.Parse(text); codeOf(err) != "INVALID_RRULE" || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q: got %v, want a refusal with %q", text, err, want)
		}
	}
}

func TestChangingTheEnd(t *testing.T) {
	rule := newSeries(t, "FREQ=WEEKLY;COUNT=3", monday, newYork).Rule
	ended := rule.WithUntil(time.Date(2027, 2, 1, 8, 59, 59, 5, span.Zone(newYork)))
	for want, got := range map[string]recur.Rule{
		"FREQ=WEEKLY":                        ended.WithoutEnd(),
		"FREQ=WEEKLY;UNTIL=20270201T135959Z": ended,
		"FREQ=WEEKLY;COUNT=5":                ended.WithCount(5),
	} {
		if got.String() != want || !got.SamePattern(rule) || got.IsEndless() != (want == "FREQ=WEEKLY") {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestShiftDays(t *testing.T) {
	for text, want := range map[string]string{
		"FREQ=MONTHLY;COUNT=3":                "FREQ=MONTHLY;COUNT=3",
		"FREQ=WEEKLY;BYDAY=MO;UNTIL=20270201": "FREQ=WEEKLY;BYDAY=TU;UNTIL=20270202",
		"FREQ=WEEKLY;INTERVAL=2;BYDAY=TU,SU":  "FREQ=WEEKLY;INTERVAL=2;BYDAY=MO,WE;WKST=TU",
		"FREQ=MONTHLY;BYDAY=1MO":              "",
		"FREQ=WEEKLY;BYMONTH=1":               "",
	} {
		got, ok := newSeries(t, text, monday, newYork).Rule.ShiftDays(1)
		if ok != (want != "") || ok && got.String() != want {
			t.Errorf("%s: got %s, %t, want %q", text, got, ok, want)
		}
	}
}

func TestShiftingMovesEveryDate(t *testing.T) {
	for i, c := range recordedCases(t) {
		series, days := newSeries(t, c.Rule, c.Start, "UTC"), i%21-10
		rule, ok := series.Rule.ShiftDays(days)
		if !ok || strings.Contains(c.Rule, "MONTHLY") || strings.Contains(c.Rule, "YEARLY") {
			continue
		}
		shifted := recur.Series{Rule: rule, Start: series.Start.AddDate(0, 0, days), Zone: time.UTC}
		isShifted := func(a, b recur.Instance) bool { return a.At.AddDate(0, 0, days).Equal(b.At) }
		if !slices.EqualFunc(series.Next(time.Time{}, 50), shifted.Next(time.Time{}, 50), isShifted) {
			t.Errorf("%s by %d days became %s", c.Rule, days, rule)
		}
	}
}

func TestPattern(t *testing.T) {
	for text, expressible := range map[string]bool{
		"FREQ=DAILY;INTERVAL=3;COUNT=9":              true,
		"FREQ=DAILY;BYDAY=MO,FR":                     true,
		"FREQ=WEEKLY;UNTIL=20270201T135959Z":         true,
		"FREQ=WEEKLY;INTERVAL=2;BYDAY=TU,TH;WKST=SU": true,
		"FREQ=MONTHLY;BYMONTHDAY=4":                  true,
		"FREQ=MONTHLY;BYMONTHDAY=-1":                 true,
		"FREQ=MONTHLY;BYDAY=1MO":                     true,
		"FREQ=MONTHLY;BYDAY=-1MO":                    true,
		"FREQ=YEARLY;BYMONTH=1;BYMONTHDAY=4":         true,
		"FREQ=WEEKLY;INTERVAL=2;BYDAY=TU,SU;WKST=SU": false,
		"FREQ=DAILY;INTERVAL=2;BYDAY=MO":             false,
		"FREQ=DAILY;BYHOUR=8,20":                     false,
		"FREQ=MONTHLY;BYDAY=2MO":                     false,
		"FREQ=YEARLY;BYMONTHDAY=4":                   false,
	} {
		series := newSeries(t, text, monday, newYork)
		if _, ok := series.Pattern(); ok != expressible {
			t.Errorf("%s: expressible = %t", text, ok)
		}
		checkPatternKeepsDates(t, series, series.Start)
	}
	for _, c := range recordedCases(t) {
		checkPatternKeepsDates(t, newSeries(t, c.Rule, c.Start, c.Timezone), c.From)
	}
}

func checkPatternKeepsDates(t *testing.T, series recur.Series, from time.Time) {
	t.Helper()
	pattern, ok := series.Pattern()
	if !ok {
		return
	}
	edited := series
	var err error
	if edited.Rule, err = pattern.Rule(span.DateOf(series.Start)); err != nil || !slices.Equal(edited.Next(from, 30), series.Next(from, 30)) {
		t.Errorf("%s from %s became %s, %v", series.Rule, series.Start, edited.Rule, err)
	}
}

func TestBadPatternsAreRefused(t *testing.T) {
	start := span.NewDate(2027, time.January, 4)
	for _, pattern := range []recur.Pattern{
		{},
		{Frequency: recur.Daily, Interval: -1},
		{Frequency: recur.Daily, Count: recur.MaxDates + 1},
		{Frequency: recur.Daily, Count: 2, Until: start},
		{Frequency: recur.Weekly, Weekdays: []time.Weekday{7}},
		{Frequency: recur.Monthly, MonthlyBy: "moon"},
	} {
		if _, err := pattern.Rule(start); codeOf(err) != "INVALID_RRULE" {
			t.Errorf("%+v: got %v", pattern, err)
		}
	}
}

func TestDescribe(t *testing.T) {
	for text, want := range map[string][]string{
		"FREQ=WEEKLY;INTERVAL=2;BYDAY=TU,TH;UNTIL=20270630": {
			"Every 2 weeks on Tue and Thu, until 30 Jun 2027",
			"2주마다 화, 목요일, 2027년 6월 30일까지",
			"Cada 2 semanas los martes y jueves, hasta el 30 jun 2027",
		},
		"FREQ=MONTHLY;BYDAY=1MO;COUNT=6":                {"Every month on the first Monday, 6 times", "매월 첫째 월요일, 6회", "Cada mes el primer lunes, 6 veces"},
		"FREQ=YEARLY":                                   {"Every year on 4 Jan", "매년 1월 4일", "Cada año el 4 ene"},
		"FREQ=DAILY;UNTIL=20270201T135959Z":             {"Every day, until 31 Jan 2027"},
		"FREQ=DAILY;BYHOUR=8,20;COUNT=1":                {"Every day at 08:00 and 20:00, once"},
		"FREQ=MONTHLY;BYMONTHDAY=1,-1":                  {"Every month on day 1 and the last day"},
		"FREQ=MONTHLY;BYMONTHDAY=13;BYDAY=FR":           {"Every month on day 13 when it falls on Fri"},
		"FREQ=MONTHLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=-1": {"Every month on the last weekday"},
		"FREQ=MONTHLY;BYDAY=SA,SU;BYSETPOS=1,-3":        {"Every month on Sat and Sun, but only the first and third-to-last of those days"},
		"FREQ=YEARLY;BYDAY=22MO":                        {"Every year on the 22nd Monday"},
		"FREQ=YEARLY;BYMONTH=11;BYDAY=4TH":              {"Every year on the fourth Thursday in November"},
		"FREQ=YEARLY;BYWEEKNO=18;WKST=SU":               {"Every year on Mon in week 18 (weeks start on Sunday)"},
		"FREQ=YEARLY;BYYEARDAY=1,200":                   {"Every year on days 1 and 200 of the year"},
	} {
		for i, want := range want {
			if got := newSeries(t, text, monday, newYork).Describe(i18n.Locales[i]); got != want {
				t.Errorf("%s: got %q, want %q", text, got, want)
			}
		}
	}
}

func FuzzSeries(f *testing.F) {
	for _, texts := range []map[string]string{canonicalTexts, refusedTexts} {
		for text := range texts {
			f.Add(text, year(2027).Unix(), year(2028).Unix(), uint8(0))
		}
	}
	f.Add("FREQ=YEARLY;BYWEEKNO=-53,1;BYYEARDAY=-366,1;BYMONTHDAY=1;WKST=TH", year(1).Unix(), int64(-1<<63), uint8(1))
	f.Add("FREQ=MONTHLY;BYDAY=-5SU,2SU;BYHOUR=2,3;BYSETPOS=1,-2;COUNT=20000", year(9990).Unix(), int64(1<<62), uint8(2))
	zones := []string{newYork, "Pacific/Apia", "Australia/Lord_Howe", "America/Santiago", "UTC"}
	f.Fuzz(func(t *testing.T, text string, start, from int64, zone uint8) {
		rule, err := recur.Parse(text)
		if err != nil {
			if codeOf(err) != "INVALID_RRULE" {
				t.Fatalf("refused with %v", err)
			}
			return
		}
		if again, err := recur.Parse(rule.String()); err != nil || again.String() != rule.String() {
			t.Fatalf("%s reads back as %s, %v", rule, again, err)
		}
		series := recur.Series{Rule: rule, Start: time.Unix(start, 0).UTC(), Zone: span.Zone(zones[int(zone)%len(zones)])}
		for _, l := range i18n.Locales {
			if text := series.Describe(l); strings.ContainsAny(text, i18n.MissingMark+"={") {
				t.Fatalf("described as %q", text)
			}
		}
		if series.Validate() != nil {
			return
		}
		found := series.Next(time.Unix(from, 0), 10)
		for i := 1; i < len(found); i++ {
			if !found[i].At.After(found[i-1].At) {
				t.Fatalf("out of order: %v", found)
			}
			if got, err := series.Between(found[i-1].At, found[i].At, 1); err != nil || !slices.Equal(got, found[i-1:i]) {
				t.Fatalf("Between gives %v, %v, where Next gave %v", got, err, found[i-1])
			}
		}
		checkPatternKeepsDates(t, series, time.Unix(from, 0))
	})
}
