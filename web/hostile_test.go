package web_test

import (
	"encoding/json"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/PuerkitoBio/goquery"
	"github.com/getkin/kin-openapi/openapi3"

	"dayloom/internal/testkit/apptest"
	"dayloom/views/ui"
	"dayloom/web/api"
)

var (
	hostileNumbers = []string{"-1", "2147483648", "9223372036854775807"}
	hostileTexts   = []string{"a\x00\xff", "0000-01-01", "9999-12-31", "0000-01-01T00:00:00Z", "9999-12-31T23:59:59-12:00"}
	hostileInForms = slices.Concat(hostileNumbers, hostileTexts[:3])

	queryFields = []string{"date", "from", "to", "start", "minutes", "cursor", "after", "page", "limit", "q", "occurrence_id", "resource", "tz"}
)

// soundBodies let a bad field get past the checks on the others. A route that has none gets the bad field alone.
var soundBodies = map[string]string{
	"POST /api/v1/clubs/{club}/events":    `{"title": "A", "start": "2027-02-01T10:00:00Z", "end": "2027-02-01T11:00:00Z", "event_type": "BOOKABLE"}`,
	"POST /api/v1/clubs/{club}/resources": `{"title": "A", "resource_type_id": "{type}"}`,
	"POST /api/v1/clubs/{club}/closures":  `{"title": "A", "from": "2027-02-01", "to": "2027-02-02"}`,
	"POST /api/v1/clubs/{club}/products":  `{"name": "A", "category": "CALENDAR_EVENT", "price_in_cents": 500}`,
	"POST /api/v1/clubs/{club}/tiers":     `{"name": "A", "billing_cycle": "monthly", "price_in_cents": 500}`,
	"POST /api/v1/clubs/{club}/credits":   `{"user_id": "{person}", "amount": 1, "expires_at": "2027-06-01T00:00:00Z"}`,
	"POST /api/v1/recurrence/preview":     `{"rrule": "FREQ=DAILY", "start": "2027-02-01T10:00:00Z", "timezone": "UTC"}`,
	"POST /api/v1/plans/preview": `{"title": "A", "timezone": "UTC", "goals": [{"title": "A", "total_min": 60}],
		"period": {"period_start": "2027-01-04", "period_end": "2027-01-17"}, "study_hours": {"start_time": "18:00", "end_time": "21:00"}}`,
}

func (f *fixture) fill(text string) string {
	return fixtureName.ReplaceAllStringFunc(text, func(name string) string { return f.get(strings.Trim(name, "{}")) })
}

// insider is somebody who gets past the route's checks, in a new session.
func (f *fixture) insider(row access) *apptest.Person {
	f.made = map[string]string{}
	if row.allowed&member != 0 {
		return f.callers[member].On(f.World)
	}
	return f.club.Owner.On(f.World)
}

func eachRoute(t *testing.T, try func(f *fixture, row access, method string)) {
	t.Helper()
	for _, table := range accessTables {
		t.Run(table[0].route, func(t *testing.T) {
			t.Parallel()
			f := newFixture(t)
			for _, row := range table {
				method, _, _ := strings.Cut(row.route, " ")
				try(f, row, method)
			}
		})
	}
}

func (f *fixture) survives(reply *apptest.Reply, route, input string) {
	if reply.Status >= http.StatusInternalServerError {
		f.T.Errorf("%s with %q: status %d", route, input, reply.Status)
	}
}

func TestHostileQueriesNeverCauseA500(t *testing.T) {
	t.Parallel()
	eachRoute(t, func(f *fixture, row access, method string) {
		if method != http.MethodGet {
			return
		}
		person := f.insider(row)
		path, _, _ := strings.Cut(f.fill(row.route[len("GET "):]), "?")
		for _, value := range slices.Concat(hostileNumbers, hostileTexts) {
			query := url.Values{}
			for _, name := range queryFields {
				query.Set(name, value)
			}
			if address := path + "?" + query.Encode(); jsonRoute.MatchString(path) {
				f.survives(person.API(method, address, nil), row.route, value)
			} else {
				f.survives(person.Request(method, address, nil), row.route, value)
			}
		}
	})
}

func TestHostileFormsNeverCauseA500(t *testing.T) {
	t.Parallel()
	eachRoute(t, func(f *fixture, row access, method string) {
		if method != http.MethodGet || jsonRoute.MatchString(row.route[len("GET "):]) {
			return
		}
		person := f.insider(row)
		page := person.Open(f.fill(row.route[len("GET "):]))
		page.Find("main form[method=post]").Each(func(_ int, form *goquery.Selection) {
			action, sound := form.AttrOr("action", page.URL), apptest.FormValues(form)
			if !strings.HasPrefix(action, "/") {
				action = strings.Split(page.URL, "?")[0] + action
			}
			form.Find("input[required]").Each(func(_ int, input *goquery.Selection) {
				if name := input.AttrOr("name", ""); sound.Get(name) == "" {
					sound.Set(name, "1")
				}
			})
			for name := range sound {
				if name == ui.CSRFField || strings.Contains(name, "password") { // Hashing is slow, and takes any bytes.
					continue
				}
				for _, value := range hostileInForms {
					values := maps.Clone(sound)
					values.Set(name, value)
					f.survives(person.Post(action, values), "POST "+action, name+"="+value)
				}
			}
		})
	})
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
		if schemas[shapeOf(route)] == nil {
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
		for _, body := range spoil([]byte(f.fill(soundBodies[row.route])), schema) {
			f.survives(person.Send(method, path, "application/json", body), row.route, string(body))
		}
	})
}
