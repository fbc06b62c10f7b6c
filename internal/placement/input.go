package placement

import (
	"cmp"
	"fmt"
	"time"

	"dayloom/internal/availability"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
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

// PacingInput takes DefaultPacing for what is nil.
type PacingInput struct {
	MinBlock    *int `json:"min_block_min,omitempty"`
	MaxBlock    *int `json:"max_block_min,omitempty"`
	Break       *int `json:"break_min,omitempty"`
	MaxDaily    int  `json:"max_daily_min,omitempty"`
	ReviewEvery int  `json:"review_every_days,omitempty"`

	ReviewWeekday *int   `json:"review_weekday,omitempty"` // instead of ReviewEvery; 0 is Sunday
	Spread        Spread `json:"spread,omitempty"`
}

// Pacing is a checked PacingInput, in minutes.
type Pacing struct {
	MinBlock, MaxBlock int
	Break              int
	MaxDaily           int // over sessions of every kind; 0 is no cap
	Reviews            availability.ReviewDays
	FollowsFreeTime    bool

	// IsMaxDefault says that nobody asked for MaxBlock, so it gives way to a unit that is longer.
	IsMaxDefault bool
}

// Spread is how the work is shared among the days.
type Spread string

const (
	Even       Spread = "even"
	ByFreeTime Spread = "free_time"
)

var DefaultPacing = Pacing{MinBlock: 25, MaxBlock: 90, Break: 10, IsMaxDefault: true}

// Check records what is wrong with in, for a plan on this schedule. Having no goals is allowed, since a plan may be
// training alone. It also tells the schedule which days are for review.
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
	schedule.SetReviewDays(pacing.Reviews)
	for _, goal := range goals {
		work += goal.Minutes
	}
	if most := MaxBlocks * max(pacing.MaxBlock, ShortestBlock); work > most && availability.StudyMinutes(schedule.Days(nil)) > most {
		check.Fail("pacing.max_block_min", i18n.N("placement.too_many_blocks", MaxBlocks))
	}
	return goals, pacing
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
		pacing.MinBlock, pacing.IsMaxDefault = min(pacing.MinBlock, pacing.MaxBlock), false
	}
	if in.MinBlock != nil {
		pacing.MinBlock = check.Between("pacing.min_block_min", *in.MinBlock, ShortestBlock, minutesPerDay)
	}
	if in.Break != nil {
		pacing.Break = check.Between("pacing.break_min", *in.Break, 0, MaxBreak)
	}
	pacing.Reviews.Every = check.Between("pacing.review_every_days", in.ReviewEvery, 0, MaxReviewEvery)
	if in.ReviewWeekday != nil {
		pacing.Reviews.IsWeekly = true
		pacing.Reviews.Weekday = time.Weekday(check.Between("pacing.review_weekday", *in.ReviewWeekday, 0, 6))
		if in.ReviewEvery != 0 {
			check.Fail("pacing.review_every_days", i18n.T("placement.two_review_rules"))
		}
	}
	pacing.FollowsFreeTime = fault.OneOf(check, "pacing.spread", cmp.Or(in.Spread, Even), Even, ByFreeTime) == ByFreeTime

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
