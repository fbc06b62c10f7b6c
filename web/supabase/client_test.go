package supabase_test

import (
	_ "embed"
	"net/http"
	"os"
	"strings"
	"testing"
	"time"

	"dayloom/internal/testkit/apptest"
	"dayloom/internal/testkit/node"
	"dayloom/internal/testkit/pgtest"
)

func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }

type JSON = apptest.JSON

//go:embed testdata/client.mjs
var clientScript string

func TestTheStockClient(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	// The client judges a token's expiry by the real clock, so the script is given one that agrees with the app's.
	script := "Date.now = () => Date.parse('" + apptest.Start.Format(time.RFC3339) + "');\n" + clientScript
	apptest.Equal(t, "output", string(node.Run(t, script, nil, w.URL, w.Admin("Root").Email, apptest.Password)), "done\n")
}

func TestThePlanCallsThroughAFreePlansLife(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	ana, root := w.User("Ana"), w.Admin("Root")
	call := func(p *apptest.Person, name string) *apptest.Reply {
		return p.API("POST", "/rest/v1/rpc/"+name, JSON{"user_uuid": p.ID}).Want(http.StatusOK)
	}
	says := func(p *apptest.Person, name string, texts ...string) {
		t.Helper()
		for _, text := range texts {
			if body := string(call(p, name).Body); !strings.Contains(body, text) {
				t.Errorf("%s lacks %s: %s", name, text, body)
			}
		}
	}
	p := ana.MakePlan(apptest.Evenings().With(JSON{"training": JSON{"level": "advanced", "goal": "strength", "days_per_week": 2, "weeks": 2}}))
	ana.Change(p.Sessions[0], JSON{"status": "done"})
	says(ana, "can_create_plan", `{"can_create":false,"reason":"already_has_plan"}`)
	says(ana, "get_active_plan", `"plan_type":"free"`, `"is_expired":false,"days_remaining":35,"download_count":0`,
		`"level":"advanced","goal":"strength","duration":2,"progress":{"totalWeeks":2,"currentWeek":1,"weeks":[{`,
		`"stats":{"totalWorkoutsCompleted":1,"totalWorkoutsPlanned":4,"currentStreak":1,"longestStreak":1,"completionRate":25}`)

	w.Clock.Advance(40 * 24 * time.Hour)
	says(ana, "can_create_plan", `"reason":"free_used"`)
	says(ana, "get_active_plan", `"is_expired":true,"days_remaining":0`)
	apptest.Equal(t, "expired", apptest.As[int](call(root, "expire_old_plans")), 1)
	apptest.Equal(t, "active plan", string(call(ana, "get_active_plan").Body), "null\n")
}

func TestAnyOriginMayCall(t *testing.T) {
	t.Parallel()
	visitor := apptest.New(t).Visitor()
	for _, path := range []string{"/rest/v1/study_plans", upsertPath} {
		for method, status := range map[string]int{"OPTIONS": http.StatusNoContent, "PUT": 0} {
			reply := visitor.API(method, path, nil)
			if reply.Header.Get("Access-Control-Allow-Origin") != "*" || status != 0 && reply.Status != status {
				t.Errorf("%s %s: %d %v", method, path, reply.Status, reply.Header)
			}
		}
	}
}
