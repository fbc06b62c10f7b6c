package web_test

import (
	"testing"

	. "dayloom/internal/testkit/apptest"
)

func TestAFreeFirstClassForClassesThatCameBeforeIt(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	dropIn, masterclass := AddProduct(c, "CALENDAR_EVENT", 2200), AddProduct(c, "CALENDAR_EVENT", 6000)
	hatha := c.Event(WeeklyClass("Hatha", "2027-01-05T18:00:00Z", 3).With(JSON{"product_id": dropIn})).Dates()
	workshop := c.Event(Class("Workshop", "2027-01-09T10:00:00Z").With(JSON{"product_id": masterclass})).Dates()[0]
	const isFree, take = "Your first class is free", "Book my first class"

	prices := c.Owner.Open(c.Path + "/products").Hides("No class takes credits")
	prices = prices.Follow("Offer a free first class").Press("Save", nil).Shows("No class takes credits", "Hatha", "Workshop").Hides("Offer a free")
	w.Visitor().Open(c.PageOf(hatha[0])).Hides(isFree)
	prices = prices.Press("Let them take credits", nil).Shows("Tick the classes")
	prices.Press("Let them take credits", Fields("product_ids", dropIn)).Hides("No class takes credits")
	w.Visitor().Open(c.PageOf(hatha[0])).Shows(isFree)
	w.Visitor().Open(c.PageOf(workshop)).Hides(isFree)

	regular := c.Member("Reg")
	regular.Book(workshop)
	regular.Open(c.PageOf(hatha[0])).Hides(take)

	ana := w.User("Ana")
	otherTab := ana.Open(c.PageOf(hatha[1]))
	booked := ana.Open(c.PageOf(hatha[0])).Press(take, nil).Shows("You have a place").Hides("at the desk")
	otherTab.Press(take, nil).Hides("You have a place", take).Shows("Book my place · $22.00")

	booked.Press("Cancel my booking", nil)
	ana.Open(c.PageOf(hatha[2])).Hides(take).Press("Book my place · 1 credit", nil).Shows("You have a place")
	w.CheckInvariants()
}
