package placement_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"dayloom/internal/availability"
	"dayloom/internal/placement"
	"dayloom/internal/span"
)

// firstDay is a Monday. The clocks in zone go forward on day 13.
var (
	firstDay = span.NewDate(2027, time.March, 1)
	zone     = span.Zone("America/New_York")
)

func day(n int) span.Date { return firstDay.AddDays(n) }

func at(n int, clock string) time.Time {
	t, err := span.ParseTimeOfDay(clock)
	if err != nil {
		panic(err)
	}
	return day(n).At(t, zone)
}

func minutes(n int) time.Duration { return time.Duration(n) * time.Minute }

func dayOf(s placement.Session) int { return span.DateOf(s.Start.In(zone)).Sub(firstDay) }

func dailyInput(days int, start, end string) availability.Input {
	return availability.Input{
		Timezone:   zone.String(),
		Period:     availability.Period{Start: firstDay.String(), End: day(days - 1).String()},
		StudyHours: availability.Hours{Start: start, End: end},
	}
}

func mustSchedule(in availability.Input) *availability.Schedule {
	schedule, err := availability.New(in)
	if err != nil {
		panic(err)
	}
	return schedule
}

// daily is a request that is free at the same hours every day.
func daily(days int, start, end string, goals ...placement.Goal) placement.Request {
	return placement.Request{Schedule: mustSchedule(dailyInput(days, start, end)), Pacing: placement.DefaultPacing, Goals: goals}
}

func missing(plan placement.Plan) int {
	total := 0
	for _, shortfall := range plan.Unplaced {
		total += shortfall.Minutes
	}
	return total
}

// place is Place and its review days, with every hard rule checked.
func place(tb testing.TB, r placement.Request) placement.Plan {
	tb.Helper()
	plan := placement.Place(r)
	placed := r
	placed.Fixed = slices.Concat(r.Fixed, plan.Sessions)
	plan.Sessions = append(plan.Sessions, placement.NewRoom(placed).FillReviewDays()...)
	slices.SortFunc(plan.Sessions, func(a, b placement.Session) int { return a.Start.Compare(b.Start) })
	for _, check := range []func(placement.Request, placement.Plan) error{checkTimes, checkGoals, checkWorkouts} {
		if err := check(r, plan); err != nil {
			tb.Fatalf("%v\npacing %+v\ngoals %+v", err, r.Pacing, r.Goals)
		}
	}
	return plan
}

func checkTimes(r placement.Request, plan placement.Plan) error {
	days, load := r.Schedule.Days(r.Busy), map[int]int{}
	for _, s := range slices.Concat(r.Fixed, plan.Sessions) {
		load[dayOf(s)] += s.Minutes()
	}
	for i, s := range plan.Sessions {
		padded := span.Span{Start: s.Start.Add(-minutes(r.Pacing.Break)), End: s.End.Add(minutes(r.Pacing.Break))}
		switch {
		case s.IsEmpty() || !slices.ContainsFunc(days[dayOf(s)].StudySpans, func(free span.Span) bool { return s.Clip(free).Equal(s.Span) }):
			return fmt.Errorf("%v is not in free time", s)
		case s.Start.Before(r.Now):
			return fmt.Errorf("%v is in the past", s)
		case i > 0 && padded.Start.Before(plan.Sessions[i-1].End):
			return fmt.Errorf("%v is too soon after %v", s, plan.Sessions[i-1])
		case slices.ContainsFunc(r.Fixed, func(fixed placement.Session) bool { return fixed.Overlaps(padded) }):
			return fmt.Errorf("%v is too close to a fixed session", s)
		case r.Pacing.MaxDaily > 0 && load[dayOf(s)] > r.Pacing.MaxDaily:
			return fmt.Errorf("day %d is over the cap", dayOf(s))
		}
	}
	return nil
}

func checkGoals(r placement.Request, plan placement.Plan) error {
	left := make([]int, len(r.Goals))
	for i, goal := range r.Goals {
		left[i] = goal.Minutes
	}
	for _, s := range r.Fixed {
		if s.Kind == placement.Study {
			left[s.Index] -= s.Minutes()
		}
	}
	for _, s := range plan.Sessions {
		if s.Kind == placement.Training {
			continue
		}
		goal, date := r.Goals[s.Index], day(dayOf(s))
		if s.Kind == placement.Study {
			left[s.Index] -= s.Minutes()
		}
		unit := max(goal.UnitSeconds/60, 1)
		longest := r.Pacing.MaxBlock
		if r.Pacing.IsMaxDefault {
			longest = max(longest, (r.Pacing.MinBlock+unit-1)/unit*unit)
		}
		unitsMakeABlock := longest/unit*unit >= r.Pacing.MinBlock
		isLaterPiece := func(fixed placement.Session) bool {
			return fixed.Kind == placement.Study && fixed.Index == s.Index && fixed.Start.After(s.Start)
		}
		switch {
		case date < goal.StartsOn || !goal.Due.IsZero() && date > goal.Due:
			return fmt.Errorf("%v is outside its goal's dates", s)
		case s.Minutes() > longest:
			return fmt.Errorf("%v is too long", s)
		case s.Minutes() < r.Pacing.MinBlock && (s.Kind == placement.Review || left[s.Index] != 0 || slices.ContainsFunc(r.Fixed, isLaterPiece)):
			return fmt.Errorf("%v is short, and not the last piece", s)
		case s.Kind == placement.Study && unitsMakeABlock && s.Minutes()%unit != 0:
			return fmt.Errorf("%v is not whole units", s)
		}
	}
	for _, shortfall := range plan.Unplaced {
		left[shortfall.Goal] -= shortfall.Minutes
	}
	if slices.ContainsFunc(left, func(n int) bool { return n != 0 }) {
		return fmt.Errorf("minutes unaccounted for: %v", left)
	}
	return nil
}

func checkWorkouts(r placement.Request, plan placement.Plan) error {
	sessions := slices.DeleteFunc(slices.Concat(r.Fixed, plan.Sessions), func(s placement.Session) bool { return s.Kind != placement.Training })
	seen := slices.Clone(plan.UnplacedWorkouts)
	for i, s := range sessions {
		w, date := r.Workouts[s.Index], day(dayOf(s))
		if date < w.First || date > w.Last || s.Minutes() != w.Minutes || slices.Contains(seen, s.Index) {
			return fmt.Errorf("%v does not match %+v, once", s, w)
		}
		seen = append(seen, s.Index)
		for _, other := range sessions[:i] {
			apart := max(dayOf(s)-dayOf(other), dayOf(other)-dayOf(s))
			if apart == 0 || apart == 1 && w.Strains.Overlaps(r.Workouts[other.Index].Strains) {
				return fmt.Errorf("no recovery between %v and %v", other, s)
			}
		}
	}
	if len(seen) != len(r.Workouts) {
		return fmt.Errorf("%d of %d workouts accounted for", len(seen), len(r.Workouts))
	}
	return nil
}
