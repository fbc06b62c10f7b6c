// Package planview has the plan wizard, a plan's pages, and the rows that "Today" shares with them.
package planview

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"dayloom/internal/availability"
	"dayloom/internal/placement"
	"dayloom/internal/plan"
	"dayloom/internal/span"
)

// Answers are the wizard's fields exactly as they were typed, a part for each step. They are named as in plan.Input
// wherever the two agree, so that its refusals find their fields.
type Answers struct {
	GoalAnswers
	WeekAnswers
	PaceAnswers
}

type GoalAnswers struct {
	Title    string              `json:"title"`
	Period   availability.Period `json:"period"`
	Goals    []goalRow           `json:"goals"`
	Trains   bool                `json:"trains"`
	Training trainingAnswers     `json:"training"`
}

// The units in which a goal's amount may be given, besides placement's.
const (
	inHours   = "hours"
	inMinutes = "minutes"
)

type goalRow struct {
	Was       string `json:"was"`
	Title     string `json:"title"`
	Amount    string `json:"amount"`
	Unit      string `json:"unit"`
	UnitMin   string `json:"unit_min"`
	FirstUnit string `json:"first_unit"`
	StartsOn  string `json:"starts_on"`
	Due       string `json:"due"`
	Priority  string `json:"priority"`
}

type WeekAnswers struct {
	Timezone     string                      `json:"timezone"`
	StudyHours   availability.Hours          `json:"study_hours"`
	Days         []dayRow                    `json:"days"` // by weekday
	Classes      []classRow                  `json:"academy_schedules"`
	Pauses       []pauseRow                  `json:"non_study_time_blocks"`
	DaysOff      []dayOffRow                 `json:"exclusions"`
	SelfStudy    availability.SelfStudyHours `json:"self_study_hours"`
	TravelBuffer string                      `json:"travel_buffer_min"`
}

// A weekday has the usual hours, its own, or none.
const (
	ownHours = "own"
	noHours  = "off"
)

type dayRow struct {
	Mode string `json:"mode"`
	availability.Hours
}

type classRow struct {
	Name     string `json:"academy_name"`
	Subject  string `json:"subject"`
	Weekdays []int  `json:"days_of_week"`
	Travel   string `json:"travel_time_minutes"`
	availability.Hours
}

type pauseRow struct {
	Type        availability.BlockType `json:"type"`
	Weekdays    []int                  `json:"days_of_week"`
	Description string                 `json:"description"`
	availability.Hours
}

type dayOffRow struct {
	Date           string                     `json:"date"`
	Until          string                     `json:"until"`
	Type           availability.ExclusionType `json:"type"`
	Reason         string                     `json:"reason"`
	AllowSelfStudy string                     `json:"allow_self_study"` // "true", "false", or "" to follow the general setting
}

const noReminders = "off"

type PaceAnswers struct {
	Pacing struct {
		MinBlock    string `json:"min_block_min"`
		MaxBlock    string `json:"max_block_min"`
		Break       string `json:"break_min"`
		MaxDaily    string `json:"max_daily_min"`
		ReviewEvery string `json:"review_every_days"`
	} `json:"pacing"`
	RemindBefore string `json:"remind_before_min"`
}

var (
	newGoal  = goalRow{Unit: inHours, UnitMin: "3", FirstUnit: "1", Priority: "0"}
	allWeek  = []int{0, 1, 2, 3, 4, 5, 6}
	evenings = availability.Hours{Start: "17:00", End: "21:00"}
)

// NewAnswers need only a goal to make a plan: four weeks of evenings, from today.
func NewAnswers(today span.Date, zone string) Answers {
	in := plan.Input{TravelBuffer: 15, RemindBefore: new(plan.DefaultRemindBefore)}
	in.Timezone, in.StudyHours = zone, evenings
	in.Period = availability.Period{Start: today.String(), End: today.AddDays(27).String()}
	return AnswersOf(in)
}

// AnswersOf shows a stored input.
func AnswersOf(in plan.Input) Answers {
	return Answers{goalAnswersOf(in), weekAnswersOf(in), paceAnswersOf(in)}
}

func goalAnswersOf(in plan.Input) GoalAnswers {
	a := GoalAnswers{Title: in.Title, Period: in.Period, Trains: in.Training != nil, Training: trainingAnswersOf(in.Training)}
	for i, goal := range in.Goals {
		row := newGoal
		row.Was, row.Title, row.StartsOn, row.Due, row.Priority = strconv.Itoa(i), goal.Title, goal.StartsOn, goal.Due, strconv.Itoa(goal.Priority)
		switch {
		case goal.Units > 0:
			row.Amount, row.Unit = strconv.Itoa(goal.Units), string(goal.Unit)
			row.UnitMin, row.FirstUnit = strconv.Itoa(goal.UnitMinutes), strconv.Itoa(max(goal.FirstUnit, 1))
		case goal.TotalMinutes%60 == 0:
			row.Amount = strconv.Itoa(goal.TotalMinutes / 60)
		default:
			row.Amount, row.Unit = strconv.Itoa(goal.TotalMinutes), inMinutes
		}
		a.Goals = append(a.Goals, row)
	}
	if len(a.Goals) == 0 {
		a.Goals = []goalRow{newGoal}
	}
	return a
}

func weekAnswersOf(in plan.Input) WeekAnswers {
	a := WeekAnswers{Timezone: in.Timezone, StudyHours: shown(in.StudyHours), SelfStudy: in.SelfStudyHours, TravelBuffer: strconv.Itoa(in.TravelBuffer)}
	a.SelfStudy.Hours = shown(cmp.Or(a.SelfStudy.Hours, availability.Hours{Start: "21:00", End: "22:00"}))
	for _, weekday := range allWeek {
		row := dayRow{Hours: a.StudyHours}
		if own, differs := in.StudyHoursByDay[strconv.Itoa(weekday)]; own != nil {
			row = dayRow{ownHours, shown(*own)}
		} else if differs {
			row.Mode = noHours
		}
		a.Days = append(a.Days, row)
	}
	a.Classes = classRowsOf(in.Academies)
	for _, block := range in.Blocks {
		days := slices.DeleteFunc(slices.Clone(allWeek), func(day int) bool {
			return slices.Contains(block.ExceptWeekdays, day) || len(block.Weekdays) > 0 && !slices.Contains(block.Weekdays, day)
		})
		a.Pauses = append(a.Pauses, pauseRow{availability.InEnglish(block.Type), days, block.Description, shown(block.Hours)})
	}
	a.DaysOff = dayOffRowsOf(in.Exclusions)
	return a
}

// classRowsOf joins the weekdays of one class into one row.
func classRowsOf(classes []availability.Academy) (rows []classRow) {
	for _, class := range classes {
		row := classRow{Name: class.Name, Subject: class.Subject, Travel: strconv.Itoa(class.TravelMinutes), Hours: shown(class.Hours)}
		i := slices.IndexFunc(rows, func(other classRow) bool {
			return other.Name == row.Name && other.Subject == row.Subject && other.Travel == row.Travel && other.Hours == row.Hours
		})
		if i < 0 {
			i, rows = len(rows), append(rows, row)
		}
		rows[i].Weekdays = append(rows[i].Weekdays, *class.Weekday)
	}
	return rows
}

// dayOffRowsOf joins a run of like days into one row.
func dayOffRowsOf(exclusions []availability.Exclusion) (rows []dayOffRow) {
	var previous span.Date
	for _, entry := range exclusions {
		date, _ := span.ParseDate(strings.TrimSpace(entry.Date))
		row := dayOffRow{Date: date.String(), Type: availability.InEnglish(entry.Type), Reason: entry.Reason}
		if entry.AllowSelfStudy != nil {
			row.AllowSelfStudy = strconv.FormatBool(*entry.AllowSelfStudy)
		}
		if last := len(rows) - 1; date == previous+1 && rows[last].Type == row.Type && rows[last].Reason == row.Reason && rows[last].AllowSelfStudy == row.AllowSelfStudy {
			rows[last].Until = row.Date
		} else {
			rows = append(rows, row)
		}
		previous = date
	}
	return rows
}

func paceAnswersOf(in plan.Input) (a PaceAnswers) {
	pacing := in.Pacing.Resolved()
	a.Pacing.MinBlock, a.Pacing.MaxBlock, a.Pacing.Break = strconv.Itoa(pacing.MinBlock), strconv.Itoa(pacing.MaxBlock), strconv.Itoa(pacing.Break)
	if pacing.MaxDaily > 0 {
		a.Pacing.MaxDaily = strconv.Itoa(pacing.MaxDaily)
	}
	if pacing.Reviews.Every > 0 {
		a.Pacing.ReviewEvery = strconv.Itoa(pacing.Reviews.Every)
	}
	if a.RemindBefore = strconv.Itoa(*in.RemindBefore); in.NoReminders {
		a.RemindBefore = noReminders
	}
	return a
}

// shown is hours as a time input holds them, which has no 24:00.
func shown(hours availability.Hours) availability.Hours {
	start, _ := span.ParseTimeOfDay(strings.TrimSpace(hours.Start))
	end, _ := span.ParseTimeOfDay(strings.TrimSpace(hours.End))
	return availability.Hours{Start: start.String(), End: (end % span.EndOfDay).String()}
}

// AddRow adds an empty row to the list with this name, and returns the name of the row.
func (a *Answers) AddRow(list string) string {
	switch list {
	case "goals":
		return add(list, &a.Goals, newGoal, placement.MaxGoals)
	case "academy_schedules":
		return add(list, &a.Classes, classRow{Travel: "0"}, availability.MaxAcademies)
	case "non_study_time_blocks":
		return add(list, &a.Pauses, pauseRow{Type: availability.Dinner, Weekdays: allWeek}, availability.MaxBlocks)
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
