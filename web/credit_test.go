package web_test

import (
	"fmt"
	"testing"
	"time"

	"dayloom/internal/club"
	. "dayloom/internal/testkit/apptest"
)

func product(c *Club, category string, price int, more ...JSON) string {
	body := JSON{"category": category, "name": "Ticket", "price_in_cents": price}.With(append(more, nil)[0])
	return c.Owner.API("POST", c.API+"/products", body).Want(201).ID()
}

func grantCredits(c *Club, p *Person, amount int, expires string) {
	c.Owner.API("POST", c.API+"/credits", JSON{"user_id": p.ID, "amount": amount, "expires_at": expires}).Want(201)
}

type creditAccount struct {
	Balance int
	Batches []struct {
		Source           string
		Amount, Consumed int
		ExpiresAt        time.Time `json:"expires_at"`
	}
}

func creditsOf(c *Club, p *Person) creditAccount {
	return As[creditAccount](p.API("GET", c.API+"/me/credits", nil).Want(200))
}

func (a creditAccount) consumed() (counts []int) {
	for _, batch := range a.Batches {
		counts = append(counts, batch.Consumed)
	}
	return counts
}

type bought struct {
	ID, Status, Method string
	Amount, Refunded   int
	CheckoutURL        string `json:"checkout_url"`
}

func latestOrder(p *Person) bought { return Items[bought](p.API("GET", "/api/v1/me/orders", nil))[0] }

func buyAtTheDesk(c *Club, p *Person, what JSON) {
	id := p.API("POST", c.API+"/orders", what).Want(201).ID()
	c.Owner.API("POST", "/api/v1/orders/"+id+"/pay", nil).Want(200)
}

func daily(count int, more JSON) JSON {
	return Class("Class", "2027-01-10T18:00:00Z").With(JSON{"rrule": fmt.Sprint("FREQ=DAILY;COUNT=", count)}).With(more)
}

func TestAPackOfTwo(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	mia, dates := c.Member("Mia"), c.Event(daily(3, JSON{"credit_cost": 1})).Dates()
	pack := product(c, "CREDIT_PACK", 1500, JSON{"credits": 2, "validity_days": 30})
	page := mia.Open(c.Path+"/shop").Shows("$15.00", "2 credits · good for 30 days").Press("Buy", nil).Shows("Pay $15.00 at the desk.")
	mia.API("POST", c.API+"/orders", JSON{"product_id": pack}).Want(201)
	mia.TryToBook(dates[0]).WantError(409, "NO_CREDITS")
	Equal(t, "orders after asking twice", w.Count("SELECT count(*) FROM orders"), 1)
	c.Owner.Open(page.URL).Press("Mark as paid", nil)

	var balances []int
	note := func() { balances = append(balances, creditsOf(c, mia).Balance) }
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
	mia, dates := c.Member("Mia"), c.Event(daily(10, JSON{"credit_cost": 1})).Dates()
	grantCredits(c, mia, 2, "2027-03-01T00:00:00Z")
	grantCredits(c, mia, 1, "2027-02-01T00:00:00Z")
	Equal(t, "replies", Tally(AtOnce(10, func(i int) *Reply { return mia.TryToBook(dates[i]) })), map[string]int{"201": 3, "409 NO_CREDITS": 7})
	w.CheckInvariants()
}

func TestWhichCreditsAreSpent(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	mia, dates := c.Member("Mia"), c.Event(daily(3, JSON{"credit_cost": 3})).Dates()
	grantCredits(c, mia, 3, "2027-03-01T00:00:00Z")
	grantCredits(c, mia, 2, "2027-01-05T00:00:00Z")
	grantCredits(c, mia, 9, "2027-01-04T09:00:00Z")

	place := mia.Book(dates[0])
	Equal(t, "soonest first, never the expired", creditsOf(c, mia).consumed(), []int{0, 2, 1})
	mia.TryToBook(dates[1]).WantError(409, "NO_CREDITS")
	Equal(t, "all or nothing", creditsOf(c, mia).consumed(), []int{0, 2, 1})
	w.Clock.Advance(24 * time.Hour)
	mia.Cancel(place)
	Equal(t, "back where they came from", creditsOf(c, mia).consumed(), []int{0, 0, 0})
	Equal(t, "balance", creditsOf(c, mia).Balance, 3)

	pack := product(c, "CREDIT_PACK", 100, JSON{"credits": 1})
	tied := c.Event(Class("Tied", "2027-01-20T10:00:00Z").With(JSON{"credit_cost": 1, "credit_pack_id": pack})).Dates()[0]
	mia.TryToBook(tied).WantError(409, "NO_CREDITS")
	buyAtTheDesk(c, mia, JSON{"product_id": pack})
	mia.Book(tied)
	Equal(t, "only the pack", creditsOf(c, mia).consumed(), []int{0, 0, 0, 1})

	person := c.Owner.Open(c.Path + "/people/" + mia.ID.String())
	person.Press("Take credits away", Fields("amount", "4", "reason", "Typo")).Shows("not enough credits").Want(409)
	person.Press("Take credits away", Fields("amount", "1", "reason", "Typo")).Shows("2 credits", "Corrected · Typo")
	w.CheckInvariants()
}

func TestTheCutOffDecidesWhatComesBack(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	c.Owner.API("PATCH", c.API+"/rules", JSON{"free_cancel_min": 120}).Want(200)
	event := c.Event(daily(1, JSON{"credit_cost": 1, "product_id": product(c, "CALENDAR_EVENT", 800)}))
	date, people := event.Dates()[0], members(c, 5)
	late, removed, came, owes, stays := people[0], people[1], people[2], people[3], people[4]
	for _, p := range []*Person{late, removed, came, stays} {
		grantCredits(c, p, 1, "2027-06-01T00:00:00Z")
	}
	places := []Registration{late.Book(date), removed.Book(date), came.Book(date), owes.Book(date), stays.Book(date)}
	Equal(t, "without credits, at the desk", latestOrder(owes).Status+" "+places[3].Status, "DUE CONFIRMED")
	balances := func() []int {
		return []int{creditsOf(c, late).Balance, creditsOf(c, removed).Balance, creditsOf(c, came).Balance, creditsOf(c, stays).Balance}
	}

	w.Clock.Set(date.Start.Add(-2 * time.Hour))
	late.Cancel(places[0])
	c.Owner.Cancel(places[1])
	c.Owner.API("PUT", "/api/v1/occurrences/"+date.ID+"/roster/"+places[2].ID+"/attendance", JSON{"attended": true}).Want(200)
	c.Owner.Cancel(places[2])
	owes.Cancel(places[3])
	Equal(t, "balances", balances(), []int{0, 1, 0, 0})
	Equal(t, "still owed", latestOrder(owes).Status, "DUE")

	c.Owner.Open("/orders/"+latestOrder(late).ID).Press("Refund", nil).Shows("The refund is recorded.")
	c.Owner.API("DELETE", event.API, nil).Want(204)
	Equal(t, "after staff choose, and the club cancels", balances(), []int{1, 1, 0, 1})
	c.Owner.API("POST", event.API+"/restore", nil).Want(200)
	Equal(t, "restoring charges nobody", balances(), []int{1, 1, 0, 1})

	w.Clock.Set(date.Start.Add(time.Minute))
	c.Owner.API("POST", "/api/v1/occurrences/"+date.ID+"/roster", JSON{"user_id": stays.ID, "walk_in": true}).Want(201)
	Equal(t, "a walk-in pays at check-in", creditsOf(c, stays).Balance, 0)
	w.CheckInvariants()
}

func TestOrdersAtTheDesk(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	c.Owner.Open(c.Path+"/products/new").Press("Save", Fields("name", "Drop-in", "price_in_cents", "1,200")).Shows("without separators").
		Press("Save", Fields("price_in_cents", "8,5")).Shows("Drop-in", "$8.50")
	price := Items[struct{ ID string }](c.Owner.API("GET", c.API+"/products", nil))[0].ID
	c.Owner.API("POST", c.API+"/events", JSON{"title": "Block", "start": Start, "end": Start.Add(time.Hour), "product_id": price}).WantError(400, "INVALID")
	away := w.Club("away")
	away.Owner.API("POST", away.API+"/events", daily(1, JSON{"product_id": price})).WantError(400, "INVALID")
	mia, dates := c.Member("Mia"), c.Event(daily(2, JSON{"product_id": price})).Dates()

	mia.Open(c.PageOf(dates[1])).Shows("$8.50", "Pay $8.50 at the desk.").Press("Book my place", nil).Shows("You have a place")
	c.Owner.API("PATCH", c.API+"/products/"+price, JSON{"price_in_cents": 900}).Want(200)
	c.Owner.Open(c.PageOf(dates[1])+"/roster").Press("Take $8.50", nil).Shows("Marked as paid.")
	receipt := c.Owner.Open(c.Path + "/orders?status=PAID&q=mia").Follow("Class")
	receipt.Press("Refund", Fields("amount", "9")).Shows("from $0.01 to $8.50").Want(400)
	receipt.Press("Refund", Fields("amount", "2.50"))
	receipt.Press("Refund", Fields("amount", "2.50")).Shows("has just been refunded")
	mia.Open("/purchases").Follow("Class").Shows("$8.50", "−$2.50")

	mia.Open(c.PageOf(dates[1])).Press("Cancel my booking", nil)
	c.Owner.Open(c.Path+"/orders?status=REFUND_WAITS").Follow("Class").Shows("−$6.00").Press("handed back", nil).Hides("on its way")
	mia.Cancel(mia.Book(dates[0]))
	Equal(t, "an unpaid order, cancelled in time", latestOrder(mia).Status, "CANCELLED")

	court := c.Court("Court", JSON{"is_hireable": true, "hire_product_id": price})
	mia.API("POST", c.API+"/hires", JSON{"resource_id": court, "start": "2027-01-05T10:00:00Z", "minutes": 90}).Want(201)
	Equal(t, "hire is priced by length", latestOrder(mia).Amount, 1350)
	w.CheckInvariants()
}

func TestACoachPricesAndAnswers(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	cal, cleo, mia := c.Add(club.Coach, "Cal"), c.Add(club.Coach, "Cleo"), c.Member("Mia")
	offer := func(category string) *Reply {
		return cal.API("POST", c.API+"/products", JSON{"category": category, "name": "Review", "price_in_cents": 2000})
	}
	offer("CREDIT_PACK").Want(400)
	slot := Class("Lesson", "2027-01-05T10:00:00Z").With(JSON{"event_type": "COACHING_SLOT", "product_id": offer("COACHING_SLOT").Want(201).ID()})
	cleo.API("POST", c.API+"/events", slot).WantError(400, "INVALID")
	cal.API("POST", c.API+"/events", slot).Want(201)

	offer("COACHING_SESSION").Want(201)
	page := mia.Open(c.Path+"/shop").Press("Buy", nil).Shows("Write a note").Press("Buy", Fields("note", "See https://video.example/1. <b>Thanks</b>"))
	cleo.Open(page.URL).Want(404)
	answered := cal.Open(c.Path+"/orders?status=TO_DELIVER").Follow("Review").Press("Send and mark", Fields("answer", "Bend your knees."))
	Equal(t, "links", answered.Texts(".lines a"), []string{"https://video.example/1"})
	mia.Open("/inbox").Follow("Your coach has answered").Shows("Bend your knees.", "<b>Thanks</b>")
}

func TestWonHasNoMinorUnit(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	c.Owner.API("PATCH", c.API, JSON{"currency": "krw"}).Want(200)
	c.Owner.Open(c.Path+"/products/new").Press("Save", Fields("name", "수업", "price_in_cents", "12.5")).Want(400)
	c.Owner.Open(c.Path+"/products/new").Press("Save", Fields("name", "수업", "price_in_cents", "12000")).Shows("₩12,000")
	c.Owner.API("POST", c.API+"/products", JSON{"category": "CALENDAR_EVENT", "name": "A", "price_in_cents": 1, "currency": "usd"}).WantError(400, "INVALID")
}
