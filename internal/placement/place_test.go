package placement_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"dayloom/internal/availability"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/placement"
	"dayloom/internal/span"
)

func describe(sessions []placement.Session) string {
	var parts []string
	for _, s := range sessions {
		parts = append(parts, fmt.Sprintf("%d:%s#%d", dayOf(s), i18n.English.ClockRange(s.Span, zone), s.Index))
	}
	return strings.Join(parts, " ")
}

func TestUrgentWorkTakesAnyMinuteItNeeds(t *testing.T) {
	r := daily(14, "18:00", "20:15", placement.Goal{Minutes: 120, Due: day(0)}, placement.Goal{Minutes: 180, Due: day(13)})
	r.Pacing = placement.Pacing{MinBlock: 60, MaxBlock: 60, Break: 15}
	sessions := place(t, r).Sessions
	if len(sessions) != 5 || describe(sessions[:2]) != "0:18:00–19:00#0 0:19:15–20:15#0" || dayOf(sessions[4]) < 7 {
		t.Errorf("got %s", describe(sessions))
	}
}

func TestRoundTimesAreKeptOnlyWhileTheWorkFits(t *testing.T) {
	for work, want := range map[int]string{45: "0:18:15–19:00#0", 55: "0:18:05–19:00#0", 57: "0:18:03–19:00#0"} {
		if got := describe(place(t, daily(2, "18:03", "19:00", placement.Goal{Minutes: work, Due: day(0)})).Sessions); got != want {
			t.Errorf("%d minutes: got %s, want %s", work, got, want)
		}
	}
}

func TestWorkIsSpreadAndMixed(t *testing.T) {
	const days = 28
	for _, perGoal := range []int{600, 1500, 3000, 4000} { // up to nine tenths of what fits
		goal := placement.Goal{Minutes: perGoal}
		plan := place(t, daily(days, "10:00", "19:00", goal, goal, goal))
		load, byWeek := make([]int, days), [3][days / 7]int{}
		for _, s := range plan.Sessions {
			load[dayOf(s)] += s.Minutes()
			byWeek[s.Index][dayOf(s)/7] += s.Minutes()
		}
		if missing(plan) > 0 || slices.Max(load)-slices.Min(load) > 2*placement.DefaultPacing.MaxBlock {
			t.Errorf("%d a goal: daily load %v", perGoal, load)
		}
		for _, weeks := range byWeek {
			if slices.Max(weeks[:])-slices.Min(weeks[:]) > 2*placement.DefaultPacing.MaxBlock {
				t.Errorf("%d a goal: weekly minutes %v", perGoal, byWeek)
			}
		}
	}
}

func TestAnImpossibleGoalLeavesTheOthersSpread(t *testing.T) {
	plan := place(t, daily(29, "18:00", "21:00", placement.Goal{Minutes: 1000, Due: day(0)}, placement.Goal{Minutes: 840, Priority: 1}))
	if last := plan.Sessions[len(plan.Sessions)-1]; !slices.Equal(plan.Unplaced, []placement.Shortfall{{Goal: 0, Minutes: 830}}) || dayOf(last) < 25 {
		t.Errorf("got %v and %s", plan.Unplaced, describe(plan.Sessions))
	}
}

func TestEqualGoalsShareAShortfall(t *testing.T) {
	goal := placement.Goal{Minutes: 900}
	plan := place(t, daily(10, "18:00", "19:30", goal, goal))
	if !slices.Equal(plan.Unplaced, []placement.Shortfall{{Goal: 0, Minutes: 450}, {Goal: 1, Minutes: 450}}) {
		t.Errorf("got %v", plan.Unplaced)
	}
}

func TestReviewDays(t *testing.T) {
	for want, rule := range map[string]availability.ReviewDays{"3 7": {Every: 3}, "2 9": {IsWeekly: true, Weekday: time.Wednesday}} {
		r := daily(10, "18:00", "19:00", placement.Goal{Minutes: 480})
		r.Pacing.Reviews = rule
		var days []string
		sessions := place(t, r).Sessions
		for _, s := range sessions {
			if s.Kind == placement.Review {
				days = append(days, fmt.Sprint(dayOf(s)))
			}
		}
		if got := strings.Join(days, " "); got != want {
			t.Errorf("%+v: reviews on days %s", rule, got)
		}
		r.Fixed = sessions
		if again := place(t, r); len(again.Sessions) > 0 {
			t.Errorf("planning again adds %s", describe(again.Sessions))
		}
	}
}

func TestLoadCanFollowFreeTime(t *testing.T) {
	in := dailyInput(28, "19:00", "21:00")
	allDay := &availability.Hours{Start: "09:00", End: "21:00"}
	in.StudyHoursByDay = map[string]*availability.Hours{"0": allDay, "6": allDay}
	for _, hours := range []int{20, 50, 100} {
		r := placement.Request{Schedule: mustSchedule(in), Pacing: placement.DefaultPacing, Goals: []placement.Goal{{Minutes: hours * 40}, {Minutes: hours * 20}}}
		r.Pacing.FollowsFreeTime = true
		weekend := 0
		for _, s := range place(t, r).Sessions {
			if dayOf(s)%7 >= 5 {
				weekend += s.Minutes()
			}
		}
		if share := 100 * weekend / (hours * 60); share < 64 || share > 78 {
			t.Errorf("of %d hours, the weekend has %d%%, with 71%% of the time", hours, share)
		}
	}
}

func TestPreferredHoursHoldWhileTheWorkFits(t *testing.T) {
	late := placement.Goal{Minutes: 300, Preferred: availability.Range{Start: 20 * 60, End: 22 * 60}}
	for _, s := range place(t, daily(7, "16:00", "22:00", placement.Goal{Minutes: 1200}, late)).Sessions {
		if s.Index == 1 && s.Start.Before(at(dayOf(s), "20:00")) {
			t.Errorf("%v is before the preferred hours", s)
		}
	}
	late.Minutes = 1800
	if plan := place(t, daily(7, "16:00", "22:00", late)); missing(plan) > 0 {
		t.Errorf("a preference cost %d minutes", missing(plan))
	}
}

func TestAHabitComesOnceADay(t *testing.T) {
	habit := placement.Goal{Daily: 20, Preferred: availability.Range{Start: 19 * 60, End: 20 * 60}}
	r := daily(3, "18:00", "21:00", habit, placement.Goal{Daily: 30, Minutes: 40})
	want := "0:18:00–18:30#1 0:19:00–19:20#0 1:18:00–18:10#1 1:19:00–19:20#0 2:19:00–19:20#0"
	if got := describe(placement.Place(r).Sessions); got != want {
		t.Errorf("got %s", got)
	}
}

func TestSpareTimeIsWhatTheTightestRunOfDaysLeaves(t *testing.T) {
	r := daily(10, "18:00", "19:00", placement.Goal{Minutes: 100, Due: day(1)}, placement.Goal{Minutes: 300}, placement.Goal{Minutes: 90, StartsOn: day(9)})
	if got := placement.Spare(r); !slices.Equal(got, []int{20, 140, -30}) {
		t.Errorf("got %v", got)
	}
}

// book makes the time of one of sessions busy, and fixes the rest.
func book(r placement.Request, sessions []placement.Session, index int, busy span.Span) placement.Request {
	r.Fixed = slices.Delete(slices.Clone(sessions), index, index+1)
	r.Displaced, r.Busy = []placement.Session{sessions[index]}, []span.Span{busy}
	r.Displaced[0].ID = "booked over"
	return r
}

func TestADisplacedSessionStaysNear(t *testing.T) {
	r := daily(30, "18:00", "21:00", placement.Goal{Minutes: 30 * 60})
	sessions := place(t, r).Sessions
	for until, want := range map[string]string{"19:30": "20:19:30–20:30#0", "21:00": "21:19:15–20:15#0"} {
		moved := place(t, book(r, sessions, 20, span.Span{Start: at(20, "18:00"), End: at(20, until)})).Sessions
		if describe(moved) != want || moved[0].ID != "booked over" {
			t.Errorf("booked until %s: got %s, want %s", until, describe(moved), want)
		}
	}
}

func TestADisplacedSessionIsCutUpRatherThanLost(t *testing.T) {
	r := daily(2, "18:00", "20:00", placement.Goal{Minutes: 60, Due: day(0)})
	plan := place(t, book(r, place(t, r).Sessions, 0, span.Span{Start: at(0, "18:30"), End: at(0, "19:30")}))
	if got := describe(plan.Sessions); got != "0:18:00–18:30#0 0:19:30–20:00#0" {
		t.Errorf("got %s", got)
	}
}

func TestInput(t *testing.T) {
	schedule := mustSchedule(dailyInput(100, "00:00", "24:00"))
	for text, want := range map[string]string{
		`{"goals": [{"title": "Read", "units": 240, "unit_min": 3}]}`:                                                                   "720 [25 90 10]",
		`{"goals": [{"title": "Words", "units": 1200, "unit": "words"}]}`:                                                               "600 [25 90 10]",
		`{"goals": [{"title": "Words", "units": 100, "unit_sec": 20}]}`:                                                                 "34 [25 90 10]",
		`{"goals": [{"title": "a", "units": 1, "unit_sec": 20, "unit_min": 1, "due": "2027-03-02", "buffer_days": 2, "daily_min": 1}]}`: "goals[0].unit_sec goals[0].buffer_days goals[0].daily_min",
		`{"pacing": {"review_weekday": 0, "review_every_days": 3, "spread": "thin"}}`:                                                   "pacing.review_every_days pacing.spread",
		`{"pacing": {"max_block_min": 20, "break_min": 0}}`:                                                                             "0 [20 20 0]",
		`{"goals": [{"title": "a", "total_min": 100001}], "pacing": {"max_block_min": 5}}`:                                              "pacing.max_block_min",
		`{"pacing": {"min_block_min": 120}}`:                                                                                            "0 [120 120 10]",
		`{"pacing": {"min_block_min": 0, "break_min": -1}}`:                                                                             "pacing.min_block_min pacing.break_min",
		`{"pacing": {"min_block_min": 60, "max_block_min": 9, "max_daily_min": 9}}`:                                                     "pacing.max_block_min pacing.max_daily_min",
		`{"goals": [{}` + strings.Repeat(",{}", placement.MaxGoals) + `]}`:                                                              "goals",
		`{"goals": [{"due": "2027-02-28"}, {"title": "b", "total_min": 5, "units": 2, "unit_min": 3, "starts_on": "2027-07-01", "due": "2027-03-02"},
			{"title": "c", "units": 9223372036854775807, "unit_min": 2, "unit": "miles"}]}`: "goals[0].title goals[0].total_min goals[0].due " +
			"goals[1].total_min goals[1].starts_on goals[1].due goals[2].unit goals[2].units",
	} {
		var in placement.Input
		if err := json.Unmarshal([]byte(text), &in); err != nil {
			t.Fatal(err)
		}
		var check fault.Check
		goals, pacing := in.Check(&check, schedule)
		got := fmt.Sprint(append(goals, placement.Goal{})[0].Minutes, []int{pacing.MinBlock, pacing.MaxBlock, pacing.Break})
		if refusal := fault.As(check.Err()); refusal != nil {
			got = ""
			for _, field := range refusal.Fields {
				got = strings.TrimSpace(got + " " + field.Path)
			}
		}
		if got != want {
			t.Errorf("%.60s: got %q, want %q", text, got, want)
		}
	}
}
