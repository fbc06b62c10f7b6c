package plan_test

import (
	"testing"
	"time"

	"dayloom/internal/testkit/apptest"
)

func TestAHireDuringOnesOwnClassIsAnnouncedOnce(t *testing.T) {
	t.Parallel()
	g := newGym(t)
	piano := JSON{"day_of_week": 2, "start_time": "15:00", "end_time": "16:00", "subject": "Piano"}
	g.ana.MakePlan(apptest.Evenings(60).With(JSON{"academy_schedules": []JSON{piano}}))
	court := g.club.Court("Court 1", JSON{"is_hireable": true})
	g.ana.API("POST", g.club.API+"/hires", JSON{"resource_id": court, "start": "2027-01-05T15:00:00Z", "minutes": 60}).Want(201)
	g.RunJobs()
	g.ana.MakeAppointment("Dentist", apptest.At("2027-01-07T10:00:00Z"), time.Hour)

	apptest.Equal(t, "notices", g.Count("SELECT count(*) FROM notices WHERE body LIKE '%overlaps Piano%'"), 1)
	g.ana.Open("/plans").Shows("overlaps Piano")
	g.ana.Open("/").Shows("overlaps Piano")
	g.Exec("DELETE FROM plan_busy_times") // A plan of the release has none.
	g.ana.Open("/").Shows("overlaps Piano")
	g.Clock.Set(apptest.At("2027-01-05T17:00:00Z"))
	g.ana.Open("/").Hides("overlaps Piano")
}

func TestDinnerMovesOutOfABookedLesson(t *testing.T) {
	t.Parallel()
	g := newGym(t)
	dinner := JSON{"type": "dinner", "start_time": "18:00", "end_time": "19:00", "can_move": true}
	g.ana.MakePlan(apptest.Evenings(28 * 60).With(JSON{"non_study_time_blocks": []JSON{dinner}}))
	g.ana.Book(g.club.Event(apptest.Class("Maths", "2027-01-05T17:00:00Z").With(JSON{"end": "2027-01-05T19:00:00Z"})).Dates()[0])
	g.RunJobs()
	p := g.ana.ActivePlan()
	wantClear(t, p, apptest.At("2027-01-05T17:00:00Z"), apptest.At("2027-01-05T20:00:00Z"))
	apptest.Equal(t, "minutes", studyMinutes(p), map[int]int{0: 27 * 60})
}
