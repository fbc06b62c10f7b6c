package placement

import (
	"cmp"
	"fmt"

	"dayloom/internal/availability"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

// Limits on an Input.
const (
	MaxGoals       = 100
	MaxBlocks      = 20_000 // that the work would take, if each had the longest length
	MaxPriority    = 100
	ShortestBlock  = 5
	MaxBreak       = 240
	MaxReviewEvery = 30
	maxGoalMinutes = availability.MaxDays * minutesPerDay
	maxUnits       = 1_000_000
	maxTitleLength = 200
	minutesPerDay  = 24 * 60
)

// Input is a plan's study goals and pacing as they were typed.
type Input struct {
	Goals  []GoalInput `json:"goals"`
	Pacing PacingInput `json:"pacing,omitzero"`
}

// GoalInput has its amount either in TotalMinutes, or in Units and UnitMinutes.
type GoalInput struct {
	Title        string `json:"title"`
	TotalMinutes int    `json:"total_min,omitempty"`
	Units        int    `json:"units,omitempty"`
	UnitMinutes  int    `json:"unit_min,omitempty"`
	Unit         Unit   `json:"unit,omitempty"`       // "" is Pages
	FirstUnit    int    `json:"first_unit,omitempty"` // 0 is 1
	StartsOn     string `json:"starts_on,omitempty"`
	Due          string `json:"due,omitempty"`
	Priority     int    `json:"priority,omitempty"`
}

// PacingInput takes DefaultPacing for what is nil.
type PacingInput struct {
	MinBlock    *int `json:"min_block_min,omitempty"`
	MaxBlock    *int `json:"max_block_min,omitempty"`
	Break       *int `json:"break_min,omitempty"`
	MaxDaily    int  `json:"max_daily_min,omitempty"`
	ReviewEvery int  `json:"review_every_days,omitempty"`
}

// Goal is a checked GoalInput.
type Goal struct {
	Title         string
	Minutes       int
	StartsOn, Due span.Date // Both may be used; zero is no limit.
	Priority      int       // A higher one wins. 0 is normal.

	Unit        Unit
	UnitMinutes int // 0 for a goal counted in minutes
	FirstUnit   int
}

func (g Goal) allows(date span.Date) bool {
	return date >= g.StartsOn && (g.Due.IsZero() || date <= g.Due)
}

// Pacing is a checked PacingInput, in minutes.
type Pacing struct {
	MinBlock, MaxBlock int
	Break              int
	MaxDaily           int // over sessions of every kind; 0 is no cap
	ReviewEvery        int // study days before each review day; 0 is none
}

var DefaultPacing = Pacing{MinBlock: 25, MaxBlock: 90, Break: 10}

// Check records what is wrong with in, for a plan on this schedule. Having no goals is allowed, since a plan may be
// training alone.
func (in Input) Check(check *fault.Check, schedule *availability.Schedule) ([]Goal, Pacing) {
	var goals []Goal
	if len(in.Goals) > MaxGoals {
		check.Fail("goals", i18n.N("placement.too_many_goals", MaxGoals))
	} else {
		for i, goal := range in.Goals {
			goals = append(goals, goal.check(check, fmt.Sprintf("goals[%d]", i), schedule))
		}
	}
	pacing, work := in.Pacing.check(check), 0
	for _, goal := range goals {
		work += goal.Minutes
	}
	if most := MaxBlocks * max(pacing.MaxBlock, ShortestBlock); work > most && availability.StudyMinutes(schedule.Days(nil)) > most {
		check.Fail("pacing.max_block_min", i18n.N("placement.too_many_blocks", MaxBlocks))
	}
	return goals, pacing
}

func (in GoalInput) check(check *fault.Check, path string, schedule *availability.Schedule) Goal {
	goal := Goal{
		Title:    check.Line(path+".title", in.Title, maxTitleLength),
		Priority: check.Between(path+".priority", in.Priority, -MaxPriority, MaxPriority),
	}
	if in.Units == 0 && in.UnitMinutes == 0 {
		goal.Minutes = check.Between(path+".total_min", in.TotalMinutes, 1, maxGoalMinutes)
	} else {
		goal.Unit = fault.OneOf(check, path+".unit", cmp.Or(in.Unit, Pages), AllUnits...)
		goal.FirstUnit = check.Between(path+".first_unit", cmp.Or(in.FirstUnit, 1), 1, maxUnits)
		goal.UnitMinutes = check.Between(path+".unit_min", in.UnitMinutes, 1, minutesPerDay)
		mostUnits := min(maxUnits, maxGoalMinutes/min(max(in.UnitMinutes, 1), minutesPerDay))
		goal.Minutes = goal.UnitMinutes * check.Between(path+".units", in.Units, 1, mostUnits)
		if in.TotalMinutes != 0 && in.TotalMinutes != goal.Minutes {
			check.Fail(path+".total_min", i18n.T("placement.two_amounts"))
		}
	}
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
	return goal
}

func (in PacingInput) check(check *fault.Check) Pacing {
	// A default gives way to what was typed: a longest block of 20 minutes makes that the shortest too.
	pacing := DefaultPacing
	if in.MaxDaily != 0 {
		pacing.MaxDaily = check.Between("pacing.max_daily_min", in.MaxDaily, ShortestBlock, minutesPerDay)
		pacing.MinBlock = min(pacing.MinBlock, pacing.MaxDaily)
	}
	if in.MaxBlock != nil {
		pacing.MaxBlock = check.Between("pacing.max_block_min", *in.MaxBlock, ShortestBlock, minutesPerDay)
		pacing.MinBlock = min(pacing.MinBlock, pacing.MaxBlock)
	}
	if in.MinBlock != nil {
		pacing.MinBlock = check.Between("pacing.min_block_min", *in.MinBlock, ShortestBlock, minutesPerDay)
	}
	if in.Break != nil {
		pacing.Break = check.Between("pacing.break_min", *in.Break, 0, MaxBreak)
	}
	pacing.ReviewEvery = check.Between("pacing.review_every_days", in.ReviewEvery, 0, MaxReviewEvery)

	if in.MaxBlock == nil {
		pacing.MaxBlock = max(pacing.MaxBlock, pacing.MinBlock)
	}
	if !check.Failed("pacing.min_block_min") {
		if pacing.MaxBlock < pacing.MinBlock {
			check.Fail("pacing.max_block_min", i18n.T("placement.below_shortest_block"))
		}
		if pacing.MaxDaily != 0 && pacing.MaxDaily < pacing.MinBlock {
			check.Fail("pacing.max_daily_min", i18n.T("placement.below_shortest_block"))
		}
	}
	return pacing
}

// Resolved is the pacing with its defaults, for an input that has been checked.
func (in PacingInput) Resolved() Pacing { return in.check(&fault.Check{}) }
