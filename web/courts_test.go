package web_test

import (
	"testing"

	"github.com/chromedp/chromedp"

	"dayloom/internal/testkit/browser"

	. "dayloom/internal/testkit/apptest"
)

// tennisClub has two courts that are open from 17:00 to 20:00, and dearer from 18:00 except for members.
func tennisClub(w *World) (c *Club, indoor, outdoor string) {
	c = w.Club("home")
	rates := []JSON{{"price_in_cents": 600, "members": true}, {"price_in_cents": 1800, "start_time": "18:00"}}
	court := JSON{
		"is_hireable": true, "hire_product_id": AddProduct(c, "CALENDAR_EVENT", 1200, JSON{"rates": rates}),
		"business_hours": []JSON{{"days_of_week": []string{"monday", "tuesday"}, "start_time": "17:00", "end_time": "20:00"}},
	}
	return c, c.Court("Court 1", court.With(JSON{"setting": "indoor"})), c.Court("Court 2", court.With(JSON{"setting": "outdoor"}))
}

func TestTheCourtGridGivesEachReaderTheirPricesAndNoNames(t *testing.T) {
	t.Parallel()
	w := New(t)
	c, indoor, outdoor := tennisClub(w)
	ana, bo, grid := c.Member("Ana Ruiz"), c.Member("Bo"), c.Path+"/hire?date=2027-01-05"
	GrantMembership(c, ana, AddTier(c, "monthly", 0), nil)
	const embed = "/embed/home?view=courts&date=2027-01-05"
	w.Visitor().Open(embed).Hides("Taken") // It is cached from here on.
	c.Hire(ana, outdoor, "2027-01-05T18:00:00Z", 120)

	anybodys := []string{"$12", "$12", "$15", "$6 30 min", "$18", "$18", "$18", "$9 30 min"}
	for _, page := range []*Page{w.Visitor().Open(embed), w.Visitor().Open(grid), bo.Open(grid)} {
		Equal(t, "courts", page.Texts("thead th")[1:], []string{"Court 1 Indoor", "Court 2 Outdoor"})
		Equal(t, "prices", page.Texts(".free"), anybodys)
		Equal(t, "what is taken", page.Hides("Ruiz").Texts(".taken"), []string{"Taken"})
	}
	Equal(t, "a member's prices", ana.Open(grid+"&resource="+indoor).Texts(".free"), []string{"$6", "$6", "$6", "$6", "$6", "$3 30 min"})
	Equal(t, "her own", ana.Open(grid).Texts(".mine"), []string{"Yours"})
	Equal(t, "for staff", c.Owner.Open(grid).Texts(".taken"), []string{"Ana Ruiz"})

	w.Exec("UPDATE products SET price_in_cents = 1000")
	Equal(t, "after a change of price", w.Visitor().Open(embed).Texts(".free")[0], "$10")
	w.Exec("UPDATE memberships SET current_period_end = '2027-01-05 18:15Z', grace_until = NULL")
	Equal(t, "on her last day", ana.Open(grid+"&resource="+indoor).Texts(".free"), []string{"$6", "$6", "$6", "$18", "$18", "$9 30 min"})

	w.Exec("UPDATE clubs SET is_open = false")
	w.Visitor().Open(embed).Shows("after signing in").Hides("Court 1")
}

func TestTheCourtGridAlignsCourtsThatOpenAtDifferentMinutes(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	for title, hours := range map[string][2]string{"A": {"10:00", "11:30"}, "B": {"10:15", "11:15"}} {
		c.Court(title, JSON{"is_hireable": true, "business_hours": []JSON{{"days_of_week": []string{"tuesday"}, "start_time": hours[0], "end_time": hours[1]}}})
	}
	page := w.Visitor().Open(c.Path + "/hire") // Today is Monday, which has no times.
	Equal(t, "rows", page.Texts("tbody th"), []string{"10:00", "10:15", "10:30", "10:45", "11:00"})
	Equal(t, "cells of two rows", page.Texts(`.free[rowspan="2"]`), []string{"10:00", "10:15", "10:30", "10:45"})
}

func TestTheCourtFormStartsWithEveryDayAndTakesANewType(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	c.Court("Court 1")
	form := c.Owner.Open(c.Path + "/resources/new")
	form.Press("Save", Fields("title", "Padel 1", "name", "Padel", "setting", "indoor")).Shows("Padel · Indoor · Always open")
	hours := Fields("title", "Padel 2", "name", "padel", "business_hours[0].start_time", "08:00", "business_hours[0].end_time", "22:00")
	form.Press("Save", hours).Shows("Padel · Mon–Sun 08:00–22:00")
}

func TestACourtIsBookedInTwoTapsOnAPhone(t *testing.T) {
	w := New(t)
	c, _, outdoor := tennisClub(w)
	ana, bo := c.Member("Ana"), c.Member("Bo Caller")
	tab := browser.New(t)
	tab.Do(chromedp.EmulateViewport(390, 800))
	tab.SignIn(w, ana)
	tab.Open(w.URL + c.Path + "/hire?date=2027-01-05")
	c.Hire(bo, outdoor, "2027-01-05T19:00:00Z", 60)
	browser.Eval[bool](tab, `document.dispatchEvent(new Event("visibilitychange"))`) // Saves waiting for the timer.
	tab.Sees("Taken")
	tab.CheckAccessibility()
	tab.ClickOn(".free a")
	tab.Sees("17:00–18:00")
	tab.CheckAccessibility()
	tab.Click("Book · $12.00")
	tab.Sees("You are booked.")

	tab.SignIn(w, c.Owner)
	tab.Open(w.URL + c.Path + "/hire?date=2027-01-05")
	tab.ClickOn(".free a")
	tab.Fill("caller", "call")
	tab.Until(`document.querySelector("#callers a")`)
	tab.ClickOn("#callers a")
	tab.Sees("For Bo Caller")
	tab.ClickOn(`[name="minutes"][value="90"]`)
	tab.Sees("17:00–18:30")
	tab.Click("Book · $21.00")
	tab.Until(`location.pathname.includes("/people/")`)
	Equal(t, "his orders", Books(bo), []string{"DUE 1800", "DUE 2100"})
}
