package placement

import "slices"

// repair looks for room for what the filler left over. While everything may yet fit it looks long, with all minutes
// worth the same. Whatever is missing after that is passed to the least important tasks.
func (b *board) repair(mayAllFit, isQuick bool) {
	tasks := b.tasksBy(byImportance)
	for _, t := range tasks {
		b.useLeftovers(t)
	}
	if mayAllFit {
		newSearch(b, slices.Repeat([]int{1}, len(tasks))).run(longPatience)
	}
	patience := briefPatience
	if isQuick {
		patience = min(patience, patiencePerWindow*b.windowsOfShortTasks())
	}
	newSearch(b, weightsByPriority(tasks)).run(patience)
	for _, t := range tasks {
		b.useLeftovers(t)
		b.takeFromLesser(t)
	}
}

// windowsOfShortTasks counts a window once for each task that is short and may use it.
func (b *board) windowsOfShortTasks() (count int) {
	for i := range b.tasks {
		if t := &b.tasks[i]; t.missing > 0 {
			count += t.to - t.from
		}
	}
	return count
}

// weightsByPriority takes tasks by importance, and gives weights by goal.
func weightsByPriority(tasks []*task) []int {
	weights, rank := make([]int, len(tasks)), 0
	for i, t := range slices.Backward(tasks) {
		if i+1 == len(tasks) || t.priority != tasks[i+1].priority {
			rank++
		}
		weights[t.goal] = rank * rank
	}
	return weights
}

func (b *board) useLeftovers(t *task) {
	for w := t.from; w < t.to && t.missing > 0; w++ {
		b.topUp(t, w)
	}
	b.commit()
}

// takeFromLesser gives t the time of less important tasks. A lower priority gives way at any price; a later due date
// only if no minutes are lost by it.
func (b *board) takeFromLesser(t *task) {
	for w := t.from; w < t.to && t.missing > 0; w++ {
		if !b.tryTaking(t, w, func(other *task) bool { return other.priority < t.priority }) {
			b.undo(0)
		}
		b.commit()
		missing := b.missing()
		if !b.tryTaking(t, w, func(other *task) bool { return byImportance(t, other) < 0 }) || b.missing() > missing {
			b.undo(0)
		}
		b.commit()
	}
}

// tryTaking lifts the lesser tasks' blocks, lets t go first in w, puts back what still fits, and reports whether t gained.
func (b *board) tryTaking(t *task, w int, isLesser func(*task) bool) bool {
	missing, from, to := t.missing, w, w+1
	if day := b.days[b.windows[w].day]; b.pacing.MaxDaily > 0 || b.pacing.Break > 0 {
		from, to = day.from, day.to // The rest of the day may be in the way too, through the cap or its breaks.
	}
	for near := from; near < to; near++ {
		b.lift(near, isLesser)
	}
	lifted := slices.Clone(b.journal)
	if len(lifted) == 0 {
		return false
	}
	if b.topUp(t, w); t.missing == missing {
		return false
	}
	slices.SortStableFunc(lifted, func(x, y change) int { return byImportance(x.task, y.task) })
	for _, c := range lifted {
		b.pour(c.task, c.window, c.minutes)
	}
	for _, c := range lifted {
		b.topUp(c.task, c.window)
	}
	return true
}
