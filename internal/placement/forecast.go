package placement

import "slices"

// forecast is the plan as it would be if work could be cut anywhere.
type forecast struct {
	before   []int // the capacity of the days before each day, with one more entry for the end
	admitted []int // by goal, the minutes that have room
	allFits  bool
}

func (f forecast) capacity(fromDay, toDay int) int { return f.before[toDay] - f.before[fromDay] }

// forecast admits as many minutes as can fit, and of all the ways to do that, the one that most favours importance.
//
// Work fits exactly when no run of days holds more of it than its capacity. Taking tasks by due date, only runs that
// end on the newest one's can have become too full, and the least important work inside such a run gives way.
func (b *board) forecast(dayCapacity func(d int) int) forecast {
	f := forecast{before: make([]int, len(b.days)+1), admitted: make([]int, len(b.tasks)), allFits: true}
	for d := range b.days {
		f.before[d+1] = f.before[d] + dayCapacity(d)
	}
	var taken []*task // latest start first
	for _, t := range b.tasksBy(byDue) {
		at, _ := slices.BinarySearchFunc(taken, t, func(x, y *task) int { return y.fromDay - x.fromDay })
		taken = slices.Insert(taken, at, t)
		f.admitted[t.goal] = t.missing
		inside := 0
		for i, other := range taken {
			inside += f.admitted[other.goal]
			if i+1 < len(taken) && taken[i+1].fromDay == other.fromDay {
				continue
			}
			if excess := inside - f.capacity(other.fromDay, t.toDay); excess > 0 {
				f.giveWay(taken[:i+1], excess)
				inside, f.allFits = inside-excess, false
			}
		}
	}
	return f
}

// giveWay cuts excess minutes from the least important of tasks. Equals share the cut in proportion.
func (f forecast) giveWay(tasks []*task, excess int) {
	for excess > 0 {
		var least []*task
		total := 0
		for _, t := range tasks {
			if f.admitted[t.goal] == 0 || len(least) > 0 && byImportance(t, least[0]) < 0 {
				continue
			}
			if len(least) > 0 && byImportance(t, least[0]) > 0 {
				least, total = least[:0], 0
			}
			least, total = append(least, t), total+f.admitted[t.goal]
		}
		for _, t := range slices.Backward(least) {
			minutes := f.admitted[t.goal]
			cut := min(roundUp(ceilDiv(excess*minutes, total), roundMinutes), minutes, excess)
			f.admitted[t.goal] -= cut
			excess, total = excess-cut, total-minutes
		}
	}
}

// likelyCapacity is what a day holds of blocks of any allowed length.
func (b *board) likelyCapacity(d int) int { return b.dayCapacity(d, sizesFor(b.pacing)) }

// hopefulCapacity leaves out the breaks between windows, which a clever arrangement may avoid.
func (b *board) hopefulCapacity(d int) int {
	total, s := 0, sizesFor(b.pacing)
	for _, w := range b.windows[b.days[d].from:b.days[d].to] {
		total += s.capacity(w.length(), unlimited)
	}
	return min(total, s.capacity(unlimited, b.days[d].capLeft))
}

// dayCapacity is what blocks can fill of an empty day. It may err low where windows lie less than a break apart.
func (b *board) dayCapacity(d int, s sizes) int {
	total, clearFrom := 0, always.start
	for _, w := range b.windows[b.days[d].from:b.days[d].to] {
		start := max(w.start, clearFrom)
		if minutes := s.capacity(w.end-start, unlimited); minutes > 0 {
			total, clearFrom = total+minutes, start+minutes+ceilDiv(minutes, s.most)*s.gap
		}
	}
	return min(total, s.capacity(unlimited, b.days[d].capLeft))
}

// shares is, by goal and then by day, how the admitted work lies when the days are as evenly loaded as they can be.
//
// Each task in turn is poured like water over its days, on top of the others. The least free to move go first, and a
// second round settles what the first got wrong.
func (b *board) shares(f forecast) (shares [][]int, load []int) {
	shares, load = make([][]int, len(b.tasks)), make([]int, len(b.days))
	tasks := b.tasksBy(func(x, y *task) int { return f.capacity(x.fromDay, x.toDay) - f.capacity(y.fromDay, y.toDay) })
	for _, t := range tasks {
		shares[t.goal] = make([]int, len(b.days))
	}
	for range 2 {
		for _, t := range tasks {
			share := shares[t.goal]
			for d := t.fromDay; d < t.toDay; d++ {
				load[d] -= share[d]
			}
			f.level(t, b.days, share, load)
			for d := t.fromDay; d < t.toDay; d++ {
				load[d] += share[d]
			}
		}
	}
	return shares, load
}

// ticksPerMinute makes shares fine enough to spread a few minutes over years. They are whole numbers because
// floating point rounds differently from one processor to another.
const ticksPerMinute = 1 << 12

// level sets t's share of each day, in ticks, so that it raises the lowest loads first. A day's load counts the study
// that it has already, and is measured against its weight.
func (f forecast) level(t *task, days []day, share, load []int) {
	const highest = 2 * minutesPerDay * ticksPerMinute
	depthAt := func(surface, d int) int { return surface*days[d].weight/fullWeight - days[d].booked*ticksPerMinute }
	shareAt := func(surface, d int) int {
		return max(min(depthAt(surface, d), f.capacity(d, d+1)*ticksPerMinute)-load[d], 0)
	}
	wanted := f.admitted[t.goal] * ticksPerMinute

	// Newton's method mostly finds the surface in a few steps. Bisection takes over where it does not.
	const newtonSteps = 6
	low, high, surface := 0, highest, 0
	for step := 0; high-low > 1; step++ {
		held, rising, room := 0, 0, 0
		for d := t.fromDay; d < t.toDay; d++ {
			depth, top := depthAt(surface, d), f.capacity(d, d+1)*ticksPerMinute
			held, room = held+max(min(depth, top)-load[d], 0), room+top-load[d]
			if load[d] <= depth && depth < top {
				rising += days[d].weight
			}
		}
		rising = ceilDiv(rising, fullWeight)
		if wanted >= room {
			surface = highest
			break
		}
		if abs(wanted-held) <= rising {
			break
		}
		if held < wanted {
			low = surface
		} else {
			high = surface
		}
		if rising > 0 && step < newtonSteps {
			surface += (wanted - held) / rising
		}
		if surface <= low || surface >= high {
			surface = (low + high) / 2
		}
	}
	for d := t.fromDay; d < t.toDay; d++ {
		share[d] = shareAt(surface, d)
	}
}
