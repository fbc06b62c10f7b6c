package exchange_test

import (
	"net/http"
	"testing"

	"dayloom/internal/testkit/apptest"
)

// biologyPlan is one hour of work, with room for it on two days.
var biologyPlan = JSON{
	"period": JSON{"period_start": "2027-01-11", "period_end": "2027-01-12"}, "study_hours": JSON{"start_time": "10:00", "end_time": "11:00"},
	"goals": []JSON{{"title": "Biology", "total_min": 60}}, "pacing": JSON{"min_block_min": 60, "max_block_min": 60},
}

func sessionStarts(p *apptest.Person) []string {
	return apptest.Starts(apptest.As[struct{ Sessions []apptest.Occurrence }](p.API("GET", "/api/v1/plans/active", nil).Want(http.StatusOK)).Sessions)
}

func TestAPlanMovesAroundATimetableAndShowsInTheFeed(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	mia := w.User("Mia")
	mia.API("POST", "/api/v1/plans", biologyPlan).Want(http.StatusCreated)
	apptest.Equal(t, "at first", sessionStarts(mia), []string{"01-11 10:00"})
	before := fetch(w, feedURL(mia)).Body

	// Maths is on the 11th. The birthday on the 12th is transparent.
	mia.Open("/sync").Upload("/imports", "term.ics", apptest.LessonsFile(2))
	w.RunJobs()
	apptest.Equal(t, "with the timetable", sessionStarts(mia), []string{"01-12 10:00"})
	agenda := apptest.Items[struct{ Title string }](mia.API("GET", "/api/v1/me/agenda?from=2027-01-11&to=2027-01-13", nil))
	apptest.Equal(t, "agenda", agenda, []struct{ Title string }{{"Maths"}, {"Biology"}})
	mia.Open("/account/data/download").Shows(`"total_min": 60`, `"status": "planned"`)

	read := readWithICalJS(t, string(before), string(fetch(w, feedURL(mia)).Body))
	was, is := read[0].Events[0], read[1].Events[0]
	apptest.Equal(t, "the feed, which must not echo the timetable", read[1].starts(), []string{"01-12 10:00"})
	apptest.Equal(t, "same UID, higher SEQUENCE", is.UID == was.UID && is.Sequence > was.Sequence, true)

	mia.API("DELETE", "/api/v1/me", JSON{"password": apptest.Password}).Want(http.StatusNoContent)
	w.RunJobs()
	apptest.Equal(t, "tables that still hold her plan", tablesHolding(w, "Biology", mia.ID.String()), nil)
}

func TestRoutinesInTheFeed(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	mia := w.User("Mia")
	rules := []JSON{{"rrule": "FREQ=WEEKLY;BYDAY=FR;COUNT=3", "start_time_local": "19:00", "starts_on": "2027-03-01"}}
	maths := apptest.As[apptest.Routine](mia.API("POST", "/api/v1/routines", JSON{"title": "Maths", "timezone": "America/New_York", "rules": rules}).Want(http.StatusCreated))
	mia.API("PATCH", mia.MakeRoutine("Paused", apptest.Daily("07:00")).API(), JSON{"is_enabled": false}).Want(http.StatusOK)
	before := fetch(w, feedURL(mia)).Body
	mia.API("PUT", maths.API()+"/skips/2027-03-12", nil).Want(http.StatusOK)
	mia.API("PATCH", maths.API(), JSON{"title": "Algebra", "rules": rules}).Want(http.StatusOK)
	mia.Open("/account/data/download").Shows(`"title": "Paused"`, `"2027-03-12"`)

	read := readWithICalJS(t, string(before), string(fetch(w, feedURL(mia)).Body))
	was, is := read[0].Events[0], read[1].Events[0]
	apptest.Equal(t, "dates, across the clock change", read[1].starts(), []string{"03-06 00:00", "03-19 23:00"})
	apptest.Equal(t, "same UID, higher SEQUENCE", is.UID == was.UID && is.Sequence > was.Sequence, true)
}
