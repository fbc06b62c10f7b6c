package web_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	. "dayloom/internal/testkit/apptest"
)

// The limits on files, plans and routines are tested beside their own code.
func TestJustPastALimitTheAnswerNamesIt(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	court, class := c.Court("North"), Class("Yoga", "2027-01-05T18:00:00Z")
	text := func(length int) string { return strings.Repeat("é", length) }
	shift := JSON{"days_of_week": []string{"monday"}, "start_time": "08:00", "end_time": "09:00"}
	for _, past := range []struct {
		route string
		body  JSON
		names string
	}{
		{"POST /events", class.With(JSON{"description": text(1 << 19)}), "1 MB"},
		{"POST /events", class.With(JSON{"start": "1899-12-31T10:00:00Z"}), "1900"},
		{"POST /events", class.With(JSON{"end": "2201-01-02T10:00:00Z"}), "2200"},
		{"POST /events", class.With(JSON{"end": "2028-01-06T18:01:00Z"}), "366"},
		{"POST /events", class.With(JSON{"title": text(501)}), "500"},
		{"POST /events", class.With(JSON{"description": text(10_001)}), "10000"},
		{"POST /events", class.With(JSON{"max_participants": 100_001}), "100000"},
		{"POST /events", class.With(JSON{"rrule": "FREQ=DAILY;COUNT=20001"}), "20000"},
		{"POST /events", class.With(JSON{"credit_cost": 1001}), "1000"},
		{"GET /occurrences?from=2027-01-01&to=2028-01-03", nil, "366"},
		{"GET /reports?first=2017-01-01&last=2027-01-02", nil, "10 years"},
		{"PATCH /resources/" + court, JSON{"title": text(201)}, "200"},
		{"PATCH /resources/" + court, JSON{"business_hours": slices.Repeat([]JSON{shift}, 51)}, "50"},
		{"POST /products", JSON{"category": "CALENDAR_EVENT", "name": "Ticket", "price_in_cents": 100_000_000}, "$999999.99"},
		{"POST /credits", JSON{"user_id": c.Owner.ID, "amount": 100_001, "expires_at": "2027-06-01T00:00:00Z"}, "100000"},
	} {
		method, path, _ := strings.Cut(past.route, " ")
		reply := c.Owner.API(method, c.API+path, past.body)
		if reply.Status/100 != 4 || !strings.Contains(strings.ReplaceAll(string(reply.Body), ",", ""), past.names) {
			t.Errorf("%s past %s: status %d: %.300s", past.route, past.names, reply.Status, reply.Body)
		}
	}

	var sites strings.Builder
	for i := range 21 {
		fmt.Fprintf(&sites, "https://site%d.example\n", i)
	}
	Equal(t, "21 sites", c.Owner.Request("POST", c.Path+"/settings/embed", Fields("sites", sites.String())).Status, 400)
	for length, limit := range map[int]string{7: "8", 257: "256"} {
		reply := w.Visitor().API("POST", "/auth/v1/signup", JSON{"email": "ana@example.org", "password": text(length)})
		if reply.Status/100 != 4 || !strings.Contains(string(reply.Body), limit+" characters") {
			t.Errorf("a password of %d characters: status %d: %s", length, reply.Status, reply.Body)
		}
	}
}
