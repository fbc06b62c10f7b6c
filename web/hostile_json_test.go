package web_test

import (
	"cmp"
	"encoding/json"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"

	"dayloom/internal/testkit/apptest"
	"dayloom/web/api"
)

const (
	soundWeeks = `"timezone": "UTC", "period": {"period_start": "2027-01-04", "period_end": "2027-01-17"},
		"study_hours": {"start_time": "18:00", "end_time": "21:00"},
		"self_study_hours": {"enabled": true, "start_time": "21:00", "end_time": "22:00"},
		"exclusions": [{"date": "2027-01-06", "type": "vacation"}],
		"academy_schedules": [{"day_of_week": 3, "start_time": "14:00", "end_time": "17:00"}],
		"non_study_time_blocks": [{"type": "dinner", "start_time": "19:00", "end_time": "19:30"}]`
	soundPlan = `{"title": "A", "goals": [{"title": "A", "total_min": 60}], ` + soundWeeks + `,
		"training": {"level": "beginner", "goal": "strength", "days_per_week": 2, "minutes": 30, "weeks": 2}}`
	soundRoutine = `{"title": "A", "rules": [{"rrule": "FREQ=DAILY", "start_time_local": "19:00"}]}`
)

// Sound requests to these would delete the caller, change how they sign in, and fetch an address.
var neverSound = []string{"DELETE /api/v1/me", "POST /api/v1/me/second-factor", "POST /api/v1/me/timetables"}

// soundBodies let a bad field get past the checks on the others. A route that is not here must accept an empty object.
var soundBodies = map[string]string{
	"POST /recurrence/preview": `{"rrule": "FREQ=DAILY", "timezone": "UTC", "dtstart_local": "2027-02-01T10:00:00",
		"from": "2027-02-01T00:00:00Z", "to": "2027-03-01T00:00:00Z"}`,
	"POST /clubs/{club}/resources": `{"title": "A", "resource_type_id": "{type}",
		"business_hours": [{"days_of_week": ["monday"], "start_time": "08:00", "end_time": "09:00"}]}`,
	"POST /clubs/{club}/announcements":                    `{"subject": "A", "body": "A"}`,
	"POST /clubs/{club}/resource-types":                   `{"name": "A"}`,
	"POST /clubs/{club}/events":                           `{"title": "A", "start": "2027-02-01T10:00:00Z", "end": "2027-02-01T11:00:00Z", "event_type": "BOOKABLE"}`,
	"POST /clubs/{club}/closures":                         `{"title": "A", "from": "2027-02-01", "to": "2027-02-02"}`,
	"POST /clubs/{club}/products":                         `{"name": "A", "category": "CALENDAR_EVENT", "price_in_cents": 500}`,
	"POST /clubs/{club}/tiers":                            `{"name": "A", "billing_cycle": "monthly", "price_in_cents": 500}`,
	"POST /clubs/{club}/credits":                          `{"user_id": "{person}", "amount": 1, "expires_at": "2027-06-01T00:00:00Z"}`,
	"POST /clubs/{club}/credit-corrections":               `{"user_id": "{person}", "amount": 1, "reason": "A"}`,
	"POST /clubs/{club}/memberships":                      `{"user_id": "{person}", "tier_id": "{tier}"}`,
	"POST /clubs/{club}/orders":                           `{"product_id": "{product}", "note": "A"}`,
	"POST /clubs/{club}/invitations":                      `{"email": "new@example.org"}`,
	"POST /registrations/{registration}/reschedule":       `{"occurrence_id": "{later_date}", "dry_run": true}`,
	"POST /availability":                                  "{" + soundWeeks + "}",
	"POST /plans":                                         soundPlan,
	"POST /plans/preview":                                 soundPlan,
	"PUT /plan-sessions/{training_session}/log":           soundLog,
	"POST /plan-sessions/{training_session}/swap":         `{"exercise": "back_squat", "with": "bodyweight_squat"}`,
	"POST /me/workouts":                                   soundLog,
	"PUT /me/workouts/{workout}":                          soundLog,
	"POST /routines":                                      soundRoutine,
	"POST /routines/batch":                                `{"routines": [` + soundRoutine + `]}`,
	"POST /clubs/{club}/hires":                            `{"resource_id": "{court}", "start": "2027-01-05T10:00:00Z", "minutes": 60}`,
	"PUT /clubs/{club}/payment-settings":                  `{"provider": "desk"}`,
	"PATCH /clubs/{club}/members/{person}":                `{"role": "coach"}`,
	"POST /occurrences/{occurrence}/roster":               `{"name": "A"}`,
	"POST /occurrences/{occurrence}/messages":             `{"text": "A"}`,
	"POST /orders/{order}/deliver":                        `{"answer": "A"}`,
	"POST /clubs/{club}/documents":                        `{"title": "A", "body": "A"}`,
	"POST /clubs/{club}/questions":                        `{"label": "A"}`,
	"POST /clubs/{club}/members":                          `{"name": "A"}`,
	"POST /clubs/{club}/members/{person}/merge":           `{"into": "{guardian}"}`,
	"POST /clubs/{club}/payments":                         `{"order_ids": ["{order}"]}`,
	"POST /me/dependants":                                 `{"name": "A"}`,
	"POST /me/dependants/{dependant}/invitations":         `{"email": "new@example.org"}`,
	"POST /occurrences/{course_date}/group-registrations": `{"user_ids": ["{person}"]}`,
	"POST /me/appointments":                               `{"title": "A", "start": "2027-02-01T10:00:00Z", "end": "2027-02-01T11:00:00Z"}`,
	"POST /clubs/{club}/quotas":                           `{"per": "week", "max_minutes": 120}`,
	"POST /clubs/{club}/memberships/{membership}/pause":   `{"from": "2027-01-10", "to": "2027-01-20"}`,
	"POST /clubs/{club}/memberships/{membership}/switch":  `{"tier_id": "{tier}"}`,
	"PUT /clubs/{club}/me/plan-sharing":                   `{"shared": true}`,
	"POST /clubs/{club}/assignments":                      `{"title": "A", "total_min": 60, "user_ids": ["{person}"]}`,
	"POST /clubs/{club}/find-time":                        `{"user_ids": ["{person}"], "minutes": 60, "from": "2027-02-01T00:00:00Z", "to": "2027-02-02T00:00:00Z"}`,
	"POST /me/api-keys":                                   `{"name": "A"}`,
	"PATCH /courses/{course}":                             `{"title": "A"}`,
	"POST /courses":                                       `{"title": "A"}`,
}

// spoil returns copies of a sound value, each with one field at some depth made hostile.
func spoil(sound json.RawMessage, schema *openapi3.Schema) (spoilt []json.RawMessage) {
	if len(schema.AnyOf) > 0 {
		return spoil(sound, schema.AnyOf[0].Value)
	}
	switch {
	case schema.Type.Includes("integer"):
		for _, number := range hostileNumbers {
			spoilt = append(spoilt, json.RawMessage(number))
		}
	case schema.Type.Includes("string"):
		for _, text := range hostileTexts {
			spoilt = append(spoilt, json.RawMessage(`"`+strings.ReplaceAll(text, "\x00", `\u0000`)+`"`))
		}
	case schema.Items != nil:
		items := []json.RawMessage{nil}
		_ = json.Unmarshal(sound, &items) // There may be no sound value.
		for _, item := range spoil(items[0], schema.Items.Value) {
			spoilt = append(spoilt, slices.Concat([]byte("["), item, []byte("]")))
		}
	}
	for name, property := range schema.Properties {
		fields := map[string]json.RawMessage{}
		_ = json.Unmarshal(sound, &fields)
		for _, value := range spoil(fields[name], property.Value) {
			fields[name] = value
			object, _ := json.Marshal(fields)
			spoilt = append(spoilt, object)
		}
	}
	return spoilt
}

func TestHostileJSONNeverCausesA500(t *testing.T) {
	t.Parallel()
	doc, err := apptest.Description()
	if err != nil {
		t.Fatal(err)
	}
	schemas := map[string]*openapi3.Schema{}
	for path, item := range doc.Paths.Map() {
		for method, operation := range item.Operations() {
			if body := operation.RequestBody; body != nil && body.Value.Content["application/json"] != nil {
				schemas[shapeOf(method+" "+api.Prefix+path)] = body.Value.Content["application/json"].Schema.Value
			}
		}
	}
	for route := range soundBodies {
		if schemas[shapeOf(strings.Replace(route, " ", " "+api.Prefix, 1))] == nil {
			t.Errorf("%s takes no JSON", route)
		}
	}
	eachRoute(t, func(f *fixture, row access, method string) {
		schema := schemas[shapeOf(row.route)]
		if schema == nil {
			return
		}
		person := f.insider(row)
		path := f.fill(row.route[len(method)+1:])
		sound := []byte(f.fill(cmp.Or(soundBodies[strings.Replace(row.route, api.Prefix, "", 1)], "{}")))
		if reply := person.Send(method, path, "application/json", sound); reply.Status == http.StatusBadRequest && !slices.Contains(neverSound, row.route) {
			f.T.Errorf("%s needs a sound body: %s", row.route, reply.Body)
		}
		for _, body := range spoil(sound, schema) {
			f.survives(person.Send(method, path, "application/json", body), row.route, string(body))
		}
	})
}
