package web_test

import (
	"testing"
	"time"

	"dayloom/internal/testkit/fakepay"

	. "dayloom/internal/testkit/apptest"
)

// fiveDayLeague meets each evening from 10 January.
func fiveDayLeague(c *Club, price JSON) *Event {
	return c.Event(daily(5, JSON{"registration_type": "PER_SERIES"}.With(price)))
}

func callOff(c *Club, date Occurrence) {
	c.Owner.API("DELETE", c.EventByID(date.EventID).API+"?scope=this&occurrence_id="+date.ID, nil).Want(204)
}

func TestALeagueRefundsTheDatesThatTheClubCancels(t *testing.T) {
	withEachProvider(t, func(t *testing.T, k *till) {
		c, a := k.club, k.club.Member("Ana")
		league := fiveDayLeague(c, JSON{"product_id": product(c, "CALENDAR_EVENT", 5000)})
		dates := league.Dates()
		place := a.Book(dates[0])
		k.payFor(place.CheckoutURL)

		callOff(c, dates[1])
		k.wantRefunds(1, 1000)
		Equal(t, "her place", a.Reload(place).Status, "CONFIRMED")

		c.Owner.API("POST", league.API+"/restore", JSON{"occurrence_id": dates[1].ID}).Want(200)
		callOff(c, dates[1])
		k.wantRefunds(1, 1000)

		k.Clock.Set(dates[2].End)
		c.Owner.API("DELETE", league.API, nil).Want(204)
		k.wantRefunds(2, 3000)
	})
}

func TestALeaguesShareGoesByTheDatesThatWereBought(t *testing.T) {
	t.Parallel()
	k := newTill(t, fakepay.Stripe)
	c, a := k.club, k.club.Member("Ana")
	league := fiveDayLeague(c, JSON{"product_id": product(c, "CALENDAR_EVENT", 1000)})
	dates := league.Dates()
	callOff(c, dates[4])
	k.Clock.Set(dates[0].End)
	place := a.Book(dates[1])

	callOff(c, dates[3]) // She is still at the checkout.
	k.payFor(place.CheckoutURL)
	k.wantRefunds(1, 333)

	k.Clock.Set(dates[1].Start)
	c.Owner.API("PUT", "/api/v1/occurrences/"+dates[1].ID+"/roster/"+place.ID+"/attendance", JSON{"attended": true}).Want(200)
	c.Owner.Cancel(place)
	k.wantRefunds(2, 666)
	k.CheckInvariants()
}

func TestALeagueThatChangesItsDaysRefundsOnlyWhatIsMissing(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	a, league := c.Member("Ana"), fiveDayLeague(c, JSON{"product_id": product(c, "CALENDAR_EVENT", 5000)})
	a.Book(league.Dates()[0])
	c.Owner.API("PATCH", league.API, JSON{"rrule": "FREQ=WEEKLY;COUNT=4"}).Want(200)
	c.Owner.API("POST", "/api/v1/orders/"+latestOrder(a).ID+"/pay", nil).Want(200)
	Equal(t, "to be handed back at the desk", latestOrder(a).Refunded, 1000)
	w.CheckInvariants()
}

func TestALeagueReturnsWholeCredits(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	a, dates := c.Member("Ana"), fiveDayLeague(c, JSON{"credit_cost": 3}).Dates()
	grantCredits(c, a, 2, "2027-02-01T00:00:00Z")
	grantCredits(c, a, 1, "2027-03-01T00:00:00Z")
	place := a.Book(dates[0])
	callOff(c, dates[1])
	Equal(t, "after a fifth", creditsOf(c, a).consumed(), []int{2, 1})
	callOff(c, dates[2])
	Equal(t, "after two fifths", creditsOf(c, a).consumed(), []int{2, 0})
	w.CheckInvariants()
	a.Cancel(place)
	Equal(t, "after leaving in time", creditsOf(c, a).consumed(), []int{0, 0})
	w.CheckInvariants()
}

func TestADateThatIsCancelledWhileUnderWayIsRefunded(t *testing.T) {
	t.Parallel()
	k := newTill(t, fakepay.Stripe)
	c, people := k.club, members(k.club, 2)
	price := JSON{"product_id": product(c, "CALENDAR_EVENT", 700)}
	class, held := c.Event(daily(1, price)), c.Event(daily(1, price))
	k.payFor(people[0].Book(class.Dates()[0]).CheckoutURL)
	k.payFor(people[0].Book(held.Dates()[0]).CheckoutURL)
	k.Clock.Set(k.date.Start.Add(-time.Minute))
	unpaid := people[1].Book(class.Dates()[0])

	k.Clock.Advance(5 * time.Minute)
	c.Owner.API("DELETE", class.API, nil).Want(204)
	k.wantRefunds(1, 700)
	Equal(t, "told", people[0].Notices()[2:], []string{"Cancelled: Class", "Refunded: Class"})
	k.payFor(unpaid.CheckoutURL)
	k.wantRefunds(2, 1400)

	k.Clock.Set(k.date.End)
	c.Owner.API("DELETE", held.API, nil).Want(204)
	k.wantRefunds(2, 1400)
	k.CheckInvariants()
}
