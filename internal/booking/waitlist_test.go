package booking_test

import (
	"fmt"
	"testing"
	"time"

	. "dayloom/internal/testkit/apptest"
)

func TestWaitlist(t *testing.T) {
	t.Parallel()
	for _, kind := range []string{"PER_INSTANCE", "PER_SERIES"} {
		w := New(t)
		c := w.Club("home")
		event := c.Event(WeeklyClass("Class", "2027-01-05T18:00:00Z", 2).With(Places(1)).With(JSON{"registration_type": kind}))
		date, people := event.Dates()[0], AddMembers(c, 6)
		a, b, cy, d, e, late := people[0], people[1], people[2], people[3], people[4], people[5]
		ra, rb, rc, rd, re := a.Book(date), b.Book(date), cy.Book(date), d.Book(date), e.Book(date)
		statuses := func() string {
			return fmt.Sprint(b.Reload(rb).Status, " ", cy.Reload(rc).Status, " ", d.Reload(rd).Status, " ", e.Reload(re).Status)
		}
		cy.Open(c.PageOf(date)).Shows("You are number 2 on the waitlist")
		b.API("POST", rb.API()+"/accept", nil).WantError(409, "NO_OFFER")

		a.Cancel(ra)
		Equal(t, "A cancels", statuses(), "OFFERED WAITLISTED WAITLISTED WAITLISTED")
		late.TryToBook(date).WantError(409, "FULL")
		b.API("POST", rb.API()+"/accept", nil).Want(200)
		b.Cancel(rb)
		Equal(t, "B accepts and cancels", statuses(), "CANCELLED OFFERED WAITLISTED WAITLISTED")
		b.API("POST", rb.API()+"/accept", nil).WantError(409, "NO_OFFER")

		w.Clock.Advance(2 * time.Hour)
		cy.API("POST", rc.API()+"/accept", nil).WantError(409, "NO_OFFER")
		late.TryToBook(date).WantError(409, "FULL")
		w.Must(w.Tick(t.Context()))
		Equal(t, "C's offer lapses", statuses(), "CANCELLED CANCELLED OFFERED WAITLISTED")
		Equal(t, "C was told", cy.Notices(), []string{"A place is free: Class", "Your held place has lapsed: Class"})
		d.API("POST", rd.API()+"/accept", nil).Want(200)

		w.Clock.Set(date.Start.Add(-10 * time.Minute))
		c.Owner.API("PATCH", event.API, Places(2)).Want(200)
		Equal(t, "capacity is raised", statuses(), "CANCELLED CANCELLED CONFIRMED OFFERED")
		e.Open(c.PageOf(date)).Shows("held for you until Tue 5 Jan 2027, 18:00")
		c.Owner.API("PATCH", event.API, Places(1)).WantError(409, "BELOW_TAKEN")
	}
}

func TestLeavingTheLineJustAsAnOfferLapsesFreesThePlace(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	event, people := c.Event(DailyClass(1, Places(1))), AddMembers(c, 3)
	date := event.Dates()[0]
	places := []Registration{people[0].Book(date), people[1].Book(date), people[2].Book(date)}
	people[0].Cancel(places[0])
	w.Clock.Advance(3 * time.Hour)
	people[2].Cancel(places[2])
	Equal(t, "places left", PlacesLeft(event.Dates()), []int{1})
	w.CheckInvariants()
}
