package exchange_test

import (
	"fmt"
	"testing"

	"dayloom/internal/testkit/apptest"
	"dayloom/internal/testkit/browser"
)

// upload sends a file through the form of a file input.
func upload(tab *browser.Tab, input, name, content string) {
	browser.Eval[bool](tab, fmt.Sprintf(`{
		const chosen = new DataTransfer();
		chosen.items.add(new File([%q], %q));
		document.querySelector(%q).files = chosen.files;
		true
	}`, content, name, input))
	tab.ClickOn("form:has(" + input + ") button")
}

func TestAClubMovesIn(t *testing.T) {
	w := apptest.New(t)
	c := w.Club("home")
	court := c.Court("Court 1")
	c.Event(apptest.Class("Lesson", "2027-01-18T18:00:00Z").With(JSON{"resource_ids": []string{court}}))
	tab := browser.New(t)
	tab.SignIn(w, c.Owner)

	tab.Open(w.URL + c.Path + "/imports")
	upload(tab, "#calendar-file", "club.ics", string(apptest.CalendarFile(drills+"DTSTART:20270111T180000Z")))
	tab.Sees("Drills", "Nothing has been saved yet.")
	tab.Click("Court 1")
	tab.Sees("1 date was left out")
	tab.CheckAccessibility()
	apptest.Equal(t, "dates before confirming", len(c.Dates(c.Owner)), 1)
	tab.ClickOn("[name=confirm]")
	tab.Sees("Imported. New: 1.")
	apptest.Equal(t, "dates", len(c.Dates(c.Owner)), 4)

	tab.Open(w.URL + c.Path + "/imports")
	upload(tab, "#member-file", "list.csv", "Jugador;Correo;Mano\nAna Núñez;ana@example.org;zurda\n")
	tab.Sees("What is in each column?")
	browser.Eval[bool](tab, `{ const s = document.querySelector("#column-0"); s.value = "name"; s.dispatchEvent(new Event("change", { bubbles: true })) }`)
	tab.Until(`document.querySelector("[name=confirm]") !== null`)
	tab.CheckAccessibility()
	tab.ClickOn("[name=confirm]")
	tab.Sees("1 imported member has not been invited yet.")
	tab.CheckAccessibility()

	for _, path := range []string{c.Path + "/reports?first=2027-01-01&last=2027-01-31", c.Path + "/subscribe", "/sync", "/account/keys", "/account/data"} {
		tab.Open(w.URL + path)
		tab.CheckAccessibility()
	}
}
