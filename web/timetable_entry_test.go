package web_test

import (
	"testing"

	"github.com/chromedp/chromedp"

	"dayloom/internal/testkit/browser"

	. "dayloom/internal/testkit/apptest"
)

func TestATimetableIsEnteredFromOneFormToTheNext(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	room := c.Court("Studio")
	form := c.Owner.Open(c.Path + "/events/new?date=2027-01-05")
	form.Press("Save", Fields("title", "Hatha", "start", "19:30")).Shows("The end is before the start")
	first := Fields("title", "Hatha", "resource_ids", room, "max_participants", "12", "frequency", "weekly", "ends", "count", "count", "2")
	next := form.Press("Save and add another", first).Shows("Saved.", "New event")
	next.Press("Save and add another", Fields("title", "Yin", "start", "23:30", "end", "00:30")).Shows("Saved.")
	dates := c.Dates(w.Visitor())
	Equal(t, "public dates", Starts(dates), []string{"01-05 18:00", "01-05 23:30", "01-12 18:00", "01-12 23:30"})
	Equal(t, "what was kept", PlacesLeft(dates), []int{12, 12, 12, 12})

	w.Clock.Set(At("2027-01-07T09:00:00Z"))
	copied := c.Owner.Open(c.PageOf(dates[0])).Follow("Duplicate")
	Equal(t, "the copy", []string{copied.Value("title"), copied.Value("date"), copied.Value("resource_ids")}, []string{"Hatha", "2027-01-12", room})
}

func TestChoosingAllDatesKeepsWhatWasTyped(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	event := c.Event(WeeklyClass("Yoga", "2027-01-05T18:00:00Z", 3).With(Places(8)))
	typed := Fields("title", "Yin", "date", "2027-01-13", "start", "17:00", "is_public", "")
	c.Owner.Open(c.PageOf(event.Dates()[1])).Follow("Edit").Press("All dates", typed).Press("Save", nil).Shows("Saved.")
	dates := event.Dates()
	Equal(t, "dates", Starts(dates), []string{"01-06 17:00", "01-13 17:00", "01-20 17:00"})
	Equal(t, "the last", []string{dates[2].Title, dates[2].End.Format("15:04")}, []string{"Yin", "19:00"})
	Equal(t, "places", PlacesLeft(dates), []int{8, 8, 8})
	Equal(t, "public dates", len(c.Dates(w.Visitor())), 0)
}

func TestTheEventFormFitsAPhoneAndItsEndFollowsItsStart(t *testing.T) {
	w := New(t)
	c := w.Club("home")
	c.Court("Studio")
	tab := browser.New(t)
	tab.Do(chromedp.EmulateViewport(390, 800))
	tab.SignIn(w, c.Owner)
	tab.Open(w.URL + c.Path + "/events/new?date=2027-01-05")
	tab.Until(`document.querySelector("[name=max_participants]").getBoundingClientRect().bottom < document.querySelector(".save-bar").getBoundingClientRect().top`)
	tab.CheckAccessibility()
	tab.Fill("title", "Hatha", "end", "19:15", "start", "19:30")
	tab.Click("Save")
	tab.Sees("19:30–20:45")
}
