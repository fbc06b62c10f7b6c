package plan_test

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"dayloom/internal/testkit/apptest"
)

func TestMovingASession(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	c := w.Club("home")
	ana := c.Member("Ana")
	ana.Book(c.Event(apptest.Class("Yoga", "2027-01-06T20:00:00Z")).Dates()[0])
	p := ana.MakePlan(apptest.Evenings().With(JSON{"goals": []JSON{{"title": "A", "total_min": 120, "due": "2027-01-10"}}}))
	s := p.Sessions[0]
	for start, code := range map[string]string{
		"2027-01-03T18:00:00Z": "INVALID", "2027-01-11T18:00:00Z": "INVALID", "9999-12-31T23:59:59Z": "INVALID",
		"2027-01-05T20:30:00Z": "NOT_FREE", "2027-01-06T19:30:00Z": "NOT_FREE", p.Sessions[1].Start.Format(time.RFC3339): "NOT_FREE",
	} {
		apptest.Equal(t, start, ana.API("PATCH", s.API(), JSON{"start": start}).Code(), code)
	}
	ana.API("PATCH", s.API(), JSON{"status": "lost"}).WantError(http.StatusBadRequest, "INVALID")

	page := ana.Open("/plan-sessions/" + s.ID)
	page.Press("Move", apptest.Fields("start", "2027-01-05T09:00")).Shows("That time is not free")
	page.Press("Wed 6 Jan, 18:00", nil).Shows("Wed 6 Jan 2027, 18:00–19:00").Press("Mark as done", nil)
	ana.API("PATCH", s.API(), JSON{"start": "2027-01-05T20:00:00Z"}).WantError(http.StatusConflict, "SESSION_DONE")
}

func TestCatchingUpSpreadsMissedWork(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	ana := w.User("Ana")
	before := ana.MakePlan(apptest.Evenings().With(JSON{"goals": []JSON{{"title": "A", "units": 140, "unit_min": 3}}}))
	ana.Change(before.Sessions[0], JSON{"status": "done"})
	w.Clock.Set(before.Sessions[2].End)
	ana.Change(before.Sessions[1], JSON{"status": "skipped"})
	ana.Open("/").Shows("1 h of missed or skipped work").Press("Spread it", nil).Hides("missed or skipped")

	after := ana.ActivePlan()
	apptest.Equal(t, "moved", moved(before, after), nil)
	apptest.Equal(t, "minutes", studyMinutes(after), map[int]int{0: 420})
	apptest.Equal(t, "the next pages", after.Sessions[3].Portion, "pp. 21-40")
	apptest.Equal(t, "planned", after.Progress.Planned, 7)
	ana.API("PATCH", before.Sessions[1].API(), JSON{"status": "done"}).WantError(http.StatusConflict, "MADE_UP")
}

func TestStreaksPassOverDaysWithNothingPlanned(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	ana := w.User("Ana")
	p := ana.MakePlan(apptest.Evenings(600).With(JSON{ // One session on each of the ten workdays.
		"study_hours": JSON{"start_time": "18:00", "end_time": "19:00"}, "study_hours_by_day": JSON{"0": nil, "6": nil},
	}))
	for _, i := range []int{0, 2, 3, 4, 5, 7, 9} {
		ana.Change(p.Sessions[i], JSON{"status": "done"})
	}
	for now, want := range map[string][]int{
		"2027-01-12T23:00:00Z": {4, 4, 2, 2, 70}, // Tuesday is not done, but is not over.
		"2027-01-13T23:00:00Z": {1, 4, 2, 2, 70},
		"2027-01-05T12:00:00Z": {1, 1, 1, 2, 70},
	} {
		w.Clock.Set(apptest.At(now))
		got := ana.On(w).ActivePlan().Progress
		apptest.Equal(t, now, []int{got.CurrentStreak, got.LongestStreak, got.CurrentWeek, got.TotalWeeks, got.CompletionRate}, want)
	}
}

func TestEditingKeepsProgress(t *testing.T) {
	t.Parallel()
	ana := apptest.New(t).User("Ana")
	before := ana.MakePlan(apptest.Evenings(180, 120, 120).With(JSON{"training": JSON{"days_per_week": 2}}))
	firstOf := map[string]apptest.PlanSession{}
	for _, s := range before.Sessions {
		if name := strings.Replace(s.Kind, "study", s.Title, 1); firstOf[name].ID == "" {
			firstOf[name] = s
			ana.Change(s, JSON{"status": "done"})
		}
	}
	ana.API("PATCH", before.API(), JSON{"title": "Finals"}).Want(http.StatusOK)
	apptest.Equal(t, "moved by a new name", moved(before, ana.ActivePlan()), nil)

	after := apptest.As[apptest.Plan](ana.API("PATCH", before.API(), JSON{
		"goals":    []JSON{{"title": "Chemistry", "total_min": 240, "was": 2}, {"title": "A", "total_min": 180}},
		"training": JSON{"days_per_week": 3}, "study_hours": JSON{"start_time": "10:00", "end_time": "13:00"},
	}).Want(http.StatusOK))
	apptest.Equal(t, "title", after.Title, "Finals")
	apptest.Equal(t, "minutes", studyMinutes(after), map[int]int{0: 240, 1: 180})
	apptest.Equal(t, "done, and in all", []int{after.Progress.Completed, after.Progress.Planned}, []int{4, 4 + 3 + 1 + 6})
	apptest.Equal(t, "the renamed goal", after.Session(firstOf["C"].ID).Title, "Chemistry")
	apptest.Equal(t, "the removed goal", after.Session(firstOf["B"].ID).Goal, nil)
	apptest.Equal(t, "the workout that was done", after.Session(firstOf["training"].ID).Workout, firstOf["training"].Workout)
}

func TestSessionsAreAnnouncedOnce(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	ana, quiet := w.User("Ana"), w.User("Quiet")
	p := ana.MakePlan(apptest.Evenings(240))
	quiet.MakePlan(apptest.Evenings(240).With(JSON{"no_reminders": true}))
	ana.Change(p.Sessions[1], JSON{"status": "skipped"})
	tickAt := func(s apptest.PlanSession, offset time.Duration) int {
		w.Clock.Set(s.Start.Add(offset))
		w.Must(w.Tick(t.Context()))
		return len(ana.Notices())
	}
	apptest.Equal(t, "early", tickAt(p.Sessions[0], -11*time.Minute), 0)
	apptest.Equal(t, "due", tickAt(p.Sessions[0], -10*time.Minute), 1)
	ana.Change(p.Sessions[0], JSON{"is_pinned": true})
	apptest.Equal(t, "again after a change", tickAt(p.Sessions[0], -9*time.Minute), 1)
	apptest.Equal(t, "skipped", tickAt(p.Sessions[1], -5*time.Minute), 1)
	apptest.Equal(t, "too late", tickAt(p.Sessions[2], time.Second), 1)
	apptest.Equal(t, "notices", ana.Notices(), []string{"A at 18:00"})
	apptest.Equal(t, "turned off", quiet.Notices(), nil)
}
