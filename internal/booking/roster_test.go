package booking_test

import (
	"testing"
	"time"

	. "dayloom/internal/testkit/apptest"
)

func TestAtTheDesk(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	date := c.Event(Class("Class", "2027-01-04T10:00:00Z").With(Places(4))).Dates()[0]
	ana, bo, cy := c.Member("Ana"), c.Member("Bo"), c.Member("Cy")
	registration := ana.Book(date)
	bo.Book(date)
	cy.Book(date)
	roster := c.PageOf(date) + "/roster"

	c.Owner.Open(roster).Follow("Remove Cy").Press("Remove", nil).Press("Send", Fields("text", "Bring water")).Shows("Sent to 2 people.")
	ana.Open("/inbox").Shows("Bring water")
	Equal(t, "Cy", cy.Notices(), []string{"Booked: Class", "Booking cancelled: Class"})

	w.Clock.Advance(65 * time.Minute)
	pass := w.Bookings.PassPath(c.Club, ana.ID)
	c.Owner.Open(pass + "x").Want(404)
	c.Owner.Open(roster+"?q="+w.URL+pass).Shows("Ana").Press("Check in", nil)
	c.Owner.Request("POST", roster, Fields("name", "Walter Walk-in", "walk_in", "true")).Want(303)
	c.Owner.Open(roster).Shows("Walter Walk-in", "2 checked in").Hides("guest.invalid").Press("Mark the rest as no-shows", nil)
	attended := map[string]bool{}
	for _, line := range Items[struct {
		Name     string
		Attended bool
	}](c.Owner.API("GET", "/api/v1/occurrences/"+date.ID+"/roster", nil)) {
		attended[line.Name] = line.Attended
	}
	Equal(t, "attendance", attended, map[string]bool{"Ana": true, "Bo": false, "Walter Walk-in": true})
	Equal(t, "no-shows", w.Count("SELECT count(*) FROM attendance WHERE NOT attended"), 1)
	Equal(t, "history", ana.Open("/registrations/"+registration.ID).Texts(".list b, .list p"),
		[]string{"Checked in · Mon 4 Jan", "Owner of home · Mon 4 Jan 2027, 10:05", "Booked", "Ana · Mon 4 Jan 2027, 09:00"})
}
