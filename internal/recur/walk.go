package recur

import (
	"iter"
	"slices"
	"time"

	"dayloom/internal/span"
)

// yearsPerCycle is how often the Gregorian calendar repeats, weekdays included.
const yearsPerCycle = 400

// RFC 5545 writes years with four digits.
var (
	calendarStart = time.Date(1, time.January, 1, 0, 0, 0, 0, time.UTC)
	calendarEnd   = time.Date(9999, time.December, 31, 23, 59, 59, 0, time.UTC)
)

func clampToCalendar(t time.Time) time.Time {
	switch {
	case t.Before(calendarStart):
		return calendarStart
	case t.After(calendarEnd):
		return calendarEnd
	}
	return t.UTC()
}

// walls yields, in order, the wall-clock times of the dates from first to last. It applies COUNT but not UNTIL, which
// needs a zone.
func (r Rule) walls(start time.Time, first, last span.Date) iter.Seq[time.Time] {
	return func(yield func(time.Time) bool) {
		startDay := span.DateOf(start)
		rule := r.withDaysFrom(startDay)
		filter, times := newDayFilter(rule), rule.timesOfDay(start)

		period := rule.periodOf(startDay)
		if rule.count == 0 && first > startDay { // Without a COUNT, earlier periods decide nothing.
			period += (rule.periodOf(first) - period) / rule.interval * rule.interval
		}
		var days []span.Date
		var slots []int
		found := 0
		for ; rule.startOf(period) <= last; period += rule.interval {
			days = rule.appendDays(days[:0], period, filter)
			slots = rule.appendSlots(slots[:0], len(days)*len(times))
			for _, slot := range slots {
				day := days[slot/len(times)]
				wall := day.UTC().Add(times[slot%len(times)])
				if wall.Before(start) {
					continue
				}
				found++
				if day > last || day >= first && !yield(wall) || found == rule.count {
					return
				}
			}
		}
	}
}

// periodOf numbers the day, week, month or year that holds day, so that neighbours differ by one.
func (r Rule) periodOf(day span.Date) int {
	switch {
	case r.frequency == Daily:
		return int(day)
	case r.frequency == Weekly:
		return int(day.AddDays(7-int(r.weekStart))) / 7 // Day 0 is a Sunday.
	case r.frequency == Monthly:
		return day.Year()*12 + int(day.Month()) - 1
	case len(r.weekNumbers) > 0:
		return day.StartOfWeek(r.weekStart).AddDays(3).Year() // A week belongs to the year with most of its days.
	}
	return day.Year()
}

// startOf is the inverse of periodOf.
func (r Rule) startOf(period int) span.Date {
	switch {
	case r.frequency == Daily:
		return span.Date(0).AddDays(period)
	case r.frequency == Weekly:
		return span.Date(0).AddDays(period*7 - 7 + int(r.weekStart))
	case r.frequency == Monthly:
		return span.NewDate(period/12, time.Month(period%12+1), 1)
	case len(r.weekNumbers) > 0:
		return span.NewDate(period, time.January, 4).StartOfWeek(r.weekStart)
	}
	return span.NewDate(period, time.January, 1)
}

func (r Rule) appendDays(days []span.Date, period int, filter *dayFilter) []span.Date {
	start, end := r.startOf(period), r.startOf(period+1)
	for day := start; day < end; day++ {
		if filter.passes(day) && (len(r.weekNumbers) == 0 || isChosen(r.weekNumbers, day.Sub(start)/7, end.Sub(start)/7)) {
			days = append(days, day)
		}
	}
	return days
}

// appendSlots lists, in order, which of a period's total candidates BYSETPOS keeps.
func (r Rule) appendSlots(slots []int, total int) []int {
	if len(r.positions) == 0 {
		for slot := range total {
			slots = append(slots, slot)
		}
		return slots
	}
	// Positions are sorted as 1, 2, -2, -1, so those in reach are at the two ends.
	for _, position := range r.positions {
		if position < 0 || position > total {
			break
		}
		slots = append(slots, position-1)
	}
	for _, position := range slices.Backward(r.positions) {
		if position > 0 || -position > total {
			break
		}
		slots = append(slots, total+position)
	}
	slices.Sort(slots)
	return slices.Compact(slots)
}
