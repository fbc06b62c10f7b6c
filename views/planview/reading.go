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
	case "unit_sec":
		field = "unit_min"
	case "daily_min":
		return cmp.Or(r.rows[path], r.rows[row]+"."+field)
	case "day_of_week":
		field = "days_of_week"
	}
	if goal, isHours := strings.CutSuffix(row, ".preferred_hours"); isHours {
		return r.rows[goal] + ".preferred_hours." + field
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
			if row.Unit == inMinutesADay {
				r.rows[rowName("goals", len(r.Input.Goals))+".daily_min"] = rowName("goals", i) + ".amount"
			}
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
		BufferDays: r.optional(path+".buffer_days", row.Buffer), SpacedReview: row.IsSpaced, PreferredHours: ifGiven(row.Preferred),
	}}
	if row.Unit != inMinutesADay {
		goal.DailyMinutes = r.number(path+".daily_min", row.Daily)
	}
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
	case inMinutesADay:
		goal.DailyMinutes = r.number(path+".amount", row.Amount)
	default:
		goal.Unit, goal.Units = placement.Unit(row.Unit), r.number(path+".amount", row.Amount)
		goal.FirstUnit = r.number(path+".first_unit", row.FirstUnit)
		goal.UnitMinutes, goal.UnitSeconds = r.pace(path+".unit_min", row)
	}
	return goal
}

// pace is in whole minutes where it can be. With neither, the unit takes its usual time.
func (r *Reading) pace(path string, row goalRow) (minutes, seconds int) {
	const most = 24 * 60
	if strings.TrimSpace(row.UnitMin) == "" {
		return 0, 0
	}
	typed, err := r.locale.ReadDecimal(row.UnitMin)
	if row.PaceIn != inSeconds {
		typed *= 60
	}
	if err != nil || typed < 1 || typed > most*60 {
		r.check.Fail(path, i18n.T("wizard.pace_range"))
		return 0, 0
	}
	if seconds = int(math.Round(typed)); seconds%60 == 0 {
		return seconds / 60, 0
	}
	return 0, seconds
}

func (r *Reading) readPace(a PaceAnswers) {
	r.Input.Pacing = placement.PacingInput{
		MinBlock: r.optional("pacing.min_block_min", a.Pacing.MinBlock), MaxBlock: r.optional("pacing.max_block_min", a.Pacing.MaxBlock),
		Break: r.optional("pacing.break_min", a.Pacing.Break), MaxDaily: r.number("pacing.max_daily_min", a.Pacing.MaxDaily),
		ReviewEvery: r.number("pacing.review_every_days", a.Pacing.ReviewEvery), ReviewWeekday: r.optional("pacing.review_weekday", a.Pacing.ReviewWeekday),
		Spread: a.Pacing.Spread,
	}
	if r.Input.NoReminders = a.RemindBefore == noReminders; !r.Input.NoReminders {
		r.Input.RemindBefore = r.optional("remind_before_min", a.RemindBefore)
	}
}
