package billing_test

import (
	"testing"
	"time"

	"dayloom/internal/club"
	. "dayloom/internal/testkit/apptest"
)

func TestOrdersAtTheDesk(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	c.Owner.Open(c.Path+"/products/new").Press("Save", Fields("name", "Drop-in", "price_in_cents", "1.200")).Shows("1.200").
		Press("Save", Fields("price_in_cents", "8,5")).Shows("Drop-in", "$8.50")
	price := Items[struct{ ID string }](c.Owner.API("GET", c.API+"/products", nil))[0].ID
	c.Owner.API("POST", c.API+"/events", JSON{"title": "Block", "start": Start, "end": Start.Add(time.Hour), "product_id": price}).WantError(400, "INVALID")
	away := w.Club("away")
	away.Owner.API("POST", away.API+"/events", DailyClass(1, JSON{"product_id": price})).WantError(400, "INVALID")
	mia, dates := c.Member("Mia"), c.Event(DailyClass(2, JSON{"product_id": price})).Dates()

	mia.Open(c.PageOf(dates[1])).Shows("$8.50", "Pay $8.50 at the desk.").Press("Book my place", nil).Shows("You have a place")
	c.Owner.API("PATCH", c.API+"/products/"+price, JSON{"price_in_cents": 900}).Want(200)
	c.Owner.Open(c.PageOf(dates[1])+"/roster").Shows("$8.50 due").Press("Cash", nil).Shows("Marked as paid.")
	receipt := c.Owner.Open(c.Path + "/orders?status=PAID&q=mia").Follow("Class")
	receipt.Press("Refund", Fields("amount", "9")).Shows("from $0.01 to $8.50").Want(400)
	otherTab := c.Owner.Open(receipt.URL)
	receipt.Press("Refund", Fields("amount", "2.50"))
	receipt.Press("Refund", Fields("amount", "2.50")).Shows("done only once")
	otherTab.Press("Refund", Fields("amount", "2.50")).Shows("has just been refunded")
	mia.Open("/purchases").Follow("Class").Shows("$8.50", "−$2.50")

	mia.Open(c.PageOf(dates[1])).Press("Cancel my booking", nil)
	c.Owner.Open(c.Path+"/orders?status=REFUND_WAITS").Follow("Class").Shows("−$6.00").Press("handed back", nil).Hides("on its way")
	mia.Cancel(mia.Book(dates[0]))
	Equal(t, "an unpaid order, cancelled in time", LatestOrder(mia).Status, "CANCELLED")

	court := c.Court("Court", JSON{"is_hireable": true, "hire_product_id": price})
	mia.API("POST", c.API+"/hires", JSON{"resource_id": court, "start": "2027-01-05T10:00:00Z", "minutes": 90}).Want(201)
	Equal(t, "hire is priced by length", LatestOrder(mia).Amount, 1350)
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
	cleo.API("POST", c.API+"/events", slot.With(JSON{"product_id": AddProduct(c, "COACHING_SLOT", 3000)})).Want(201)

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
