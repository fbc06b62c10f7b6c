package placement

import (
	"cmp"

	"dayloom/internal/availability"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

const (
	MaxBufferDays = 60

	// A goal with spaced review keeps its last days for that unless it says otherwise, or is too short to spare them.
	spacedBufferDays = 2
	spacedBufferFrom = 10

	// A unit of this many seconds or more takes whole minutes.
	longUnit = 10 * 60
)

// GoalInput has its amount in TotalMinutes or in Units. A habit, which has DailyMinutes, needs neither.
type GoalInput struct {
	Title        string `json:"title"`
	TotalMinutes int    `json:"total_min,omitempty"`
	Units        int    `json:"units,omitempty"`
	UnitMinutes  int    `json:"unit_min,omitempty"`
	UnitSeconds  int    `json:"unit_sec,omitempty"`   // instead of UnitMinutes; without either, the unit's usual time
	Unit         Unit   `json:"unit,omitempty"`       // "" is Pages
	FirstUnit    int    `json:"first_unit,omitempty"` // 0 is 1
	StartsOn     string `json:"starts_on,omitempty"`
	Due          string `json:"due,omitempty"`
	Priority     int    `json:"priority,omitempty"`

	BufferDays     *int                `json:"buffer_days,omitempty"`
	SpacedReview   bool                `json:"spaced_review,omitempty"`
	PreferredHours *availability.Hours `json:"preferred_hours,omitempty"`
	DailyMinutes   int                 `json:"daily_min,omitempty"`
}

// Goal is a checked GoalInput.
type Goal struct {
	Title         string
	Minutes       int       // 0 for a habit without an amount
	StartsOn, Due span.Date // Both may be used; zero is no limit.
	Priority      int       // A higher one wins. 0 is normal.

	Unit             Unit
	UnitSeconds      int // 0 for a goal counted in minutes
	Units, FirstUnit int

	Buffer    int // days at its end that take no new material
	IsSpaced  bool
	Preferred availability.Range // empty for any time
	Daily     int                // the minutes of a habit's one session a day
}

func (g Goal) HasUnits() bool { return g.UnitSeconds > 0 }

// IsEndless reports whether it is a habit with no amount to get through, so that a day missed is simply gone.
func (g Goal) IsEndless() bool { return g.Daily > 0 && g.Minutes == 0 }

// LastDay is the last on which it may be reviewed, in a period that ends on periodEnd.
func (g Goal) LastDay(periodEnd span.Date) span.Date { return min(cmp.Or(g.Due, periodEnd), periodEnd) }

// LastStudyDay is the last for new material.
func (g Goal) LastStudyDay(periodEnd span.Date) span.Date {
	return min(cmp.Or(g.Due, periodEnd).AddDays(-g.Buffer), periodEnd)
}

func (g Goal) allows(date span.Date) bool {
	return date >= g.StartsOn && (g.Due.IsZero() || date <= g.Due)
}

func (in GoalInput) check(check *fault.Check, path string, schedule *availability.Schedule) Goal {
	goal := Goal{
		Title:    check.Line(path+".title", in.Title, maxTitleLength),
		Priority: check.Between(path+".priority", in.Priority, -MaxPriority, MaxPriority),
		IsSpaced: in.SpacedReview,
	}
	switch {
	case in.Units != 0 || in.UnitMinutes != 0 || in.UnitSeconds != 0:
		in.checkUnits(check, path, &goal)
	case in.TotalMinutes != 0 || in.DailyMinutes == 0:
		goal.Minutes = check.Between(path+".total_min", in.TotalMinutes, 1, maxGoalMinutes)
	}
	in.checkDates(check, path, schedule, &goal)
	if in.DailyMinutes != 0 {
		goal.Daily = check.Between(path+".daily_min", in.DailyMinutes, ShortestBlock, minutesPerDay)
	}
	if in.PreferredHours != nil {
		goal.Preferred = in.PreferredHours.Check(check, path+".preferred_hours")
	}
	return goal
}

func (in GoalInput) checkUnits(check *fault.Check, path string, goal *Goal) {
	const longest = minutesPerDay * 60
	goal.Unit = fault.OneOf(check, path+".unit", cmp.Or(in.Unit, Pages), AllUnits...)
	goal.FirstUnit = check.Between(path+".first_unit", cmp.Or(in.FirstUnit, 1), 1, maxUnits)
	seconds := goal.Unit.UsualSeconds()
	if in.UnitMinutes != 0 {
		seconds = 60 * check.Between(path+".unit_min", in.UnitMinutes, 1, minutesPerDay)
	}
	if in.UnitSeconds != 0 {
		if in.UnitMinutes != 0 && in.UnitSeconds != seconds {
			check.Fail(path+".unit_sec", i18n.T("placement.two_paces"))
		}
		seconds = check.Between(path+".unit_sec", in.UnitSeconds, 1, longest)
	}
	goal.UnitSeconds = min(max(seconds, 1), longest)
	if goal.UnitSeconds >= longUnit || goal.Unit.IsNeverCut() {
		goal.UnitSeconds = roundUp(goal.UnitSeconds, 60)
	}
	goal.Units = check.Between(path+".units", in.Units, 1, min(maxUnits, maxGoalMinutes*60/goal.UnitSeconds))
	goal.Minutes = goal.Work().Minutes()
	if in.TotalMinutes != 0 && in.TotalMinutes != goal.Minutes {
		check.Fail(path+".total_min", i18n.T("placement.two_amounts"))
	}
}

func (in GoalInput) checkDates(check *fault.Check, path string, schedule *availability.Schedule, goal *Goal) {
	if in.StartsOn != "" {
		goal.StartsOn = check.Date(path+".starts_on", in.StartsOn)
		if !schedule.Last.IsZero() && goal.StartsOn > schedule.Last {
			check.Fail(path+".starts_on", i18n.T("placement.starts_after_period"))
		}
	}
	if in.Due != "" {
		goal.Due = check.Date(path+".due", in.Due)
		if goal.Due < schedule.First {
			check.Fail(path+".due", i18n.T("placement.due_before_period"))
		} else if goal.Due < goal.StartsOn {
			check.Fail(path+".due", i18n.T("placement.due_before_start"))
		}
	}
	days := cmp.Or(goal.Due, schedule.Last).Sub(max(goal.StartsOn, schedule.First)) + 1
	switch {
	case in.BufferDays != nil:
		goal.Buffer = check.Between(path+".buffer_days", *in.BufferDays, 0, MaxBufferDays)
		if !schedule.First.IsZero() && 0 < days && days <= goal.Buffer {
			check.Fail(path+".buffer_days", i18n.T("placement.buffer_too_long"))
		}
	case in.SpacedReview && days >= spacedBufferFrom:
		goal.Buffer = spacedBufferDays
	}
}
