package web_test

import (
	"fmt"
	"testing"
	"time"

	"dayloom/internal/club"

	. "dayloom/internal/testkit/apptest"
)

func places(n int) JSON { return JSON{"max_participants": n} }

func placesLeft(dates []Occurrence) []int {
	left := make([]int, len(dates))
	for i, date := range dates {
		left[i] = *date.PlacesLeft
	}
	return left
}

func members(c *Club, n int) []*Person {
	people := make([]*Person, n)
	for i := range people {
		people[i] = c.Member(fmt.Sprint("Member ", i))
		people[i].Token()
	}
	return people
}

func TestFiftyAtOnceForFivePlaces(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	event := c.Event(Class("Class", "2027-01-05T18:00:00Z").With(places(5)))
	date, crowd := event.Dates()[0], members(c, 50)
	Equal(t, "replies", Tally(AtOnce(50, func(i int) *Reply { return crowd[i].TryToBook(date) })), map[string]int{"201": 5, "409 FULL": 45})
	Equal(t, "places left", placesLeft(event.Dates()), []int{0})
}

func TestADoubleClickTakesOnePlace(t *testing.T) {
	t.Parallel()
	w := New(t)
	event := w.Club("home").Event(Class("Class", "2027-01-05T18:00:00Z").With(places(5)))
	date, newcomer := event.Dates()[0], w.User("Nia")
	Equal(t, "replies", Tally(AtOnce(6, func(int) *Reply { return newcomer.TryToBook(date) })), map[string]int{"201": 1, "409 ALREADY_REGISTERED": 5})
	Equal(t, "places left", placesLeft(event.Dates()), []int{4})
}

// The booking has read the event, and done all its work, by the time that the change is saved.
func TestABookingThatAChangeOvertakesObeysIt(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	mia := c.Member("Mia")
	for _, change := range []struct {
		method string
		body   JSON
		want   string
	}{
		{"DELETE", nil, "409 CANCELLED"},
		{"PATCH", JSON{"members_only": true}, "403 MEMBERS_ONLY"},
		{"PATCH", JSON{"credit_cost": 1}, "409 NO_CREDITS"},
		{"PATCH", JSON{"start": "2027-01-06T07:00:00Z"}, "201"},
	} {
		event := c.Event(Class("Class", "2027-01-05T18:00:00Z").With(places(5)))
		date := event.Dates()[0]
		replies := w.InTurn("LOCK events IN SHARE MODE", // It stops the change once that has locked the date.
			func() *Reply { return c.Owner.API(change.method, event.API, change.body) },
			func() *Reply { return mia.TryToBook(date) },
		)
		Equal(t, fmt.Sprint("after ", change.method, change.body), Tally(replies[1:]), map[string]int{change.want: 1})
	}
	mia.Open("/inbox").Shows("Wed 6 Jan").Hides("Tue 5 Jan")
	w.CheckInvariants()
}

func TestBookCancelAndBookAgain(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	event := c.Event(Class("Class", "2027-01-05T18:00:00Z").With(places(1)))
	date, mia, bo := event.Dates()[0], c.Member("Mia"), c.Member("Bo")

	page := mia.Open(c.PageOf(date)).Press("Book my place", nil).Shows("You have a place")
	mia.Open("/").Shows("Class", "Jan 5", "Tue 18:00–19:00", "Booked")
	Equal(t, "marked on the calendar", mia.Open(c.Path).Texts(".chip.is-mine em"), []string{"Booked"})
	bo.TryToBook(date).WantError(409, "FULL")
	page.Press("Cancel my booking", nil).Shows("1 place left")

	first := bo.Book(date)
	bo.Cancel(first)
	bo.Cancel(first)
	Equal(t, "after cancelling twice", placesLeft(event.Dates()), []int{1})
	again := mia.Book(date)
	Equal(t, "again", again.Status, "CONFIRMED")

	w.Clock.Set(date.Start)
	bo.TryToBook(date).WantError(409, "PAST")
	mia.API("DELETE", again.API(), nil).WantError(409, "PAST")
}

func TestALeaguePlaceCoversEveryDateToCome(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	event := c.Event(weekly("League", "2027-01-05T18:00:00Z", 5).With(places(10)).With(JSON{"registration_type": "PER_SERIES"}))
	dates, a, b := event.Dates(), c.Member("Ana"), c.Member("Bo")
	joined := a.Book(dates[0])
	b.Book(dates[3])
	Equal(t, "its date", joined.OccurrenceID, "")
	Equal(t, "places left", placesLeft(event.Dates()), []int{8, 8, 8, 8, 8})
	a.TryToBook(dates[2]).WantError(409, "ALREADY_REGISTERED")
	Equal(t, "on the dashboard", len(a.Open("/").Texts(".list-link[href*='/o/']")), 5)

	c.Owner.API("PATCH", event.API, JSON{"rrule": "FREQ=WEEKLY;COUNT=6"}).Want(200)
	c.Owner.API("PATCH", event.API, JSON{"scope": "following", "occurrence_id": dates[3].ID, "start": "2027-01-26T19:00:00Z"}).Want(200)
	Equal(t, "with a new date and a split", placesLeft(c.Dates(a)), []int{8, 8, 8, 8, 8, 8})
	Equal(t, "one notice for three moved dates", a.Notices(), []string{"Booked: League", "Moved: League"})
	c.Owner.API("PATCH", event.API, JSON{"registration_type": "PER_INSTANCE"}).WantError(409, "HAS_REGISTRATIONS")

	w.Clock.Set(dates[1].End)
	a.Cancel(joined)
	Equal(t, "after leaving", placesLeft(c.Dates(a)), []int{8, 8, 9, 9, 9, 9})
	c.Owner.Open(c.PageOf(dates[1])+"/roster").Shows("Ana", "Bo")
	c.Owner.Open(c.PageOf(dates[4]) + "/roster").Shows("Bo").Hides("Ana")
}

func TestCoachingSlots(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	court, cal, cleo, mia := c.Court("Court"), c.Add(club.Coach, "Cal"), c.Add(club.Coach, "Cleo"), c.Member("Mia")
	slot := weekly("Lesson", "2027-01-05T18:00:00Z", 3).With(on(court)).With(places(1)).With(JSON{"event_type": "COACHING_SLOT"})
	event := c.EventByID(cal.API("POST", c.API+"/events", slot).Want(201).ID())
	dates := event.Dates()
	cal.API("POST", c.API+"/events", slot.With(JSON{"coach_id": cleo.ID})).Want(403)
	cal.API("PATCH", event.API, JSON{"event_type": "BOOKABLE"}).Want(403)
	cleo.API("PATCH", event.API, JSON{"title": "Mine"}).Want(403)
	cleo.API("DELETE", event.API, nil).Want(403)

	c.Event(Class("Takes the court", "2027-01-05T18:30:00Z").With(on(court)))
	c.Event(Class("Takes the coach", "2027-01-12T18:30:00Z").With(JSON{"coach_id": cal.ID}))
	Equal(t, "offered", mia.Open(c.Path+"?view=month&type=COACHING_SLOT").Texts(".chip b"), []string{"Lesson"})
	mia.TryToBook(dates[0]).WantError(409, "CONFLICT")
	mia.TryToBook(dates[1]).WantError(409, "CONFLICT")
	Equal(t, "left by the refusals", len(mia.Notices())+w.Count("SELECT count(*) FROM registrations"), 0)

	lesson, rival := mia.Book(dates[2]), Class("Rival", "2027-01-19T18:00:00Z").With(on(court))
	cal.API("PATCH", event.API, JSON{"title": "Private lesson"}).Want(200)
	c.Owner.API("POST", c.API+"/events", rival).WantError(409, "CONFLICT")
	cal.Open(c.PageOf(dates[2]) + "/roster").Shows("Mia")
	cleo.Open(c.PageOf(dates[2]) + "/roster").Want(403)
	mia.Cancel(lesson)
	c.Event(rival)
}

func TestTwoSlotsOnOneCourtBookedAtOnce(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	court, people := c.Court("Court"), members(c, 6)
	for i := range people {
		c.Event(Class("Lesson", "2027-01-05T18:00:00Z").With(on(court)).With(JSON{"event_type": "COACHING_SLOT", "coach_id": c.Add(club.Coach, fmt.Sprint("Coach ", i)).ID}))
	}
	slots := c.Dates(c.Owner)
	Equal(t, "replies", Tally(AtOnce(6, func(i int) *Reply { return people[i].TryToBook(slots[i]) })), map[string]int{"201": 1, "409 CONFLICT": 5})
}

func TestCourtHire(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	hours := JSON{"business_hours": []JSON{{"days_of_week": []string{"monday", "tuesday"}, "start_time": "08:15", "end_time": "12:15"}}}
	court, closed := c.Court("Court", hours.With(JSON{"is_hireable": true})), c.Court("Show court")
	c.Owner.Open(c.Path+"/settings/rules").Press("Save", Fields("hire_shortest_min", "60", "hire_days_ahead", "7", "hire_max_held", "2")).Shows("Saved.")
	c.Event(Class("Class", "2027-01-05T09:15:00Z").With(on(court)))
	mia, bo := c.Member("Mia Hirer"), c.Member("Bo")
	free := func(date string) []string {
		return bo.Open(c.Path + "/hire?minutes=60&date=" + date).Texts(".free-times a")
	}
	Equal(t, "today, from now", free("2027-01-04"), []string{"09:15", "09:45", "10:15", "10:45", "11:15"})
	Equal(t, "around a class", free("2027-01-05"), []string{"08:15", "10:15", "10:45", "11:15"})

	hire := func(p *Person, resource, start string, minutes int) *Reply {
		return p.API("POST", c.API+"/hires", JSON{"resource_id": resource, "start": start, "minutes": minutes})
	}
	hire(mia, closed, "2027-01-05T10:15:00Z", 60).Want(400)
	hire(mia, court, "2027-01-05T10:15:00Z", 150).Want(400)
	hire(mia, court, "2027-01-12T10:15:00Z", 60).Want(400)
	for _, start := range []string{"2027-01-05T10:20:00Z", "2027-01-05T11:45:00Z", "2027-01-05T09:45:00Z", "2027-01-04T08:15:00Z"} {
		hire(mia, court, start, 60).WantError(409, "CONFLICT")
	}
	held := As[Registration](hire(mia, court, "2027-01-05T10:15:00Z", 120).Want(201))
	Equal(t, "after it", free("2027-01-05"), []string{"08:15"})
	bo.Open(c.Path).Shows("Reserved").Hides("Hirer", "Private hire")
	bo.API("POST", "/api/v1/occurrences/"+held.OccurrenceID+"/registrations", JSON{"waitlist": true}).WantError(409, "NOT_BOOKABLE")
	c.Owner.Open(c.Path).Shows("Private hire · Mia Hirer")

	starts := []string{"08:15", "09:15", "10:15", "11:15"}
	replies := AtOnce(4, func(i int) *Reply { return hire(mia, court, "2027-01-11T"+starts[i]+":00Z", 60) })
	Equal(t, "her limit", Tally(replies), map[string]int{"201": 1, "409 HIRE_LIMIT": 3})
	mia.Cancel(held)
	crowd := members(c, 6)
	replies = AtOnce(6, func(i int) *Reply { return hire(crowd[i], court, "2027-01-05T10:15:00Z", 60) })
	Equal(t, "the freed time", Tally(replies), map[string]int{"201": 1, "409 CONFLICT": 5})
}

func TestBookingWindowCutOffAndOverlap(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	c.Owner.API("PATCH", c.API+"/rules", JSON{"free_cancel_min": 1440}).Want(200)
	date := c.Event(Class("Class", "2027-01-10T18:00:00Z").With(JSON{"opens_before_min": 2880, "closes_before_min": 60})).Dates()[0]
	other := c.Event(Class("Other", "2027-01-10T18:30:00Z").With(JSON{"free_cancel_min": 30})).Dates()[0]
	mia, bo := c.Member("Mia"), c.Member("Bo")

	mia.TryToBook(date).WantError(409, "REGISTRATION_NOT_OPEN")
	mia.Open(c.PageOf(date)).Shows("Booking opens Fri 8 Jan 2027, 18:00")
	w.Clock.Set(At("2027-01-08T18:00:00Z"))
	mia.Open(c.PageOf(date)).Shows("Free cancellation until Sat 9 Jan 2027, 18:00").Press("Book my place", nil)
	mia.Open(c.PageOf(other)).Shows("overlaps another of your bookings", "Free cancellation until Sun 10 Jan 2027, 18:00")
	w.Clock.Set(At("2027-01-10T17:00:00Z"))
	bo.TryToBook(date).WantError(409, "REGISTRATION_CLOSED")
	c.Owner.Open(c.PageOf(date)+"/roster?q=bo").Press("Add", nil).Shows("Added.", "2 booked")
}

func TestWaitlist(t *testing.T) {
	t.Parallel()
	for _, kind := range []string{"PER_INSTANCE", "PER_SERIES"} {
		w := New(t)
		c := w.Club("home")
		event := c.Event(weekly("Class", "2027-01-05T18:00:00Z", 2).With(places(1)).With(JSON{"registration_type": kind}))
		date, people := event.Dates()[0], members(c, 6)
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
		c.Owner.API("PATCH", event.API, places(2)).Want(200)
		Equal(t, "capacity is raised", statuses(), "CANCELLED CANCELLED CONFIRMED OFFERED")
		e.Open(c.PageOf(date)).Shows("held for you until Tue 5 Jan 2027, 18:00")
		c.Owner.API("PATCH", event.API, places(1)).WantError(409, "BELOW_TAKEN")
	}
}

func TestAtTheDesk(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	date := c.Event(Class("Class", "2027-01-04T10:00:00Z").With(places(4))).Dates()[0]
	ana, bo, cy := c.Member("Ana"), c.Member("Bo"), c.Member("Cy")
	registration := ana.Book(date)
	bo.Book(date)
	cy.Book(date)
	roster := c.PageOf(date) + "/roster"

	c.Owner.Open(roster).Press("Remove Cy", nil).Press("Send", Fields("text", "Bring water")).Shows("Sent to 2 people.")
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

func TestRemindersComeOnceAndMailIsAChoice(t *testing.T) {
	t.Parallel()
	w, smtp := withMail(t)
	c := w.Club("home")
	date := c.Event(Class("Class", "2027-01-05T18:00:00Z")).Dates()[0]
	ana, bo, gone := c.Member("Ana"), c.Member("Bo"), c.Member("Gone")
	bo.Open("/account").Submit("/account/mail", Fields("topics", "reminder")).Shows("Saved.")
	ana.Book(date)
	bo.Book(date)
	gone.Cancel(gone.Book(date))

	w.Clock.Set(At("2027-01-05T15:59:00Z"))
	w.Must(w.Tick(t.Context()))
	Equal(t, "too early", ana.Notices(), []string{"Booked: Class"})
	w.Clock.Advance(time.Minute)
	processes := []*World{w, w.SecondProcess()}
	AtOnce(4, func(i int) error { return processes[i%2].Tick(t.Context()) })
	Equal(t, "Ana", ana.Notices(), []string{"Booked: Class", "Coming up: Class"})
	Equal(t, "after cancelling", len(gone.Notices()), 2)
	w.RunJobs()
	Equal(t, "mails", []int{len(smtp.To(ana.Email)), len(smtp.To(bo.Email))}, []int{2, 1})
}
