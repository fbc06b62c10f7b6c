package planview

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"dayloom/internal/availability"
	"dayloom/internal/placement"
	"dayloom/internal/span"
	"dayloom/internal/timetable"
)

// AddRow adds an empty row to the list with this name, and returns the name of the row.
func (a *Answers) AddRow(list string) string {
	switch list {
	case "goals":
		return add(list, &a.Goals, newGoal, placement.MaxGoals)
	case "academy_schedules":
		return add(list, &a.Classes, classRow{Travel: "0"}, availability.MaxAcademies)
	case "non_study_time_blocks":
		return add(list, &a.Pauses, pauseRow{Type: availability.Dinner, Weekdays: allWeek, CanMove: true}, availability.MaxBlocks)
	case "exclusions":
		return add(list, &a.DaysOff, dayOffRow{Type: availability.Vacation}, availability.MaxDays)
	}
	return ""
}

func add[T any](list string, rows *[]T, row T, limit int) string {
	if len(*rows) < limit {
		*rows = append(*rows, row)
	}
	return rowName(list, len(*rows)-1)
}

// RemoveRow takes a name such as "goals[2]".
func (a *Answers) RemoveRow(name string) {
	remove("goals", &a.Goals, name)
	remove("academy_schedules", &a.Classes, name)
	remove("non_study_time_blocks", &a.Pauses, name)
	remove("exclusions", &a.DaysOff, name)
}

func remove[T any](list string, rows *[]T, name string) {
	for i := range *rows {
		if rowName(list, i) == name {
			*rows = slices.Delete(*rows, i, i+1)
			return
		}
	}
}

func rowName(list string, i int) string { return list + "[" + strconv.Itoa(i) + "]" }

// AddHolidays leaves out those that are days off already, and returns how many it added.
func (a *Answers) AddHolidays(holidays []timetable.Holiday) (added int) {
	for _, holiday := range holidays {
		first, last := holiday.First.String(), holiday.Last.String()
		covers := func(row dayOffRow) bool {
			return row.Date != "" && row.Date <= first && last <= cmp.Or(row.Until, row.Date)
		}
		if slices.ContainsFunc(a.DaysOff, covers) || len(a.DaysOff) >= availability.MaxDays {
			continue
		}
		row := dayOffRow{Date: first, Type: availability.Holiday, Reason: holiday.Title}
		if last != first {
			row.Until = last
		}
		a.DaysOff = append(a.DaysOff, row)
		added++
	}
	return added
}

// EndOn shortens the plan to this last day, along with whatever would then lie outside it.
func (a *Answers) EndOn(last span.Date) {
	isLater := func(text string) bool {
		date, err := span.ParseDate(strings.TrimSpace(text))
		return err == nil && date > last
	}
	a.Period.End = last.String()
	for i := range a.Goals {
		goal := &a.Goals[i]
		if isLater(goal.Due) {
			goal.Due = last.String()
		}
		if isLater(goal.StartsOn) {
			goal.StartsOn = ""
		}
	}
	a.DaysOff = slices.DeleteFunc(a.DaysOff, func(row dayOffRow) bool { return isLater(row.Date) })
	first, _ := span.ParseDate(strings.TrimSpace(a.Period.Start))
	if weeks, err := strconv.Atoi(a.Training.Weeks); err == nil {
		a.Training.Weeks = strconv.Itoa(max(min(weeks, (last.Sub(first)+1)/7), 1))
	}
}
