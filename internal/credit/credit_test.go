package credit_test

import (
	"testing"
	"time"

	. "dayloom/internal/testkit/apptest"
)

func TestAPackOfTwo(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	mia, dates := c.Member("Mia"), c.Event(DailyClass(3, JSON{"credit_cost": 1})).Dates()
	pack := AddProduct(c, "CREDIT_PACK", 1500, JSON{"credits": 2, "validity_days": 30})
	page := mia.Open(c.Path+"/shop").Shows("$15.00", "2 credits · good for 30 days").Press("Buy", nil).Shows("Pay $15.00 at the desk.")
	mia.API("POST", c.API+"/orders", JSON{"product_id": pack}).Want(201)
	mia.TryToBook(dates[0]).WantError(409, "NO_CREDITS")
	Equal(t, "orders after asking twice", w.Count("SELECT count(*) FROM orders"), 1)
	c.Owner.Open(page.URL).Press("Cash", nil)

	var balances []int
	note := func() { balances = append(balances, CreditsOf(c, mia).Balance) }
	first := mia.Book(dates[0])
	note()
	mia.Book(dates[1])
	note()
	mia.TryToBook(dates[2]).WantError(409, "NO_CREDITS")
	note()
	mia.Cancel(first)
	note()
	mia.Book(dates[2])
	note()
	Equal(t, "balances", balances, []int{1, 0, 0, 1, 0})
	Equal(t, "history", mia.Open(c.Path+"/me").Texts(".list li > b"), []string{"-1", "+1", "-1", "-1", "+2"})
	w.CheckInvariants()
}

func TestTenBookingsAtOnceOnThreeCredits(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	mia, dates := c.Member("Mia"), c.Event(DailyClass(10, JSON{"credit_cost": 1})).Dates()
	GrantCredits(c, mia, 2, "2027-03-01T00:00:00Z")
	GrantCredits(c, mia, 1, "2027-02-01T00:00:00Z")
	Equal(t, "replies", Tally(AtOnce(10, func(i int) *Reply { return mia.TryToBook(dates[i]) })), map[string]int{"201": 3, "409 NO_CREDITS": 7})
	w.CheckInvariants()
}

func TestWhichCreditsAreSpent(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	mia, dates := c.Member("Mia"), c.Event(DailyClass(3, JSON{"credit_cost": 3})).Dates()
	GrantCredits(c, mia, 3, "2027-03-01T00:00:00Z")
	GrantCredits(c, mia, 2, "2027-01-05T00:00:00Z")
	GrantCredits(c, mia, 9, "2027-01-04T09:00:00Z")

	place := mia.Book(dates[0])
	Equal(t, "soonest first, never the expired", CreditsOf(c, mia).Consumed(), []int{0, 2, 1})
	mia.TryToBook(dates[1]).WantError(409, "NO_CREDITS")
	Equal(t, "all or nothing", CreditsOf(c, mia).Consumed(), []int{0, 2, 1})
	w.Clock.Advance(24 * time.Hour)
	mia.Cancel(place)
	Equal(t, "back where they came from", CreditsOf(c, mia).Consumed(), []int{0, 0, 0})
	Equal(t, "balance", CreditsOf(c, mia).Balance, 3)

	pack := AddProduct(c, "CREDIT_PACK", 100, JSON{"credits": 1})
	tied := c.Event(Class("Tied", "2027-01-20T10:00:00Z").With(JSON{"credit_cost": 1, "credit_pack_id": pack})).Dates()[0]
	mia.TryToBook(tied).WantError(409, "NO_CREDITS")
	BuyAtTheDesk(c, mia, JSON{"product_id": pack})
	mia.Book(tied)
	Equal(t, "only the pack", CreditsOf(c, mia).Consumed(), []int{0, 0, 0, 1})

	person := c.Owner.Open(c.Path + "/people/" + mia.ID.String())
	person.Press("Take credits away", Fields("amount", "4", "reason", "Typo")).Shows("not enough credits").Want(409)
	person.Press("Take credits away", Fields("amount", "1", "reason", "Typo")).Shows("2 credits", "Corrected · Typo")
	w.CheckInvariants()
}
