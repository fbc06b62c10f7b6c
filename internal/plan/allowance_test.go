package plan_test

import (
	"net/http"
	"testing"

	"dayloom/internal/testkit/apptest"
)

func refusedFor(p *apptest.Person) string {
	return p.API("POST", "/api/v1/plans", apptest.Evenings(60)).WantError(http.StatusForbidden, "PLAN_LIMIT").Reason
}

func TestAFreePlanLastsFiveWeeksAndComesOnce(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	ana, ben := w.User("Ana"), w.User("Ben")
	ana.Open("/plans/new").Shows("5 weeks, until 8 Feb 2027")
	p := ana.MakePlan(apptest.Evenings(60))
	apptest.Equal(t, "type", p.PlanType, "free")
	apptest.Equal(t, "expiry", p.ExpiresAt, apptest.Start.Add(35*day))
	apptest.Equal(t, "profile", w.Count("SELECT count(*) FROM users WHERE has_free_plan_used AND active_plan_id = $1 AND free_plan_expires_at = $2", p.ID, p.ExpiresAt), 1)
	apptest.Equal(t, "reason", refusedFor(ana), "already_has_plan")
	ana.Open("/plans/new").Shows("You already have a plan").Hides("period_start")

	ben.API("DELETE", ben.MakePlan(apptest.Evenings(60)).API(), nil).Want(http.StatusNoContent)
	apptest.Equal(t, "reason after deleting", refusedFor(ben), "free_used")

	w.Clock.Set(p.ExpiresAt)
	for _, want := range []int{1, 0} { // It is over by the clock, before and after that is recorded.
		apptest.Equal(t, "reason after expiry", refusedFor(ana), "free_used")
		ana.API("GET", "/api/v1/plans/active", nil).Want(http.StatusNotFound)
		apptest.Equal(t, "active", apptest.As[apptest.Plan](ana.API("GET", p.API(), nil).Want(http.StatusOK)).IsActive, false)
		ana.API("PATCH", p.Sessions[0].API(), JSON{"status": "done"}).WantError(http.StatusConflict, "PLAN_INACTIVE")
		w.Must(w.Plans.Upgrade(t.Context(), ana.ID))
		expired, err := w.Plans.ExpireOld(t.Context())
		w.Must(err)
		apptest.Equal(t, "expired", expired, want)
	}
	apptest.Equal(t, "profiles with a plan", w.Count("SELECT count(active_plan_id) FROM users"), 0)
	ana.Open("/plans").Follow("Exams").Shows("This plan has ended.")
}

func TestRequestsAtOnceLeaveOneActivePlan(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		setting apptest.Setting
		want    map[string]int
	}{
		"free": {apptest.Env(), map[string]int{"201": 1, "403 PLAN_LIMIT": 11}},
		"paid": {unlimited(), map[string]int{"201": 12}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w := apptest.New(t, c.setting)
			ana := w.User("Ana")
			replies := apptest.AtOnce(12, func(int) *apptest.Reply { return ana.API("POST", "/api/v1/plans", apptest.Evenings(600)) })
			apptest.Equal(t, "replies", apptest.Tally(replies), c.want)
			apptest.Equal(t, "type", ana.ActivePlan().PlanType, name)
			apptest.Equal(t, "active", w.Count("SELECT count(*) FROM user_plans p JOIN users u ON u.active_plan_id = p.id WHERE p.is_active"), 1)
		})
	}
}

func TestAnAdminLiftsTheLimits(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	ana := w.User("Ana")
	old := ana.MakePlan(apptest.Evenings(60))
	w.Admin("Root").Open("/admin/plans").Press("Save", apptest.Fields("unlimited_plans", "true")).Shows("Saved.")
	apptest.Equal(t, "upgraded expiry", ana.ActivePlan().ExpiresAt, apptest.Start.AddDate(1, 0, 0))

	ana.Open("/plans/new").Shows("active for a year", "ends your current plan")
	apptest.Equal(t, "type", ana.MakePlan(apptest.Evenings(60)).PlanType, "paid")
	apptest.Equal(t, "the old one is active", apptest.As[apptest.Plan](ana.API("GET", old.API(), nil)).IsActive, false)
}

func TestSetUpOffersToLiftTheLimits(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	link, err := w.Clubs.SetupURL(t.Context())
	w.Must(err)
	w.Visitor().Open(link[len(w.URL):]).Shows("as many plans as they like").Press("Create my club", apptest.Fields(
		"name", "Mum", "email", "mum@example.org", "password", apptest.Password,
		"club.name", "Home", "club.short_name", "home", "club.timezone", "UTC", "unlimited_plans", "true",
	)).Want(http.StatusOK)
	apptest.Equal(t, "type", w.User("Kid").MakePlan(apptest.Evenings(60)).PlanType, "paid")
}
