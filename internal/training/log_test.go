package training_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"dayloom/internal/testkit/apptest"
	"dayloom/internal/training"
)

type JSON = apptest.JSON

const squat, workouts = "back_squat", "/api/v1/me/workouts"

// lifter has a plan of so many weeks, with workouts on Mondays, Wednesdays and Fridays that all have the squat.
func lifter(t *testing.T, weeks int, more ...JSON) (*apptest.World, *apptest.Person, []apptest.PlanSession) {
	t.Helper()
	w := apptest.New(t, apptest.Env("DAYLOOM_PLAN_LIMITS", "off"))
	ana := w.User("Ana")
	return w, ana, ana.MakePlan(apptest.Lifting(weeks, more...)).Sessions
}

func logSquats(p *apptest.Person, s apptest.PlanSession, reps int, kilograms float64) {
	p.API("PUT", s.API()+"/log", apptest.Sets(squat, s.Item(squat).Sets, reps, kilograms)).Want(http.StatusOK)
}

// squats is the dose of a session as it is now.
func squats(p *apptest.Person, s apptest.PlanSession) string {
	item := p.ActivePlan().Session(s.ID).Item(squat)
	return fmt.Sprint(item.Reps, " × ", item.WeightKg)
}

func logsOf(p *apptest.Person) []training.Report {
	return apptest.Items[training.Report](p.API("GET", workouts, nil))
}

func TestTheNextDoseComesFromTheLog(t *testing.T) {
	t.Parallel()
	_, ana, sessions := lifter(t, 4)
	apptest.Equal(t, "at first", squats(ana, sessions[1]), "8 × 0")

	logSquats(ana, sessions[0], 8, 60)
	plan := ana.ActivePlan()
	apptest.Equal(t, "status", plan.Sessions[0].Status, "done")
	apptest.Equal(t, "what was asked stays", squats(ana, sessions[0]), "8 × 0")
	apptest.Equal(t, "next", squats(ana, sessions[1]), "9 × 60")
	apptest.Equal(t, "the calendar adds nothing", squats(ana, sessions[11]), "9 × 60")
	apptest.Equal(t, "why", plan.Sessions[1].Item(squat).Why, "You made every repetition last time, so this is one more.")

	logSquats(ana, sessions[0], 6, 60)
	apptest.Equal(t, "after a correction", squats(ana, sessions[1]), "8 × 60")
	apptest.Equal(t, "logs", len(logsOf(ana)), 1)

	ana.API("DELETE", workouts+"/"+logsOf(ana)[0].ID.String(), nil).Want(http.StatusNoContent)
	apptest.Equal(t, "after deleting it", squats(ana, sessions[1]), "8 × 0")
	apptest.Equal(t, "status", ana.ActivePlan().Sessions[0].Status, "planned")
}

func TestWorkoutsLoggedEarlyLeaveNoBreak(t *testing.T) {
	t.Parallel()
	_, ana, sessions := lifter(t, 4)
	for _, s := range sessions[:10] {
		item := ana.ActivePlan().Session(s.ID).Item(squat)
		logSquats(ana, s, item.Reps, max(item.WeightKg, 60))
	}
	apptest.Equal(t, "after ten", squats(ana, sessions[10]), "8 × 65")
}

func TestTimeOffEasesTheDoseWithoutAnybodyAsking(t *testing.T) {
	t.Parallel()
	w, ana, sessions := lifter(t, 8)
	logSquats(ana, sessions[0], 8, 100)
	w.Clock.Advance(5 * 7 * 24 * time.Hour)
	w.Must(w.Tick(t.Context()))
	w.RunJobs()
	apptest.Equal(t, "after five weeks", squats(ana, sessions[15]), "8 × 90")
	apptest.Equal(t, "missed ones still marked", w.Count(`SELECT count(*) FROM plan_sessions WHERE workout ? 'ahead' AND status = 'planned' AND ends_at < $1`, w.Clock.Now()), 0)
}

func TestTheLogOutlivesItsPlanAndSeedsTheNext(t *testing.T) {
	t.Parallel()
	w, ana, sessions := lifter(t, 2)
	logSquats(ana, sessions[0], 12, 60)
	ana.API("POST", workouts, JSON{"sets": []JSON{{"exercise": "easy_run", "seconds": 1500, "distance_m": 4000}}, "effort": 5, "note": "=windy"}).Want(http.StatusCreated)
	ana.API("DELETE", ana.ActivePlan().API(), nil).Want(http.StatusNoContent)

	apptest.Equal(t, "lifting", squats(ana, ana.MakePlan(apptest.Lifting(2)).Sessions[0]), "8 × 62.5")
	running := ana.MakePlan(apptest.Lifting(2, JSON{"goal": "run_10k"}))
	apptest.Equal(t, "running", running.Sessions[0].Item("easy_run").Seconds, 1500)

	file := strings.Fields(strings.ReplaceAll(string(ana.API("GET", workouts+"/export", nil).Want(http.StatusOK).Body), " ", "_"))
	apptest.Equal(t, "first row", file[1], "2027-01-04,Full_body,back_squat,Back_squat,1,12,60.00,132.28,,,,")
	apptest.Equal(t, "last row", file[len(file)-1], "2027-01-04,Own_workout,easy_run,Easy_run,1,,,,1500,4000,5,'=windy")

	download, err := w.Exports.Personal(t.Context(), ana.User)
	w.Must(err)
	apptest.Equal(t, "in the download", strings.Contains(string(download.Content), `"note": "=windy"`), true)
}

func TestBadLogsAreRefusedAtTheirFields(t *testing.T) {
	t.Parallel()
	w, ana, sessions := lifter(t, 1)
	refusal := ana.API("PUT", sessions[0].API()+"/log", JSON{"date": "2027-02-01", "effort": 11, "sets": []JSON{
		{"exercise": "juggling", "reps": 1}, {"exercise": squat}, {"exercise": squat, "reps": -1, "weight_kg": -5}, {"exercise": "easy_run"},
	}}).WantError(http.StatusBadRequest, "INVALID")
	apptest.Equal(t, "paths", refusal.Paths(), []string{"date", "effort", "sets[0].exercise", "sets[1].reps", "sets[2].reps", "sets[2].weight_kg", "sets[3].seconds"})
	ana.API("PUT", sessions[0].API()+"/log", JSON{"sets": []JSON{}}).Want(http.StatusBadRequest)
	apptest.Equal(t, "status", ana.ActivePlan().Sessions[0].Status, "planned")

	study := ana.MakePlan(apptest.Evenings(60)).Sessions[0]
	ana.API("PUT", study.API()+"/log", apptest.Sets(squat, 1, 8, 60)).WantError(http.StatusConflict, "NOT_A_WORKOUT")
	ana.API("PUT", sessions[0].API()+"/log", apptest.Sets(squat, 1, 8, 60)).WantError(http.StatusConflict, "PLAN_INACTIVE")

	w.Exec(`INSERT INTO training_logs SELECT gen_random_uuid(), $1, NULL, '', '2020-01-01', 0, '', '[]', now() FROM generate_series(1, $2::int)`, ana.ID, training.MaxWorkouts)
	ana.API("POST", workouts, apptest.Sets(squat, 1, 8, 60)).WantError(http.StatusConflict, "LOG_FULL")
}

func TestALogSentTwiceAtOnceIsKeptOnce(t *testing.T) {
	t.Parallel()
	w, ana, sessions := lifter(t, 1)
	send := func() *apptest.Reply { return ana.API("PUT", sessions[0].API()+"/log", apptest.Sets(squat, 2, 8, 60)) }
	replies := w.InTurn("SELECT FROM users FOR UPDATE", send, send)
	apptest.Equal(t, "replies", apptest.Tally(replies), map[string]int{"200": 2})
	apptest.Equal(t, "logs", len(logsOf(ana)), 1)
}

func TestRecordsAreDatedWhenFirstReached(t *testing.T) {
	t.Parallel()
	_, ana, _ := lifter(t, 1)
	ana.API("POST", workouts, apptest.Sets(squat, 1, 3, 70).With(JSON{"date": "2027-01-03"})).Want(http.StatusCreated)
	ana.API("POST", workouts, apptest.Sets(squat, 1, 1, 70).With(JSON{"date": "2026-12-01"})).Want(http.StatusCreated)
	ana.API("POST", workouts, apptest.Sets(squat, 1, 10, 60).With(JSON{"date": "2026-12-20"})).Want(http.StatusCreated)
	history := apptest.As[struct {
		Records []struct {
			Measure, Date string
			Value         float64
		}
	}](ana.API("GET", "/api/v1/me/exercises/"+squat, nil))
	apptest.Equal(t, "records", fmt.Sprint(history.Records), "[{one_rep_max 2026-12-20 80} {heaviest 2026-12-01 70} {most_reps 2026-12-20 10}]")
}
