package booking_test

import (
	"testing"

	. "dayloom/internal/testkit/apptest"
	"dayloom/internal/testkit/fakepay"
)

func TestEightParentsBookTwoChildrenEachIntoFivePlaces(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	event := c.Event(DailyClass(1, Places(5)))
	date, parents := event.Dates()[0], AddMembers(c, 8)
	var children [][]string
	for _, parent := range parents {
		children = append(children, []string{parent.AddDependant("Leo", ""), parent.AddDependant("Mia", "")})
	}
	replies := AtOnce(8, func(i int) *Reply { return parents[i].TryToBookGroup(date, children[i]...) })
	Equal(t, "the replies", Tally(replies), map[string]int{"201": 2, "409 FULL": 6})
	Equal(t, "places left", PlacesLeft(event.Dates()), []int{1})
	w.CheckInvariants()
}

func TestAGroupSharesOneCheckout(t *testing.T) {
	WithEachProvider(t, func(t *testing.T, k *Till) {
		c := k.Home
		event := c.Event(DailyClass(1, Places(3).With(JSON{"product_id": AddProduct(c, "CALENDAR_EVENT", 1000)})))
		date, ana := event.Dates()[0], c.Member("Ana")
		leo, mia := ana.AddDependant("Leo", ""), ana.AddDependant("Mia", "")
		statuses := func(g Group) []string { return []string{ana.Reload(g.Items[0]).Status, ana.Reload(g.Items[1]).Status} }

		abandoned := ana.BookGroup(date, leo, mia)
		k.Pay.Expire(fakepay.CheckoutID(abandoned.CheckoutURL))
		k.Deliver(k.Pay.TakeWebhooks()...)
		Equal(t, "after a failed payment", statuses(abandoned), []string{"CANCELLED", "CANCELLED"})
		Equal(t, "places left", PlacesLeft(event.Dates()), []int{3})

		paid := ana.BookGroup(date, leo, mia)
		k.PayFor(paid.CheckoutURL)
		Equal(t, "after paying", statuses(paid), []string{"CONFIRMED", "CONFIRMED"})

		ana.Cancel(paid.Items[1])
		k.WantRefunds(1, 1000)
		Equal(t, "after one cancels", statuses(paid), []string{"CONFIRMED", "CANCELLED"})
		ana.Cancel(paid.Items[0])
		k.WantRefunds(2, 2000)
	})
}

func TestCancellingOneOfAGroupBeforePayingLeavesTheRestPayable(t *testing.T) {
	WithEachProvider(t, func(t *testing.T, k *Till) {
		c := k.Home
		date, ana := c.Event(DailyClass(1, JSON{"product_id": AddProduct(c, "CALENDAR_EVENT", 1000)})).Dates()[0], c.Member("Ana")
		group := ana.BookGroup(date, ana.AddDependant("Leo", ""), ana.AddDependant("Mia", ""))
		ana.Cancel(group.Items[0])
		k.PayFor(group.CheckoutURL)
		Equal(t, "the other place", ana.Reload(group.Items[1]).Status, "CONFIRMED")
		k.WantRefunds(1, 1000)
	})
}

func TestAgesAreJudgedOnTheDateOfTheEvent(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	ages := JSON{"min_age": 8, "max_age": 10}
	dates, ana := c.Event(DailyClass(2, ages)).Dates(), c.Member("Ana")
	course := c.Event(DailyClass(2, ages.With(JSON{"registration_type": "PER_SERIES"}))).Dates()
	turnsEight, turnsEleven := ana.AddDependant("Leo", "2019-01-11"), ana.AddDependant("Mia", "2016-01-11")

	ana.Open(c.PageOf(dates[0])).Shows("Ages 8 to 10", "Leo", "Mia")
	ana.TryToBookGroup(dates[0], turnsEleven, turnsEight).WantError(403, "AGE_LIMIT")
	ana.BookFor(turnsEleven, dates[0])
	ana.TryToBookFor(turnsEleven, dates[1]).WantError(403, "AGE_LIMIT")
	ana.BookFor(turnsEight, dates[1])
	ana.TryToBookFor(turnsEight, course[1]).WantError(403, "AGE_LIMIT")
	ana.BookFor(turnsEleven, course[1])
	ana.TryToBook(dates[0]).WantError(409, "DETAILS_NEEDED")
	c.Owner.API("POST", c.API+"/events", DailyClass(1, JSON{"min_age": 9, "max_age": 8})).Want(400)
}
