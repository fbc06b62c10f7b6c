package routine_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"dayloom/internal/testkit/apptest"
	"dayloom/internal/testkit/mailtest"
)

func tickAt(w *apptest.World, instant string) {
	w.T.Helper()
	w.Clock.Set(apptest.At(instant))
	w.Must(w.Tick(w.T.Context()))
}

func TestRemindersFollowTheRoutinesOwnClock(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	ana := w.User("Ana")
	rule := apptest.Daily("19:00").With(JSON{"remind_before_min": 15})
	ana.API("POST", "/api/v1/routines", JSON{"title": "Maths", "timezone": "America/New_York", "rules": []JSON{rule}}).Want(http.StatusCreated)
	for _, step := range []struct {
		now  string
		sent int
	}{
		{"2027-01-04T23:44:59Z", 0},
		{"2027-01-04T23:45:00Z", 1}, // 19:00 is 00:00Z in winter,
		{"2027-01-04T23:46:00Z", 1},
		{"2027-07-04T22:44:59Z", 1}, // half a year of downtime sends nothing,
		{"2027-07-04T22:45:00Z", 2}, // and it is 23:00Z in summer.
		{"2027-07-08T22:59:00Z", 3}, // Late, but still ahead.
		{"2027-07-09T23:00:01Z", 3},
	} {
		tickAt(w, step.now)
		apptest.Equal(t, step.now, len(ana.Notices()), step.sent)
	}
	apptest.Equal(t, "subject", ana.Notices()[0], "Maths at 19:00")
}

func TestEveryDateIsAnnouncedWhateverItsLead(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	ana := w.User("Ana")
	ana.MakeRoutine("Now", apptest.Daily("10:00").With(JSON{"remind_before_min": 0}))
	ana.MakeRoutine("Often", JSON{"rrule": "FREQ=DAILY;BYHOUR=10,11,12,13", "start_time_local": "10:30", "remind_before_min": 120})
	tickAt(w, "2027-01-04T09:59:01Z")
	apptest.Equal(t, "notices", ana.Notices(), []string{"Often at 10:30", "Often at 11:30"})
	tickAt(w, "2027-01-04T10:00:01Z")
	apptest.Equal(t, "at the start", ana.Notices()[2:], []string{"Now at 10:00"})
}

func TestNothingIsAnnouncedForWhatIsGone(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	ana := w.User("Ana")
	routine := func(title string) string { return ana.MakeRoutine(title, apptest.Daily("19:00")).API() }
	kept, paused := routine("Kept"), routine("Paused")
	ana.API("PATCH", paused, JSON{"is_enabled": false})
	ana.API("PATCH", routine("Archived"), JSON{"is_archived": true})
	ana.API("PATCH", routine("Moved"), JSON{"rules": []JSON{apptest.Daily("21:00")}})
	ana.API("PATCH", routine("Emptied"), JSON{"rules": []JSON{}})
	ana.API("PUT", routine("Skipped")+"/skips/2027-01-04", nil)
	ana.API("DELETE", routine("Deleted"), nil)
	tickAt(w, "2027-01-04T18:50:00Z")
	apptest.Equal(t, "notices", ana.Notices(), []string{"Kept at 19:00"})

	ana.API("PATCH", kept, JSON{"rules": []JSON{apptest.Daily("19:00"), apptest.Daily("19:00")}}).Want(http.StatusOK)
	ana.API("PATCH", paused, JSON{"is_enabled": true}).Want(http.StatusOK)
	tickAt(w, "2027-01-04T18:51:00Z")
	apptest.Equal(t, "after saving again, and resuming", ana.Notices(), []string{"Kept at 19:00", "Paused at 19:00"})
}

// seed gives so many people a daily routine whose next reminder is at remindAt.
func seed(w *apptest.World, people int, remindAt string) {
	at := apptest.At(remindAt)
	w.Exec(`WITH u AS (
		INSERT INTO users (id, email, name, language, timezone, is_admin, created_at)
		SELECT gen_random_uuid(), gen_random_uuid() || '@example.org', 'Someone', 'en', '', false, now() FROM generate_series(1, $1) RETURNING id
	), p AS (
		INSERT INTO study_plans (id, user_id, title, timezone, created_at) SELECT gen_random_uuid(), id, 'Maths', 'UTC', now() FROM u RETURNING id, user_id
	) INSERT INTO study_plan_rules (id, user_id, study_plan_id, rrule, start_time_local, starts_on, created_at, remind_at)
	SELECT gen_random_uuid(), user_id, id, 'FREQ=DAILY', $2::text::time, '2027-01-04', now(), $3 FROM p`, people, at.Add(10*time.Minute).Format(time.TimeOnly), at)
}

func TestTwoProcessesSendEachReminderOnce(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	const people = 1100 // More than a batch.
	seed(w, people, "2027-01-04T18:50:00Z")
	w.Clock.Set(apptest.At("2027-01-04T18:50:01Z"))
	processes := []*apptest.World{w, w.SecondProcess()}
	for _, err := range apptest.AtOnce(4, func(i int) error { return processes[i%2].Tick(t.Context()) }) {
		w.Must(err)
	}
	w.Must(w.SecondProcess().Tick(t.Context()))
	apptest.Equal(t, "notices and readers", []int{w.Count("SELECT count(*) FROM notices"), w.Count("SELECT count(DISTINCT user_id) FROM notices")}, []int{people, people})
}

func TestMailWaitsForItsServerAndCanBeStoppedInOneClick(t *testing.T) {
	t.Parallel()
	server := mailtest.Start(t)
	w := apptest.New(t, apptest.Env("DAYLOOM_SMTP_URL", server.URL))
	w.AllowErrors = true
	ana := w.User("Ana")
	ana.MakeRoutine("Maths", apptest.Daily("19:00"))
	server.Down.Store(true)
	tickAt(w, "2027-01-04T18:50:00Z")
	w.StartJobs()
	apptest.Eventually(t, "a failed attempt", func() bool { return w.Count("SELECT count(*) FROM river_job WHERE errors IS NOT NULL") > 0 })
	server.Down.Store(false)
	apptest.Eventually(t, "the mail", func() bool { return len(server.To(ana.Email)) == 1 })

	header := server.To(ana.Email)[0].Header
	apptest.Equal(t, "one click", header.Get("List-Unsubscribe-Post"), "List-Unsubscribe=One-Click")
	link, provider := strings.TrimPrefix(strings.Trim(header.Get("List-Unsubscribe"), "<>"), w.URL), w.Visitor()
	click := func(path string) *apptest.Reply {
		return provider.Send("POST", path, "application/x-www-form-urlencoded", []byte("List-Unsubscribe=One-Click"))
	}
	provider.Open(link).Shows("Stop mail of this kind")
	click(strings.Replace(link, "reminder", "offered", 1)).Want(http.StatusNotFound)
	apptest.Equal(t, "muted by looking", w.Count("SELECT sum(cardinality(muted_topics)) FROM users"), 0)
	click(link).Want(http.StatusOK)
	tickAt(w, "2027-01-05T18:50:00Z")
	apptest.Equal(t, "notices and mails", []int{len(ana.Notices()), w.Count("SELECT count(*) FROM river_job WHERE kind = 'send_mail'")}, []int{2, 1})
}

// BenchmarkRemind times one minute's work, mail queued too, with other routines that are not due.
func BenchmarkRemind(b *testing.B) {
	for _, c := range []struct{ due, idle int }{{10_000, 0}, {100, 0}, {100, 100_000}} {
		b.Run(fmt.Sprintf("due=%d/idle=%d", c.due, c.idle), func(b *testing.B) {
			w := apptest.New(b, apptest.Env("DAYLOOM_SMTP_URL", mailtest.Start(b).URL))
			seed(w, c.due, "2027-01-04T18:50:00Z")
			seed(w, c.idle, "2199-01-01T12:00:00Z")
			w.Exec("ANALYZE")
			w.Clock.Set(apptest.At("2027-01-04T18:50:01Z"))
			for b.Loop() {
				w.Must(w.Routines.Remind(b.Context()))
				w.Clock.Advance(24 * time.Hour)
			}
			apptest.Equal(b, "notices", w.Count("SELECT count(*) FROM notices"), c.due*b.N)
		})
	}
}
