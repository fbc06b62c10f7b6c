package routine_test

import (
	"fmt"
	"net/http"
	"os"
	"slices"
	"testing"
	"time"

	"dayloom/internal/testkit/apptest"
	"dayloom/internal/testkit/pgtest"
)

func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }

type JSON = apptest.JSON

// januaryDates are the starts on the person's calendar, as "04 19:00".
func januaryDates(p *apptest.Person) (starts []string) {
	for _, item := range apptest.Items[struct{ Start time.Time }](p.API("GET", "/api/v1/me/agenda?from=2027-01-01&to=2027-02-01", nil)) {
		starts = append(starts, item.Start.Format("02 15:04"))
	}
	return starts
}

func TestARuleSentAgainKeepsItsDates(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	ana := w.User("Ana")
	rules := []JSON{
		{"rrule": "FREQ=WEEKLY;INTERVAL=2;BYDAY=WE", "start_time_local": "19:00"},
		{"rrule": "FREQ=DAILY;COUNT=2", "start_time_local": "07:00"},
	}
	r, want := ana.MakeRoutine("Maths", rules...), []string{"04 07:00", "05 07:00", "06 19:00", "20 19:00"}
	apptest.Equal(t, "dates", januaryDates(ana), want)

	w.Clock.Advance(7 * 24 * time.Hour)
	again := []JSON{rules[1].With(JSON{"start_time_local": "07:00:00"}), rules[0].With(JSON{"rrule": "RRULE:freq=weekly;byday=we;interval=2"})}
	ana.API("PATCH", r.API(), JSON{"title": "Algebra", "rules": again}).Want(http.StatusOK)
	apptest.Equal(t, "dates after renaming", januaryDates(ana), want)

	again[0]["rrule"] = "FREQ=DAILY;COUNT=1"
	ana.API("PATCH", r.API(), JSON{"rules": again}).Want(http.StatusOK)
	apptest.Equal(t, "dates of a changed rule", januaryDates(ana), []string{"06 19:00", "11 07:00", "20 19:00"})
}

func TestEditingOneRuleAndSkippingOneDate(t *testing.T) {
	t.Parallel()
	ana := apptest.New(t).User("Ana")
	r := ana.MakeRoutine("Maths", JSON{"rrule": "FREQ=WEEKLY;COUNT=3", "start_time_local": "19:00"}, JSON{"rrule": "FREQ=MONTHLY", "start_time_local": "08:00"})
	rulePath := r.API() + "/rules/" + r.Rules[0].ID
	apptest.Equal(t, "refused", ana.API("PATCH", rulePath, JSON{"duration_min": 601, "starts_on": "0000-01-01"}).WantError(400, "INVALID").Paths(), []string{"duration_min", "starts_on"})
	r.Rules[0].StartTime = "20:30:00"
	apptest.Equal(t, "rules", apptest.As[apptest.Routine](ana.API("PATCH", rulePath, JSON{"start_time_local": "20:30"}).Want(http.StatusOK)).Rules, r.Rules)

	ana.API("PUT", r.API()+"/skips/2027-01-12", nil).WantError(http.StatusBadRequest, "INVALID")
	ana.API("PUT", r.API()+"/skips/2027-01-11", nil).Want(http.StatusOK)
	apptest.Equal(t, "dates", januaryDates(ana), []string{"04 08:00", "04 20:30", "18 20:30"})
	ana.API("DELETE", r.API()+"/skips/2027-01-11", nil).Want(http.StatusNoContent)
	apptest.Equal(t, "dates once it is back", len(januaryDates(ana)), 4)
}

func TestABatchIsAllOrNothing(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	ana, ben := w.User("Ana"), w.User("Ben")
	r := ana.MakeRoutine("Maths", apptest.Daily("19:00"))
	bensCourse := ben.API("POST", "/api/v1/courses", JSON{"title": "Ben's"}).ID()
	good := []JSON{{"id": r.ID, "title": "Algebra"}, {"title": "Piano"}}
	batch := func(more ...JSON) *apptest.Reply {
		return ana.API("POST", "/api/v1/routines/batch", JSON{"routines": slices.Concat(good, more)})
	}
	refusal := batch(JSON{"title": "X", "course_id": bensCourse}, JSON{"title": "Y", "rules": []JSON{apptest.Daily("25:00")}}).WantError(400, "INVALID")
	apptest.Equal(t, "fields", refusal.Paths(), []string{"routines[2].course_id", "routines[3].rules[0].start_time_local"})
	batch(JSON{"id": ben.MakeRoutine("Ben's").ID}).Want(http.StatusNotFound)
	apptest.Equal(t, "routines after refusals", ana.Routines(), []apptest.Routine{r})

	batch().Want(http.StatusOK)
	saved := ana.Routines()
	apptest.Equal(t, "titles", []string{saved[0].Title, saved[1].Title}, []string{"Algebra", "Piano"})
	apptest.Equal(t, "rules that were not sent", saved[0].Rules, r.Rules)
}

func TestARoutineIsBusyTimeWhileItRuns(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	ana := w.User("Ana")
	ana.MakePlan(apptest.Evenings(42 * 60)) // Every evening is full.
	r := ana.MakeRoutine("Piano", apptest.Daily("18:00").With(JSON{"duration_min": 60}))
	wantUnplaced := func(hours int) {
		t.Helper()
		w.RunJobs()
		minutes := 0
		for _, shortfall := range ana.ActivePlan().Unplaced {
			minutes += shortfall.Minutes
		}
		apptest.Equal(t, "unplaced minutes", minutes, hours*60)
	}
	wantUnplaced(14)
	ana.API("PUT", r.API()+"/skips/2027-01-05", nil).Want(http.StatusOK)
	wantUnplaced(13)
	ana.API("PATCH", r.API(), JSON{"is_enabled": false}).Want(http.StatusOK)
	wantUnplaced(0)
}

func TestRoutinePagesWithoutScripts(t *testing.T) {
	t.Parallel()
	w, fields := apptest.New(t), apptest.Fields
	c := w.Club("home")
	ana := c.Member("Ana")
	ana.Open("/routines").Shows("Add one, and you are reminded").Follow("Courses").Press("Add the course", fields("title", "<i>Maths</i>"))
	ana.Book(c.Event(apptest.Class("Yoga", "2027-01-06T19:30:00Z")).Dates()[0])
	ana.MakeRoutine("Piano", apptest.Daily("18:30"))

	page := ana.Open("/routines/new")
	page = page.Press("Add another time", fields("title", "Practice", "course_id", page.Find("[name=course_id] option").Last().AttrOr("value", "")))
	page = page.Press("Remove: 1", fields("rules[1].weekdays", "1", "rules[1].weekdays", "3", "rules[1].duration_min", "601")).Shows("Every week on Mon and Wed")
	page = page.Press("Save", nil)
	apptest.Equal(t, "message", page.Texts("#rule-0 .field-error"), []string{"Enter a number from 5 to 600."})
	page = page.Press("Save", fields("rules[0].duration_min", "60")).
		Shows("<i>Maths</i>", "Piano: 16 times, first on Mon 4 Jan 2027, 18:30–19:15", "Yoga: 1 time")
	ana.Open("/").Shows("Practice", "Piano")

	before := januaryDates(ana)
	page = page.Follow("Edit").Press("Save", nil)
	apptest.Equal(t, "dates after an untouched edit", januaryDates(ana), before)

	page = page.Press("Skip", nil).Shows("Skipped")
	ana.Open("/").Hides("Practice")
	page = page.Press("Pause", nil).Shows("not running").Press("Resume", nil).Press("Archive", nil)
	ana.Open("/calendar").Hides("Practice")
	ana.Open("/routines").Hides("Practice").Follow("Archive").Shows("Practice")
	page.Press("Restore", nil)
	ana.Open("/calendar").Shows("Practice")

	ana.Open("/routines/courses").Press("Rename", fields("title", "Algebra"))
	ana.Open("/routines").Shows("Algebra").Follow("Practice").Press("Delete", nil).Hides("Practice")
}

func TestChangesAtOnceAreAllKept(t *testing.T) {
	t.Parallel()
	ana := apptest.New(t).User("Ana")
	r := ana.MakeRoutine("Maths", apptest.Daily("19:00"))
	apptest.AtOnce(12, func(i int) *apptest.Reply { return ana.API("PUT", fmt.Sprint(r.API(), "/skips/2027-01-", 10+i), nil) })
	apptest.Equal(t, "skipped dates", len(ana.Routines()[0].SkippedDates), 12)
}
