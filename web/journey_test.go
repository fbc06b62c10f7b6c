package web_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"dayloom/internal/testkit/apptest"
	"dayloom/internal/testkit/browser"
)

// clubWebsite serves a page with the snippet, under another host name so that it is another site to the browser.
func clubWebsite(t *testing.T, snippet string) string {
	site := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprintf(w, "<!DOCTYPE html><title>Our club</title><h1>Our club</h1>%s", snippet)
	}))
	t.Cleanup(site.Close)
	return strings.Replace(site.URL, "127.0.0.1", "localhost", 1)
}

func TestFromSetUpToANameOnTheRoster(t *testing.T) {
	w := apptest.New(t)
	setupURL, err := w.Clubs.SetupURL(t.Context())
	w.Must(err)

	owner := browser.New(t)
	owner.Open(setupURL)
	owner.CheckAccessibility()
	owner.Fill("name", "Olive Owner", "email", "olive@example.org", "password", apptest.Password, "club.name", "Shuttle Club", "club.timezone", "Europe/Madrid")
	owner.Click("Create my club")
	owner.Sees("Your club is ready.")
	owner.CheckAccessibility()

	owner.Click("Add a court or room")
	owner.Fill("title", "Court 1", "name", "Court", "business_hours[0].start_time", "09:00", "business_hours[0].end_time", "13:00")
	owner.Tick("business_hours[0].days_of_week", "tuesday")
	owner.Click("Add other hours")
	owner.Fill("business_hours[1].start_time", "17:00", "business_hours[1].end_time", "00:00")
	owner.ClickOn(`[name="business_hours[1].days_of_week"][value=tuesday]`)
	owner.CheckAccessibility()
	owner.Click("Save and add another")
	owner.Sees("Court 1 is saved.")
	owner.Fill("title", "Court 2")
	owner.Click("Save")
	owner.Sees("Court 2 is saved.", "Tue 09:00–13:00 · Tue 17:00–24:00")
	owner.CheckAccessibility()

	owner.Click("Calendar")
	owner.Click("New event")
	owner.Fill("title", "Evening class", "date", "2027-01-05", "frequency", "weekly", "max_participants", "8")
	owner.Sees("Every week on Tue", "Tue 12 Jan 2027, 18:00")
	owner.Click("Court 1")
	owner.CheckAccessibility()
	owner.Click("Save")
	owner.Sees("Saved.", "Evening class")
	owner.CheckAccessibility()

	owner.Click("Settings")
	owner.Click("Your website")
	owner.Sees("Paste this into your page")
	owner.CheckAccessibility()
	snippet := browser.Eval[string](owner, `document.getElementById("snippet-code").value`)

	visitor := browser.New(t)
	visitor.Open(w.URL + "/embed/shuttle-club")
	visitor.CheckAccessibility()
	visitor.Open(clubWebsite(t, snippet))
	if text := visitor.FrameText(".chip"); !strings.Contains(text, "Evening class") || !strings.Contains(text, "8 places left") {
		t.Fatalf("the frame shows %q", text)
	}
	visitor.Until(`document.querySelector("iframe").offsetHeight > 100 && document.querySelector("iframe").offsetHeight < 400`)
	booking := visitor.ClickInFrame(".chip")
	booking.Sees("Evening class", "Tue 5 Jan 2027, 18:00–19:00")
	booking.CheckAccessibility()
	booking.Click("Sign up and book")
	booking.Fill("name", "Vera Visitor", "email", "vera@example.org", "password", apptest.Password)
	booking.CheckAccessibility()
	booking.ClickOn("main button")
	booking.Sees("Evening class", "You have a place")
	booking.CheckAccessibility()
	booking.Open(w.URL)
	booking.Sees("Evening class", "Booked")
	booking.CheckAccessibility()

	owner.Click("Calendar")
	owner.Click("Evening class")
	owner.Click("Roster · 1 of 8 booked")
	owner.Sees("Vera Visitor")
	owner.CheckAccessibility()
}
