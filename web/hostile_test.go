package web_test

import (
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/PuerkitoBio/goquery"

	"dayloom/internal/testkit/apptest"
	"dayloom/views/ui"
)

var (
	hostileNumbers = []string{"-1", "2147483648", "9223372036854775807"}
	hostileTexts   = []string{"a\x00\xff", "0000-01-01", "9999-12-31", "0000-01-01T00:00:00Z", "9999-12-31T23:59:59-12:00"}
	hostileInForms = slices.Concat(hostileNumbers, hostileTexts[:3])

	queryFields = []string{"date", "from", "to", "start", "minutes", "cursor", "after", "page", "limit", "q", "occurrence_id", "resource", "tz"}
)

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
		f.Exec("UPDATE clubs SET short_name = 'home' WHERE id = $1", f.club.ID) // A hostile number is a sound short name.
	})
}
