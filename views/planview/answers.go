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
	inHours       = "hours"
	inMinutes     = "minutes"
	inMinutesADay = "daily" // for a habit without an amount
)

// inSeconds is the other way to give the time for one unit.
const inSeconds = "seconds"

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

	PaceIn    string             `json:"pace_in"`
	Buffer    string             `json:"buffer_days"`
	IsSpaced  bool               `json:"spaced_review"`
	Preferred availability.Hours `json:"preferred_hours"`
	Daily     string             `json:"daily_min"`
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

	SelfStudyDays   []dayRow           `json:"self_study_days"`
	ReviewSelfStudy availability.Hours `json:"self_study_hours_on_review_days"`
	HolidayURL      string             `json:"holiday_url"`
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
	From     string `json:"from"`
	To       string `json:"to"`
	availability.Hours
}

type pauseRow struct {
	Type        availability.BlockType `json:"type"`
	Weekdays    []int                  `json:"days_of_week"`
	Description string                 `json:"description"`
	CanMove     bool                   `json:"can_move"`
	Trim        bool                   `json:"trim"`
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
		MinBlock      string           `json:"min_block_min"`
		MaxBlock      string           `json:"max_block_min"`
		Break         string           `json:"break_min"`
		MaxDaily      string           `json:"max_daily_min"`
		ReviewEvery   string           `json:"review_every_days"`
		ReviewWeekday string           `json:"review_weekday"`
		Spread        placement.Spread `json:"spread"`
	} `json:"pacing"`
	RemindBefore string `json:"remind_before_min"`
}

var (
	newGoal  = goalRow{Unit: inHours, FirstUnit: "1", Priority: "0"}
	allWeek  = []int{0, 1, 2, 3, 4, 5, 6}
	evenings = availability.Hours{Start: "17:00", End: "21:00"}
)

// NewAnswers need only a goal to make a plan: four weeks of evenings, from today.
func NewAnswers(today span.Date, zone string) Answers {
	in := plan.Input{TravelBuffer: 15, RemindBefore: new(plan.DefaultRemindBefore)}
	in.Timezone, in.StudyHours, in.Pacing.Spread = zone, evenings, placement.ByFreeTime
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
		row := goalRowOf(goal.GoalInput)
		row.Was = strconv.Itoa(i)
		a.Goals = append(a.Goals, row)
	}
	if len(a.Goals) == 0 {
		a.Goals = []goalRow{newGoal}
	}
	return a
}

func goalRowOf(goal placement.GoalInput) goalRow {
	row := newGoal
	row.Title, row.StartsOn, row.Due, row.Priority = goal.Title, goal.StartsOn, goal.Due, strconv.Itoa(goal.Priority)
	row.Buffer, row.IsSpaced, row.Daily = textOf(goal.BufferDays), goal.SpacedReview, unlessZero(goal.DailyMinutes)
	if goal.PreferredHours != nil {
		row.Preferred = shown(*goal.PreferredHours)
	}
	switch {
	case goal.Units > 0:
		row.Amount, row.Unit, row.FirstUnit = strconv.Itoa(goal.Units), string(goal.Unit), strconv.Itoa(max(goal.FirstUnit, 1))
		row.UnitMin = strconv.Itoa(cmp.Or(goal.UnitMinutes, goal.UnitSeconds/60))
		if goal.UnitSeconds%60 != 0 {
			row.UnitMin, row.PaceIn = strconv.Itoa(goal.UnitSeconds), inSeconds
		}
	case goal.TotalMinutes == 0:
		row.Amount, row.Unit, row.Daily = row.Daily, inMinutesADay, ""
	case goal.TotalMinutes%60 == 0:
		row.Amount = strconv.Itoa(goal.TotalMinutes / 60)
	default:
		row.Amount, row.Unit = strconv.Itoa(goal.TotalMinutes), inMinutes
	}
	return row
}

func textOf(n *int) string {
	if n == nil {
		return ""
	}
	return strconv.Itoa(*n)
}

func unlessZero(n int) string {
	if n == 0 {
		return ""
	}
	return strconv.Itoa(n)
}

func dayRowsOf(usual availability.Hours, byDay map[string]*availability.Hours) (rows []dayRow) {
	for _, weekday := range allWeek {
		row := dayRow{Hours: usual}
		if own, differs := byDay[strconv.Itoa(weekday)]; own != nil {
			row = dayRow{ownHours, shown(*own)}
		} else if differs {
			row.Mode = noHours
		}
		rows = append(rows, row)
	}
	return rows
}

func weekAnswersOf(in plan.Input) WeekAnswers {
	a := WeekAnswers{Timezone: in.Timezone, StudyHours: shown(in.StudyHours), SelfStudy: in.SelfStudyHours, TravelBuffer: strconv.Itoa(in.TravelBuffer)}
	a.SelfStudy.Hours = shown(cmp.Or(a.SelfStudy.Hours, availability.Hours{Start: "21:00", End: "22:00"}))
	a.Days, a.SelfStudyDays = dayRowsOf(a.StudyHours, in.StudyHoursByDay), dayRowsOf(a.SelfStudy.Hours, in.SelfStudyHoursByDay)
	if in.ReviewSelfStudy != nil {
		a.ReviewSelfStudy = shown(*in.ReviewSelfStudy)
	}
	if !a.SelfStudy.Enabled && (len(in.SelfStudyHoursByDay) > 0 || in.ReviewSelfStudy != nil) { // It has some on a few days only.
		a.SelfStudy.Enabled = true
		for i, row := range a.SelfStudyDays {
			a.SelfStudyDays[i].Mode = cmp.Or(row.Mode, noHours)
		}
	}
	a.Classes = classRowsOf(in.Academies)
	for _, block := range in.Blocks {
		days := slices.DeleteFunc(slices.Clone(allWeek), func(day int) bool {
			return slices.Contains(block.ExceptWeekdays, day) || len(block.Weekdays) > 0 && !slices.Contains(block.Weekdays, day)
		})
		a.Pauses = append(a.Pauses, pauseRow{availability.InEnglish(block.Type), days, block.Description, block.CanMove, block.Trim, shown(block.Hours)})
	}
	a.DaysOff = dayOffRowsOf(in.Exclusions)
	return a
}

// classRowsOf joins the weekdays of one class into one row.
func classRowsOf(classes []availability.Academy) (rows []classRow) {
	for _, class := range classes {
		row := classRow{Name: class.Name, Subject: class.Subject, Travel: strconv.Itoa(class.TravelMinutes), Hours: shown(class.Hours)}
		row.From, row.To = class.From, class.To
		i := slices.IndexFunc(rows, func(other classRow) bool {
			isSameTerm := other.From == row.From && other.To == row.To
			return isSameTerm && other.Name == row.Name && other.Subject == row.Subject && other.Travel == row.Travel && other.Hours == row.Hours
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
		row := dayOffRow{Date: date.String(), Until: strings.TrimSpace(entry.Until), Type: availability.InEnglish(entry.Type), Reason: entry.Reason}
		if entry.AllowSelfStudy != nil {
			row.AllowSelfStudy = strconv.FormatBool(*entry.AllowSelfStudy)
		}
		if last := len(rows) - 1; date == previous+1 && rows[last].isLike(row) {
			rows[last].Until = cmp.Or(row.Until, row.Date)
		} else {
			rows = append(rows, row)
		}
		previous, _ = span.ParseDate(cmp.Or(row.Until, row.Date))
	}
	return rows
}

func (row dayOffRow) isLike(other dayOffRow) bool {
	return row.Type == other.Type && row.Reason == other.Reason && row.AllowSelfStudy == other.AllowSelfStudy
}

func paceAnswersOf(in plan.Input) (a PaceAnswers) {
	pacing := in.Pacing
	a.Pacing.MinBlock, a.Pacing.MaxBlock, a.Pacing.Break = textOf(pacing.MinBlock), textOf(pacing.MaxBlock), textOf(pacing.Break)
	a.Pacing.MaxDaily, a.Pacing.Spread = unlessZero(pacing.MaxDaily), cmp.Or(pacing.Spread, placement.Even)
	a.Pacing.ReviewEvery, a.Pacing.ReviewWeekday = unlessZero(pacing.ReviewEvery), textOf(pacing.ReviewWeekday)
	if a.RemindBefore = strconv.Itoa(*in.RemindBefore); in.NoReminders {
		a.RemindBefore = noReminders
	}
	return a
}

// shown is hours as a time input holds them, which has no 24:00.
func shown(hours availability.Hours) availability.Hours {
	start, _ := span.ParseTimeOfDay(strings.TrimSpace(hours.Start))
	end, _ := span.ParseTimeOfDay(strings.TrimSpace(hours.End))
	return availability.Hours{Start: start.String(), End: (end % span.EndOfDay).String(), EndsNextDay: hours.EndsNextDay}
}
