package placement_test

import (
	"slices"
	"testing"

	"dayloom/internal/placement"
	"dayloom/internal/span"
	"dayloom/internal/workout"
)

func programme(tb testing.TB, daysPerWeek, minutes, weeks int) []placement.Workout {
	tb.Helper()
	made, err := workout.New(workout.Input{Level: workout.Intermediate, Goal: workout.Muscle, DaysPerWeek: daysPerWeek, Minutes: minutes, Weeks: weeks}, workout.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	workouts := placement.WorkoutsOf(made.Input, made.Workouts, firstDay)
	for i := range workouts {
		workouts[i].Minutes = minutes
	}
	return workouts
}

func TestWorkoutsTakeTheirBestDays(t *testing.T) {
	for daysPerWeek := 1; daysPerWeek <= 7; daysPerWeek++ {
		r := daily(28, "17:00", "21:00", placement.Goal{Minutes: 1200})
		r.Workouts = programme(t, daysPerWeek, 100, 4)
		plan := place(t, r)
		isOff := func(s placement.Session) bool {
			return s.Kind == placement.Training && day(dayOf(s)) != r.Workouts[s.Index].Best
		}
		if missing(plan) > 0 || len(plan.UnplacedWorkouts) > 0 || slices.ContainsFunc(plan.Sessions, isOff) {
			t.Errorf("%d days a week: got %s", daysPerWeek, describe(plan.Sessions))
		}
	}
}

func TestWorkoutsMakeWayForUrgentStudy(t *testing.T) {
	r := daily(7, "18:00", "19:00", placement.Goal{Minutes: 120, Due: day(1)})
	r.Workouts = programme(t, 3, 60, 1)
	const want = "0:18:00–19:00#0 1:18:00–19:00#0 2:18:00–19:00#0 4:18:00–19:00#1 6:18:00–19:00#2"
	if plan := place(t, r); describe(plan.Sessions) != want || missing(plan) > 0 {
		t.Errorf("got %s", describe(plan.Sessions))
	}
}

func TestADisplacedWorkoutKeepsItsRecovery(t *testing.T) {
	r := daily(7, "18:00", "21:00")
	r.Workouts = programme(t, 3, 60, 1)
	sessions := place(t, r).Sessions // on days 0, 2 and 4
	for until, want := range map[string]string{"19:00": "2:19:00–20:00#1", "21:00": "6:18:00–19:00#1"} {
		moved := place(t, book(r, sessions, 1, span.Span{Start: at(2, "18:00"), End: at(2, until)})).Sessions
		if describe(moved) != want || moved[0].ID != "booked over" {
			t.Errorf("booked until %s: got %s, want %s", until, describe(moved), want)
		}
	}
}

func TestAWorkoutStartsNearThePreferredTime(t *testing.T) {
	r := daily(7, "06:00", "22:00")
	for wish, want := range map[string]string{"": "18:00", "07:15": "07:15", "05:00": "06:00", "23:00": "21:00"} {
		r.Workouts = programme(t, 1, 60, 1)
		r.Workouts[0].Near, r.Workouts[0].IsNearAWish = workout.Input{PreferredTime: wish}.TimeOfDay(), wish != ""
		if got := place(t, r).Sessions; len(got) != 1 || !got[0].Start.Equal(at(0, want)) {
			t.Errorf("wishing for %q: got %s, want %s", wish, describe(got), want)
		}
	}
}

func TestOnlyADisplacedWorkoutTakesARestDay(t *testing.T) {
	r := daily(7, "18:00", "21:00")
	r.Workouts = programme(t, 1, 60, 1)
	r.Workouts[0].RestDays = [7]bool{true, true, true, true, true, true, true}
	r.Workouts[0].RestDays[day(3).Weekday()] = false
	sessions := place(t, r).Sessions
	if describe(sessions) != "3:18:00–19:00#0" {
		t.Fatalf("got %s", describe(sessions))
	}
	evening := span.Span{Start: at(3, "18:00"), End: at(3, "21:00")}
	if moved := place(t, book(r, sessions, 0, evening)).Sessions; len(moved) != 1 {
		t.Errorf("displaced: got %s", describe(moved))
	}
	r.Busy = []span.Span{evening}
	if plan := place(t, r); len(plan.Sessions) > 0 {
		t.Errorf("new: got %s", describe(plan.Sessions))
	}
}
