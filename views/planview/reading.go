package planview

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"dayloom/internal/availability"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/placement"
	"dayloom/internal/plan"
	"dayloom/internal/span"
)

// Reading is Answers turned into a plan's input. Rows left empty are passed over, so it remembers which row of the form
// each part of the input came from.
type Reading struct {
	Input plan.Input

	locale *i18n.Locale      // in which the numbers were typed
	check  fault.Check       // what could not be read at all
	rows   map[string]string // from the input's paths to the form's
}

func (a Answers) Read(l *i18n.Locale) *Reading {
	r := &Reading{locale: l, rows: map[string]string{}}
	r.readGoals(a.GoalAnswers)
	r.readWeek(a.WeekAnswers)
	r.readPace(a.PaceAnswers)
	return r
}

// ProblemsUpTo are the reading's own and those of a refusal of its input, at the form's fields, leaving out those of later
// steps. It is nil without any.
func (r *Reading) ProblemsUpTo(step Step, refusal *fault.Error) *fault.Error {
	var fields []fault.Field
	if own := fault.As(r.check.Err()); own != nil {
		fields = slices.Clone(own.Fields)
	}
	if refusal != nil {
		for _, field := range refusal.Fields {
			fields = append(fields, fault.Field{Path: r.formPath(field.Path), Text: field.Text})
		}
	}
	var check fault.Check
	for _, field := range fields {
		if stepOf(field.Path).Number() <= step.Number() {
			check.Fail(field.Path, field.Text)
		}
	}
	return fault.As(check.Err())
}

func (r *Reading) formPath(path string) string {
	dot := strings.LastIndex(path, ".")
	if dot < 0 {
		return path
	}
	row, field := path[:dot], path[dot+1:]
	switch field {
	case "total_min", "units":
		field = "amount"
	case "day_of_week":
		field = "days_of_week"
	}
	return cmp.Or(r.rows[row], row) + "." + field
}

// number reads an empty field as 0.
func (r *Reading) number(path, text string) int {
	if strings.TrimSpace(text) == "" {
		return 0
	}
	return r.check.WholeNumber(path, text, r.locale)
}

// optional reads an empty field as nil.
func (r *Reading) optional(path, text string) *int {
	if strings.TrimSpace(text) == "" {
		return nil
	}
	return new(r.check.WholeNumber(path, text, r.locale))
}

func (r *Reading) readGoals(a GoalAnswers) {
	r.Input.Title, r.Input.Period = a.Title, a.Period
	for i, row := range a.Goals {
		if strings.TrimSpace(row.Title+row.Amount) != "" {
			r.rows[rowName("goals", len(r.Input.Goals))] = rowName("goals", i)
			r.Input.Goals = append(r.Input.Goals, r.goal(rowName("goals", i), row))
		}
	}
	if a.Trains {
		r.Input.Training = r.training(a.Training)
	}
}

func (r *Reading) goal(path string, row goalRow) plan.Goal {
	goal := plan.Goal{Was: new(-1), GoalInput: placement.GoalInput{
		Title: row.Title, StartsOn: row.StartsOn, Due: row.Due, Priority: r.number(path+".priority", row.Priority),
	}}
	if was, err := strconv.Atoi(row.Was); err == nil {
		goal.Was = &was
	}
	if strings.TrimSpace(row.Amount) == "" {
		r.check.Fail(path+".amount", i18n.T("invalid.required"))
	}
	switch row.Unit {
	case inHours:
		const most = availability.MaxDays * 24
		hours, err := r.locale.ReadDecimal(row.Amount)
		if err == nil && hours > 0 && hours <= most {
			goal.TotalMinutes = int(math.Round(hours * 60))
		} else {
			r.check.Between(path+".amount", 0, 1, most)
		}
	case inMinutes:
		goal.TotalMinutes = r.number(path+".amount", row.Amount)
	default:
		goal.Unit, goal.Units = placement.Unit(row.Unit), r.number(path+".amount", row.Amount)
		goal.UnitMinutes, goal.FirstUnit = r.number(path+".unit_min", row.UnitMin), r.number(path+".first_unit", row.FirstUnit)
	}
	return goal
}

// meant reads an end of 00:00 as the end of the day.
func meant(hours availability.Hours) availability.Hours {
	if hours.End == "00:00" {
		hours.End = span.EndOfDay.String()
	}
	return hours
}

func (r *Reading) readWeek(a WeekAnswers) {
	in := &r.Input
	in.Timezone, in.StudyHours, in.TravelBuffer = a.Timezone, meant(a.StudyHours), r.number("travel_buffer_min", a.TravelBuffer)
	in.SelfStudyHours, in.StudyHoursByDay = a.SelfStudy, map[string]*availability.Hours{}
	in.SelfStudyHours.Hours = meant(a.SelfStudy.Hours)
	for weekday, row := range a.Days {
		key := strconv.Itoa(weekday)
		r.rows["study_hours_by_day."+key] = rowName("days", weekday)
		switch row.Mode {
		case ownHours:
			in.StudyHoursByDay[key] = new(meant(row.Hours))
		case noHours:
			in.StudyHoursByDay[key] = nil
		}
	}
	for i, row := range a.Classes {
		if row.Start+row.End+row.Name+row.Subject != "" {
			r.readClass(rowName("academy_schedules", i), row)
		}
	}
	for i, row := range a.Pauses {
		if path := rowName("non_study_time_blocks", i); row.Start+row.End != "" {
			if len(row.Weekdays) == 0 {
				r.check.Fail(path+".days_of_week", i18n.T("resource.no_weekday"))
			}
			r.rows[rowName("non_study_time_blocks", len(in.Blocks))] = path
			in.Blocks = append(in.Blocks, availability.Block{Type: row.Type, Hours: meant(row.Hours), Weekdays: row.Weekdays, Description: row.Description})
		}
	}
	for i, row := range a.DaysOff {
		if row.Date+row.Until != "" {
			r.readDaysOff(rowName("exclusions", i), row)
		}
	}
}

// readClass makes an entry for each of the row's weekdays.
func (r *Reading) readClass(path string, row classRow) {
	if len(row.Weekdays) == 0 {
		r.check.Fail(path+".days_of_week", i18n.T("resource.no_weekday"))
	}
	class := availability.Academy{Hours: meant(row.Hours), Name: row.Name, Subject: row.Subject, TravelMinutes: r.number(path+".travel_time_minutes", row.Travel)}
	for _, weekday := range row.Weekdays {
		class.Weekday = &weekday
		r.rows[rowName("academy_schedules", len(r.Input.Academies))] = path
		r.Input.Academies = append(r.Input.Academies, class)
	}
}

func (r *Reading) readDaysOff(path string, row dayOffRow) {
	first := r.check.Date(path+".date", row.Date)
	if r.check.Failed(path + ".date") {
		return
	}
	last := r.check.Date(path+".until", cmp.Or(row.Until, row.Date))
	if last < first {
		r.check.Fail(path+".until", i18n.T("availability.period_order"))
	}
	entry := availability.Exclusion{Type: row.Type, Reason: row.Reason}
	if allow, err := strconv.ParseBool(row.AllowSelfStudy); err == nil {
		entry.AllowSelfStudy = &allow
	}
	for date := first; date <= last; date++ {
		if len(r.Input.Exclusions) == availability.MaxDays {
			r.check.Fail(path+".until", i18n.T("availability.outside_period"))
			return
		}
		entry.Date = date.String()
		r.rows[rowName("exclusions", len(r.Input.Exclusions))] = path
		r.Input.Exclusions = append(r.Input.Exclusions, entry)
	}
}

func (r *Reading) readPace(a PaceAnswers) {
	r.Input.Pacing = placement.PacingInput{
		MinBlock: r.optional("pacing.min_block_min", a.Pacing.MinBlock), MaxBlock: r.optional("pacing.max_block_min", a.Pacing.MaxBlock),
		Break: r.optional("pacing.break_min", a.Pacing.Break), MaxDaily: r.number("pacing.max_daily_min", a.Pacing.MaxDaily),
		ReviewEvery: r.number("pacing.review_every_days", a.Pacing.ReviewEvery),
	}
	if r.Input.NoReminders = a.RemindBefore == noReminders; !r.Input.NoReminders {
		r.Input.RemindBefore = r.optional("remind_before_min", a.RemindBefore)
	}
}

// Step is one page of the wizard.
type Step string

const (
	GoalStep   Step = "goals"
	WeekStep   Step = "week"
	ReviewStep Step = "review"
)

var Steps = []Step{GoalStep, WeekStep, ReviewStep}

// Number counts from 1, and is 0 for what is no step.
func (s Step) Number() int { return slices.Index(Steps, s) + 1 }

// FirstStepOf is the earliest step that has one of the problems.
func FirstStepOf(problems *fault.Error) Step {
	first := ReviewStep
	for _, field := range problems.Fields {
		if step := stepOf(field.Path); step.Number() < first.Number() {
			first = step
		}
	}
	return first
}

func stepOf(path string) Step {
	switch path[:strings.IndexAny(path+".", ".[")] {
	case "title", "period", "goals", "training":
		return GoalStep
	case "pacing", "remind_before_min":
		return ReviewStep
	}
	return WeekStep
}
