package exchange_test

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"dayloom/internal/club"
	"dayloom/internal/testkit/apptest"
	"dayloom/internal/testkit/mailtest"
)

func moveDate(c *apptest.Club, date apptest.Occurrence, by time.Duration) *apptest.Reply {
	return c.Owner.API("PATCH", c.API+"/events/"+date.EventID, JSON{"scope": "this", "occurrence_id": date.ID, "start": date.Start.Add(by), "end": date.End.Add(by)})
}

func cancelDate(c *apptest.Club, date apptest.Occurrence) {
	c.Owner.API("DELETE", c.API+"/events/"+date.EventID+"?scope=this&occurrence_id="+date.ID, nil).Want(http.StatusNoContent)
}

func TestFourWednesdaysInMelbourneReadBack(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	c := w.Club("home", "Australia/Melbourne")
	title := strings.Repeat("배드민턴; a,b\\ ", 12) + "end"
	dates := c.Event(apptest.Class(title, "2027-01-13T10:00:00+11:00").With(JSON{"rrule": "FREQ=WEEKLY;COUNT=4"})).Dates()
	first := fetch(w, c.Path+"/calendar.ics").Want(http.StatusOK)
	cancelDate(c, dates[1])
	moveDate(c, dates[2], time.Hour).Want(http.StatusOK)

	reader := w.Visitor()
	reader.Header.Set("If-None-Match", first.Header.Get("ETag"))
	second := reader.Send("GET", c.Path+"/calendar.ics", "", nil).Want(http.StatusOK)
	w.Clock.Advance(48 * time.Hour)
	reader.Header.Set("If-None-Match", second.Header.Get("ETag"))
	reader.Send("GET", c.Path+"/calendar.ics", "", nil).Want(http.StatusNotModified)
	for _, part := range []string{"BEGIN:VTIMEZONE\r\n", "\r\nRRULE:FREQ=WEEKLY", "\r\nEXDATE;", "\r\nRECURRENCE-ID;"} {
		if !strings.Contains(string(second.Body), part) {
			t.Errorf("the feed lacks %q", part)
		}
	}

	read := readWithICalJS(t, string(first.Body), string(second.Body))
	before, after := read[0].Events[0], read[1].Events[0]
	apptest.Equal(t, "starts", after.Starts, []string{"01-12 23:00", "01-27 00:00", "02-02 23:00"})
	apptest.Equal(t, "title", after.Title, title)
	apptest.Equal(t, "same UID, higher SEQUENCE", after.UID == before.UID && after.Sequence > before.Sequence, true)
	apptest.Equal(t, "importing the club's own feed", importCalendar(c, "", second.Body).Created, 0)
	apptest.Equal(t, "dates after that", apptest.Starts(c.Dates(c.Owner)), after.Starts)
}

func TestThePublicFeedShowsOnlyWhatIsPublic(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	c := w.Club("home")
	one, two := c.Court("Court 1", JSON{"is_hireable": true}), c.Court("Court 2")
	coach := c.Add(club.Coach, "Cal")
	weekly := JSON{"rrule": "FREQ=WEEKLY;COUNT=2"}
	change := func(e *apptest.Event, fields JSON) {
		c.Owner.API("PATCH", e.API, fields.With(JSON{"scope": "this", "occurrence_id": e.Dates()[1].ID})).Want(http.StatusOK)
	}
	change(c.Event(apptest.Class("Open", "2027-01-05T10:00:00Z").With(weekly).With(JSON{"resource_ids": []string{one}})), JSON{"is_public": false, "title": "Secret date"})
	change(c.Event(apptest.Class("Secret series", "2027-01-06T10:00:00Z").With(weekly).With(JSON{"is_public": false})), JSON{"is_public": true, "title": "Open day"})
	change(c.Event(apptest.Class("Coached", "2027-01-07T10:00:00Z").With(weekly).With(JSON{"resource_ids": []string{two}, "coach_id": coach.ID})), JSON{"resource_ids": []string{one}})
	c.Event(apptest.Class("Secret block", "2027-01-08T10:00:00Z").With(JSON{"event_type": "BLOCK", "is_public": false}))
	c.Owner.API("DELETE", c.Event(apptest.Class("Secret, deleted", "2027-01-09T10:00:00Z")).API, nil).Want(http.StatusNoContent)
	c.Member("Secret Hirer").API("POST", c.API+"/hires", JSON{"resource_id": one, "start": "2027-01-10T10:00:00Z", "minutes": 60}).Want(http.StatusCreated)

	var files []string
	for _, query := range []string{"", "?resource=" + one, "?coach=" + coach.ID.String(), "?type=BLOCK", "?resource=gone"} {
		files = append(files, string(c.Owner.Open(c.Path+"/calendar.ics"+query).Hides("Secret").Body))
	}
	for i, want := range [][]string{{"01-05 10:00", "01-07 10:00", "01-13 10:00", "01-14 10:00"}, {"01-05 10:00", "01-14 10:00"}, {"01-07 10:00", "01-14 10:00"}, nil, nil} {
		if i == 0 {
			apptest.Equal(t, "the public page", apptest.Starts(c.Dates(w.Visitor())), want)
		}
		read := w.Club(fmt.Sprint("copy", i))
		importCalendar(read, "", []byte(files[i]))
		apptest.Equal(t, fmt.Sprint("feed ", i), apptest.Starts(read.Dates(read.Owner)), want)
	}
	page := w.Visitor().Open(c.Path + "?resource=" + one).Follow("Add to your calendar")
	apptest.Equal(t, "the address offered", page.Find("#feed-address").AttrOr("value", ""), w.URL+c.Path+"/calendar.ics?resource="+one)
}

func TestExportThenImportGivesTheSameDates(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	random := rand.New(rand.NewPCG(7, 2027))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	from, to := apptest.At("2026-12-01T00:00:00Z"), apptest.At("2028-03-01T00:00:00Z")
	for round := range 4 {
		zone := pick("America/New_York", "Europe/Madrid", "Australia/Lord_Howe", "Asia/Seoul")
		source, copied := w.Club(fmt.Sprint("source", round), zone), w.Club(fmt.Sprint("copy", round), zone)
		for range 8 {
			start := apptest.Start.Add(time.Duration(random.IntN(300*48)) * 30 * time.Minute)
			body := apptest.Class("Class", start.Format(time.RFC3339)).With(JSON{
				"rrule": pick("FREQ=DAILY;INTERVAL=9", "FREQ=WEEKLY;BYDAY=SU,WE", "FREQ=WEEKLY;INTERVAL=2", "FREQ=MONTHLY;BYDAY=-1SU", "FREQ=MONTHLY;BYMONTHDAY=31") +
					pick(";COUNT=9", ";UNTIL=20280131"),
			})
			if random.IntN(4) == 0 {
				body = body.With(JSON{"all_day": true, "start": start.Format(time.DateOnly), "end": start.AddDate(0, 0, 2).Format(time.DateOnly)})
			} else {
				body["timezone"] = pick(zone, "UTC", "America/Santiago")
			}
			source.Event(body)
		}
		for range 10 {
			dates := source.Dates(source.Owner)
			switch date := dates[random.IntN(len(dates))]; random.IntN(3) {
			case 0:
				cancelDate(source, date)
			case 1:
				moveDate(source, date, time.Duration(1+random.IntN(70))*time.Hour).Want(http.StatusOK)
			default:
				source.Owner.API("PATCH", source.API+"/events/"+date.EventID, JSON{"scope": "following", "occurrence_id": date.ID, "end": date.End.Add(time.Hour)})
			}
			if random.IntN(3) == 0 { // So that later imports are updates.
				importCalendar(copied, "", fetch(w, source.Path+"/calendar.ics").Body)
			}
		}
		apptest.Equal(t, "warnings", importCalendar(copied, "", fetch(w, source.Path+"/calendar.ics").Body).Warnings, nil)
		apptest.Equal(t, fmt.Sprint("round ", round), spansBetween(copied, from, to), spansBetween(source, from, to))
	}
}

func TestThePrivateFeed(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	c := w.Club("home")
	cal := c.Add(club.Coach, "Cal")
	class := c.Event(apptest.Class("Class", "2027-01-05T10:00:00Z").With(JSON{"rrule": "FREQ=DAILY;COUNT=3", "max_participants": 1})).Dates()
	league := c.Event(apptest.Class("League", "2027-01-08T10:00:00Z").With(JSON{"rrule": "FREQ=DAILY;COUNT=3", "registration_type": "PER_SERIES"})).Dates()
	c.Event(apptest.Class("Coached", "2027-01-11T10:00:00Z").With(JSON{"coach_id": cal.ID}))
	c.Event(apptest.Class("Open slot", "2027-01-12T10:00:00Z").With(JSON{"coach_id": cal.ID, "event_type": "COACHING_SLOT"}))
	c.Member("Mia").Book(class[1])
	cal.Book(class[0])
	cal.Book(class[1]) // in line
	cal.Cancel(cal.Book(class[2]))
	cal.Book(league[0])
	cancelDate(c, league[1])

	address := feedURL(cal)
	before := fetch(w, address).Want(http.StatusOK)
	w.Clock.Advance(time.Hour)
	apptest.Equal(t, "ETag with nothing changed", fetch(w, address).Header.Get("ETag"), before.Header.Get("ETag"))
	moveDate(c, class[0], time.Hour).Want(http.StatusOK)
	after := fetch(w, address).Want(http.StatusOK)

	cal.Open("/sync").Press("Reset the address", nil).Shows("You have a new address")
	fetch(w, address).Want(http.StatusNotFound)
	fetch(w, feedURL(cal)).Want(http.StatusOK)
	fetch(w, strings.Replace(feedURL(cal), cal.ID.String(), c.Owner.ID.String(), 1)).Want(http.StatusNotFound)

	read := readWithICalJS(t, string(before.Body), string(after.Body))
	apptest.Equal(t, "dates", read[1].starts(), []string{"01-05 11:00", "01-08 10:00", "01-10 10:00", "01-11 10:00"})
	for i, event := range read[1].Events {
		was := read[0].Events[i]
		apptest.Equal(t, "UID", event.UID, was.UID)
		apptest.Equal(t, "SEQUENCE of "+event.Title+" rose", event.Sequence > was.Sequence, event.Title == "Class")
	}
}

func TestBookingMailsShareOneUID(t *testing.T) {
	t.Parallel()
	mail := mailtest.Start(t)
	w := apptest.New(t, apptest.Env("DAYLOOM_SMTP_URL", mail.URL))
	c := w.Club("home", "Europe/Madrid")
	mia, lee, ben := c.Member("Mia"), c.Member("Lee"), c.Member("Ben")
	class := c.Event(apptest.Class("Class", "2027-01-05T10:00:00Z").With(JSON{"max_participants": 1})).Dates()[0]
	league := c.Event(apptest.Class("League", "2027-01-08T10:00:00Z").With(JSON{"rrule": "FREQ=DAILY;COUNT=3", "registration_type": "PER_SERIES"})).Dates()
	place, entry := mia.Book(class), lee.Book(league[0])
	ben.Book(class)
	moveDate(c, class, time.Hour).Want(http.StatusOK)
	c.Owner.API("PATCH", c.API+"/events/"+league[1].EventID, JSON{"scope": "following", "occurrence_id": league[1].ID, "start": league[1].Start.Add(time.Hour)}).Want(http.StatusOK)
	cancelDate(c, c.Dates(lee)[3])
	mia.Cancel(place)
	lee.Cancel(entry)
	w.RunJobs()

	for _, message := range mail.To(ben.Email) {
		apptest.Equal(t, "attachment for someone in line", message.Parts["text/calendar"], "")
	}
	for person, want := range map[*apptest.Person][]string{
		mia: {"REQUEST [01-05 10:00]", "REQUEST [01-05 11:00]", "CANCEL [01-05 11:00]"},
		lee: {"REQUEST [01-08 10:00 01-09 10:00 01-10 10:00]", "REQUEST [01-08 10:00 01-09 11:00 01-10 11:00]", "REQUEST [01-08 10:00 01-09 11:00]", "CANCEL [01-08 10:00]"},
	} {
		var files, got []string
		for _, message := range mail.To(person.Email) {
			files = append(files, message.Parts["text/calendar"])
		}
		read := readWithICalJS(t, files...)
		slices.SortFunc(read, func(a, b readBack) int { return a.Events[0].Sequence - b.Events[0].Sequence }) // Mail is sent side by side.
		for i, file := range read {
			got = append(got, fmt.Sprint(file.Method, " ", file.starts()))
			if event, first := file.Events[0], read[max(i-1, 0)].Events[0]; i > 0 && (event.UID != first.UID || event.Sequence == first.Sequence) {
				t.Errorf("%s: %+v follows %+v", person.Name, event, first)
			}
		}
		apptest.Equal(t, person.Name, got, want)
	}
}
