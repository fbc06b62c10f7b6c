package pricing

import (
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// Usual is how most clubs charge: one price for members, and others at peak. A price that is nil does not differ.
type Usual struct {
	Member      *int64
	MemberPeak  *int64
	VisitorPeak *int64
	Peak        Hours
}

// Rates puts the prices in the one order in which each can match.
func (u Usual) Rates(check *fault.Check) (rates Rates) {
	peak := u.Peak.Checked(check, "")
	hasPeakHours := len(peak.DaysOfWeek) > 0 || peak.StartTime != nil || peak.EndTime != nil
	hasPeakPrice := u.MemberPeak != nil || u.VisitorPeak != nil
	switch {
	case hasPeakPrice && !hasPeakHours:
		check.Fail("start_time", i18n.T("usual_rates.needs_hours"))
	case hasPeakHours && !hasPeakPrice:
		check.Fail("visitor_peak_price", i18n.T("usual_rates.needs_peak_price"))
	case !hasPeakPrice && u.Member == nil:
		check.Fail("member_price", i18n.T("usual_rates.needs_price"))
	}
	if u.MemberPeak != nil {
		rates = append(rates, Rate{PriceInCents: *u.MemberPeak, Members: true, Hours: peak})
	}
	if u.Member != nil {
		rates = append(rates, Rate{PriceInCents: *u.Member, Members: true})
	}
	if u.VisitorPeak != nil {
		rates = append(rates, Rate{PriceInCents: *u.VisitorPeak, Hours: peak})
	}
	return rates
}
