package plan_test

import (
	"net/http"
	"testing"
	"time"

	"dayloom/internal/testkit/apptest"
)

func startsOf(sessions []apptest.PlanSession) (starts []string) {
	for _, s := range sessions {
		starts = append(starts, s.Start.Format("Mon 15:04"))
	}
	return starts
}

func TestWorkoutsKeepToWeekdaysTimeAndMeals(t *testing.T) {
	t.Parallel()
	w := apptest.New(t, apptest.Env("DAYLOOM_PLAN_LIMITS", "off"))
	ana := w.User("Ana")
	day := apptest.JSON{
		"study_hours":           apptest.JSON{"start_time": "06:00", "end_time": "22:00"},
		"non_study_time_blocks": []apptest.JSON{{"type": "lunch", "start_time": "12:00", "end_time": "13:00", "days_of_week": []int{6}}},
	}
	made := ana.MakePlan(apptest.Lifting(1, apptest.JSON{"weekdays": []int{2, 6, 0}, "preferred_time": "13:15"}).With(day))
	apptest.Equal(t, "starts", startsOf(made.Sessions), []string{"Tue 13:15", "Sat 14:00", "Sun 13:15"})
	apptest.Equal(t, "a weekend trains half the body a day", []string{made.Sessions[1].Title, made.Sessions[2].Title}, []string{"Upper body", "Lower body"})
}

func TestAMoveKeepsRecovery(t *testing.T) {
	t.Parallel()
	w := apptest.New(t, apptest.Env("DAYLOOM_PLAN_LIMITS", "off"))
	ana := w.User("Ana")
	sessions := ana.MakePlan(apptest.Lifting(1)).Sessions
	refused := func(s apptest.PlanSession, change apptest.JSON) string {
		return ana.API("PATCH", s.API(), change).WantError(http.StatusConflict, "NEEDS_RECOVERY").Message
	}
	apptest.Equal(t, "same day", refused(sessions[2], apptest.JSON{"start": "2027-01-06T20:00:00Z"}),
		"There is already a workout on Wed 6 Jan: Full body. One a day leaves time to recover.")
	apptest.Equal(t, "next day", refused(sessions[2], apptest.JSON{"start": "2027-01-07T18:00:00Z"}),
		"Full body on Wed 6 Jan works the same muscles, which need a day in between to recover.")
	suggested := apptest.As[struct {
		Starts []time.Time `json:"suggested_starts"`
	}](ana.API("GET", sessions[2].API(), nil)).Starts
	apptest.Equal(t, "suggested", suggested, []time.Time{apptest.At("2027-01-09T18:00:00Z"), apptest.At("2027-01-10T18:00:00Z")})

	ana.Change(sessions[1], apptest.JSON{"status": "skipped"})
	ana.Change(sessions[2], apptest.JSON{"start": "2027-01-07T18:00:00Z"})
	refused(sessions[1], apptest.JSON{"status": "planned"})

	runs := ana.MakePlan(apptest.Lifting(1, apptest.JSON{"goal": "run_10k", "level": "advanced", "equipment": []string{}})).Sessions
	apptest.Equal(t, "after intervals", refused(runs[2], apptest.JSON{"start": "2027-01-05T18:00:00Z"}),
		"This is too close to Intervals on Mon 4 Jan. The day after intervals is for recovery, not for steady cardio.")
}

func TestABlockIsAsLongAsItsRunWhenAWeekIsRepeated(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	ana := w.User("Ana")
	training := apptest.JSON{"goal": "run_5k", "equipment": []string{}, "days_per_week": 1, "cardio_min": 20}
	sessions := ana.MakePlan(apptest.Lifting(3, training)).Sessions
	lengths := func() (minutes []int) {
		for _, s := range ana.ActivePlan().Sessions {
			const warmUpAndCoolDown = 8
			minutes = append(minutes, int(s.End.Sub(s.Start).Minutes())-warmUpAndCoolDown, s.Item("easy_run").Seconds/60)
		}
		return minutes
	}
	apptest.Equal(t, "at first", lengths(), []int{20, 20, 22, 22, 24, 24})
	ana.Change(sessions[0], apptest.JSON{"status": "skipped"})
	apptest.Equal(t, "skipped", lengths(), []int{20, 20, 20, 20, 22, 22})
	run := apptest.JSON{"sets": []apptest.JSON{{"exercise": "easy_run"}}}
	ana.API("PUT", sessions[0].API()+"/log", run).Want(http.StatusOK)
	apptest.Equal(t, "run after all", lengths(), []int{20, 20, 22, 22, 24, 24})
	ana.API("PUT", sessions[0].API()+"/log", run.With(apptest.JSON{"effort": 9})).Want(http.StatusOK)
	apptest.Equal(t, "too hard", lengths(), []int{20, 20, 20, 20, 22, 22})
}

func TestAChangedProgrammeKeepsOnlyTheRunningThatWasDone(t *testing.T) {
	t.Parallel()
	w := apptest.New(t, apptest.Env("DAYLOOM_PLAN_LIMITS", "off"))
	ana := w.User("Ana")
	made := ana.MakePlan(apptest.Lifting(6, apptest.JSON{"days_per_week": 1}))
	finish := func(week int, log apptest.JSON) {
		s := ana.ActivePlan().Sessions[week-1]
		w.Clock.Advance(s.End.Sub(w.Clock.Now()))
		ana.API("PUT", s.API()+"/log", log).Want(http.StatusOK)
	}
	change := func(training apptest.JSON) []apptest.PlanSession {
		running := apptest.JSON{"goal": "run_5k", "days_per_week": 1, "weeks": 6}
		ana.API("PATCH", made.API(), apptest.JSON{"training": running.With(training)}).Want(http.StatusOK)
		return ana.ActivePlan().Sessions
	}
	run := apptest.JSON{"sets": []apptest.JSON{{"exercise": "run_walk"}}}

	finish(1, apptest.Sets("back_squat", 2, 8, 60))
	apptest.Equal(t, "a lifter starts at the beginning", change(apptest.JSON{})[1].Item("run_walk").Dose, "24 min · run 1 min and walk 1 min in turns")
	finish(2, run)
	finish(3, run)
	const third = "25 min · run 2 min and walk 105 s in turns"
	apptest.Equal(t, "another time of day", change(apptest.JSON{"preferred_time": "20:00"})[3].Item("run_walk").Dose, third)
	finish(4, run)
	apptest.Equal(t, "what she says she can do now", change(apptest.JSON{"cardio_min": 20})[4].Item("easy_run").Dose, "20 min")

	next := apptest.Lifting(1, apptest.JSON{"goal": "run_5k"})
	next["period"] = apptest.JSON{"period_start": "2027-02-01", "period_end": "2027-02-07"}
	apptest.Equal(t, "a new plan goes on from the log", ana.MakePlan(next).Sessions[0].Item("run_walk").Dose, third)
}

func TestWorkoutsFromBeforeTheLogKeepReadingAsTheyDid(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	ana := w.User("Ana")
	made := ana.MakePlan(apptest.Lifting(1))
	w.Exec(`UPDATE plan_sessions SET ends_at = starts_at + '45 min', workout = '{"week": 1, "day": 0, "focus": "full_body", "warm_up_min": 3,
		"cool_down_min": 1, "steps": [{"exercise": "deadlift", "sets": 3, "reps": 14, "rest_seconds": 45, "load_percent": 105},
		{"exercise": "goblet_squat", "sets": 3, "reps": 10, "rest_seconds": 60, "load_percent": 105}]}'`)
	check := func(when, squats string) {
		last := ana.ActivePlan().Sessions[2]
		got := []string{last.Item("deadlift").Dose, last.Item("goblet_squat").Dose, last.End.Sub(last.Start).String()}
		apptest.Equal(t, when, got, []string{"3 × 14 reps · rest 45 s · 105% of your week 1 weight", squats, "45m0s"})
	}
	const asStored = "3 × 10 reps · rest 1 min · 105% of your week 1 weight"
	ana.Change(made.Sessions[0], apptest.JSON{"status": "done"})
	check("after a mark", asStored)
	ana.API("PATCH", made.API(), apptest.JSON{"study_hours": apptest.JSON{"start_time": "19:00", "end_time": "22:00"}}).Want(http.StatusOK)
	check("placed again", asStored)
	ana.API("PUT", made.Sessions[0].API()+"/log", apptest.Sets("goblet_squat", 3, 10, 16)).Want(http.StatusOK)
	check("once an exercise is logged", "3 × 11 reps · 16 kg · rest 90 s")
}
