package booking_test

import (
	"fmt"
	"testing"

	"dayloom/internal/club"

	. "dayloom/internal/testkit/apptest"
)

func TestFiftyAtOnceForFivePlaces(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	event := c.Event(Class("Class", "2027-01-05T18:00:00Z").With(Places(5)))
	date, crowd := event.Dates()[0], AddMembers(c, 50)
	Equal(t, "replies", Tally(AtOnce(50, func(i int) *Reply { return crowd[i].TryToBook(date) })), map[string]int{"201": 5, "409 FULL": 45})
	Equal(t, "places left", PlacesLeft(event.Dates()), []int{0})
}

func TestADoubleClickTakesOnePlace(t *testing.T) {
	t.Parallel()
	w := New(t)
	event := w.Club("home").Event(Class("Class", "2027-01-05T18:00:00Z").With(Places(5)))
	date, newcomer := event.Dates()[0], w.User("Nia")
	Equal(t, "replies", Tally(AtOnce(6, func(int) *Reply { return newcomer.TryToBook(date) })), map[string]int{"201": 1, "409 ALREADY_REGISTERED": 5})
	Equal(t, "places left", PlacesLeft(event.Dates()), []int{4})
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
		event := c.Event(Class("Class", "2027-01-05T18:00:00Z").With(Places(5)))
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
	event := c.Event(Class("Class", "2027-01-05T18:00:00Z").With(Places(1)))
	date, mia, bo := event.Dates()[0], c.Member("Mia"), c.Member("Bo")

	page := mia.Open(c.PageOf(date)).Press("Book my place", nil).Shows("You have a place")
	mia.Open("/").Shows("Class", "Jan 5", "Tue 18:00–19:00", "Booked")
	Equal(t, "marked on the calendar", mia.Open(c.Path).Texts(".chip.is-mine em"), []string{"Booked"})
	bo.TryToBook(date).WantError(409, "FULL")
	page.Press("Cancel my booking", nil).Shows("1 place left")

	first := bo.Book(date)
	bo.Cancel(first)
	bo.Cancel(first)
	Equal(t, "after cancelling twice", PlacesLeft(event.Dates()), []int{1})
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
	event := c.Event(WeeklyClass("League", "2027-01-05T18:00:00Z", 5).With(Places(10)).With(JSON{"registration_type": "PER_SERIES"}))
	dates, a, b := event.Dates(), c.Member("Ana"), c.Member("Bo")
	joined := a.Book(dates[0])
	b.Book(dates[3])
	Equal(t, "its date", joined.OccurrenceID, "")
	Equal(t, "places left", PlacesLeft(event.Dates()), []int{8, 8, 8, 8, 8})
	a.TryToBook(dates[2]).WantError(409, "ALREADY_REGISTERED")
	Equal(t, "among their bookings", len(a.Open("/bookings").Texts(".list-link[href*='/o/']")), 5)

	c.Owner.API("PATCH", event.API, JSON{"rrule": "FREQ=WEEKLY;COUNT=6"}).Want(200)
	c.Owner.API("PATCH", event.API, JSON{"scope": "following", "occurrence_id": dates[3].ID, "start": "2027-01-26T19:00:00Z"}).Want(200)
	Equal(t, "with a new date and a split", PlacesLeft(c.Dates(a)), []int{8, 8, 8, 8, 8, 8})
	Equal(t, "one notice for three moved dates", a.Notices(), []string{"Booked: League", "More dates: League", "Moved: League"})
	c.Owner.API("PATCH", event.API, JSON{"registration_type": "PER_INSTANCE"}).WantError(409, "HAS_REGISTRATIONS")

	w.Clock.Set(dates[1].End)
	a.Cancel(joined)
	Equal(t, "after leaving", PlacesLeft(c.Dates(a)), []int{8, 8, 9, 9, 9, 9})
	c.Owner.Open(c.PageOf(dates[1])+"/roster").Shows("Ana", "Bo")
	c.Owner.Open(c.PageOf(dates[4]) + "/roster").Shows("Bo").Hides("Ana")
}

func TestCoachingSlots(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	court, cal, cleo, mia := c.Court("Court"), c.Add(club.Coach, "Cal"), c.Add(club.Coach, "Cleo"), c.Member("Mia")
	slot := WeeklyClass("Lesson", "2027-01-05T18:00:00Z", 3).With(OnCourts(court)).With(Places(1)).With(JSON{"event_type": "COACHING_SLOT"})
	event := c.EventByID(cal.API("POST", c.API+"/events", slot).Want(201).ID())
	dates := event.Dates()
	cal.API("POST", c.API+"/events", slot.With(JSON{"coach_id": cleo.ID})).Want(403)
	cal.API("PATCH", event.API, JSON{"event_type": "BOOKABLE"}).Want(403)
	cleo.API("PATCH", event.API, JSON{"title": "Mine"}).Want(403)
	cleo.API("DELETE", event.API, nil).Want(403)

	c.Event(Class("Takes the court", "2027-01-05T18:30:00Z").With(OnCourts(court)))
	c.Event(Class("Takes the coach", "2027-01-12T18:30:00Z").With(JSON{"coach_id": cal.ID}))
	Equal(t, "offered", mia.Open(c.Path+"?view=month&type=COACHING_SLOT").Texts(".chip b"), []string{"Lesson"})
	mia.TryToBook(dates[0]).WantError(409, "CONFLICT")
	mia.TryToBook(dates[1]).WantError(409, "CONFLICT")
	Equal(t, "left by the refusals", len(mia.Notices())+w.Count("SELECT count(*) FROM registrations"), 0)

	lesson, rival := mia.Book(dates[2]), Class("Rival", "2027-01-19T18:00:00Z").With(OnCourts(court))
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
	court, people := c.Court("Court"), AddMembers(c, 6)
	for i := range people {
		c.Event(Class("Lesson", "2027-01-05T18:00:00Z").With(OnCourts(court)).With(JSON{"event_type": "COACHING_SLOT", "coach_id": c.Add(club.Coach, fmt.Sprint("Coach ", i)).ID}))
	}
	slots := c.Dates(c.Owner)
	Equal(t, "replies", Tally(AtOnce(6, func(i int) *Reply { return people[i].TryToBook(slots[i]) })), map[string]int{"201": 1, "409 CONFLICT": 5})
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

// A deadlock would be retried unseen, but everybody else would wait a second for the date.
func TestADoubleClickThatTakesBothWaysToAPlaceDoesNotDeadlock(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	mia, date := c.Member("Mia"), c.Event(DailyClass(1, JSON{"credit_cost": 1})).Dates()[0]
	mia.Token()
	GrantCredits(c, mia, 1, "2027-02-01T00:00:00Z")
	w.Exec(`CREATE SEQUENCE inserts;
		CREATE FUNCTION count_insert() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM nextval(''inserts''); RETURN NULL; END';
		CREATE TRIGGER count_insert AFTER INSERT ON registrations FOR EACH ROW EXECUTE FUNCTION count_insert()`)
	lockingFirst := func() *Reply { return mia.TryToBook(date) }
	lockingLast := func() *Reply {
		w.Exec("UPDATE events SET credit_cost = NULL, version = version + 1")
		return mia.TryToBook(date)
	}
	replies := w.InTurn("SELECT FROM credit_batches FOR UPDATE", lockingFirst, lockingLast) // The first waits with the date locked.
	Equal(t, "replies", Tally(replies), map[string]int{"201": 1, "409 ALREADY_REGISTERED": 1})
	Equal(t, "registrations written, those rolled back too", w.Count("SELECT last_value FROM inserts"), 1)
}

// A booking refers to its event before it waits for the date, so a change that waited for the booking would deadlock.
func TestAChangeDoesNotWaitForABookingThatRefersToItsEvent(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	event := c.Event(DailyClass(2, nil))
	booking, err := w.DB.Pool.Begin(t.Context())
	w.Must(err)
	defer func() { _ = booking.Rollback(t.Context()) }()
	_, err = booking.Exec(t.Context(), "SELECT FROM events FOR KEY SHARE")
	w.Must(err)
	replies := make(chan *Reply, 1)
	go func() { replies <- c.Owner.API("PATCH", event.API, JSON{"title": "Renamed"}) }()
	Eventually(t, "the change to end, or to wait", func() bool {
		return len(replies) > 0 || w.Count("SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'") > 0
	})
	Equal(t, "changes that did not wait", len(replies), 1)
	w.Must(booking.Rollback(t.Context()))
	(<-replies).Want(200)
}
