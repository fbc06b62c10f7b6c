package report

import (
	"context"
	"time"

	"dayloom/db/sqlc"
	"dayloom/internal/club"
	"dayloom/internal/credit"
)

// Revenue is what was paid and refunded in the period for one product or tier, in minor units.
type Revenue struct {
	Name     string `json:"name"`
	Currency string `json:"currency"`
	Orders   int    `json:"orders"`
	Paid     int64  `json:"paid"`
	Refunded int64  `json:"refunded"` // in the period, whenever the payment was
}

func (r Revenue) Net() int64 { return r.Paid - r.Refunded }

// NetIn sums the revenue in one currency.
func (r *Report) NetIn(currency string) (net int64) {
	for _, revenue := range r.Revenue {
		if revenue.Currency == currency {
			net += revenue.Net()
		}
	}
	return net
}

// Tier counts memberships. Like Credits, it goes up to the period's end or to now, whichever is first.
type Tier struct {
	Name    string `json:"name"`
	Active  int    `json:"active"`
	Started int    `json:"started"`
	Ended   int    `json:"ended"`
}

// Credits are those from one source. Issued is less corrections, and Spent is less returns.
type Credits struct {
	Source      credit.Source `json:"source"`
	Outstanding int           `json:"outstanding"`
	Issued      int           `json:"issued"`
	Spent       int           `json:"spent"`
	Expired     int           `json:"expired"`
}

func (s *Service) addMoney(ctx context.Context, c club.Club, report *Report) error {
	window, now := report.In(club.Zone(c)), s.db.Now()
	revenue, err := s.db.ReportRevenue(ctx, sqlc.ReportRevenueParams{ClubID: c.ID, RangeStart: window.Start, RangeEnd: window.End})
	if err != nil {
		return err
	}
	until := window.End.Add(-time.Microsecond)
	if now.Before(until) {
		until = now
	}
	tiers, err := s.db.ReportMemberships(ctx, sqlc.ReportMembershipsParams{ClubID: c.ID, Since: window.Start, Until: until})
	if err != nil {
		return err
	}
	credits, err := s.db.ReportCredits(ctx, sqlc.ReportCreditsParams{ClubID: c.ID, Since: window.Start, Until: until})
	report.Revenue = each(revenue, func(row sqlc.ReportRevenueRow) Revenue { return Revenue(row) })
	report.Memberships = each(tiers, func(row sqlc.ReportMembershipsRow) Tier { return Tier(row) })
	report.Credits = each(credits, func(row sqlc.ReportCreditsRow) Credits { return Credits(row) })
	return err
}

// each converts every row. The result is never nil, so that it is [] in JSON.
func each[S, T any](rows []S, convert func(S) T) []T {
	converted := make([]T, len(rows))
	for i, row := range rows {
		converted[i] = convert(row)
	}
	return converted
}
