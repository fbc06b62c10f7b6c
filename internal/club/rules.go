package club

import (
	"context"

	"dayloom/db/sqlc"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

const minutesPerDay = 24 * 60

// Rules are a club's booking rules.
type Rules struct {
	FreeCancelMin   int `json:"free_cancel_min"` // cancelling is free until this long before the start
	OfferMin        int `json:"offer_min"`       // how long a freed place is held for the next in line
	RemindMin       int `json:"remind_min"`      // 0 sends no reminders
	HireStepMin     int `json:"hire_step_min"`
	HireShortestMin int `json:"hire_shortest_min"`
	HireLongestMin  int `json:"hire_longest_min"`
	HireDaysAhead   int `json:"hire_days_ahead"`
	HireMaxHeld     int `json:"hire_max_held"`
}

func RulesOf(c Club) Rules {
	return Rules{
		FreeCancelMin: c.FreeCancelMin, OfferMin: c.OfferMin, RemindMin: c.RemindMin, HireStepMin: c.HireStepMin,
		HireShortestMin: c.HireShortestMin, HireLongestMin: c.HireLongestMin, HireDaysAhead: c.HireDaysAhead, HireMaxHeld: c.HireMaxHeld,
	}
}

func (s *Service) SetRules(ctx context.Context, actor Actor, in Rules) (Club, error) {
	if err := actor.Require(Staff); err != nil {
		return Club{}, err
	}
	var check fault.Check
	params := sqlc.ClubSetRulesParams{
		ID:              actor.Club.ID,
		FreeCancelMin:   check.Between("free_cancel_min", in.FreeCancelMin, 0, 366*minutesPerDay),
		OfferMin:        check.Between("offer_min", in.OfferMin, 1, 7*minutesPerDay),
		RemindMin:       check.Between("remind_min", in.RemindMin, 0, 7*minutesPerDay),
		HireStepMin:     check.Between("hire_step_min", in.HireStepMin, 5, minutesPerDay),
		HireShortestMin: check.Between("hire_shortest_min", in.HireShortestMin, 5, minutesPerDay),
		HireLongestMin:  check.Between("hire_longest_min", in.HireLongestMin, 5, minutesPerDay),
		HireDaysAhead:   check.Between("hire_days_ahead", in.HireDaysAhead, 0, 366),
		HireMaxHeld:     check.Between("hire_max_held", in.HireMaxHeld, 1, 1000),
	}
	if in.HireLongestMin < in.HireShortestMin {
		check.Fail("hire_longest_min", i18n.T("rules.longest_below_shortest"))
	}
	if err := check.Err(); err != nil {
		return Club{}, err
	}
	return s.db.ClubSetRules(ctx, params)
}
