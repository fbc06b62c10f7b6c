package web_test

import (
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"dayloom/internal/testkit/browser"

	. "dayloom/internal/testkit/apptest"
)

func TestDraggingOnTheGrid(t *testing.T) {
	w := New(t)
	c := w.Club("home")
	first, second := c.Court("Court 1"), c.Court("Court 2")
	event := c.Event(WeeklyClass("Class", "2027-01-05T10:00:00Z", 2).With(OnCourts(first)))
	c.Member("Ana").Book(event.Dates()[0])
	tab := browser.New(t)
	tab.SignIn(w, c.Owner)
	tab.Open(w.URL + c.Path + "?view=day&date=2027-01-05")
	hour := tab.Box(".axis span").Height

	chip, lane := tab.Box(".chip"), tab.Box(`[data-resource="`+second+`"]`)
	tab.Do(chromedp.DragAndDropXY(chip.X+20, chip.Y+10, lane.X+20, chip.Y+10+2*hour, 6))
	tab.Sees("→ Tue 5 Jan 2027, 12:00–13:00, Court 2", "Ana")
	tab.CheckAccessibility()
	tab.Click("Move event")
	tab.Sees("Saved.")
	Equal(t, "after the drag", Starts(event.Dates()), []string{"01-05 12:00", "01-12 10:00"})
	Equal(t, "its court", event.Dates()[0].ResourceIDs, []string{second})

	chip = tab.Box(".chip")
	tab.Do(chromedp.DragAndDropXY(chip.X+20, chip.Y+chip.Height-3, chip.X+20, chip.Y+chip.Height-3+hour/2, 4))
	tab.Sees("→ Tue 5 Jan 2027, 12:00–13:30, Court 2")

	tab.Open(w.URL + c.Path + "?date=2027-01-12")
	tab.Do(chromedp.Focus(chromedp.CSS(".chip")), chromedp.KeyEvent(kb.ArrowRight+kb.ArrowDown+kb.ArrowDown),
		chromedp.KeyEvent(kb.ArrowUp, chromedp.KeyModifiers(kb.ModifierShift)), chromedp.KeyEvent(kb.Enter))
	tab.Sees("→ Wed 13 Jan 2027, 10:30–11:15, Court 1")

	tab.Open(w.URL + c.Path + "?view=day&date=2027-01-06")
	lane = tab.Box(`[data-resource="` + second + `"]`)
	tab.Do(chromedp.DragAndDropXY(lane.X+20, lane.Y+hour+2, lane.X+20, lane.Y+2.5*hour, 4))
	tab.Fill("title", "Drawn")
	tab.Click("Save")
	tab.Sees("Drawn", "09:00–10:30", "Court 2")
}

func TestAWaitlistOfferOnAPhone(t *testing.T) {
	w := New(t)
	c := w.Club("home")
	date := c.Event(Class("Class", "2027-01-05T18:00:00Z").With(Places(1))).Dates()[0]
	ana := c.Member("Ana")
	place := ana.Book(date)
	tab := browser.New(t)
	tab.Do(chromedp.EmulateViewport(390, 800))
	tab.SignIn(w, c.Member("Bo"))

	tab.Open(w.URL + c.Path)
	if chip := tab.Box(".chip"); chip.Width < 300 {
		t.Errorf("a phone should get the week as a list, but a chip is %v px wide", chip.Width)
	}
	tab.CheckAccessibility()
	tab.Click("Class")
	tab.Click("Join the waitlist")
	tab.Sees("You are number 1 on the waitlist")
	ana.Cancel(place)
	tab.Open(w.URL + "/inbox")
	tab.Click("A place is free: Class")
	tab.Sees("It is held for you until")
	tab.CheckAccessibility()
	tab.Click("Take the place")
	tab.Sees("You have a place")
}
