package membership_test

import (
	"fmt"
	"testing"
	"time"

	"dayloom/internal/membership"
	"dayloom/internal/span"

	. "dayloom/internal/testkit/apptest"
)

func TestOffersFollowTheClubsYear(t *testing.T) {
	zone := span.Zone("Europe/Madrid")
	tier := membership.Tier{BillingCycle: membership.Yearly, PriceInCents: 36500, YearStartsOn: "09-01"}
	first := func(period membership.FirstPeriod) func(time.Time) membership.Offer {
		tier := tier
		tier.FirstPeriod = period
		return func(start time.Time) membership.Offer { return membership.FirstOffer(tier, start, zone) }
	}
	next := func(end time.Time) membership.Offer {
		return membership.NextOffer(membership.Membership{CurrentPeriodEnd: end}, tier, zone)
	}
	for _, test := range []struct {
		name  string
		offer func(time.Time) membership.Offer
		start string
		want  string
	}{
		{"on the first day, by the club's clock", first(membership.ProRata), "2026-08-31T22:30:00Z", "36500 until 2027-08-31"},
		{"in the middle", first(membership.ProRata), "2027-03-01T10:00:00Z", "18400 until 2027-08-31"},
		{"on the last day", first(membership.ProRata), "2027-08-31T10:00:00Z", "100 until 2027-08-31"},
		{"a leap year costs the same", first(membership.ProRata), "2027-09-01T10:00:00Z", "36500 until 2028-08-31"},
		{"in full", first(membership.FullPrice), "2027-03-01T10:00:00Z", "36500 until 2027-08-31"},
		{"in full, in the last days", first(membership.FullPrice), "2027-08-20T10:00:00Z", "36500 until 2028-08-31"},
		{"a renewal", next, "2027-08-31T22:00:00Z", "36500 until 2028-08-31"},
		{"a renewal a second early", next, "2027-08-31T21:59:59Z", "36500 until 2028-08-31"},
		{"a renewal after a pause", next, "2026-09-30T22:00:00Z", "33500 until 2027-08-31"},
		{"a renewal ten days early", next, "2027-08-21T22:00:00Z", "37500 until 2028-08-31"},
	} {
		offer := test.offer(At(test.start))
		Equal(t, test.name, fmt.Sprint(offer.Amount, " until ", membership.LastDay(offer.Period.End, zone)), test.want)
	}
}
