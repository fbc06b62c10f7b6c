package availability_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"dayloom/internal/availability"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

const january = `{"timezone": "Asia/Seoul",
	"period": {"period_start": "2025-01-01", "period_end": "2025-01-31"},
	"study_hours": {"start_time": "10:00", "end_time": "19:00"},
	"self_study_hours": {"enabled": true, "start_time": "19:00", "end_time": "22:00"},
	"exclusions": [{"date": "2025-01-15", "type": "휴가"}],
	"academy_schedules": [{"day_of_week": 3, "start_time": "14:00", "end_time": "17:00", "travel_time_minutes": 60}],
	"non_study_time_blocks": [{"type": "점심식사", "start_time": "12:00", "end_time": "13:00"}]}`

// januaryWith is the worked case with some top-level fields replaced.
func januaryWith(tb testing.TB, fields string) availability.Input {
	tb.Helper()
	var merged map[string]json.RawMessage
	for _, text := range []string{january, "{" + fields + "}"} {
		if err := json.Unmarshal([]byte(text), &merged); err != nil {
			tb.Fatal(err)
		}
	}
	var in availability.Input
	if err := json.Unmarshal([]byte(toJSON(tb, merged)), &in); err != nil {
		tb.Fatal(err)
	}
	return in
}

func toJSON[T any](tb testing.TB, value T) string {
	tb.Helper()
	text, err := json.Marshal(value)
	if err != nil {
		tb.Fatal(err)
	}
	return string(text)
}

func mustNew(tb testing.TB, in availability.Input) *availability.Schedule {
	tb.Helper()
	schedule, err := availability.New(in)
	if err != nil {
		tb.Fatal(err)
	}
	return schedule
}

func TestWorkedCase(t *testing.T) {
	report := mustNew(t, januaryWith(t, "")).Report(i18n.English, nil)
	if len(report.Days) != 31 || report.TotalStudyMinutes != 13200 {
		t.Fatalf("%d days and %d minutes", len(report.Days), report.TotalStudyMinutes)
	}
	for index, want := range map[int]string{
		0: `{"date":"2025-01-01","study":[{"start_time":"10:00","end_time":"12:00"},{"start_time":"18:00","end_time":"19:00"}],` +
			`"self_study":[{"start_time":"19:00","end_time":"22:00"}],"study_minutes":180}`,
		14: `{"date":"2025-01-15","study":[],"self_study":[],"study_minutes":0,"exclusion":"vacation"}`,
	} {
		if got := toJSON(t, report.Days[index]); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestOneDay(t *testing.T) {
	const (
		allDay  = `"study_hours": {"start_time": "00:00", "end_time": "24:00"}, "self_study_hours": null, "non_study_time_blocks": [], "exclusions": [],`
		allowed = `"self_study_hours": {"enabled": true, "start_time": "19:00", "end_time": "22:00", "allow_on_holiday": true},`
	)
	from := func(zone, date string) string {
		return fmt.Sprintf(`"timezone": %q, "period": {"period_start": %q, "period_end": "2027-12-31"}`, zone, date)
	}
	for name, c := range map[string]struct{ fields, want string }{
		"self-study wins":          {`"self_study_hours": {"enabled": true, "start_time": "11:00", "end_time": "22:00"}`, "[10:00–11:00] [11:00–13:00 18:00–22:00] 60"},
		"a day off has self-study": {`"study_hours_by_day": {"3": null}`, "[] [19:00–22:00] 0"},
		"holiday":                  {`"exclusions": [{"date": "2025-01-01", "type": "지정휴일"}]`, "[] [] 0"},
		"holiday allows":           {`"exclusions": [{"date": "2025-01-01", "type": "holiday", "allow_self_study": true}]`, "[] [19:00–22:00] 0"},
		"holiday is silent":        {allowed + `"exclusions": [{"date": "2025-01-01", "type": "holiday"}]`, "[] [19:00–22:00] 0"},
		"holiday forbids":          {allowed + `"exclusions": [{"date": "2025-01-01", "type": "holiday", "allow_self_study": false}]`, "[] [] 0"},
		"vacation cannot allow":    {allowed + `"exclusions": [{"date": "2025-01-01", "type": "vacation", "allow_self_study": true}]`, "[] [] 0"},
		"travel from the eve": {
			allDay + `"academy_schedules": [{"day_of_week": 2, "start_time": "22:00", "end_time": "23:30", "travel_time_minutes": 90}]`,
			"[01:00–24:00] [] 1380",
		},
		"23 hours":    {allDay + from("America/New_York", "2027-03-14"), "[00:00–24:00] [] 1380"},
		"25 hours":    {allDay + from("Europe/Berlin", "2027-10-31"), "[00:00–24:00] [] 1500"},
		"no midnight": {allDay + from("America/Santiago", "2027-09-05"), "[01:00–24:00] [] 1380"},
		"travel over a gap": {
			allDay + from("America/New_York", "2027-03-14") +
				`, "academy_schedules": [{"day_of_week": 0, "start_time": "03:30", "end_time": "23:00", "travel_time_minutes": 60}]`,
			"[00:00–01:30] [] 90",
		},
	} {
		day := mustNew(t, januaryWith(t, c.fields)).Days(nil)[0]
		if got := fmt.Sprint(day.Study, day.SelfStudy, day.StudyMinutes); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestBusyTimeIsWidenedToWholeMinutes(t *testing.T) {
	start := time.Date(2025, 1, 1, 10, 30, 30, 0, span.Zone("Asia/Seoul"))
	day := mustNew(t, januaryWith(t, "")).Days([]span.Span{{Start: start, End: start.Add(10 * time.Hour)}})[0]
	if got := fmt.Sprint(day.Study, day.SelfStudy); got != "[10:00–10:30] [19:00–22:00]" {
		t.Errorf("got %s", got)
	}
}

func TestErrorsComeTogether(t *testing.T) {
	for fields, want := range map[string]string{
		`"period": {"period_start": "2025-01-15", "period_end": "2025-01-15"}`:               "period.period_end",
		`"period": {"period_start": "2025-01-01", "period_end": "2027-01-01"}`:               "",
		`"period": {"period_start": "2025-01-01", "period_end": "2027-01-02"}`:               "period.period_end",
		`"period": null, "study_hours": null, "timezone": "Seoul"`:                           "timezone period.period_start period.period_end study_hours.start_time study_hours.end_time",
		`"study_hours_by_day": {"7": null, "1": {"start_time": "9:00", "end_time": "9:00"}}`: "study_hours_by_day.1.end_time study_hours_by_day",
		`"exclusions": [{"date": "2025-02-01", "type": "other"}, {"date": "2025-01-02", "type": "수면"},
			{"date": "2025-01-02", "type": "other"}]`: "exclusions[0].date exclusions[1].type exclusions[2].date",
		`"academy_schedules": [{"day_of_week": 1, "start_time": "14:00", "end_time": "15:00", "travel_time_minutes": -1},
			{"day_of_week": 1, "start_time": "15:00", "end_time": "16:00", "travel_time_minutes": 30},
			{"day_of_week": 1, "start_time": "15:59", "end_time": "17:00"},
			{"start_time": "24:00", "end_time": "01:00"}]`: "academy_schedules[0].travel_time_minutes academy_schedules[2].start_time " +
			"academy_schedules[3].end_time academy_schedules[3].day_of_week",
		`"non_study_time_blocks": [{"type": "lunch", "start_time": "12:00", "end_time": "13:00", "exclude_days": [0]},
			{"type": "other", "start_time": "12:30", "end_time": "13:30", "days_of_week": [0]},
			{"type": "other", "start_time": "12:00", "end_time": "12:10", "days_of_week": [1]},
			{"type": "dinner", "start_time": "18:30", "end_time": "19:30"},
			{"type": "other", "start_time": "15:00", "end_time": "16:00", "days_of_week": [1], "exclude_days": [1]},
			{"type": "other", "start_time": "15:00", "end_time": "16:00", "days_of_week": [9]}]`: "non_study_time_blocks[2].start_time " +
			"non_study_time_blocks[3].start_time non_study_time_blocks[4].exclude_days non_study_time_blocks[5].days_of_week",
		`"academy_schedules": [{}` + strings.Repeat(",{}", availability.MaxAcademies) + `]`: "academy_schedules",
	} {
		var paths []string
		if _, err := availability.New(januaryWith(t, fields)); err != nil {
			for _, field := range fault.As(err).Fields {
				paths = append(paths, field.Path)
			}
		}
		if got := strings.Join(paths, " "); got != want {
			t.Errorf("%.70s: got %q, want %q", fields, got, want)
		}
	}
}

func TestOverlapsAreWarnedOfAndDrawn(t *testing.T) {
	schedule := mustNew(t, januaryWith(t, `"academy_schedules": [
		{"day_of_week": 1, "start_time": "13:00", "end_time": "19:00", "travel_time_minutes": 30, "academy_name": "Maths"},
		{"day_of_week": 2, "start_time": "08:00", "end_time": "10:00"}]`))
	var codes []availability.WarningCode
	for _, warning := range schedule.Warnings(i18n.Korean) {
		codes = append(codes, warning.Code)
		if warning.Path != "academy_schedules[0]" || strings.Contains(warning.Message, i18n.MissingMark) {
			t.Errorf("got %+v", warning)
		}
	}
	if !slices.Equal(codes, []availability.WarningCode{availability.OverlapsStudy, availability.OverlapsSelfStudy, availability.OverlapsMeal}) {
		t.Errorf("got %v", codes)
	}
	var drawn []string
	for _, segment := range schedule.Week(schedule.First)[time.Monday] {
		drawn = append(drawn, fmt.Sprint(segment.Range, " ", segment.Name(i18n.English), " ", segment.Clashes))
	}
	want := []string{
		"10:00–12:00 Free false", "12:00–12:30 Lunch false", "12:30–13:00 Travel true",
		"13:00–19:00 Maths false", "19:00–19:30 Travel false", "19:30–22:00 Self-study false",
	}
	if !slices.Equal(drawn, want) {
		t.Errorf("got %q", drawn)
	}
}

// The oracle marks each minute of a week that starts on Sunday and wraps around.
func TestAgreesWithCountingMinutes(t *testing.T) {
	const day, week = 24 * 60, 7 * 24 * 60
	random := rand.New(rand.NewPCG(3, 4))
	for range 200 {
		var free [week]bool
		mark := func(from, to int, isFree bool) {
			for minute := from; minute < to; minute++ {
				free[(minute+week)%week] = isFree
			}
		}
		draw := func(from, to int) (start, end int, hours availability.Hours) {
			start = from + random.IntN(to-from)
			end = start + 1 + random.IntN(to-start)
			return start, end, availability.Hours{Start: span.TimeOfDay(start).String(), End: span.TimeOfDay(end).String()}
		}
		in := januaryWith(t, `"period": {"period_start": "2025-01-05", "period_end": "2025-01-11"}, "exclusions": [],
			"academy_schedules": [], "non_study_time_blocks": [], "study_hours_by_day": {}`)
		selfStart, selfEnd, selfHours := draw(900, day)
		in.SelfStudyHours.Hours = selfHours
		for weekday := range 7 {
			start, end, hours := draw(0, day)
			in.StudyHoursByDay[strconv.Itoa(weekday)] = &hours
			mark(weekday*day+start, weekday*day+end, true)
			mark(weekday*day+selfStart, weekday*day+selfEnd, false)
			start, end, pause := draw(start, end)
			in.Blocks = append(in.Blocks, availability.Block{Type: availability.Lunch, Hours: pause, Weekdays: []int{weekday}})
			mark(weekday*day+start, weekday*day+end, false)
		}
		for _, weekday := range random.Perm(7)[:random.IntN(4)] {
			start, end, hours := draw(0, day)
			travel := random.IntN(1 + random.IntN(availability.MaxTravelMinutes))
			in.Academies = append(in.Academies, availability.Academy{Weekday: &weekday, Hours: hours, TravelMinutes: travel})
			mark(weekday*day+start-travel, weekday*day+end+travel, false)
		}

		want, schedule := free, mustNew(t, in)
		clear(free[:])
		for weekday, d := range schedule.Days(nil) {
			for _, r := range d.Study {
				mark(weekday*day+int(r.Start), weekday*day+int(r.End), true)
			}
		}
		if free != want {
			t.Fatalf("Days is wrong for %s", toJSON(t, in))
		}
		for weekday, segments := range schedule.Week(schedule.First) {
			for _, s := range segments {
				mark(weekday*day+int(s.Start), weekday*day+int(s.End), s.Use == availability.UseFree)
			}
		}
		if free != want {
			t.Fatalf("Week is wrong for %s", toJSON(t, in))
		}
	}
}

func BenchmarkYear(b *testing.B) {
	in := januaryWith(b, `"timezone": "Europe/Madrid", "period": {"period_start": "2025-01-01", "period_end": "2025-12-31"}`)
	for b.Loop() {
		mustNew(b, in).Days(nil)
	}
}
