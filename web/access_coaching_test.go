package web_test

import (
	"net/http"

	"dayloom/internal/testkit/apptest"
)

var coachingAccess = []access{
	{"GET /assignments", signedIn},
	{"POST /assignments/hours", signedIn},
	{"POST /assignments/sharing/{club_id}", membersUp},
	{"POST /assignments/{assignment}/accept", member},
	{"GET /family/week", signedIn},
	{"POST /family/week", signedIn},
	{"GET /c/{club}/assignments", coachesUp},
	{"GET /c/{club}/assignments/new", coachesUp},
	{"POST /c/{club}/assignments/new", coachesUp},
	{"GET /c/{club}/assignments/message", coachesUp},
	{"POST /c/{club}/assignments/message", coachesUp},
	{"GET /c/{club}/assignments/{assignment}", staff},
	{"GET /c/{club}/assignments/{assignment}/edit", staff},
	{"POST /c/{club}/assignments/{assignment}/edit", staff},
	{"POST /c/{club}/assignments/{assignment}/withdraw", staff},
	{"GET /c/{club}/find-time", coachesUp},
	{"POST /c/{club}/find-time", coachesUp},
	{"POST /c/{club}/o/{occurrence}/counts-as", staff},

	{"GET /api/v1/clubs/{club}/me/plan-sharing", membersUp},
	{"PUT /api/v1/clubs/{club}/me/plan-sharing", signedIn},
	{"GET /api/v1/me/assignments", signedIn},
	{"POST /api/v1/me/assignments/{assignment}/accept", member},
	{"GET /api/v1/clubs/{club}/assignments", coachesUp},
	{"POST /api/v1/clubs/{club}/assignments", coachesUp},
	{"GET /api/v1/clubs/{club}/assignments/{assignment}", staff},
	{"PATCH /api/v1/clubs/{club}/assignments/{assignment}", staff},
	{"DELETE /api/v1/clubs/{club}/assignments/{assignment}", staff},
	{"POST /api/v1/clubs/{club}/find-time", coachesUp},
	{"GET /api/v1/clubs/{club}/events/{event}/counts-as", staff},
	{"PUT /api/v1/clubs/{club}/events/{event}/counts-as", staff},
}

func coachingFixture(f *fixture) {
	f.makers["club_id"] = f.club.ID.String
	f.makers["assignment"] = func() string {
		f.Exec("UPDATE instance SET plan_limits = false")
		f.Exec("DELETE FROM assignments")
		f.callers[member].MakePlan(apptest.Evenings(60))
		body := apptest.JSON{"title": "A", "total_min": 60, "user_ids": []string{f.callers[member].ID.String()}}
		return f.callers[staff].API("POST", f.club.API+"/assignments", body).Want(http.StatusCreated).ID()
	}
}
