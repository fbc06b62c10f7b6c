package placement_test

import (
	"fmt"
	"testing"

	"dayloom/internal/availability"
	"dayloom/internal/placement"
)

// year has lunch every day and two classes a week. Its goals, with staggered dates, ask for a percentage of its time.
func year(goals, percent int) placement.Request {
	in := dailyInput(365, "10:00", "19:00")
	in.Blocks = []availability.Block{{Type: availability.Lunch, Hours: availability.Hours{Start: "12:00", End: "13:00"}}}
	for _, weekday := range []int{1, 3} {
		in.Academies = append(in.Academies, availability.Academy{Weekday: &weekday, Hours: availability.Hours{Start: "14:00", End: "17:00"}, TravelMinutes: 30})
	}
	r := placement.Request{Schedule: mustSchedule(in), Pacing: placement.DefaultPacing}
	g, each := newGenerator(1), availability.StudyMinutes(r.Schedule.Days(nil))*percent/100/goals
	for i := range goals {
		due := (i + 1) * 365 / goals
		r.Goals = append(r.Goals, placement.Goal{Minutes: each, StartsOn: day(due - g.between(60, 300)), Due: day(due), Priority: g.between(-1, 1)})
	}
	return r
}

// The time includes working out the year's free time.
func BenchmarkYear(b *testing.B) {
	for _, percent := range []int{50, 88, 150} {
		for _, goals := range []int{20, 200} {
			b.Run(fmt.Sprintf("full=%d%%/goals=%d", percent, goals), func(b *testing.B) {
				r := year(goals, percent)
				var plan placement.Plan
				for b.Loop() {
					plan = placement.Place(r)
				}
				b.ReportMetric(float64(missing(plan)), "unplaced-min")
			})
		}
	}
}

func BenchmarkAdvise(b *testing.B) {
	r := year(20, 150)
	plan := placement.Place(r)
	for b.Loop() {
		placement.Advise(r, plan)
	}
}
