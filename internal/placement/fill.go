package placement

import "slices"

// filler goes through the days in order. On each it first does what cannot wait, and then catches up with the even
// load, always for the task that is furthest behind its own even share.
//
// What cannot wait is worked out exactly, so the whole forecast is placed whenever blocks can be cut freely.
type filler struct {
	*board
	forecast forecast
	shares   [][]int
	load     []int
	trust    int // the percentage of later days' capacity to count on

	queue  []progress // by due date
	behind int        // the ticks by which all tasks together trail the even load
	today  []int      // the day's windows, in the order to try them
}

type progress struct {
	*task
	left     int // admitted minutes not yet placed
	behind   int // ticks
	stuckDay int // the last day on which it found no room
}

func newFiller(b *board, f forecast, shares [][]int, load []int, trust int) *filler {
	filler := &filler{board: b, forecast: f, shares: shares, load: load, trust: trust}
	for _, t := range b.tasksBy(byDue) {
		filler.queue = append(filler.queue, progress{task: t, left: f.admitted[t.goal], stuckDay: none})
	}
	return filler
}

// fill reports whether all the admitted work found room.
func (f *filler) fill() bool {
	dropped := 0
	for d := range f.days {
		f.fillDay(d)
		f.queue = slices.DeleteFunc(f.queue, func(p progress) bool {
			if p.left > 0 && p.toDay > d+1 {
				return false
			}
			dropped += max(p.left, 0)
			f.behind -= max(p.left, 0) * ticksPerMinute
			return true
		})
	}
	f.commit()
	return dropped == 0
}

func (f *filler) fillDay(d int) {
	f.behind += f.load[d]
	for i := range f.queue {
		f.queue[i].behind += f.shares[f.queue[i].goal][d]
	}
	f.orderWindows(d)
	isCrowded := f.load[d]/ticksPerMinute*10 > f.dayCapacity(d, sizesFor(f.pacing).relaxed())*9
	for {
		p, isUrgent := f.choose(d)
		if p == nil {
			return
		}
		w, minutes := f.relaxedBlock(p)
		if isUrgent || isCrowded {
			w, minutes = f.tightBlock(p)
		}
		if minutes == 0 {
			p.stuckDay = d
			continue
		}
		f.add(p.task, w, minutes)
		p.left -= minutes
		p.behind -= minutes * ticksPerMinute
		f.behind -= minutes * ticksPerMinute
	}
}

// orderWindows starts with the longest when the cap will leave some unused.
func (f *filler) orderWindows(d int) {
	f.today = f.today[:0]
	total := 0
	for w := f.days[d].from; w < f.days[d].to; w++ {
		f.today, total = append(f.today, w), total+f.windows[w].length()
	}
	if f.days[d].capLeft < total {
		slices.SortStableFunc(f.today, func(x, y int) int { return f.windows[y].length() - f.windows[x].length() })
	}
}

// choose returns the task to work on next, or nil when the day is done.
func (f *filler) choose(d int) (chosen *progress, isUrgent bool) {
	room := 0
	for _, w := range f.today {
		room = max(room, min(f.space(w), f.capLeft(w)))
	}
	dueSoFar := 0
	for i := range f.queue {
		p := &f.queue[i]
		dueSoFar += max(p.left, 0)
		canWork := p.left > 0 && p.fromDay <= d && p.stuckDay != d && min(p.least, p.missing) <= room
		if canWork && (chosen == nil || p.behind > chosen.behind) {
			chosen = p
		}
		isLastDueThen := i+1 == len(f.queue) || f.queue[i+1].toDay > p.toDay
		if chosen != nil && isLastDueThen && dueSoFar*100 > f.forecast.capacity(d+1, p.toDay)*f.trust {
			return chosen, true
		}
	}
	if f.behind < ticksPerMinute {
		return nil, false
	}
	return chosen, false
}

// limit keeps a task that does not fit in full from taking what was admitted for others.
func (p *progress) limit() int {
	if p.left == p.missing {
		return unlimited
	}
	return max(p.left, p.least)
}

// tightBlock wastes as little of the day as it can.
func (f *filler) tightBlock(p *progress) (w, minutes int) {
	for i, w := range f.today {
		limit, capLeft := p.limit(), f.capLeft(w)
		fitsABlock := func(w int) bool { return f.space(w) >= p.least }
		if over := capLeft - p.capacity(f.space(w), capLeft); 0 < over && over < p.least && capLeft >= 2*p.least &&
			slices.ContainsFunc(f.today[i+1:], fitsABlock) {
			limit = min(limit, capLeft-p.least) // Leave enough of the cap for one more block.
		}
		if minutes := f.nextBlock(p.task, w, p.sizes, limit); minutes > 0 {
			return w, minutes
		}
	}
	return none, 0
}

// relaxedBlock has a comfortable length, and leaves no scrap of the task for last.
func (f *filler) relaxedBlock(p *progress) (best, minutes int) {
	limit := p.relaxed().most
	if f.pacing.FollowsFreeTime { // A full block would be several days' share of a day with little time.
		limit = min(limit, roundUp(max(f.behind/ticksPerMinute, p.least), p.step))
	}
	if rest := p.missing - limit; 0 < rest && rest < p.least {
		if p.missing <= p.longest {
			limit = p.missing
		} else if p.missing >= 2*p.least {
			limit = p.missing - p.least
		}
	}
	for _, w := range f.today {
		if found := f.nextBlock(p.task, w, p.sizes, min(limit, p.limit())); found > minutes {
			best, minutes = w, found
		}
	}
	return best, minutes
}
