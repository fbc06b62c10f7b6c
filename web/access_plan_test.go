package web_test

import (
	"net/http"
	"time"

	"dayloom/internal/testkit/apptest"
)

var planAccess = []access{
	{"GET /calendar", signedIn},
	{"GET /plans", signedIn},
	{"GET /plans/new", signedIn},
	{"POST /plans/new", signedIn},
	{"POST /plans/new/preview", signedIn},
	{"POST /plans/new/imports", signedIn},
	{"GET /plans/unlock", signedIn},
	{"GET /appointments", signedIn},
	{"POST /appointments", signedIn},
	{"GET /appointments/{appointment}", member},
	{"POST /appointments/{appointment}", member},
	{"POST /appointments/{appointment}/delete", member},
	{"POST /plans/{plan}/edit/imports", member},
	{"POST /plans/{plan}/undo", member},
	{"POST /plans/{plan}/pace", member},
	{"GET /plans/{plan}", member},
	{"GET /plans/{plan}/edit", member},
	{"POST /plans/{plan}/edit", member},
	{"POST /plans/{plan}/edit/preview", member},
	{"GET /plans/{plan}/pdf", member},
	{"GET /plans/{plan}/advice", member},
	{"POST /plans/{plan}/catch-up", member},
	{"POST /plans/{plan}/delete", member},
	{"GET /plan-sessions/{plan_session}", member},
	{"POST /plan-sessions/{plan_session}", member},
	{"GET /admin/plans", noneOfThese},
	{"POST /admin/plans", noneOfThese},

	{"POST /api/v1/availability", everyone},
	{"GET /api/v1/me/agenda", signedIn},
	{"GET /api/v1/plans", signedIn},
	{"POST /api/v1/plans", signedIn},
	{"POST /api/v1/plans/preview", signedIn},
	{"GET /api/v1/plans/allowance", signedIn},
	{"GET /api/v1/plans/active?{plan}", member},
	{"GET /api/v1/plans/{plan}", member},
	{"PATCH /api/v1/plans/{plan}", member},
	{"DELETE /api/v1/plans/{plan}", member},
	{"GET /api/v1/plans/{plan}/pdf", member},
	{"GET /api/v1/plans/{plan}/advice", member},
	{"POST /api/v1/plans/{plan}/catch-up", member},
	{"GET /api/v1/plans/{plan}/changes", member},
	{"POST /api/v1/plans/{plan}/undo", member},
	{"GET /api/v1/me/appointments", signedIn},
	{"POST /api/v1/me/appointments", signedIn},
	{"PATCH /api/v1/me/appointments/{appointment}", member},
	{"DELETE /api/v1/me/appointments/{appointment}", member},
	{"GET /api/v1/plan-sessions/{plan_session}", member},
	{"PATCH /api/v1/plan-sessions/{plan_session}", member},
}

func planFixture(f *fixture) {
	create := func() apptest.Plan {
		f.Exec("UPDATE instance SET plan_limits = false")
		return apptest.As[apptest.Plan](f.callers[member].API("POST", "/api/v1/plans", apptest.Evenings(60)).Want(http.StatusCreated))
	}
	f.makers["plan"] = func() string { return create().ID }
	f.makers["appointment"] = func() string {
		return f.callers[member].MakeAppointment("Dentist", apptest.Start.Add(time.Hour), time.Hour)
	}
	f.makers["plan_session"] = func() string { return create().Sessions[0].ID }
}
