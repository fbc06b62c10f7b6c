package club

import (
	"cmp"
	"context"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/audit"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/pricing"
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

	HireMembersOnly     bool `json:"hire_members_only"`
	HireOneAtATime      bool `json:"hire_one_at_a_time"`
	HireMemberDaysAhead int  `json:"hire_member_days_ahead"` // counts where it is more than hire_days_ahead

	// The fees are in the club's currency, for places that cost nothing otherwise.
	LateCancelFeeInCents int64 `json:"late_cancel_fee_in_cents"`
	NoShowFeeInCents     int64 `json:"no_show_fee_in_cents"`

	TellsArrivals   bool `json:"tells_arrivals"`    // guardians hear when their child is checked in
	MissingAfterMin int  `json:"missing_after_min"` // and when they are not, this long after the start; 0 for never
	MakeUpLimit     int  `json:"make_up_limit"`     // make-ups for each person in each course; 0 gives none
	MakeUpNoticeMin int  `json:"make_up_notice_min"`
	MakeUpDays      int  `json:"make_up_days"` // counted from the date that was missed
}

func RulesOf(c Club) Rules {
	if c.FeeCurrency != c.Currency { // An amount never changes currency by itself, so the fees have to be set again.
		c.LateCancelFeeInCents, c.NoShowFeeInCents = 0, 0
	}
	return Rules{
		HireMembersOnly: c.HireMembersOnly, HireOneAtATime: c.HireOneAtATime, HireMemberDaysAhead: c.HireMemberDaysAhead,
		LateCancelFeeInCents: c.LateCancelFeeInCents, NoShowFeeInCents: c.NoShowFeeInCents,
		FreeCancelMin: c.FreeCancelMin, OfferMin: c.OfferMin, RemindMin: c.RemindMin, HireStepMin: c.HireStepMin,
		HireShortestMin: c.HireShortestMin, HireLongestMin: c.HireLongestMin, HireDaysAhead: c.HireDaysAhead, HireMaxHeld: c.HireMaxHeld,
		TellsArrivals: c.TellsArrivals, MissingAfterMin: c.MissingAfterMin,
		MakeUpLimit: c.MakeUpLimit, MakeUpNoticeMin: c.MakeUpNoticeMin, MakeUpDays: c.MakeUpDays,
	}
}

// Calendar is how the club counts the days and weeks of its limits.
func Calendar(c Club) pricing.Calendar {
	return pricing.Calendar{Zone: Zone(c), FirstWeekday: c.FirstWeekday}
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
		TellsArrivals:   in.TellsArrivals,
		MissingAfterMin: check.Between("missing_after_min", in.MissingAfterMin, 0, minutesPerDay),
		MakeUpLimit:     check.Between("make_up_limit", in.MakeUpLimit, 0, 1000),
		MakeUpNoticeMin: check.Between("make_up_notice_min", in.MakeUpNoticeMin, 0, 366*minutesPerDay),
		MakeUpDays:      check.Between("make_up_days", cmp.Or(in.MakeUpDays, actor.Club.MakeUpDays), 1, 366),

		HireMembersOnly:      in.HireMembersOnly,
		HireOneAtATime:       in.HireOneAtATime,
		HireMemberDaysAhead:  check.Between("hire_member_days_ahead", in.HireMemberDaysAhead, 0, 366),
		LateCancelFeeInCents: check.Amount("late_cancel_fee_in_cents", in.LateCancelFeeInCents, 0, fault.MaxAmount, actor.Club.Currency),
		NoShowFeeInCents:     check.Amount("no_show_fee_in_cents", in.NoShowFeeInCents, 0, fault.MaxAmount, actor.Club.Currency),
		FeeCurrency:          actor.Club.FeeCurrency,
	}
	if in.LateCancelFeeInCents > 0 || in.NoShowFeeInCents > 0 {
		params.FeeCurrency = actor.Club.Currency
	}
	if in.HireLongestMin < in.HireShortestMin {
		check.Fail("hire_longest_min", i18n.T("rules.longest_below_shortest"))
	}
	if err := check.Err(); err != nil {
		return Club{}, err
	}
	return db.Get(ctx, s.db, func(tx *db.Tx) (Club, error) {
		c, err := tx.ClubSetRules(ctx, params)
		if err != nil {
			return Club{}, fault.During("store the rules", err)
		}
		return c, actor.Record(ctx, tx, feesEntry(actor.Club, c))
	})
}

func feesEntry(before, after Club) audit.Entry {
	entry := audit.Entry{Action: audit.FeesChanged}
	fee := func(amount int64) string { return audit.Money(after.Currency, amount) }
	entry.Fields.Compare("late_cancel_fee", fee(before.LateCancelFeeInCents), fee(after.LateCancelFeeInCents))
	entry.Fields.Compare("no_show_fee", fee(before.NoShowFeeInCents), fee(after.NoShowFeeInCents))
	return entry
}
