package supabase_test

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"

	"dayloom/internal/testkit/apptest"
)

const upsertPath = "/functions/v1/study_plan_upsert"

func TestEachRefusalHasItsCodeAndChangesNothing(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	ana, ben := w.User("Ana"), w.User("Ben")
	r := ana.MakeRoutine("Maths", apptest.Daily("19:00"))
	plan := func(fields string) string { return `{"plan": {` + fields + `}, "rules": []}` }
	rules := func(list string) string {
		return `{"plan": {"id": "` + r.ID + `", "title": "Changed"}, "rules": ` + list + `}`
	}
	const good = `"rrule": "FREQ=DAILY", "start_time_local": "19:00"`
	rule := func(fields string) string { return rules(`[{` + good + `}, {` + fields + `}]`) }
	rrule := func(value string) string { return rule(`"start_time_local": "19:00", "rrule": ` + value) }
	at := func(value string) string { return rule(`"rrule": "FREQ=DAILY", "start_time_local": ` + value) }
	bensCourse := ben.API("POST", "/api/v1/courses", JSON{"title": "Ben's"}).ID()

	for want, bodies := range map[string][]string{
		"400 INVALID_REQUEST": {"", "{", "plan=1", "{\"plan\": \"\xff\"}"},
		"400 INVALID_PLAN": {
			`{"rules": []}`, `{"plan": null, "rules": []}`, `{"plan": "x", "rules": []}`, `{"plan": [], "rules": []}`, plan(`"id": 7`),
			plan(`"title": "A", "timezone": "Mars/Base"`), plan(`"title": "A", "timezone": "\u0000"`), plan(`"title": "A", "is_enabled": "yes"`),
			plan(`"title": "A", "course_id": "x"`), plan(`"title": "A", "course_id": "` + bensCourse + `"`), plan(`"title": "A", "course_id": "` + uuid.NewString() + `"`),
		},
		"400 INVALID_TITLE": {plan(``), plan(`"title": "  "`), plan(`"title": 5`), plan(`"title": "a\u0000"`), plan(`"id": "` + r.ID + `", "title": ""`)},
		"400 INVALID_RULES": {
			`{"plan": {"title": "A"}}`, rules(`null`), rules(`{}`), rules(`"x"`), rules(`[1]`), rules(`[` + strings.Repeat(`{`+good+`},`, 100) + `{` + good + `}]`),
			rule(good + `, "duration_min": 4`), rule(good + `, "duration_min": 601`), rule(good + `, "duration_min": 0`), rule(good + `, "duration_min": 1e99`),
			rule(good + `, "remind_before_min": -1`), rule(good + `, "remind_before_min": 121`), rule(good + `, "starts_on": "9999-01-01"`),
		},
		"400 INVALID_RRULE": {
			rule(`"start_time_local": "19:00"`), rrule(`""`), rrule(`7`), rrule(`"weekly"`), rrule(`"FREQ=SECONDLY"`), rrule(`"FREQ=YEARLY;BYMONTH=2;BYMONTHDAY=30"`),
		},
		"400 INVALID_START_TIME":  {rule(`"rrule": "FREQ=DAILY"`), at(`null`), at(`1900`)},
		"400 INVALID_TIME_FORMAT": {at(`"7pm"`), at(`"24:00"`), at(`"19:60"`), at(`"19:00:60"`), at(`"19:00:00.5"`), at(`"19"`)},
		"404 PLAN_NOT_FOUND":      {plan(`"id": "` + uuid.NewString() + `"`), plan(`"id": "x"`), plan(`"id": "` + uuid.Nil.String() + `"`), plan(`"id": "` + ben.MakeRoutine("B").ID + `"`)},
	} {
		for _, body := range bodies {
			reply := ana.Send("POST", upsertPath, "application/json", []byte(body))
			apptest.Equal(t, body, fmt.Sprint(reply.Status, " ", reply.Code()), want)
		}
	}
	apptest.Equal(t, "routines", ana.Routines(), []apptest.Routine{r})

	edges := rules(`[{"rrule": "FREQ=DAILY;UNTIL=20200101", "start_time_local": "23:59:59", "duration_min": 600, "remind_before_min": 0}]`)
	saved := apptest.As[apptest.Routine](ana.Send("POST", upsertPath, "application/json", []byte(edges)).Want(http.StatusOK)).Rules[0]
	apptest.Equal(t, "edges", fmt.Sprint(saved.StartTime, " ", saved.Duration, saved.RemindBefore), "23:59:59 600 0")

	stranger, token := w.Visitor(), ana.Token()
	w.Clock.Advance(2 * time.Hour)
	for _, header := range []string{"", "Bearer anon-key", "Bearer " + token} {
		stranger.Header.Set("Authorization", header)
		stranger.API("POST", upsertPath, nil).WantError(http.StatusUnauthorized, "UNAUTHORIZED")
	}
}

func TestTheFirstDayIsTodayInTheRoutinesZone(t *testing.T) {
	t.Parallel()
	body := JSON{"plan": JSON{"title": "A", "timezone": "Pacific/Honolulu"}, "rules": []JSON{apptest.Daily("19:00")}}
	saved := apptest.As[apptest.Routine](apptest.New(t).User("Ana").API("POST", upsertPath, body).Want(http.StatusOK))
	apptest.Equal(t, "starts_on", saved.Rules[0].StartsOn, "2027-01-03")
}

func TestAFailedWriteIsNamedAndUndone(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	w.AllowErrors = true
	ana := w.User("Ana")
	r := ana.MakeRoutine("Maths", apptest.Daily("19:00"))
	w.Exec("ALTER TABLE study_plans ADD CHECK (title <> 'Doomed'); ALTER TABLE study_plan_rules ADD CHECK (duration_min <> 13)")
	for code, body := range map[string]JSON{
		"CREATE_PLAN_FAILED":  {"plan": JSON{"title": "Doomed"}, "rules": []JSON{}},
		"UPDATE_PLAN_FAILED":  {"plan": JSON{"id": r.ID, "title": "Doomed"}, "rules": []JSON{}},
		"INSERT_RULES_FAILED": {"plan": JSON{"id": r.ID, "title": "Changed"}, "rules": []JSON{apptest.Daily("08:00").With(JSON{"duration_min": 13})}},
	} {
		ana.API("POST", upsertPath, body).WantError(http.StatusInternalServerError, code)
	}
	apptest.Equal(t, "routines", ana.Routines(), []apptest.Routine{r})
	w.Exec("ALTER TABLE courses RENAME TO elsewhere")
	ana.API("POST", upsertPath, JSON{"plan": JSON{"id": r.ID}, "rules": []JSON{}}).WantError(http.StatusInternalServerError, "INTERNAL_ERROR")
}

func TestSavesAtOnceNeverMixTheirRules(t *testing.T) {
	t.Parallel()
	ana := apptest.New(t).User("Ana")
	r := ana.MakeRoutine("Maths")
	replies := apptest.AtOnce(16, func(i int) *apptest.Reply {
		rules := slices.Repeat([]JSON{apptest.Daily("19:00").With(JSON{"duration_min": 10 + i})}, 3)
		return ana.API("POST", upsertPath, JSON{"plan": JSON{"id": r.ID, "title": fmt.Sprint(10 + i)}, "rules": rules})
	})
	apptest.Equal(t, "replies", apptest.Tally(replies), map[string]int{"200": 16})
	saved := ana.Routines()[0]
	var durations []string
	for _, rule := range saved.Rules {
		durations = append(durations, fmt.Sprint(rule.Duration))
	}
	apptest.Equal(t, "rules", durations, slices.Repeat([]string{saved.Title}, 3))
}
