package web_test

import (
	"net/http"

	"dayloom/internal/testkit/apptest"
)

var routineAccess = []access{
	{"GET /routines", signedIn},
	{"GET /routines/archive", signedIn},
	{"GET /routines/new", signedIn},
	{"POST /routines/new", signedIn},
	{"POST /routines/preview", signedIn},
	{"GET /routines/{routine}", member},
	{"GET /routines/{routine}/edit", member},
	{"POST /routines/{routine}/edit", member},
	{"POST /routines/{routine}/state", member},
	{"POST /routines/{routine}/skip", member},
	{"POST /routines/{routine}/delete", member},
	{"GET /routines/courses", signedIn},
	{"POST /routines/courses", signedIn},
	{"POST /routines/courses/{course}", member},
	{"POST /routines/courses/{course}/delete", member},
	{"GET /account/push", signedIn},
	{"POST /account/push", signedIn},
	{"POST /account/push/{device}/delete", member},
	{"GET /unsubscribe/{unknown}", noneOfThese},
	{"POST /unsubscribe/{unknown}", noneOfThese},
	{"GET /sw.js", everyone},
	{"GET /manifest.webmanifest", everyone},

	{"GET /api/v1/routines", signedIn},
	{"POST /api/v1/routines", signedIn},
	{"POST /api/v1/routines/batch", signedIn},
	{"GET /api/v1/routines/{routine}", member},
	{"PATCH /api/v1/routines/{routine}", member},
	{"DELETE /api/v1/routines/{routine}", member},
	{"GET /api/v1/routines/{routine}/overlaps", member},
	{"PATCH /api/v1/routines/{routine}/rules/{routine_rule}", member},
	{"PUT /api/v1/routines/{routine}/skips/{routine_date}", member},
	{"DELETE /api/v1/routines/{routine}/skips/{routine_date}", member},
	{"GET /api/v1/courses", signedIn},
	{"POST /api/v1/courses", signedIn},
	{"PATCH /api/v1/courses/{course}", member},
	{"DELETE /api/v1/courses/{course}", member},

	{"POST /functions/v1/study_plan_upsert", signedIn},
	{"GET /rest/v1/study_plans", signedIn},
	{"DELETE /rest/v1/study_plans", signedIn},
	{"GET /rest/v1/courses", signedIn},
	{"POST /rest/v1/courses", signedIn},
	{"DELETE /rest/v1/courses", signedIn},
	{"POST /rest/v1/rpc/can_create_plan", signedIn},
	{"POST /rest/v1/rpc/get_active_plan", signedIn},
	{"POST /rest/v1/rpc/expire_old_plans", noneOfThese},
}

func routineFixture(f *fixture) {
	f.makers["routine"] = func() string {
		r := f.callers[member].MakeRoutine("Maths", apptest.Daily("19:00"))
		f.made["routine_rule"] = r.Rules[0].ID
		return r.ID
	}
	f.makers["routine_date"] = func() string { return "2027-01-05" }
	f.makers["course"] = func() string {
		return f.callers[member].API("POST", "/api/v1/courses", apptest.JSON{"title": "Maths"}).Want(http.StatusCreated).ID()
	}
	f.makers["device"] = func() string {
		id := f.makers["unknown"]()
		f.Exec("INSERT INTO push_subscriptions VALUES ($1, $2, $3, '', '', now())", id, f.callers[member].ID, id)
		return id
	}
}
