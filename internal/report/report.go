// Package report works out a club's figures for a period.
package report

import (
	"context"
	"time"

	"dayloom/db"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

const maxYears = 10

// Period is Days as people and programs write it.
type Period struct {
	First string `json:"first"`
	Last  string `json:"last"`
}

// Days are whole days in the club's zone; both count.
type Days struct {
	First span.Date `json:"first"`
	Last  span.Date `json:"last"`
}

// UsualDays are the 30 that end today.
func UsualDays(now time.Time, zone *time.Location) Days {
	today := span.DateOf(now.In(zone))
	return Days{today.AddDays(-29), today}
}

func (p Period) Check(check *fault.Check) Days {
	days := Days{check.Date("first", p.First), check.Date("last", p.Last)}
	switch {
	case check.Failed("first"):
	case days.Last < days.First:
		check.Fail("last", i18n.T("event.ends_before_start"))
	case days.Last >= days.First.AddMonths(12*maxYears):
		check.Fail("last", i18n.N("report.too_long", maxYears))
	}
	return days
}

func (d Days) Period() Period { return Period{d.First.String(), d.Last.String()} }

func (d Days) In(zone *time.Location) span.Span {
	return span.Span{Start: d.First.In(zone).Start, End: d.Last.In(zone).End}
}

// Ratio is a part of a whole, which may be nothing.
type Ratio struct {
	Part, Whole int
}

// Percent is rounded, and 0 of nothing.
func (r Ratio) Percent() int {
	if r.Whole == 0 {
		return 0
	}
	return (200*r.Part + r.Whole) / (2 * r.Whole)
}

func (r Ratio) plus(other Ratio) Ratio { return Ratio{r.Part + other.Part, r.Whole + other.Whole} }

type Report struct {
	Days
	Resources   []ResourceUse `json:"resources"`
	Classes     []Class       `json:"classes"`
	Revenue     []Revenue     `json:"revenue"`
	Memberships []Tier        `json:"memberships"`
	Credits     []Credits     `json:"credits"`
}

type Service struct {
	db       *db.DB
	calendar *calendar.Service
}

func New(database *db.DB, calendars *calendar.Service) *Service {
	return &Service{db: database, calendar: calendars}
}

func (s *Service) Report(ctx context.Context, actor club.Actor, period Period) (Report, error) {
	if err := actor.Require(club.Staff); err != nil {
		return Report{}, err
	}
	var check fault.Check
	report := Report{Days: period.Check(&check)}
	if err := check.Err(); err != nil {
		return Report{}, err
	}
	if err := s.calendar.Reach(ctx, actor.Club, report.In(actor.Zone()).End); err != nil {
		return Report{}, err
	}
	for _, add := range []func(context.Context, club.Club, *Report) error{s.addUse, s.addClasses, s.addMoney} {
		if err := add(ctx, actor.Club, &report); err != nil {
			return Report{}, err
		}
	}
	return report, nil
}
