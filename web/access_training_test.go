package web_test

import (
	"net/http"

	"dayloom/internal/testkit/apptest"
)

var trainingAccess = []access{
	{"GET /training", signedIn},
	{"GET /training/export", signedIn},
	{"GET /training/new", signedIn},
	{"POST /training/new", signedIn},
	{"GET /training/exercises", signedIn},
	{"GET /training/exercises/{exercise}", signedIn},
	{"GET /training/preferences", signedIn},
	{"POST /training/preferences", signedIn},
	{"GET /training/workouts/{workout}", member},
	{"GET /training/workouts/{workout}/edit", member},
	{"POST /training/workouts/{workout}/edit", member},
	{"POST /training/workouts/{workout}/delete", member},
	{"GET /plan-sessions/{training_session}/log", member},
	{"POST /plan-sessions/{training_session}/log", member},
	{"GET /plan-sessions/{training_session}/swap/{exercise}", member},
	{"POST /plan-sessions/{training_session}/swap/{exercise}", member},

	{"GET /api/v1/exercises", everyone},
	{"GET /api/v1/plan-sessions/{logged_session}/log", member},
	{"PUT /api/v1/plan-sessions/{training_session}/log", member},
	{"POST /api/v1/plan-sessions/{training_session}/swap", member},
	{"GET /api/v1/me/workouts", signedIn},
	{"POST /api/v1/me/workouts", signedIn},
	{"GET /api/v1/me/workouts/export", signedIn},
	{"GET /api/v1/me/workouts/{workout}", member},
	{"PUT /api/v1/me/workouts/{workout}", member},
	{"DELETE /api/v1/me/workouts/{workout}", member},
	{"GET /api/v1/me/exercises/{exercise}", signedIn},
	{"GET /api/v1/me/training-preferences", signedIn},
	{"PATCH /api/v1/me/training-preferences", signedIn},
}

const soundLog = `{"sets": [{"exercise": "back_squat", "reps": 8, "weight_kg": 40}]}`

func trainingFixture(f *fixture) {
	session := func() apptest.PlanSession {
		f.Exec("UPDATE instance SET plan_limits = false")
		f.Exec("DELETE FROM training_preferences")
		return f.callers[member].MakePlan(apptest.Lifting(1)).Sessions[0]
	}
	f.makers["exercise"] = func() string { return "back_squat" }
	f.makers["training_session"] = func() string { return session().ID }
	f.makers["logged_session"] = func() string {
		s := session()
		f.callers[member].Send("PUT", s.API()+"/log", "application/json", []byte(soundLog)).Want(http.StatusOK)
		return s.ID
	}
	f.makers["workout"] = func() string {
		return f.callers[member].Send("POST", "/api/v1/me/workouts", "application/json", []byte(soundLog)).Want(http.StatusCreated).ID()
	}
}
