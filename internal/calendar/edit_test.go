package calendar_test

import (
	"fmt"
	"testing"
	"time"

	. "dayloom/internal/testkit/apptest"
)

func ids(dates []Occurrence) []string {
	ids := make([]string, len(dates))
	for i, date := range dates {
		ids[i] = date.ID
	}
	return ids
}

func titlesOf(dates []Occurrence) []string {
	titles := make([]string, len(dates))
	for i, date := range dates {
		titles[i] = date.Title
	}
	return titles
}

func TestPeopleFollowARenameAndASplit(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	event := c.Event(WeeklyClass("Class", "2027-01-11T18:00:00Z", 4).With(OnCourts(c.Court("Court"))))
	dates, a := event.Dates(), c.Member("Ana")
	place := a.Book(dates[2])

	c.Owner.API("PATCH", event.API, JSON{"title": "Renamed"}).Want(200)
	c.Owner.API("PATCH", event.API, Scoped("following", dates[1]).With(JSON{"start": "2027-01-18T18:30:00Z", "end": "2027-01-18T19:30:00Z"})).Want(200)
	after := c.Dates(a)
	Equal(t, "starts", Starts(after), []string{"01-11 18:00", "01-18 18:30", "01-25 18:30", "02-01 18:30"})
	Equal(t, "ids", ids(after), ids(dates))
	Equal(t, "her place", a.Reload(place), Registration{ID: place.ID, Status: "CONFIRMED", OccurrenceID: dates[2].ID, Start: At("2027-01-25T18:30:00Z")})
	Equal(t, "notices", a.Notices(), []string{"Booked: Class", "Moved: Renamed"})
	c.Owner.Open(event.Path).Shows("Title: Class → Renamed", "Edited · This and following · Mon 18 Jan", "Owner of home")
}

func TestACancelledDateStaysCancelled(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	court := c.Court("Court")
	event := c.Event(WeeklyClass("Class", "2027-01-11T18:00:00Z", 4).With(OnCourts(court)))
	c.Owner.API("DELETE", event.API+"?scope=this&occurrence_id="+event.Dates()[2].ID, nil).Want(204)
	other := c.Event(Class("Other", "2027-01-25T18:00:00Z").With(OnCourts(court)))
	for _, step := range []struct {
		change JSON
		want   []string
	}{
		{JSON{"title": "Renamed"}, []string{"01-11 18:00", "01-18 18:00", "02-01 18:00"}},
		{JSON{"start": "2027-01-11T19:00:00Z"}, []string{"01-11 19:00", "01-18 19:00", "02-01 19:00"}},
		{JSON{"start": "2027-01-12T07:00:00Z"}, []string{"01-12 07:00", "01-19 07:00", "02-02 07:00"}},
		{JSON{"rrule": "FREQ=WEEKLY;BYDAY=TU,TH;COUNT=6"}, []string{"01-12 07:00", "01-14 07:00", "01-19 07:00", "01-21 07:00", "01-28 07:00"}},
		{JSON{"timezone": "Europe/Madrid"}, []string{"01-12 06:00", "01-14 06:00", "01-19 06:00", "01-21 06:00", "01-28 06:00"}},
	} {
		c.Owner.API("PATCH", event.API, step.change).Want(200)
		Equal(t, fmt.Sprint(step.change), Starts(event.Dates()), step.want)
	}
	Equal(t, "the other event", len(other.Dates()), 1)
}

func TestMovingASeriesKeepsEveryDate(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		rule, first, moveTo string
		want                []string
	}{
		"an exact end":           {"FREQ=WEEKLY;UNTIL=20270125T230000Z", "2027-01-11T18:00:00-05:00", "2027-01-11T20:00:00-05:00", []string{"01-12 01:00", "01-19 01:00", "01-26 01:00"}},
		"an end just short":      {"FREQ=DAILY;UNTIL=20270113T225959Z", "2027-01-11T18:00:00-05:00", "2027-01-11T09:00:00-05:00", []string{"01-11 14:00", "01-12 14:00"}},
		"named days":             {"FREQ=WEEKLY;BYDAY=MO,WE;UNTIL=20270118", "2027-01-11T18:00:00-05:00", "2027-01-12T18:00:00-05:00", []string{"01-12 23:00", "01-14 23:00", "01-19 23:00"}},
		"into each other's time": {"FREQ=DAILY;COUNT=3", "2027-01-11T10:00:00-05:00", "2027-01-12T10:00:00-05:00", []string{"01-12 15:00", "01-13 15:00", "01-14 15:00"}},
		"over a clock change":    {"FREQ=DAILY;COUNT=3", "2027-03-13T02:30:00-05:00", "2027-03-13T09:00:00-05:00", []string{"03-13 14:00", "03-14 13:00", "03-15 13:00"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			home := New(t).Club("home", "America/New_York")
			event := home.Event(Class("Class", c.first).With(OnCourts(home.Court("Court"))).With(JSON{"rrule": c.rule}))
			before := event.Dates()
			home.Owner.API("PATCH", event.API, JSON{"start": c.moveTo}).Want(200)
			Equal(t, "starts", Starts(event.Dates()), c.want)
			Equal(t, "ids", ids(event.Dates()), ids(before))
		})
	}
}

func TestARuleThatFixesTheDayIsNotMovedSilently(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	event := c.Event(Class("Class", "2027-02-01T18:00:00Z").With(JSON{"rrule": "FREQ=MONTHLY;BYDAY=1MO;COUNT=2"}))
	Equal(t, "field", c.Owner.API("PATCH", event.API, JSON{"start": "2027-02-02T18:00:00Z"}).WantError(400, "INVALID").Paths(), []string{"rrule"})

	first := event.Dates()[0]
	c.Owner.API("PATCH", event.API, Scoped("this", first).With(JSON{"start": "2027-02-02T18:00:00Z"})).Want(200)
	c.Owner.API("PATCH", event.API, Scoped("all", first).With(JSON{"start": "2027-02-03T18:00:00Z"})).WantError(400, "INVALID")
	c.Owner.API("PATCH", event.API, Scoped("all", first).With(JSON{"start": "2027-02-02T19:00:00Z"})).Want(200)
	Equal(t, "a new hour, from a date that was moved", Starts(event.Dates()), []string{"02-02 19:00", "03-01 19:00"})
}

func TestOneDatesChangeCanBeExtendedToTheRest(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	first, second := c.Court("One"), c.Court("Two")
	event := c.Event(WeeklyClass("Class", "2027-01-11T18:00:00Z", 3).With(OnCourts(first)))
	dates, change := event.Dates(), OnCourts(second).With(JSON{"title": "Later", "start": "2027-01-18T19:00:00Z", "end": "2027-01-18T20:30:00Z"})
	c.Owner.API("PATCH", event.API, Scoped("this", dates[1]).With(change)).Want(200)
	c.Owner.API("PATCH", event.API, Scoped("following", dates[1]).With(change)).Want(200)
	after := c.Dates(c.Owner)
	Equal(t, "ids", ids(after), ids(dates))
	Equal(t, "starts", Starts(after), []string{"01-11 18:00", "01-18 19:00", "01-25 19:00"})
	Equal(t, "titles", titlesOf(after), []string{"Class", "Later", "Later"})
	Equal(t, "the last one's court", after[2].ResourceIDs, []string{second})
	Equal(t, "its end", after[2].End, At("2027-01-25T20:30:00Z"))
}

func TestWhatIsNotAskedForStaysWithItsDate(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	event := c.Event(WeeklyClass("Class", "2027-01-11T18:00:00Z", 2))
	first := event.Dates()[0]
	c.Owner.API("PATCH", event.API, Scoped("this", first).With(OnCourts(c.Court("Court"))).With(JSON{"start": "2027-01-11T19:00:00Z"})).Want(200)
	c.Owner.API("PATCH", event.API, Scoped("all", first).With(JSON{"title": "Renamed"})).Want(200)
	after := event.Dates()
	Equal(t, "starts", Starts(after), []string{"01-11 19:00", "01-18 18:00"})
	Equal(t, "courts", []int{len(after[0].ResourceIDs), len(after[1].ResourceIDs)}, []int{1, 0})
}

func TestADateCanBeNamedByTheEventThatItWasSplitFrom(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	event, other := c.Event(WeeklyClass("Class", "2027-01-11T18:00:00Z", 4)), c.Event(WeeklyClass("Other", "2027-03-01T18:00:00Z", 1))
	dates := event.Dates()
	c.Owner.API("PATCH", event.API, Scoped("following", dates[1]).With(JSON{"title": "Later"})).Want(200)
	c.Owner.API("PATCH", event.API, Scoped("this", dates[2]).With(JSON{"title": "Special"})).Want(200)
	c.Owner.API("DELETE", event.API+"?scope=following&occurrence_id="+dates[3].ID, nil).Want(204)
	c.Owner.API("DELETE", other.API+"?scope=this&occurrence_id="+dates[1].ID, nil).WantError(404, "NOT_FOUND")
	Equal(t, "titles", titlesOf(c.Dates(c.Owner)), []string{"Class", "Later", "Special", "Other"})
}

func TestOverrides(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	first, second := c.Court("One"), c.Court("Two")
	event := c.Event(WeeklyClass("Class", "2027-01-11T18:00:00Z", 6).With(OnCourts(first)))
	dates, a := event.Dates(), c.Member("Ana")
	a.Book(dates[1])
	type saved struct {
		UID, RRule string
		Parent     string `json:"parent_event_id"`
	}
	series := As[saved](c.Owner.API("GET", event.API, nil))
	Equal(t, "an override", As[saved](c.Owner.API("PATCH", event.API, Scoped("this", dates[1]).With(OnCourts(second)))), saved{UID: series.UID, Parent: event.ID})
	Equal(t, "a new place is a move", a.Notices(), []string{"Booked: Class", "Moved: Class"})
	c.Owner.API("PATCH", event.API, Scoped("this", dates[3]).With(JSON{"title": "Special", "start": "2027-02-02T09:00:00Z"})).Want(200)
	c.Owner.API("PATCH", event.API, Scoped("this", dates[0]).With(JSON{"start": "2027-01-25T18:30:00Z"})).WantError(409, "CONFLICT")
	c.Owner.API("DELETE", event.API+"?scope=this&occurrence_id="+dates[4].ID, nil).Want(204)
	c.Owner.API("PATCH", event.API, Scoped("this", dates[4])).Want(404)
	c.Owner.API("PATCH", event.API, JSON{"scope": "following"}).WantError(400, "INVALID")

	c.Owner.API("PATCH", event.API, JSON{"title": "Renamed", "start": "2027-01-11T17:00:00Z"}).Want(200)
	Equal(t, "titles", titlesOf(event.Dates()), []string{"Renamed", "Renamed", "Renamed", "Special", "Renamed"})
	Equal(t, "its own court", event.Dates()[1].ResourceIDs, []string{second})

	reply := c.Owner.API("PATCH", event.API, Scoped("following", dates[2]).With(JSON{"start": "2027-01-25T20:00:00Z"})).Want(200)
	Equal(t, "what is left of COUNT", As[saved](reply).RRule, "FREQ=WEEKLY;COUNT=4")
	Equal(t, "starts", Starts(c.Dates(a)), []string{"01-11 17:00", "01-18 17:00", "01-25 20:00", "02-02 09:00", "02-15 20:00"})

	c.Owner.API("DELETE", c.EventByID(reply.ID()).API, nil).Want(204)
	Equal(t, "after deleting the later part", Starts(c.Dates(a)), []string{"01-11 17:00", "01-18 17:00"})
	c.Owner.API("DELETE", event.API+"?scope=following&occurrence_id="+dates[1].ID, nil).Want(204)
	Equal(t, "after deleting what follows", Starts(c.Dates(a)), []string{"01-11 17:00"})
	Equal(t, "live overrides", w.Count("SELECT count(*) FROM events WHERE parent_event_id IS NOT NULL AND deleted_at IS NULL"), 0)
}

func TestANewPatternKeepsTheDatesThatRemain(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	event := c.Event(Class("Class", "2027-01-11T18:00:00Z").With(JSON{"rrule": "FREQ=WEEKLY;BYDAY=MO,WE;UNTIL=20270122"}))
	dates, a, b := event.Dates(), c.Member("Ana"), c.Member("Bo")
	monday, wednesday := a.Book(dates[2]), b.Book(dates[1])

	review := c.Owner.Open(event.Path+"/edit").Press("Save", Fields("weekdays", "1", "weekdays", "5", "start", "19:00", "end", "20:00"))
	review.Shows("Nothing is saved yet", "Ana: 1 date moves", "Bo: 1 date is cancelled")
	Equal(t, "before confirming", b.Reload(wednesday).Status, "CONFIRMED")
	c.Member("Cy").Book(dates[3])
	review.Press("Go ahead and save", nil).Shows("Nothing is saved yet", "Cy").Press("Go ahead and save", nil).Shows("Saved.")

	Equal(t, "starts", Starts(event.Dates()), []string{"01-11 19:00", "01-15 19:00", "01-18 19:00", "01-22 19:00"})
	Equal(t, "statuses", []string{a.Reload(monday).Status, b.Reload(wednesday).Status}, []string{"CONFIRMED", "CANCELLED"})
	Equal(t, "Bo was told", b.Notices(), []string{"Booked: Class", "Cancelled: Class"})

	c.Owner.Open(event.Path+"/edit").Press("Save", Fields("date", "2027-01-15")).Press("Go ahead and save", nil)
	Equal(t, "a later first date on the same days", Starts(event.Dates()), []string{"01-15 19:00", "01-18 19:00", "01-22 19:00"})
	Equal(t, "Ana's date", a.Reload(monday).Start, At("2027-01-18T19:00:00Z"))
}

func TestPastDatesKeepTheirTimesAndAttendance(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	first, second := c.Court("One"), c.Court("Two")
	event := c.Event(WeeklyClass("Class", "2027-01-04T18:00:00Z", 4).With(OnCourts(first)).With(Places(5)))
	dates, a, b := event.Dates(), c.Member("Ana"), c.Member("Bo")
	place := a.Book(dates[0])
	b.Book(dates[0])
	w.Clock.Set(dates[1].Start.Add(time.Minute))
	c.Owner.API("PUT", "/api/v1/occurrences/"+dates[0].ID+"/roster/"+place.ID+"/attendance", JSON{"attended": true}).Want(200)

	c.Owner.API("PATCH", event.API, OnCourts(second).With(Places(1)).With(JSON{"start": "2027-01-04T20:00:00Z"})).Want(200)
	Equal(t, "moved", Starts(event.Dates()), []string{"01-04 18:00", "01-11 18:00", "01-18 20:00", "01-25 20:00"})
	Equal(t, "courts", []string{event.Dates()[1].ResourceIDs[0], event.Dates()[2].ResourceIDs[0]}, []string{first, second})
	c.Owner.API("PATCH", event.API, JSON{"rrule": "FREQ=WEEKLY;BYDAY=TH;COUNT=3"}).Want(200)
	Equal(t, "a new pattern", Starts(event.Dates()), []string{"01-04 18:00", "01-11 18:00", "01-14 20:00", "01-21 20:00"})
	c.Owner.API("PATCH", event.API, Scoped("this", dates[0]).With(JSON{"start": "2027-02-04T18:00:00Z"})).WantError(400, "INVALID")

	c.Owner.API("DELETE", event.API, nil).Want(204)
	Equal(t, "deleted", ids(c.Dates(a)), ids(dates[:2]))
	c.Owner.Open(c.PageOf(dates[0])+"/roster").Shows("Ana", "1 checked in")
	Equal(t, "notices", a.Notices(), []string{"Booked: Class"})
}

func TestDeletingASeriesWhoseRuleHasNoPastDateKeepsItsPast(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	event := c.Event(WeeklyClass("Class", "2027-01-04T18:00:00Z", 3))
	w.Clock.Advance(24 * time.Hour)
	c.Owner.API("PATCH", event.API, JSON{"rrule": "FREQ=WEEKLY;BYDAY=TH;COUNT=3"}).Want(200)
	c.Owner.API("DELETE", event.API, nil).Want(204)
	Equal(t, "dates", Starts(c.Dates(c.Owner)), []string{"01-04 18:00"})
}

func TestAStaleFormIsRefusedWithItsInput(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	event := c.Event(WeeklyClass("Class", "2027-01-11T18:00:00Z", 3))
	dates := event.Dates()
	whole, single := c.Owner.Open(event.Path+"/edit"), c.Owner.Open(c.PageOf(dates[1])).Follow("Edit")
	c.Owner.API("DELETE", event.API+"?scope=this&occurrence_id="+dates[1].ID, nil).Want(204)
	c.Owner.API("PATCH", event.API, JSON{"title": "Old news", "version": 1}).WantError(409, "STALE")

	for _, form := range []*Page{single, whole} {
		refused := form.Press("Save", Fields("title", "My title")).Shows("while you were editing")
		refused.Want(409)
		Equal(t, "kept input", refused.Value("title"), "My title")
	}
	Equal(t, "titles", titlesOf(event.Dates()), []string{"Class", "Class"})
}

func TestClosure(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	first, second, a := c.Court("One"), c.Court("Two"), c.Member("Ana")
	daily := c.Event(Class("Daily", "2027-01-11T18:00:00Z").With(OnCourts(first)).With(JSON{"rrule": "FREQ=DAILY;COUNT=4"}))
	single := c.Event(Class("Single", "2027-01-12T10:00:00Z").With(OnCourts(first)))
	elsewhere := c.Event(Class("Elsewhere", "2027-01-12T10:00:00Z").With(OnCourts(second)))
	works := c.Event(JSON{"title": "Works", "start": "2027-01-13T20:00:00Z", "end": "2027-01-14T08:00:00Z"}.With(OnCourts(first)))
	for _, date := range append(daily.Dates(), single.Dates()...) {
		a.Book(date)
	}

	review := c.Owner.Open(c.Path+"/closures/new").Press("See what this cancels", Fields("title", "Flood", "from", "2027-01-12", "to", "2027-01-13", "resource_ids", first))
	review.Shows("This cancels 3 dates", "Ana: 3 dates are cancelled")
	Equal(t, "before confirming", len(daily.Dates()), 4)
	review.Press("Go ahead and save", nil).Shows("Closed.", "Flood")

	Equal(t, "the series", Starts(daily.Dates()), []string{"01-11 18:00", "01-14 18:00"})
	Equal(t, "the others", []int{len(single.Dates()), len(elsewhere.Dates()), len(works.Dates())}, []int{0, 1, 1})
	Equal(t, "one notice", len(a.Notices()), 5+1)
	c.Owner.API("POST", c.API+"/events", Class("New", "2027-01-13T08:00:00Z").With(OnCourts(first))).WantError(409, "CONFLICT")
}
