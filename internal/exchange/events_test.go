package exchange_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"dayloom/internal/testkit/apptest"
)

// spansBetween lists a club's occurrences over any length of time.
func spansBetween(c *apptest.Club, from, to time.Time) []string {
	found := map[string]string{}
	for start := from; start.Before(to); start = start.AddDate(0, 0, 360) {
		end := slices.MinFunc([]time.Time{start.AddDate(0, 0, 360), to}, time.Time.Compare)
		query := "/occurrences?from=" + start.Format(time.RFC3339) + "&to=" + end.Format(time.RFC3339)
		for _, o := range apptest.Items[apptest.Occurrence](c.Owner.API("GET", c.API+query, nil)) {
			found[o.ID] = fmt.Sprint(o.Start, o.End)
		}
	}
	var spans []string
	for _, text := range found {
		spans = append(spans, text)
	}
	slices.Sort(spans)
	return spans
}

func TestFilesFromRealCalendarPrograms(t *testing.T) {
	t.Parallel()
	const dir = "../../../shared/cases/ics"
	index, err := os.ReadFile(filepath.Join(dir, "expected.json"))
	if err != nil {
		t.Skip("the sample files are not beside this checkout")
	}
	var cases map[string]struct {
		From, To time.Time
		Timezone string
		Expect   []struct{ Start, End time.Time }
	}
	w := apptest.New(t)
	w.Must(json.Unmarshal(index, &cases))
	clubs := 0
	for name, want := range cases {
		file, err := os.ReadFile(filepath.Join(dir, name))
		w.Must(err)
		var spans []string
		for _, date := range want.Expect {
			spans = append(spans, fmt.Sprint(date.Start, date.End))
		}
		slices.Sort(spans)
		clubs += 2
		c, copied := w.Club(fmt.Sprint("c", clubs), want.Timezone), w.Club(fmt.Sprint("c", clubs+1), want.Timezone)
		first, again := importCalendar(c, "?public=true", file), importCalendar(c, "?public=true", file)
		apptest.Equal(t, name, spansBetween(c, want.From, want.To), spans)
		apptest.Equal(t, name+" again", again.counts(), [4]int{0, first.Created, first.Created, first.Skipped})
		importCalendar(copied, "", fetch(w, c.Path+"/calendar.ics").Want(http.StatusOK).Body)
		apptest.Equal(t, name+" through the feed", spansBetween(copied, want.From, want.To), spans)
	}
}

const drills = "UID:drills|SUMMARY:Drills|DURATION:PT1H|RRULE:FREQ=WEEKLY;COUNT=4|"

func TestImportingAgainMovesPeopleWithTheirDates(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	c := w.Club("home")
	apptest.Equal(t, "first", importCalendar(c, "?public=true", apptest.CalendarFile(drills+"DTSTART:20270111T180000Z")).counts(), [4]int{1, 0, 0, 0})
	before, mia, ben := c.Dates(c.Owner), c.Member("Mia"), c.Member("Ben")
	moved, dropped := mia.Book(before[1]), ben.Book(before[2])

	changed := apptest.CalendarFile(drills+"DTSTART:20270112T190000Z|EXDATE:20270126T190000Z", "UID:drills|SUMMARY:Finals|RECURRENCE-ID:20270202T190000Z|DTSTART:20270203T100000Z|DURATION:PT2H")
	importCalendar(c, "?dry_run=true", changed)
	apptest.Equal(t, "after a dry run", c.Dates(c.Owner), c.Dates(w.Visitor()))
	apptest.Equal(t, "after a dry run", apptest.Starts(c.Dates(c.Owner)), apptest.Starts(before))

	apptest.Equal(t, "second", importCalendar(c, "", changed).counts(), [4]int{0, 1, 0, 0})
	after := c.Dates(w.Visitor())
	apptest.Equal(t, "dates", apptest.Starts(after), []string{"01-12 19:00", "01-19 19:00", "02-03 10:00"})
	apptest.Equal(t, "ids", []string{after[0].ID, after[1].ID, after[2].ID}, []string{before[0].ID, before[1].ID, before[3].ID})
	apptest.Equal(t, "title of the changed date", after[2].Title, "Finals")
	apptest.Equal(t, "Mia's date", mia.Reload(moved).Start, after[1].Start)
	apptest.Equal(t, "Ben's status", ben.Reload(dropped).Status, "CANCELLED")
	apptest.Equal(t, "notices", []int{len(mia.Notices()), len(ben.Notices())}, []int{2, 2})

	writes := func() int {
		return w.Count("SELECT sum(version) + (SELECT count(*) FROM history) + (SELECT count(*) FROM notices) FROM events")
	}
	written := writes()
	apptest.Equal(t, "third", importCalendar(c, "?public=true", changed).counts(), [4]int{0, 1, 1, 0})
	apptest.Equal(t, "writes by an unchanged file", writes(), written)

	importCalendar(c, "", apptest.CalendarFile(drills+"DTSTART:20270112T190000Z|STATUS:CANCELLED"))
	apptest.Equal(t, "dates once the file cancels it", len(c.Dates(c.Owner)), 0)
	apptest.Equal(t, "Mia's status", mia.Reload(moved).Status, "CANCELLED")
}

func TestImportingAgainKeepsWhatWasDoneHere(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	c := w.Club("home")
	court, other := c.Court("Court 1"), c.Court("Court 2")
	importCalendar(c, "?public=true&max_participants=5&resource_id="+court, apptest.CalendarFile(drills+"DTSTART:20270111T180000Z"))
	dates := c.Dates(c.Owner)
	event := c.EventByID(dates[0].EventID)
	c.Member("Mia").Book(dates[0])
	c.Owner.API("DELETE", event.API+"?scope=this&occurrence_id="+dates[1].ID, nil).Want(http.StatusNoContent)
	c.Owner.API("PATCH", event.API, JSON{"scope": "this", "occurrence_id": dates[2].ID, "resource_ids": []string{other}}).Want(http.StatusOK)
	w.Clock.Set(apptest.At("2027-01-12T09:00:00Z"))

	importCalendar(c, "", apptest.CalendarFile(drills+"DTSTART:20270111T200000Z"))
	dates = event.Dates()
	apptest.Equal(t, "the date that was held stays, and the cancelled one stays away", apptest.Starts(dates), []string{"01-11 18:00", "01-25 20:00", "02-01 20:00"})
	apptest.Equal(t, "courts", [][]string{dates[1].ResourceIDs, dates[2].ResourceIDs}, [][]string{{other}, {court}})
	apptest.Equal(t, "places", *dates[2].PlacesLeft, 5)

	importCalendar(c, "", apptest.CalendarFile("UID:drills|SUMMARY:Late|RECURRENCE-ID:20270201T200000Z|DTSTART:20270201T210000Z|DURATION:PT1H"))
	apptest.Equal(t, "a file with one changed date replaces only that", apptest.Starts(event.Dates()), []string{"01-11 18:00", "01-25 20:00", "02-01 21:00"})

	c.Owner.API("PATCH", event.API, JSON{"scope": "following", "occurrence_id": dates[1].ID, "title": "Squad"}).Want(http.StatusOK)
	importCalendar(c, "", apptest.CalendarFile(drills+"DTSTART:20270111T070000Z")).warns(t, "has been split")
	apptest.Equal(t, "dates after a split", len(c.Dates(c.Owner)), 3)
}

func TestASeriesCutAtItsStartKeepsPeopleOnTheirDays(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	c := w.Club("home")
	importCalendar(c, "?public=true", apptest.CalendarFile(drills+"DTSTART:20270111T180000Z"))
	mia := c.Member("Mia")
	booked := mia.Book(c.Dates(mia)[2])
	importCalendar(c, "", apptest.CalendarFile(drills+"DTSTART:20270125T180000Z"))
	apptest.Equal(t, "dates", apptest.Starts(c.Dates(mia)), []string{"01-25 18:00", "02-01 18:00", "02-08 18:00", "02-15 18:00"})
	apptest.Equal(t, "her date", mia.Reload(booked).Start, apptest.At("2027-01-25T18:00:00Z"))
	apptest.Equal(t, "her notices", len(mia.Notices()), 1)
}

func TestOneBadEventDoesNotSinkTheRest(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	c := w.Club("home", "Asia/Seoul")
	court := c.Court("Court 1")
	c.Event(apptest.Class("Lesson", "2027-01-18T18:00:00Z").With(JSON{"resource_ids": []string{court}}))
	result := importCalendar(c, "?resource_id="+court, apptest.CalendarFile(
		drills+"DTSTART:20270111T180000Z",
		"UID:a|SUMMARY:No start",
		"UID:b|SUMMARY:Year zero|DTSTART:00000101T100000Z",
		"UID:c|SUMMARY:Far off|DTSTART:99991231T100000Z|DURATION:P2D",
		"UID:d|SUMMARY:Endless day|DTSTART:20270301T100000Z|DURATION:P900D",
		"UID:e|SUMMARY:In the way|DTSTART:20270118T183000Z|DURATION:PT1H",
		"UID:f|SUMMARY:Every second|DTSTART:20270301T100000Z|RRULE:FREQ=SECONDLY",
		"UID:g\x00|SUMMARY:Float\x00ing|DTSTART:20270105T100000|DURATION:PT1H",
		"UID:h|DTSTART;VALUE=DATE:20270107",
	))
	apptest.Equal(t, "counts", result.counts(), [4]int{3, 0, 0, 6})
	result.warns(t, "No start", "Year zero", "Far off", "Endless day", "In the way", "Every second", "“Drills”, line 3: 1 date was left out")
	apptest.Equal(t, "dates", apptest.Starts(c.Dates(c.Owner)), []string{"01-05 01:00", "01-06 15:00", "01-11 18:00", "01-18 18:00", "01-25 18:00", "02-01 18:00"})
	apptest.Equal(t, "public dates", len(c.Dates(w.Visitor())), 1)

	send := func(query string, file []byte) *apptest.Reply {
		return c.Owner.Send("POST", c.API+"/imports/ics"+query, "text/calendar", file)
	}
	send("", []byte("name,email")).WantError(400, "NOT_A_CALENDAR")
	send("", make([]byte, 20<<20+1)).Want(http.StatusRequestEntityTooLarge)
	for _, query := range []string{"?dry_run=maybe", "?resource_id=x", "?event_type=PARTY", "?max_participants=99999999999", "?encoding=x", "?event_type=COACHING_SLOT"} {
		send(query, apptest.CalendarFile(drills+"DTSTART:20270111T180000Z")).WantError(400, "INVALID")
	}
}

func TestAnEventOfNoLengthIsListedDrawnAndEditable(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	c := w.Club("home")
	court := c.Court("Court 1")
	importCalendar(c, "?public=true&resource_id="+court, apptest.CalendarFile("UID:a|SUMMARY:Entries close|DTSTART:20270105T000000Z"))
	list := func(query string) []apptest.Occurrence {
		return apptest.Items[apptest.Occurrence](c.Owner.API("GET", c.API+"/occurrences?"+query, nil))
	}
	dates := list("from=2027-01-05&to=2027-01-06&resource_id=" + court)
	apptest.Equal(t, "end", dates[0].End, dates[0].Start)
	apptest.Equal(t, "the day before", len(list("from=2027-01-04&to=2027-01-05")), 0)
	for _, view := range []string{"day", "week", "month", "list"} {
		w.Visitor().Open(c.Path + "?date=2027-01-05&view=" + view).Shows("Entries close")
	}
	c.Owner.Open(c.EventByID(dates[0].EventID).Path+"/edit").Press("Save", apptest.Fields("title", "Last call"))
	edited := list("from=2027-01-05&to=2027-01-06")[0]
	apptest.Equal(t, "after an edit", fmt.Sprint(edited.Title, " ", edited.End.Sub(edited.Start)), "Last call 0s")
}

func TestImportingACalendarWithoutScripts(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	c := w.Club("home")
	court := c.Court("Court 1")
	c.Owner.Open(c.Path+"/imports").Upload("/ics", "photo.jpg", []byte("\xff\xd8")).Shows("This is not an iCalendar file.")

	preview := c.Owner.Open(c.Path+"/imports").Upload("/ics", "club.ics", apptest.CalendarFile(drills+"DTSTART:20270111T180000Z", "UID:x|SUMMARY:<b>Broken</b>"))
	preview.Shows("club.ics", "Drills", "“<b>Broken</b>” was left out").Hides("<b>Broken")
	preview.Press("Import", apptest.Fields("max_participants", "0")).Shows("from 1 to")
	preview = preview.Press("Update the preview", apptest.Fields("resource_ids", court, "is_public", "true"))
	apptest.Equal(t, "dates before confirming", len(c.Dates(c.Owner)), 0)
	preview.Press("Import", nil).Shows("New: 1. Changed: 0. Left out: 1.")
	apptest.Equal(t, "court", c.Dates(w.Visitor())[0].ResourceIDs, []string{court})
	c.Owner.Open(preview.URL).Shows("has been imported").Want(http.StatusNotFound)
}
