package membership_test

import (
	"fmt"
	"testing"
	"time"

	"dayloom/internal/span"
	. "dayloom/internal/testkit/apptest"
)

type heldJSON struct {
	IsActive bool      `json:"is_active"`
	End      time.Time `json:"current_period_end"`
}

// endOf is when the person's membership runs out, on the clocks of the zone, or "ended".
func endOf(c *Club, p *Person) string {
	held := Items[heldJSON](p.API("GET", c.API+"/me/memberships", nil))[0]
	if !held.IsActive {
		return "ended"
	}
	return held.End.In(span.Zone(c.Timezone)).Format("2006-01-02 15:04")
}

func refund(c *Club, orderID string) {
	c.Owner.API("POST", "/api/v1/orders/"+orderID+"/refund", nil).Want(200)
}

func buyPeriods(c *Club, p *Person, tierID string, count int) (orderIDs []string) {
	for range count {
		BuyAtTheDesk(c, p, JSON{"tier_id": tierID})
		orderIDs = append(orderIDs, LatestOrder(p).ID)
	}
	return orderIDs
}

func TestPeriodsAreOnTheClubsCalendarAndKeepTheirDay(t *testing.T) {
	t.Parallel()
	w := New(t)
	for i, test := range []struct {
		zone, cycle string
		grant       JSON
		ends        []string // at first, and after each extension
	}{
		{"Asia/Seoul", "monthly", JSON{"current_period_start": "2027-03-01"}, []string{"2027-04-01 00:00", "2027-05-01 00:00"}},
		{"Asia/Seoul", "monthly", JSON{"current_period_start": "2027-01-31"}, []string{"2027-02-28 00:00", "2027-03-31 00:00", "2027-04-30 00:00"}},
		{"Europe/Madrid", "monthly", JSON{"current_period_start": "2027-03-15"}, []string{"2027-04-15 00:00", "2027-05-15 00:00"}},
		{"America/Santiago", "monthly", JSON{"current_period_start": "2027-08-05"}, []string{"2027-09-05 01:00", "2027-10-05 00:00"}},
		{"America/Denver", "monthly", JSON{"current_period_end": "2027-01-29"}, []string{"2027-01-30 00:00", "2027-02-28 00:00", "2027-03-30 00:00"}},
		{"UTC", "yearly", JSON{"current_period_start": "2028-02-29"}, []string{"2029-02-28 00:00", "2030-02-28 00:00", "2031-02-28 00:00", "2032-02-29 00:00"}},
	} {
		c := w.Club(fmt.Sprint("club", i), test.zone)
		mia := c.Member(fmt.Sprint("Mia", i))
		id := GrantMembership(c, mia, AddTier(c, test.cycle, 0), test.grant)
		for _, want := range test.ends {
			Equal(t, test.zone, endOf(c, mia), want)
			c.Owner.API("POST", c.API+"/memberships/"+id+"/extend", nil).Want(200)
		}
	}
}

func TestRefundingPeriodsInAnyOrderLeavesThoseThatArePaidFor(t *testing.T) {
	t.Parallel()
	w := New(t)
	w.Clock.Set(At("2027-01-30T23:00:00Z")) // It is the 31st in Seoul.
	c := w.Club("home", "Asia/Seoul")
	tier := AddTier(c, "monthly", 4)
	for _, turns := range [][]int{{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}} {
		mia := c.Member(fmt.Sprintf("Mia%d%d", turns[0], turns[1]))
		orders := buyPeriods(c, mia, tier, 3)
		for i, end := range []string{"2027-03-31 08:00", "2027-02-28 08:00", "ended"} {
			refund(c, orders[turns[i]])
			Equal(t, fmt.Sprint("the end after refunding ", turns[:i+1]), endOf(c, mia), end)
			var expiries []time.Time
			for _, batch := range CreditsOf(c, mia).Batches {
				if batch.Consumed == 0 {
					expiries = append(expiries, batch.ExpiresAt)
				}
			}
			Equal(t, "when the credits that are left expire", expiries, []time.Time{At("2027-02-27T23:00:00Z"), At("2027-03-30T23:00:00Z")}[:2-i])
		}
	}
	w.CheckInvariants()
}

func TestARefundLeavesOtherTimeAlone(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	tier := AddTier(c, "monthly", 4)
	given, again, late := c.Member("Given"), c.Member("Again"), c.Member("Late")

	bought := buyPeriods(c, given, tier, 1)
	id := Items[struct{ ID string }](given.API("GET", c.API+"/me/memberships", nil))[0].ID
	c.Owner.API("POST", c.API+"/memberships/"+id+"/extend", nil).Want(200)
	refund(c, bought[0])
	given.Open(c.Path+"/me").Shows("Runs until 4 Feb 2027", "4 credits")

	refund(c, buyPeriods(c, again, tier, 2)[0])
	buyPeriods(c, again, tier, 1)
	again.Open(c.Path+"/me").Shows("Runs until 4 Mar 2027", "8 credits")

	bought = buyPeriods(c, late, tier, 2)
	w.Clock.Set(At("2027-02-10T09:00:00Z"))
	refund(c, bought[0])
	late.Open(c.Path+"/me").Shows("Runs until 4 Mar 2027", "4 credits")
	w.CheckInvariants()
}

func TestPlacesGoWithTheTimeThatTheyRestedOn(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	mia := c.Member("Mia")
	dates := c.Event(WeeklyClass("Class", "2027-01-28T18:00:00Z", 2).With(JSON{"members_only": true})).Dates()
	orders := buyPeriods(c, mia, AddTier(c, "monthly", 0), 2)
	january, february := mia.Book(dates[0]), mia.Book(dates[1])
	statuses := func() []string {
		w.RunJobs()
		return []string{mia.Reload(january).Status, mia.Reload(february).Status}
	}
	refund(c, orders[0])
	Equal(t, "with one month left", statuses(), []string{"CONFIRMED", "CANCELLED"})
	c.Owner.Open(c.Path+"/people/"+mia.ID.String()).Press("End now", nil)
	Equal(t, "with none", statuses(), []string{"CANCELLED", "CANCELLED"})
}

func TestAYearsCreditsStayWhileAnotherYearTakesItsPlace(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	mia := c.Member("Mia")
	orders := buyPeriods(c, mia, AddTier(c, "yearly", 5), 2)
	refund(c, orders[0])
	mia.Open(c.Path+"/me").Shows("Runs until 4 Jan 2028", "5 credits")
	refund(c, orders[1])
	Equal(t, "after both", []any{endOf(c, mia), CreditsOf(c, mia).Balance}, []any{"ended", 0})
}

func TestAYearIsRefilledAsItWasSold(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	tier, buyer, guest := AddTier(c, "yearly", 5), c.Member("Buyer"), c.Member("Guest")
	buyPeriods(c, buyer, tier, 1)
	GrantMembership(c, guest, tier, JSON{"current_period_end": "2029-01-01"})
	c.Owner.API("PATCH", c.API+"/tiers/"+tier, JSON{"credits_per_month": 2}).Want(200)
	buyPeriods(c, buyer, tier, 1)
	balancesAt := func(now string) []int {
		w.Clock.Set(At(now))
		_, err := w.Upkeep.Run(t.Context())
		w.Must(err)
		return []int{CreditsOf(c, buyer).Balance, CreditsOf(c, guest).Balance}
	}
	Equal(t, "in the first year", balancesAt("2027-03-01T00:05:00Z"), []int{5, 2})
	Equal(t, "in the second", balancesAt("2028-03-01T00:05:00Z"), []int{2, 2})
}
