package web_test

import (
	"testing"

	. "dayloom/internal/testkit/apptest"
	"dayloom/internal/testkit/browser"
)

func TestAParentBooksTwoChildrenThroughTheForms(t *testing.T) {
	w := New(t)
	c, ana := w.Club("home"), w.User("Ana Ruiz")
	c.AddDocument("Waiver", "Tennis is played at your own risk.")
	c.Owner.API("POST", c.API+"/questions", JSON{"label": "Emergency contact", "kind": "text", "is_required": true, "on_roster": true}).Want(201)
	event := c.Event(DailyClass(3, Places(6).With(JSON{
		"title": "Juniors", "min_age": 6, "max_age": 12, "registration_type": "PER_SERIES", "product_id": AddProduct(c, "CALENDAR_EVENT", 4000),
	})))
	leo, mia := ana.AddDependant("Leo Ruiz", "2018-05-01"), ana.AddDependant("Mia Ruiz", "2016-02-29")
	ana.AddDependant("Noa Ruiz", "2023-07-12")

	tab := browser.New(t)
	tab.SignIn(w, ana)
	tab.Open(w.URL + c.PageOf(event.Dates()[0]))
	tab.Sees("Who is coming?", "Ages 6 to 12")
	tab.ClickOn(`[name="user_ids"][value="` + leo + `"]`)
	tab.ClickOn(`[name="user_ids"][value="` + mia + `"]`)
	tab.Sees("$80")
	tab.CheckAccessibility()
	tab.ClickOn("main form .primary")
	tab.Sees("One more step", "Tennis is played at your own risk.")
	tab.CheckAccessibility()
	tab.Fill("people[0].answers[0].value", "Ana, 612 345 678", "people[1].answers[0].value", "Ana, 612 345 678")
	tab.Click("I accept this for Leo Ruiz")
	tab.Click("I accept this for Mia Ruiz")
	tab.ClickOn("main form .primary")
	tab.Until(`!document.body.innerText.includes("One more step")`)
	Equal(t, "places left", PlacesLeft(event.Dates()), []int{4, 4, 4})
	Equal(t, "her orders", Books(ana), []string{"DUE 4000", "DUE 4000"})
}

func TestAWalkInBuysAPackAndUsesItInSixClicks(t *testing.T) {
	w := New(t)
	c := w.Club("home")
	AddProduct(c, "CREDIT_PACK", 12000, JSON{"name": "Ten classes", "credits": 10})
	c.Event(Class("Flow", "2027-01-04T09:10:00Z").With(JSON{"product_id": AddProduct(c, "CALENDAR_EVENT", 1800), "credit_cost": 1}))

	tab := browser.New(t)
	tab.SignIn(w, c.Owner)
	tab.Open(w.URL + "/")
	tab.ClickOn(`main a[href$="/roster"]`)
	tab.Click("Add a walk-in who is not a member")
	tab.Fill("name", "Tom Cole")
	tab.ClickOn(`details form[action$="/roster"] button`)
	tab.Sees("First visit", "$18")
	tab.ClickOn("a.sell")
	tab.Sees("Use it for Flow")
	tab.CheckAccessibility()
	tab.Click("Cash")
	tab.Sees("Tom Cole", "9 credits left")
	tab.Open(w.URL + "/")
	tab.Sees("Taken today", "$120")
	w.CheckInvariants()
}
