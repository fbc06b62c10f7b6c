package placement_test

import (
	"flag"
	"reflect"
	"slices"
	"testing"

	"dayloom/internal/placement"
)

var rounds = flag.Int("rounds", 1, "multiplies the number of generated cases")

func TestHardRulesHoldWhateverIsAsked(t *testing.T) {
	t.Parallel()
	for seed := range 25 * *rounds {
		g := newGenerator(seed)
		r := g.anyRequest(1)
		r.Now = at(0, "00:00").Add(minutes(g.IntN(3000)) + 1)
		r.Pacing.FollowsFreeTime, r.Pacing.IsMaxDefault = seed%2 == 0, seed%3 == 0
		r.Pacing.Reviews.Every = g.oneOf(0, 0, 1, 3)
		for i := range r.Goals {
			unit := g.oneOf(0, 0, 3, 7, 40, 200)
			r.Goals[i].UnitSeconds, r.Goals[i].Minutes = unit*60, max(r.Goals[i].Minutes/max(unit, 1), 1)*max(unit, 1)
		}
		if g.IntN(2) == 0 {
			r.Workouts = programme(t, g.between(1, 7), g.between(15, 60), 3)
		}
		plan := place(t, r)
		if seed%4 == 0 && !reflect.DeepEqual(plan, place(t, r)) {
			t.Fatalf("seed %d gives two plans", seed)
		}

		// Plan again around a part of the result.
		for _, s := range plan.Sessions {
			if g.IntN(3) > 0 {
				r.Fixed = append(r.Fixed, s)
			} else {
				s.ID = "displaced"
				r.Displaced, r.Busy = append(r.Displaced, s), append(r.Busy, s.Span)
			}
		}
		place(t, r)
	}
}

// For every priority, the minutes placed of that priority and above are as many as could be.
func TestFreelyCutWorkReachesTheMaximumFlow(t *testing.T) {
	t.Parallel()
	for seed := range 100 * *rounds {
		r := newGenerator(seed).anyRequest(5)
		r.Pacing.MinBlock, r.Pacing.Break = 5, 0
		plan := place(t, r)
		for priority := -1; priority <= 1; priority++ {
			placed := 0
			for _, s := range plan.Sessions {
				if r.Goals[s.Index].Priority >= priority {
					placed += s.Minutes()
				}
			}
			if want := maximumFlow(r, priority); placed != want {
				t.Fatalf("seed %d, priority %d and up: placed %d, want %d", seed, priority, placed, want)
			}
		}
	}
}

// maximumFlow sends minutes from a source through the goals and their days to a sink, along augmenting paths.
func maximumFlow(r placement.Request, lowestPriority int) int {
	days := r.Schedule.Days(r.Busy)
	source, sink := len(r.Goals)+len(days), len(r.Goals)+len(days)+1
	capacity := make([][]int, sink+1)
	for node := range capacity {
		capacity[node] = make([]int, sink+1)
	}
	for d, date := range days {
		node := len(r.Goals) + d
		if capacity[node][sink] = date.StudyMinutes; r.Pacing.MaxDaily > 0 {
			capacity[node][sink] = min(date.StudyMinutes, r.Pacing.MaxDaily)
		}
		for i, goal := range r.Goals {
			if goal.Priority >= lowestPriority && goal.StartsOn <= date.Date && date.Date <= goal.Due {
				capacity[source][i], capacity[i][node] = goal.Minutes, goal.Minutes
			}
		}
	}
	var push func(node, limit int, seen []bool) int
	push = func(node, limit int, seen []bool) int {
		if seen[node] = true; node == sink {
			return limit
		}
		for next, room := range slices.Backward(capacity[node]) {
			if room == 0 || seen[next] {
				continue
			}
			if sent := push(next, min(limit, room), seen); sent > 0 {
				capacity[node][next] -= sent
				capacity[next][node] += sent
				return sent
			}
		}
		return 0
	}
	for total := 0; ; {
		sent := push(source, 1<<30, make([]bool, sink+1))
		if sent == 0 {
			return total
		}
		total += sent
	}
}

func TestNearlyFullSchedulesAreFoundAgain(t *testing.T) {
	t.Parallel()
	cases, whole, worst := 100**rounds, 0, 100.0
	for seed := range cases {
		r := newGenerator(seed).fullRequest()
		total := 0
		for _, goal := range r.Goals {
			total += goal.Minutes
		}
		placed := total - missing(place(t, r))
		if placed*100 < total*99 {
			t.Errorf("seed %d: placed %d of %d minutes with %+v", seed, placed, total, r.Pacing)
		}
		if placed == total {
			whole++
		}
		worst = min(worst, 100*float64(placed)/float64(total))
	}
	t.Logf("%d of %d placed in full; the worst had %.2f%%", whole, cases, worst)
}

func TestLowPriorityNeverKeepsTimeThatHighPriorityLacks(t *testing.T) {
	t.Parallel()
	for seed := range 25 * *rounds {
		r := newGenerator(seed).anyRequest(1)
		plan := place(t, r)
		for _, shortfall := range plan.Unplaced {
			goal := r.Goals[shortfall.Goal]
			for _, s := range plan.Sessions {
				isUsable := min(s.Minutes(), shortfall.Minutes) >= r.Pacing.MinBlock && goal.StartsOn <= day(dayOf(s)) && day(dayOf(s)) <= goal.Due
				if isUsable && r.Goals[s.Index].Priority < goal.Priority {
					t.Fatalf("seed %d: goal %d is short while %v stands", seed, shortfall.Goal, s)
				}
			}
		}
	}
}
