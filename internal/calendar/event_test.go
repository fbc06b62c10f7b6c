package calendar_test

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"dayloom/internal/club"

	. "dayloom/internal/testkit/apptest"
)

func TestEventDefaultsAndFields(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home", "Asia/Seoul")
	type event struct {
		Start, Timezone string
		EventType       string `json:"event_type"`
		IsBlocking      bool   `json:"is_blocking"`
		IsPublic        bool   `json:"is_public"`
	}
	plain := JSON{"title": strings.Repeat("a", 500), "start": "2027-01-05T18:00:00+09:00", "end": "2027-01-05T19:00:00+09:00"}
	Equal(t, "defaults", As[event](c.Owner.API("POST", c.API+"/events", plain).Want(201)), event{"2027-01-05T09:00:00Z", "Asia/Seoul", "BLOCK", true, false})

	for path, change := range map[string]JSON{
		"title": {"title": strings.Repeat("a", 501)}, "start": {"start": "tomorrow"}, "end": {"end": plain["start"]},
		"timezone": {"timezone": "Seoul"}, "is_public": {"is_public": true}, "max_participants": {"max_participants": 0},
		"event_type": {"event_type": "PARTY"}, "resource_ids": {"resource_ids": []string{"court 1"}}, "all_day": {"all_day": "yes"},
		"exdates[0]": {"exdates": []string{"soon"}}, "coach_id": {"coach_id": c.Member("Mia").ID},
	} {
		Equal(t, "refused field", c.Owner.API("POST", c.API+"/events", plain.With(change)).WantError(400, "INVALID").Paths(), []string{path})
	}
	for _, rule := range []string{"FREQ=HOURLY", "FREQ=DAILY;COUNT=0", "FREQ=YEARLY;BYMONTH=2;BYMONTHDAY=30", "FREQ=DAILY;UNTIL=20200101", "every day"} {
		c.Owner.API("POST", c.API+"/events", plain.With(JSON{"rrule": rule})).WantError(400, "INVALID_RRULE")
	}
	tidied := c.Event(plain.With(JSON{"rrule": "rrule:freq=daily;until=20270108;", "exdates": []string{"2027-01-06T09:00:00Z"}}))
	Equal(t, "dates", Starts(tidied.Dates()), []string{"01-05 09:00", "01-07 09:00", "01-08 09:00"})
}

func TestSeriesFollowTheWallClock(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home", "America/Chicago")
	Equal(t, "Sundays at 15:00", Starts(c.Event(WeeklyClass("Class", "2027-03-07T15:00:00-06:00", 3)).Dates()), []string{"03-07 21:00", "03-14 20:00", "03-21 20:00"})

	days := c.Event(JSON{"title": "Camp", "all_day": true, "start": "2027-03-13", "end": "2027-03-14", "rrule": "FREQ=DAILY;COUNT=3"}).Dates()
	Equal(t, "all-day lengths", []time.Duration{days[0].End.Sub(days[0].Start), days[1].End.Sub(days[1].Start)}, []time.Duration{24 * time.Hour, 23 * time.Hour})

	c.Owner.Open(c.Path+"/events/new").Press("Save", Fields("title", "Owls", "date", "2027-03-14", "start", "02:30", "end", "03:15", "frequency", "daily", "ends", "count", "count", "2"))
	owls := slices.DeleteFunc(c.Dates(c.Owner), func(o Occurrence) bool { return o.Title != "Owls" })
	Equal(t, "a series that starts in the skipped hour", Starts(owls), []string{"03-14 08:30", "03-15 07:30"})
}

func TestEveryRecurrenceCaseThroughThePreview(t *testing.T) {
	t.Parallel()
	w := New(t)
	file, err := os.Open("../recur/testdata/recurrence.jsonl")
	w.Must(err)
	defer file.Close()
	cases := 0
	for lines := bufio.NewScanner(file); lines.Scan(); cases++ {
		var want struct {
			Name   string
			Expect []string
		}
		w.Must(json.Unmarshal(lines.Bytes(), &want))
		got := As[struct{ Starts []string }](w.Visitor().Send("POST", "/api/v1/recurrence/preview", "application/json", lines.Bytes()).Want(200))
		Equal(t, want.Name, got.Starts, want.Expect)
	}
	Equal(t, "cases", cases, 300)
}

func TestAClashNamesItsDatesAndCanBeSkipped(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	court, other := c.Court("Court 1"), c.Court("Court 2")
	c.Event(Class("Tournament", "2027-06-21T18:00:00Z").With(OnCourts(court)))
	mondays := WeeklyClass("Mondays", "2027-06-07T18:00:00Z", 4).With(OnCourts(other, court))

	refusal := c.Owner.API("POST", c.API+"/events", mondays).WantError(409, "CONFLICT")
	if len(refusal.Conflicts) != 1 || !refusal.Conflicts[0].Start.Equal(At("2027-06-21T18:00:00Z")) || refusal.Conflicts[0].ResourceID != court {
		t.Errorf("conflicts: %+v", refusal.Conflicts)
	}
	Equal(t, "dates after the refusal", len(c.Dates(c.Owner)), 1)

	form := c.Owner.Open(c.Path+"/events/new?date=2027-06-07&resource="+court).Press("Save", Fields("title", "Mondays", "frequency", "weekly", "ends", "count", "count", "4"))
	form.Shows("Mon 21 Jun 2027, 18:00–19:00", "Court 1 has “Tournament”").Want(409)
	form.Press("Skip these dates", nil).Shows("leaving out 1 date")
	Equal(t, "dates", Starts(c.Dates(c.Owner)), []string{"06-07 18:00", "06-14 18:00", "06-21 18:00", "06-28 18:00"})

	later := c.Event(WeeklyClass("Later", "2027-06-28T18:30:00Z", 3).With(OnCourts(court)).With(JSON{"skip_conflicts": true}))
	Equal(t, "skipping through the API", Starts(later.Dates()), []string{"07-05 18:30", "07-12 18:30"})
}

func TestWhatClashes(t *testing.T) {
	t.Parallel()
	w := New(t)
	c, away := w.Club("home"), w.Club("away")
	court := c.Court("Court")
	cal := c.Add(club.Coach, "Cal")
	w.Exec("INSERT INTO club_members VALUES ($1, $2, 'coach', now())", away.ID, cal.ID)
	c.Event(Class("Secret plans", "2027-01-05T18:00:00Z").With(OnCourts(court)).With(JSON{"coach_id": cal.ID}))
	c.Event(Class("Endless", "2027-01-06T18:00:00Z").With(OnCourts(court)).With(JSON{"rrule": "FREQ=WEEKLY"}))
	for name, try := range map[string]struct {
		body   JSON
		status int
	}{
		"back to back":       {Class("A", "2027-01-05T19:00:00Z").With(OnCourts(court)), 201},
		"by a minute":        {Class("B", "2027-01-05T17:01:00Z").With(OnCourts(court)), 409},
		"not blocking":       {Class("C", "2027-01-05T18:00:00Z").With(OnCourts(court)).With(JSON{"is_blocking": false}), 201},
		"the coach":          {Class("D", "2027-01-05T18:30:00Z").With(JSON{"coach_id": cal.ID}), 409},
		"itself":             {Class("E", "2027-02-04T10:00:00Z").With(OnCourts(court)).With(JSON{"end": "2027-02-05T11:00:00Z", "rrule": "FREQ=DAILY;COUNT=2"}), 409},
		"past the horizon":   {Class("F", "2030-06-05T18:00:00Z").With(OnCourts(court)), 409},
		"nothing left":       {Class("G", "2027-01-05T18:00:00Z").With(OnCourts(court)).With(JSON{"skip_conflicts": true}), 409},
		"its last, far date": {Class("H", "2028-01-01T18:00:00Z").With(OnCourts(court)).With(JSON{"rrule": "FREQ=YEARLY;COUNT=4"}), 409},
	} {
		Equal(t, name, c.Owner.API("POST", c.API+"/events", try.body).Status, try.status)
	}
	elsewhere := away.Owner.API("POST", away.API+"/events", Class("I", "2027-01-05T18:00:00Z").With(JSON{"coach_id": cal.ID})).Want(409)
	if strings.Contains(string(elsewhere.Body), "Secret") {
		t.Errorf("another club's title leaked: %s", elsewhere.Body)
	}
}

func TestTenStaffAtOnceForOneCourt(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	body := Class("Class", "2027-01-05T18:00:00Z").With(OnCourts(c.Court("Court")))
	var team []*Person
	for i := range 10 {
		team = append(team, c.Add(club.Staff, fmt.Sprint("Staff ", i)))
	}
	replies := AtOnce(10, func(i int) *Reply { return team[i].API("POST", c.API+"/events", body) })
	Equal(t, "replies", Tally(replies), map[string]int{"201": 1, "409 CONFLICT": 9})
	Equal(t, "dates", len(c.Dates(c.Owner)), 1)
}

func TestTheHorizonMoves(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	court := c.Court("Court")
	// The two first meet on Monday 8 January 2029, just past the horizon.
	older := c.Event(Class("New Year", "2027-01-01T18:00:00Z").With(OnCourts(court)).With(JSON{"rrule": "FREQ=YEARLY;INTERVAL=2;BYMONTH=1;BYMONTHDAY=8"}))
	w.Clock.Advance(time.Minute)
	newer := c.Event(Class("Mondays", "2027-01-04T18:00:00Z").With(OnCourts(court)).With(JSON{"rrule": "FREQ=WEEKLY"}))
	ids := newer.Dates()

	w.Clock.Advance(10 * 24 * time.Hour)
	w.Must(w.Calendar.MoveHorizons(t.Context()))
	w.Must(w.Calendar.MoveHorizons(t.Context()))
	resources := map[string]int{}
	for _, date := range Items[Occurrence](c.Owner.API("GET", c.API+"/occurrences?from=2029-01-08&to=2029-01-09", nil)) {
		resources[date.EventID] = len(date.ResourceIDs)
	}
	Equal(t, "resources on the clashing Monday", resources, map[string]int{older.ID: 1, newer.ID: 0})
	Equal(t, "staff were told", c.Owner.Notices(), []string{"Mondays needs a replacement for Court"})
	Equal(t, "earlier dates", newer.Dates(), ids)

	Equal(t, "on demand", len(Items[Occurrence](w.Visitor().API("GET", c.API+"/occurrences?from=2031-06-01&to=2031-06-29", nil))), 4)
	w.Visitor().API("GET", c.API+"/occurrences?from=2027-01-01&to=2028-01-03", nil).WantError(400, "INVALID")
}

func TestDeletingCanBeUndone(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	court, mia := c.Court("Court"), c.Member("Mia")
	event := c.Event(WeeklyClass("Class", "2027-01-05T18:00:00Z", 3).With(OnCourts(court)).With(JSON{"max_participants": 2}))
	before := event.Dates()
	mia.Book(before[0])

	deleted := c.Owner.Open(event.Path).Follow("Delete").Shows("Mia", "This cancels 3 dates").Press("Yes, cancel it", nil).Shows("This event is deleted")
	Equal(t, "dates", len(c.Dates(c.Owner)), 0)
	c.Owner.API("GET", event.API, nil).Want(404)
	mia.TryToBook(before[1]).WantError(409, "CANCELLED")

	c.Event(Class("Newcomer", "2027-01-12T18:00:00Z").With(OnCourts(court)))
	deleted.Press("Restore", nil).Shows("Court has “Newcomer”").Press("Skip these dates", nil).Shows("Restored.")
	after := event.Dates()
	Equal(t, "ids", []string{after[0].ID, after[1].ID}, []string{before[0].ID, before[2].ID})
	Equal(t, "places left", *after[0].PlacesLeft, 1)
	Equal(t, "notices", mia.Notices(), []string{"Booked: Class", "Cancelled: Class", "Back on: Class", "Booked: Class"})
}
