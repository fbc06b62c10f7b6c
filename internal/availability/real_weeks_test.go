package availability_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"dayloom/internal/availability"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

const (
	bare      = `"self_study_hours": null, "non_study_time_blocks": [], "exclusions": [], "academy_schedules": [],`
	lateHours = `"study_hours": {"start_time": "20:00", "end_time": "01:00", "ends_next_day": true}`
	evenings  = `"study_hours": {"start_time": "16:00", "end_time": "23:00"}`
)

// The first of January 2025 is a Wednesday.
func TestTheFirstTwoDaysOfRealWeeks(t *testing.T) {
	const maths = `"academy_schedules": [{"day_of_week": 3, "start_time": "17:30", "end_time": "19:00", "travel_time_minutes": 15`
	for name, c := range map[string]struct{ fields, want string }{
		"past midnight": {lateHours, "[20:00–01:00] [] 300; [20:00–01:00] [] 300"},
		"a pause after midnight": {
			lateHours + `, "non_study_time_blocks": [{"type": "other", "start_time": "00:00", "end_time": "00:30", "days_of_week": [4]}]`,
			"[20:00–24:00 00:30–01:00] [] 270; [20:00–01:00] [] 300",
		},
		"the night before a day off": {lateHours + `, "exclusions": [{"date": "2025-01-02", "type": "other"}]`, "[20:00–01:00] [] 300; [] [] 0"},
		"a night that runs into the next day's hours": {
			lateHours + `, "study_hours_by_day": {"4": {"start_time": "00:00", "end_time": "02:00"}}`, "[20:00–01:00] [] 300; [01:00–02:00] [] 60",
		},
		"a night's sleep": {
			`"study_hours": {"start_time": "06:00", "end_time": "24:00"},
			"non_study_time_blocks": [{"type": "sleep", "start_time": "23:00", "end_time": "07:00", "ends_next_day": true}]`,
			"[07:00–23:00] [] 960; [07:00–23:00] [] 960",
		},
		"self-study by weekday, around a class": {
			evenings + `, "self_study_hours": {"enabled": true, "start_time": "17:00", "end_time": "22:00"}, "self_study_hours_by_day": {"4": null},` + maths + `}]`,
			"[16:00–17:00 22:00–23:00] [17:00–17:15 19:15–22:00] 120; [16:00–23:00] [] 420",
		},
		"before a term":     {evenings + "," + maths + `, "from": "2025-01-02"}]`, "[16:00–23:00] [] 420; [16:00–23:00] [] 420"},
		"a term's last day": {evenings + "," + maths + `, "to": "2025-01-01"}]`, "[16:00–17:15 19:15–23:00] [] 300; [16:00–23:00] [] 420"},
		"a run of days off": {evenings + `, "exclusions": [{"date": "2024-12-20", "until": "2025-01-01", "type": "vacation"}]`, "[] [] 0; [16:00–23:00] [] 420"},
		"dinner moves": {
			evenings + "," + maths + `}], "non_study_time_blocks": [{"type": "dinner", "start_time": "18:30", "end_time": "19:00", "can_move": true}]`,
			"[16:00–17:15 19:45–23:00] [] 270; [16:00–18:30 19:00–23:00] [] 390",
		},
	} {
		var got []string
		for _, day := range mustNew(t, januaryWith(t, bare+c.fields)).Days(nil)[:2] {
			got = append(got, fmt.Sprint(day.Study, day.SelfStudy, day.StudyMinutes))
		}
		if strings.Join(got, "; ") != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestTheSmallHoursCountTowardsTheEvening(t *testing.T) {
	schedule := mustNew(t, januaryWith(t, bare+lateHours))
	for clock, want := range map[int]string{59: "2025-01-01", 60: "2025-01-02"} {
		if got := schedule.DateOf(time.Date(2025, 1, 2, 0, clock, 0, 0, schedule.Zone)); got.String() != want {
			t.Errorf("minute %d counts towards %s", clock, got)
		}
	}
	if got := toJSON(t, schedule.Days(nil)[0].Study); got != `[{"start_time":"20:00","end_time":"01:00","ends_next_day":true}]` {
		t.Errorf("got %s", got)
	}
}

func TestReviewDaysHaveTheirOwnSelfStudy(t *testing.T) {
	schedule := mustNew(t, januaryWith(t, bare+evenings+`, "self_study_hours_on_review_days": {"start_time": "16:00", "end_time": "23:00"}`))
	rule := availability.ReviewDays{Every: 1}
	schedule.SetReviewDays(rule)
	days := schedule.Days(nil)[:4]
	if got := fmt.Sprint(rule.Among(days), days[0].SelfStudy, days[3].SelfStudy); got != "[false true false true] [] [16:00–23:00]" {
		t.Errorf("got %s", got)
	}
}

func TestNightsAndTermsAreChecked(t *testing.T) {
	const class = `{"day_of_week": 1, "start_time": "14:00", "end_time": "15:00"`
	for fields, want := range map[string]string{
		`"study_hours": {"start_time": "20:00", "end_time": "01:00"}`:                                                                  "study_hours.end_time",
		`"study_hours": {"start_time": "20:00", "end_time": "21:00", "ends_next_day": true}`:                                           "study_hours.end_time",
		`"self_study_hours_by_day": {"8": null}`:                                                                                       "self_study_hours_by_day",
		`"exclusions": [{"date": "2025-01-09", "until": "2025-01-08", "type": "other"}]`:                                               "exclusions[0].until",
		`"academy_schedules": [` + class + `, "from": "2025-01-09", "to": "2025-01-08"}]`:                                              "academy_schedules[0].to",
		`"academy_schedules": [` + class + `, "to": "2025-01-08"}, ` + class + `, "from": "2025-01-09"}]`:                              "",
		`"academy_schedules": [{"day_of_week": 0, "start_time": "20:00", "end_time": "14:30", "ends_next_day": true}, ` + class + `}]`: "academy_schedules[1].start_time",
	} {
		got := ""
		if _, err := availability.New(januaryWith(t, bare+fields)); err != nil {
			got = fault.As(err).Fields[0].Path
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", fields, got, want)
		}
	}
}

func TestASchoolWeekAsksOnlyForRealDecisions(t *testing.T) {
	in := januaryWith(t, `"study_hours": {"start_time": "07:00", "end_time": "23:00"}, "academy_schedules": [], "non_study_time_blocks": [
		{"type": "lunch", "start_time": "12:00", "end_time": "13:00"}, {"type": "dinner", "start_time": "18:00", "end_time": "19:00"}]`)
	add := func(name, start, end string, travel int, weekdays ...int) {
		for _, weekday := range weekdays {
			in.Academies = append(in.Academies, availability.Academy{Weekday: &weekday, Name: name, Hours: availability.Hours{Start: start, End: end}, TravelMinutes: travel})
		}
	}
	add("School", "08:00", "16:00", 20, 1, 2, 3, 4, 5)
	add("Maths", "16:10", "19:30", 30, 1, 3)
	schedule := mustNew(t, in)
	var got []string
	for _, warning := range schedule.Warnings(i18n.English) {
		if warning.NeedsDecision {
			got = append(got, warning.Message)
		}
	}
	want := []string{
		"School (Mon, Wed): only 10 min are left to get to Maths, and the journey takes 30 min.",
		"Maths (Mon, Wed) leaves no time for “Dinner” at 18:00–19:00. Let the meal move, or change its time.",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	if slices.ContainsFunc(schedule.Week(schedule.First)[time.Tuesday], func(s availability.Segment) bool { return s.Clashes }) {
		t.Error("lunch at school is drawn as a clash")
	}
}
