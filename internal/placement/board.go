package placement

import (
	"slices"
	"sort"
)

// board says how many minutes of which goal go into each window of free time. It always obeys the hard rules. Blocks
// get their order and their times only in layOut, so until then moving one costs next to nothing.
type board struct {
	pacing  Pacing
	windows []window // in time order
	days    []day
	tasks   []task // one for each goal
	journal []change
}

type window struct {
	interval
	day    int
	blocks []block
	used   int // by the blocks and a break after each
}

type block struct {
	task    *task
	minutes int
}

type day struct {
	from, to int // its windows
	capLeft  int
	booked   int // the minutes of study that it has already
	weight   int // its share of the load beside other days', up to fullWeight
}

// task is the work left on a goal.
type task struct {
	sizes
	goal           int
	priority       int
	fromDay, toDay int // half-open
	from, to       int // the windows of those days
	missing        int

	// tail is the window of its block below the shortest length, or none. Such a block completes the task, and no
	// other comes after it.
	tail     int
	tailFrom int // the first window after the sessions that the goal already has
}

const (
	none       = -1
	fullWeight = minutesPerDay
)

type change struct {
	block
	window int
	added  bool
}

func newBoard(free *timeline, goals []Goal, left []remainder) *board {
	b := &board{pacing: free.pacing, days: make([]day, len(free.days)), tasks: make([]task, len(goals))}
	for d, open := range free.days {
		from := len(b.windows)
		if !open.isReview {
			for _, part := range open.free {
				b.windows = append(b.windows, window{interval: part, day: d})
			}
		}
		b.days[d] = day{from, len(b.windows), open.capLeft, open.booked, fullWeight}
		if b.pacing.FollowsFreeTime {
			b.days[d].weight = min(open.minutes()+open.booked, fullWeight)
		}
	}
	for i, goal := range goals {
		t := task{sizes: goal.sizes(b.pacing), goal: i, priority: goal.Priority, missing: left[i].minutes, tail: none}
		if t.fromDay, t.toDay = free.studyDays(goal); t.fromDay < t.toDay {
			t.from, t.to = b.days[t.fromDay].from, b.days[t.toDay-1].to
		}
		t.tailFrom = sort.Search(len(b.windows), func(w int) bool { return b.windows[w].start >= left[i].after })
		b.tasks[i] = t
	}
	return b
}

func (t *task) reaches(w int) bool { return t.from <= w && w < t.to }

func (b *board) capLeft(w int) int { return b.days[b.windows[w].day].capLeft }

// space is the longest block that could join window w, leaving the daily cap aside.
func (b *board) space(w int) int { return b.latestEnd(w) - b.earliestStart(w) - b.windows[w].used }

// earliestStart is later than the window's own start when the blocks before it end less than a break earlier.
func (b *board) earliestStart(w int) int {
	start, gap := b.windows[w].start, b.pacing.Break
	for before := w - 1; before >= 0 && b.windows[before].end+gap > start; before-- {
		if other := &b.windows[before]; other.used > 0 {
			if other.start+gap+other.used <= start { // It is clear, however far it is pushed itself.
				return start
			}
			return max(start, b.earliestStart(before)+other.used)
		}
	}
	return start
}

// latestEnd mirrors earliestStart.
func (b *board) latestEnd(w int) int {
	end, gap := b.windows[w].end, b.pacing.Break
	for after := w + 1; after < len(b.windows) && b.windows[after].start-gap < end; after++ {
		if other := &b.windows[after]; other.used > 0 {
			if other.end-gap-other.used >= end {
				return end
			}
			return min(end, b.latestEnd(after)-other.used)
		}
	}
	return end
}

// nextBlock is the length of the block that t should add to w, or 0. It is the first of those that fill as much of the
// window as they can, up to limit minutes in all.
func (b *board) nextBlock(t *task, w int, s sizes, limit int) int {
	space, limit := b.space(w), min(limit, b.capLeft(w))
	if t.missing <= min(space, limit, t.longest) && (t.missing >= t.shortest || b.nothingAfter(t, w)) {
		return t.missing
	}
	if t.missing < s.least {
		return 0
	}
	return min(s.firstOf(s.capacity(space, limit)), roundDown(t.missing, s.grain))
}

func (b *board) nothingAfter(t *task, w int) bool {
	for later := w + 1; later < t.to; later++ {
		if b.windows[later].holds(t) {
			return false
		}
	}
	return w >= t.tailFrom
}

func (w *window) holds(t *task) bool {
	return slices.ContainsFunc(w.blocks, func(blk block) bool { return blk.task == t })
}

// pour gives t as much of w as it can use, up to limit minutes.
func (b *board) pour(t *task, w, limit int) {
	for t.missing > 0 {
		minutes := b.nextBlock(t, w, t.sizes, min(limit, t.missing))
		if minutes == 0 {
			return
		}
		b.add(t, w, minutes)
		limit -= minutes
	}
}

// topUp is pour that also lengthens the blocks that t has in w.
func (b *board) topUp(t *task, w int) {
	if t.missing == 0 || b.capLeft(w) == 0 || b.windows[w].used-b.pacing.Break == b.windows[w].length() {
		return
	}
	mark, missing := len(b.journal), t.missing
	b.lift(w, func(other *task) bool { return other == t })
	if b.pour(t, w, unlimited); t.missing >= missing {
		b.undo(mark)
	}
}

func (b *board) add(t *task, w, minutes int) { b.record(change{block{t, minutes}, w, true}) }

// lift takes the chosen tasks' blocks out of w. A tail goes with them, as it no longer completes its task.
func (b *board) lift(w int, chosen func(*task) bool) {
	for {
		i := slices.IndexFunc(b.windows[w].blocks, func(blk block) bool { return chosen(blk.task) })
		if i < 0 {
			return
		}
		blk := b.windows[w].blocks[i]
		b.record(change{blk, w, false})
		if t := blk.task; t.tail != none {
			blocks := b.windows[t.tail].blocks
			i := slices.IndexFunc(blocks, func(blk block) bool { return blk.task == t && b.isTail(blk) })
			b.record(change{blocks[i], t.tail, false})
		}
	}
}

func (b *board) isTail(blk block) bool { return blk.minutes < blk.task.shortest }

func (b *board) record(c change) {
	b.journal = append(b.journal, c)
	b.apply(c)
}

// undo goes back to when the journal was mark long.
func (b *board) undo(mark int) {
	for _, c := range slices.Backward(b.journal[mark:]) {
		c.added = !c.added
		b.apply(c)
	}
	b.journal = b.journal[:mark]
}

// commit makes the changes so far final.
func (b *board) commit() { b.journal = b.journal[:0] }

func (b *board) apply(c change) {
	w, sign, tail := &b.windows[c.window], 1, c.window
	if c.added {
		w.blocks = append(w.blocks, c.block)
	} else {
		i := slices.Index(w.blocks, c.block)
		w.blocks, sign, tail = slices.Delete(w.blocks, i, i+1), -1, none
	}
	w.used += sign * (c.minutes + b.pacing.Break)
	b.days[w.day].capLeft -= sign * c.minutes
	c.task.missing -= sign * c.minutes
	if b.isTail(c.block) {
		c.task.tail = tail
	}
}

func (b *board) isComplete() bool { return b.missing() == 0 }

func (b *board) missing() int {
	total := 0
	for i := range b.tasks {
		total += b.tasks[i].missing
	}
	return total
}

// tasksBy sorts the tasks, and keeps those that tie in the order of their goals.
func (b *board) tasksBy(compare func(x, y *task) int) []*task {
	tasks := make([]*task, len(b.tasks))
	for i := range tasks {
		tasks[i] = &b.tasks[i]
	}
	slices.SortStableFunc(tasks, compare)
	return tasks
}

func byDue(x, y *task) int { return x.toDay - y.toDay }

// byImportance puts first what should give way last.
func byImportance(x, y *task) int {
	if x.priority != y.priority {
		return y.priority - x.priority
	}
	return byDue(x, y)
}
