package web_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"

	"dayloom/internal/notify"
	. "dayloom/internal/testkit/apptest"
)

func namesLimit(t *testing.T, reply *Reply, limit string) {
	t.Helper()
	if reply.Status/100 != 4 || !strings.Contains(strings.ReplaceAll(string(reply.Body), ",", ""), limit) {
		t.Errorf("past %s: status %d: %.300s", limit, reply.Status, reply.Body)
	}
}

// The limits on what a file holds, and on an export, are tested beside their own code.
func TestJustPastAClubsLimitTheAnswerNamesIt(t *testing.T) {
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
		namesLimit(t, c.Owner.API(method, c.API+path, past.body), past.names)
	}
	namesLimit(t, c.Owner.Send("POST", c.API+"/imports/members", "text/csv", make([]byte, 20<<20+1)), "20 MB")

	var sites strings.Builder
	for i := range 21 {
		fmt.Fprintf(&sites, "https://site%d.example\n", i)
	}
	Equal(t, "21 sites", c.Owner.Request("POST", c.Path+"/settings/embed", Fields("sites", sites.String())).Status, 400)
}

func TestJustPastAPersonsLimitTheAnswerNamesIt(t *testing.T) {
	t.Parallel()
	w := New(t)
	ana := w.User("Ana")
	post := func(path string, body JSON) *Reply { return ana.API("POST", "/api/v1"+path, body) }
	signUp := func(length int) *Reply {
		return w.Visitor().API("POST", "/auth/v1/signup", JSON{"email": "bo@example.org", "password": strings.Repeat("é", length)})
	}
	namesLimit(t, signUp(7), "8 characters")
	namesLimit(t, signUp(257), "256 characters")

	for limit, change := range map[string]JSON{
		"100 goals": {"goals": slices.Repeat([]JSON{{"title": "A", "total_min": 5}}, 101)},
		"731":       {"period": JSON{"period_start": "2027-01-04", "period_end": "2029-01-04"}},
		"240":       {"travel_buffer_min": 241},
		"100":       {"academy_schedules": make([]JSON, 101)},
		"50":        {"non_study_time_blocks": make([]JSON, 51)},
	} {
		namesLimit(t, post("/plans", Evenings(60).With(change)), limit)
	}

	namesLimit(t, post("/routines", JSON{"title": "A", "rules": slices.Repeat([]JSON{Daily("19:00")}, 101)}), "100")
	namesLimit(t, post("/routines/batch", JSON{"routines": slices.Repeat([]JSON{{"title": "A"}}, 101)}), "100")
	namesLimit(t, ana.Send("POST", "/rest/v1/courses", "application/json", []byte("["+strings.Repeat(`{"title": "A"},`, 100)+"{}]")), "100")
	namesLimit(t, ana.API("GET", "/rest/v1/courses?select="+strings.Repeat("id,", 166)+"id,id", nil), "500")
	routine := ana.MakeRoutine("Maths", Daily("19:00"))
	w.Exec(`SET dayloom.all_users = on;
		UPDATE study_plans SET skipped_dates = ARRAY(SELECT date '2027-02-01' + generate_series(1, 1000)); RESET dayloom.all_users`)
	namesLimit(t, ana.API("PUT", routine.API()+"/skips/2027-01-05", nil), "1000")

	for range 20 {
		post("/me/api-keys", JSON{"name": "Key"}).Want(201)
	}
	namesLimit(t, post("/me/api-keys", JSON{"name": "Key"}), "20")

	hourly := "|RRULE:FREQ=DAILY;COUNT=10001;BYHOUR=0,1,2,3,4,5,6,7,8,9,10,11,12,13"
	namesLimit(t, uploadTimetable(ana, 10, hourly), "100000")
	for range 10 {
		uploadTimetable(ana, 1, "").Want(201)
	}
	namesLimit(t, uploadTimetable(ana, 1, ""), "10")
}

func uploadTimetable(p *Person, events int, more string) *Reply {
	text := "BEGIN:VCALENDAR|"
	for i := range events {
		text += fmt.Sprint("BEGIN:VEVENT|UID:", i, "|DTSTART:20270105T000000Z|DURATION:PT5M", more, "|END:VEVENT|")
	}
	return p.Send("POST", "/api/v1/me/timetables/imports?name="+uuid.NewString(), "text/calendar", []byte(strings.ReplaceAll(text+"END:VCALENDAR|", "|", "\r\n")))
}

func TestTheEleventhDeviceReplacesTheFirst(t *testing.T) {
	t.Parallel()
	w := New(t)
	ana := w.User("Ana")
	for i := range 11 {
		w.Clock.Advance(time.Minute)
		w.Must(w.Notices.AddDevice(t.Context(), ana.User, notify.Subscription{
			Endpoint: fmt.Sprint("https://push.example/", i), P256dh: w.Notices.PushKey(), Auth: strings.Repeat("A", 22),
		}))
	}
	Equal(t, "devices", w.Count("SELECT count(*) FROM push_subscriptions"), 10)
	Equal(t, "the first", w.Count("SELECT count(*) FROM push_subscriptions WHERE endpoint LIKE '%/0'"), 0)
}

func TestTheWiderRateLimits(t *testing.T) {
	t.Parallel()
	w := New(t, Env("DAYLOOM_RATE_LIMITS", "on", "DAYLOOM_TRUSTED_PROXIES", "127.0.0.1"))
	ana := w.User("Ana")
	from := func(client int) *Person {
		p := w.Visitor()
		p.Header.Set("X-Forwarded-For", fmt.Sprint("203.0.113.", client))
		return p
	}
	address := func(i int) string { return fmt.Sprint("person", i, "@example.org") }
	// Each attempt shares only the one counter with the others.
	for limit, attempt := range map[int]func(i int) *Reply{
		50:  func(i int) *Reply { return PasswordGrant(from(1), address(i), "a wrong guess") },
		100: func(i int) *Reply { return PasswordGrant(from(i), ana.Email, "a wrong guess") },
		15:  func(i int) *Reply { return from(1).Request("POST", "/forgot", Fields("email", address(i))) },
		30:  func(int) *Reply { return uploadTimetable(ana, 1, "") },
	} {
		w.Exec("DELETE FROM rate_limits")
		attempt(1)
		w.Exec("UPDATE rate_limits SET attempts = $1", limit-1)
		Equal(t, fmt.Sprint("refused at and past ", limit), []bool{attempt(2).Status == 429, attempt(3).Status == 429}, []bool{false, true})
	}
}
