package placement_test

import (
	"math/rand/v2"
	"slices"
	"time"

	"dayloom/internal/placement"
	"dayloom/internal/span"
)

type generator struct{ *rand.Rand }

func newGenerator(seed int) generator { return generator{rand.New(rand.NewPCG(uint64(seed), 7))} }

// between includes both ends.
func (g generator) between(low, high int) int { return low + g.IntN(high-low+1) }

func (g generator) oneOf(choices ...int) int { return choices[g.IntN(len(choices))] }

// freeOnlyIn is a request whose days are busy but for the given windows.
func freeOnlyIn(days int, windows []span.Span) placement.Request {
	r := daily(days, "00:00", "24:00")
	r.Busy = span.Subtract([]span.Span{{Start: at(0, "00:00"), End: at(days, "00:00")}}, windows)
	return r
}

// windows draws up to four a day, in multiples of step. Some lie close together, also across midnight.
func (g generator) windows(days, step int) []span.Span {
	var windows []span.Span
	longest := g.oneOf(60, 150, 300)
	for d := range days {
		whole := day(d).In(zone)
		start := whole.Start.Add(minutes(g.oneOf(0, 480, 1080)))
		for range g.IntN(5) {
			window := span.Span{Start: start, End: start.Add(minutes(step * g.between(1, longest/step)))}.Clip(whole)
			if !window.IsEmpty() {
				windows = append(windows, window)
			}
			start = window.End.Add(minutes(step * g.between(1, g.oneOf(10, 120)/step)))
		}
	}
	return windows
}

// anyRequest may be far too full or nearly empty. Its lengths are multiples of step.
func (g generator) anyRequest(step int) placement.Request {
	days := g.between(2, 21)
	windows := g.windows(days, step)
	r := freeOnlyIn(days, windows)
	var free time.Duration
	for _, window := range windows {
		free += window.Duration()
	}
	r.Pacing.MinBlock = step * g.between(5/step, 60/step)
	r.Pacing.MaxBlock = r.Pacing.MinBlock + step*g.oneOf(0, g.IntN(90/step))
	r.Pacing.Break = g.oneOf(0, 10, g.IntN(45))
	r.Pacing.MaxDaily = g.oneOf(0, r.Pacing.MinBlock+step*g.IntN(200/step))
	r.Goals = make([]placement.Goal, g.between(1, 8))
	for i := range r.Goals {
		first := g.oneOf(0, g.IntN(days))
		r.Goals[i] = placement.Goal{
			Minutes:  step * g.between(1, 1+g.oneOf(1, 2)*int(free.Minutes())/len(r.Goals)/step),
			StartsOn: day(first), Due: day(g.between(first, days)), Priority: g.between(-1, 1),
		}
	}
	return r
}

// fullRequest is made from a valid schedule that fills 90% of its free time, so everything in it can fit. Each goal's
// dates are those of its own first and last blocks, or little wider.
func (g generator) fullRequest() placement.Request {
	pacing := []placement.Pacing{
		placement.DefaultPacing, placement.DefaultPacing,
		{MinBlock: 60, MaxBlock: 60, Break: 5},
		{MinBlock: 45, MaxBlock: 60, Break: 10},
		{MinBlock: 30, MaxBlock: 120, Break: 15},
		{MinBlock: 23, MaxBlock: 71, Break: 7},
	}[g.IntN(6)]
	days, step := g.oneOf(3, 7, 14, 30, 60), g.oneOf(1, 5)
	windows, blocks := g.fullDays(days, step, pacing)
	r := freeOnlyIn(days, windows)
	r.Pacing = pacing

	// Each block goes to a goal whose turn it roughly is. With little jitter the goals follow one another.
	goals, jitter := min(g.oneOf(2, 5, 10, 20, 40), len(blocks)), g.oneOf(0, 1, 3, 40)
	r.Goals = make([]placement.Goal, goals)
	load, slack, hasStarts, hasPriorities := make([]int, days), g.oneOf(0, 0, 2), g.IntN(3) > 0, g.IntN(2) == 0
	for i, block := range blocks {
		goal := &r.Goals[(i*goals/len(blocks)+g.between(0, jitter))%goals]
		if goal.Minutes == 0 && hasStarts {
			goal.StartsOn = day(dayOf(block) - g.between(0, slack))
		}
		if hasPriorities {
			goal.Priority = g.between(-1, 1)
		}
		goal.Minutes += block.Minutes()
		goal.Due = day(dayOf(block) + g.between(0, slack))
		load[dayOf(block)] += block.Minutes()
	}
	r.Goals = slices.DeleteFunc(r.Goals, func(goal placement.Goal) bool { return goal.Minutes == 0 })
	r.Pacing.MaxDaily = g.oneOf(0, slices.Max(load))
	return r
}

// fullDays draws blocks first, and then windows around them that have just enough to spare.
func (g generator) fullDays(days, step int, pacing placement.Pacing) (windows []span.Span, blocks []placement.Session) {
	work, free := 0, 0
	for d := range days {
		start := at(d, "05:00")
		for range g.between(1, 3) {
			var lengths []int
			total := 0
			for len(lengths) == 0 || (work+total)*10 < (free+total+(len(lengths)-1)*pacing.Break)*9 {
				lengths, total = nil, 0
				for range g.between(1, 3) {
					lengths = append(lengths, pacing.MaxBlock-step*g.between(0, (pacing.MaxBlock-pacing.MinBlock)/step))
					total += lengths[len(lengths)-1]
				}
			}
			needed := total + (len(lengths)-1)*pacing.Break
			spare := g.between(0, ((work+total)*10/9-free-needed)/step) * step
			window := span.Span{Start: start, End: start.Add(minutes(needed + spare))}
			if window.End.After(at(d, "24:00")) {
				break
			}
			for _, length := range lengths {
				blocks = append(blocks, placement.Session{Span: span.Span{Start: start, End: start.Add(minutes(length))}})
				start = start.Add(minutes(length + pacing.Break))
			}
			windows, work, free = append(windows, window), work+total, free+needed+spare
			// A window with time to spare may be followed by less than a break.
			start = window.End.Add(minutes(max(pacing.Break-spare, step) + g.oneOf(0, 60)))
		}
	}
	return windows, blocks
}
