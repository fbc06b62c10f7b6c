package training_test

import (
	"net/http"
	"testing"

	"dayloom/internal/testkit/apptest"
)

// having counts the sessions of the active plan that have an exercise.
func having(p *apptest.Person, exercise string) (count int) {
	for _, s := range p.ActivePlan().Sessions {
		if s.Item(exercise).Sets > 0 {
			count++
		}
	}
	return count
}

func TestSwapsAndBans(t *testing.T) {
	t.Parallel()
	_, ana, sessions := lifter(t, 2)
	swap := func(s apptest.PlanSession, body JSON) *apptest.Reply { return ana.API("POST", s.API()+"/swap", body) }
	counts := func() []int { return []int{having(ana, squat), having(ana, "front_squat")} }

	swap(sessions[1], JSON{"exercise": squat, "with": "front_squat"}).Want(http.StatusOK)
	logSquats(ana, sessions[0], 8, 60)
	apptest.Equal(t, "once, after a log", counts(), []int{5, 1})
	edit := JSON{"study_hours": JSON{"start_time": "17:00", "end_time": "21:00"}}
	apptest.Equal(t, "edited", len(apptest.As[apptest.Plan](ana.API("PATCH", ana.ActivePlan().API(), edit)).Sessions), 6)
	apptest.Equal(t, "once, after an edit", counts(), []int{5, 1})

	sessions = ana.ActivePlan().Sessions
	swap(sessions[2], JSON{"exercise": squat, "with": "front_squat", "scope": "always"}).Want(http.StatusOK)
	apptest.Equal(t, "for good, but for the one that is done", counts(), []int{1, 5})
	sessions = ana.MakePlan(apptest.Lifting(2)).Sessions
	apptest.Equal(t, "in the next plan", counts(), []int{0, 6})

	swap(sessions[0], JSON{"exercise": "front_squat", "scope": "ban"}).Want(http.StatusOK)
	apptest.Equal(t, "banned", counts(), []int{6, 0})
	ana.API("PATCH", "/api/v1/me/training-preferences", JSON{"ban": squat}).Want(http.StatusOK)
	apptest.Equal(t, "both banned", append(counts(), having(ana, "bodyweight_squat")), []int{0, 0, 6})
	ana.API("PATCH", "/api/v1/me/training-preferences", JSON{"restore": squat}).Want(http.StatusOK)
	apptest.Equal(t, "restored", counts(), []int{6, 0})

	for _, with := range []string{"bench_press", "leg_press", "front_squat", ""} {
		swap(sessions[0], JSON{"exercise": squat, "with": with}).Want(http.StatusBadRequest)
	}
	logSquats(ana, ana.ActivePlan().Sessions[0], 8, 60)
	swap(sessions[0], JSON{"exercise": squat, "with": "wall_sit"}).WantError(http.StatusConflict, "SESSION_DONE")
}

func TestSwapsKeepTheLimitOnDeadlifts(t *testing.T) {
	t.Parallel()
	_, ana, sessions := lifter(t, 1, JSON{"level": "advanced", "minutes": 90})
	swap := JSON{"exercise": "romanian_deadlift", "with": "deadlift"}
	ana.API("POST", sessions[0].API()+"/swap", swap).Want(http.StatusOK)
	ana.API("POST", sessions[2].API()+"/swap", swap).WantError(http.StatusConflict, "NEEDS_RECOVERY")
}

func TestPoundsHaveTheirOwnSteps(t *testing.T) {
	t.Parallel()
	_, ana, sessions := lifter(t, 1)
	logSquats(ana, sessions[0], 12, 61.235)
	ana.API("PATCH", "/api/v1/me/training-preferences", JSON{"unit": "lb"}).Want(http.StatusOK)
	apptest.Equal(t, "dose", ana.ActivePlan().Sessions[1].Item(squat).Dose, "2 × 8 reps · 140 lb · rest 90 s · after 1 ramp-up set")
}
