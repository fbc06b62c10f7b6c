package booking_test

import (
	"testing"
	"time"

	"dayloom/internal/testkit/fakepay"

	. "dayloom/internal/testkit/apptest"
)

// fiveDayLeague meets each evening from 10 January.
func fiveDayLeague(c *Club, price JSON) *Event {
	return c.Event(DailyClass(5, JSON{"registration_type": "PER_SERIES"}.With(price)))
}

func callOff(c *Club, date Occurrence) {
	c.Owner.API("DELETE", c.EventByID(date.EventID).API+"?scope=this&occurrence_id="+date.ID, nil).Want(204)
}

func TestALeagueRefundsTheDatesThatTheClubCancels(t *testing.T) {
	WithEachProvider(t, func(t *testing.T, k *Till) {
		c, a := k.Home, k.Home.Member("Ana")
		league := fiveDayLeague(c, JSON{"product_id": AddProduct(c, "CALENDAR_EVENT", 5000)})
		dates := league.Dates()
		place := a.Book(dates[0])
		k.PayFor(place.CheckoutURL)

		callOff(c, dates[1])
		k.WantRefunds(1, 1000)
		Equal(t, "her place", a.Reload(place).Status, "CONFIRMED")

		c.Owner.API("POST", league.API+"/restore", JSON{"occurrence_id": dates[1].ID}).Want(200)
		callOff(c, dates[1])
		k.WantRefunds(1, 1000)

		k.Clock.Set(dates[2].End)
		c.Owner.API("DELETE", league.API, nil).Want(204)
		k.WantRefunds(2, 3000)
	})
}

func TestALeaguesShareGoesByTheDatesThatWereBought(t *testing.T) {
	t.Parallel()
	k := NewTill(t, fakepay.Stripe)
	c, a := k.Home, k.Home.Member("Ana")
	league := fiveDayLeague(c, JSON{"product_id": AddProduct(c, "CALENDAR_EVENT", 1000)})
	dates := league.Dates()
	callOff(c, dates[4])
	k.Clock.Set(dates[0].End)
	place := a.Book(dates[1])

	callOff(c, dates[3]) // She is still at the checkout.
	k.PayFor(place.CheckoutURL)
	k.WantRefunds(1, 333)

	k.Clock.Set(dates[1].Start)
	c.Owner.API("PUT", "/api/v1/occurrences/"+dates[1].ID+"/roster/"+place.ID+"/attendance", JSON{"attended": true}).Want(200)
	c.Owner.Cancel(place)
	k.WantRefunds(2, 666)
	k.CheckInvariants()
}

func TestALeagueThatChangesItsDaysRefundsOnlyWhatIsMissing(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	a, league := c.Member("Ana"), fiveDayLeague(c, JSON{"product_id": AddProduct(c, "CALENDAR_EVENT", 5000)})
	a.Book(league.Dates()[0])
	c.Owner.API("PATCH", league.API, JSON{"rrule": "FREQ=WEEKLY;COUNT=4"}).Want(200)
	c.Owner.API("POST", "/api/v1/orders/"+LatestOrder(a).ID+"/pay", nil).Want(200)
	Equal(t, "to be handed back at the desk", LatestOrder(a).Refunded, 1000)
	w.CheckInvariants()
}

func TestALeagueReturnsWholeCredits(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	a, dates := c.Member("Ana"), fiveDayLeague(c, JSON{"credit_cost": 3}).Dates()
	GrantCredits(c, a, 2, "2027-02-01T00:00:00Z")
	GrantCredits(c, a, 1, "2027-03-01T00:00:00Z")
	place := a.Book(dates[0])
	callOff(c, dates[1])
	Equal(t, "after a fifth", CreditsOf(c, a).Consumed(), []int{2, 1})
	callOff(c, dates[2])
	Equal(t, "after two fifths", CreditsOf(c, a).Consumed(), []int{2, 0})
	w.CheckInvariants()
	a.Cancel(place)
	Equal(t, "after leaving in time", CreditsOf(c, a).Consumed(), []int{0, 0})
	w.CheckInvariants()
}

func TestADateThatIsCancelledWhileUnderWayIsRefunded(t *testing.T) {
	t.Parallel()
	k := NewTill(t, fakepay.Stripe)
	c, people := k.Home, AddMembers(k.Home, 2)
	price := JSON{"product_id": AddProduct(c, "CALENDAR_EVENT", 700)}
	class, held := c.Event(DailyClass(1, price)), c.Event(DailyClass(1, price))
	k.PayFor(people[0].Book(class.Dates()[0]).CheckoutURL)
	k.PayFor(people[0].Book(held.Dates()[0]).CheckoutURL)
	k.Clock.Set(k.Date.Start.Add(-time.Minute))
	unpaid := people[1].Book(class.Dates()[0])

	k.Clock.Advance(5 * time.Minute)
	c.Owner.API("DELETE", class.API, nil).Want(204)
	k.WantRefunds(1, 700)
	Equal(t, "told", people[0].Notices()[2:], []string{"Cancelled: Class", "Refunded: Class"})
	k.PayFor(unpaid.CheckoutURL)
	k.WantRefunds(2, 1400)

	k.Clock.Set(k.Date.End)
	c.Owner.API("DELETE", held.API, nil).Want(204)
	k.WantRefunds(2, 1400)
	k.CheckInvariants()
}

func TestTheCutOffDecidesWhatComesBack(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	c.Owner.API("PATCH", c.API+"/rules", JSON{"free_cancel_min": 120}).Want(200)
	event := c.Event(DailyClass(1, JSON{"credit_cost": 1, "product_id": AddProduct(c, "CALENDAR_EVENT", 800)}))
	date, people := event.Dates()[0], AddMembers(c, 5)
	late, removed, came, owes, stays := people[0], people[1], people[2], people[3], people[4]
	for _, p := range []*Person{late, removed, came, stays} {
		GrantCredits(c, p, 1, "2027-06-01T00:00:00Z")
	}
	places := []Registration{late.Book(date), removed.Book(date), came.Book(date), owes.Book(date), stays.Book(date)}
	Equal(t, "without credits, at the desk", LatestOrder(owes).Status+" "+places[3].Status, "DUE CONFIRMED")
	balances := func() []int {
		return []int{CreditsOf(c, late).Balance, CreditsOf(c, removed).Balance, CreditsOf(c, came).Balance, CreditsOf(c, stays).Balance}
	}

	w.Clock.Set(date.Start.Add(-2 * time.Hour))
	late.Cancel(places[0])
	c.Owner.Cancel(places[1])
	c.Owner.API("PUT", "/api/v1/occurrences/"+date.ID+"/roster/"+places[2].ID+"/attendance", JSON{"attended": true}).Want(200)
	c.Owner.Cancel(places[2])
	owes.Cancel(places[3])
	Equal(t, "balances", balances(), []int{0, 1, 0, 0})
	Equal(t, "still owed", LatestOrder(owes).Status, "DUE")

	c.Owner.Open("/orders/"+LatestOrder(late).ID).Press("Refund", nil).Shows("The refund is recorded.")
	c.Owner.API("DELETE", event.API, nil).Want(204)
	Equal(t, "after staff choose, and the club cancels", balances(), []int{1, 1, 0, 1})
	c.Owner.API("POST", event.API+"/restore", nil).Want(200)
	Equal(t, "restoring charges nobody", balances(), []int{1, 1, 0, 1})

	w.Clock.Set(date.Start.Add(time.Minute))
	c.Owner.API("POST", "/api/v1/occurrences/"+date.ID+"/roster", JSON{"user_id": stays.ID, "walk_in": true}).Want(201)
	Equal(t, "a walk-in pays at check-in", CreditsOf(c, stays).Balance, 0)
	w.CheckInvariants()
}
