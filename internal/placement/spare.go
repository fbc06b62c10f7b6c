package placement

import "slices"

// Spare is, by goal, how many more minutes of it would fit before its last day with all the other work still fitting.
// It is below zero when the work does not fit. Like the forecast, it takes work to be divisible anywhere, so it places
// nothing and is quick.
func Spare(r Request) []int {
	p := problem{r, r.Schedule.Days(nil)}
	b := newBoard(p.freeTime(), p.Goals, p.remainders(nil))
	f := b.forecast(b.likelyCapacity)
	tasks, spare := b.tasksBy(byDue), slices.Repeat([]int{unlimited}, len(b.tasks))

	// A goal can grow by the least that is left in any run of days around its own.
	left := make([]int, len(tasks))
	for _, opener := range tasks {
		work := 0
		for i, t := range tasks {
			if t.fromDay >= opener.fromDay {
				work += f.admitted[t.goal]
			}
			left[i] = f.capacity(min(opener.fromDay, t.toDay), t.toDay) - work
		}
		least := unlimited
		for i, t := range slices.Backward(tasks) {
			least = min(least, left[i])
			if t.fromDay >= opener.fromDay {
				spare[t.goal] = min(spare[t.goal], least)
			}
		}
	}
	for _, t := range tasks {
		spare[t.goal] -= t.missing - f.admitted[t.goal]
	}
	return spare
}
