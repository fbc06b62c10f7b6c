package membership

import (
	"cmp"
	"fmt"
	"time"

	"dayloom/internal/span"
)

const (
	// commonYear has no 29 February, on which no club's year may start.
	commonYear = 2001

	// lastDays is the end of a club's year that is too short to charge a whole year for, or to send a bill of its own.
	lastDays = 60
)

// Offer is a period of a tier, and what it costs.
type Offer struct {
	Period span.Span
	Amount int64
}

// YearStartIn is the day on which the tier's year starts in this calendar year. It is false if the tier has no such day.
func YearStartIn(t Tier, year int) (span.Date, bool) {
	day, err := time.Parse(time.DateOnly, fmt.Sprintf("%04d-%s", year, t.YearStartsOn))
	return span.DateOf(day), err == nil
}

// restOfYear is the first day of the club's next year, and what the days from this one until then cost pro rata.
func restOfYear(t Tier, day span.Date) (next span.Date, amount int64) {
	next, _ = YearStartIn(t, day.Year())
	if next <= day {
		next = next.AddMonths(12)
	}
	left, whole := int64(next.Sub(day)), int64(next.Sub(next.AddMonths(-12)))
	return next, (2*t.PriceInCents*left + whole) / (2 * whole)
}

// FirstOffer is for a membership that begins at start.
func FirstOffer(t Tier, start time.Time, zone *time.Location) Offer {
	if t.YearStartsOn == "" {
		return Offer{PeriodFrom(start, t.BillingCycle, zone), t.PriceInCents}
	}
	day := span.DateOf(start.In(zone))
	end, amount := restOfYear(t, day)
	if t.FirstPeriod == FullPrice {
		amount = t.PriceInCents
		if end.Sub(day) <= lastDays {
			end = end.AddMonths(12)
		}
	}
	return Offer{span.Span{Start: start, End: end.At(0, zone)}, amount}
}

// NextOffer is for the period that follows the membership's last, as this tier. A membership that is out of step with
// the club's year, as after an import or a pause, pays pro rata to come back into step.
func NextOffer(m Membership, t Tier, zone *time.Location) Offer {
	start := m.CurrentPeriodEnd
	if t.YearStartsOn == "" {
		months := monthCount{*cmp.Or(m.CountedFrom, &m.CurrentPeriodStart), zone}
		return Offer{span.Span{Start: start, End: months.add(start, monthsOf(t.BillingCycle))}, t.PriceInCents}
	}
	nearestDay := span.DateOf(start.Add(12 * time.Hour).In(zone))
	end, amount := restOfYear(t, nearestDay)
	if end.Sub(nearestDay) <= lastDays {
		end, amount = end.AddMonths(12), amount+t.PriceInCents
	}
	return Offer{span.Span{Start: start, End: end.At(0, zone)}, amount}
}

// ContinuedBy finds the membership to which a purchase of this tier would add a period.
func ContinuedBy(all []Held, t Tier, now time.Time) (Held, bool) {
	for _, h := range all {
		m := h.Membership
		isOfTier := m.TierID == t.ID || m.NextTierID != nil && *m.NextTierID == t.ID
		if isOfTier && m.SubscriptionID == "" && h.IsCurrent(now) {
			return h, true
		}
	}
	return Held{}, false
}

// OfferTo is what buying the tier now gives somebody who has these memberships.
func OfferTo(all []Held, t Tier, now time.Time, zone *time.Location) Offer {
	if held, isHeld := ContinuedBy(all, t, now); isHeld {
		return NextOffer(held.Membership, t, zone)
	}
	return FirstOffer(t, now, zone)
}
