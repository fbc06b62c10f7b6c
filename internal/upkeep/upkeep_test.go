package upkeep_test

import (
	"bytes"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"runtime"
	"strings"
	"testing"
	"time"

	"dayloom/internal/upkeep"

	. "dayloom/internal/testkit/apptest"
	"dayloom/internal/testkit/mailtest"
)

func runUpkeep(w *World) upkeep.Summary {
	w.T.Helper()
	summary, err := w.Upkeep.Run(w.T.Context())
	w.Must(err)
	return summary
}

func TestUpkeep(t *testing.T) {
	t.Parallel()
	w := New(t)
	w.Clock.Set(At("2027-01-31T00:05:00Z"))
	c := w.Club("home")
	yearly, people := AddTier(c, "yearly", 5), AddMembers(c, 5)
	carried, fresh, over, both, monthly := people[0], people[1], people[2], people[3], people[4]
	running := JSON{"current_period_start": "2026-06-01T00:00:00Z", "last_monthly_refill": "2026-12-31T23:59:59Z"}
	ended := running.With(JSON{"current_period_end": "2027-01-30T00:00:00Z"})
	GrantMembership(c, carried, yearly, running)
	GrantMembership(c, fresh, yearly, nil)
	GrantMembership(c, over, yearly, ended)
	GrantMembership(c, both, yearly, ended)
	GrantMembership(c, both, AddTier(c, "yearly", 0), running)
	GrantMembership(c, monthly, AddTier(c, "monthly", 3), running.With(JSON{"current_period_end": "2027-06-01T00:00:00Z"}))
	GrantCredits(c, over, 2, "2027-01-30T00:00:00Z")
	Equal(t, "no first batch for one carried over", CreditsOf(c, carried).Balance, 0)

	Equal(t, "summary", runUpkeep(w).String(), "2 subscription(s) deactivated, 1 token batch(es) added. 1 batch(es) expired, 0 plan(s) expired, 0 row(s) skipped.")
	Equal(t, "its expiry", CreditsOf(c, carried).Batches[0].ExpiresAt, At("2027-02-28T00:05:00Z"))
	Equal(t, "who is no longer a member", w.Count("SELECT count(*) FROM users WHERE NOT has_active_subscription AND id IN ($1, $2)", over.ID, both.ID), 1)
	Equal(t, "again", runUpkeep(w), upkeep.Summary{})

	w.Clock.Advance(24 * time.Hour)
	processes := []*World{w, w.SecondProcess()}
	added := 0
	for _, summary := range AtOnce(4, func(i int) upkeep.Summary { return runUpkeep(processes[i%2]) }) {
		added += summary.Added
	}
	Equal(t, "February's, on two processes at once", []int{added, CreditsOf(c, carried).Balance, CreditsOf(c, fresh).Balance}, []int{2, 10, 10})
	w.CheckInvariants()
}

func TestTheDayOfACarriedOverRefillIsInUTC(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home", "Asia/Seoul")
	GrantMembership(c, c.Member("Mia"), AddTier(c, "yearly", 5), JSON{"last_monthly_refill": "2027-01-01"})
	Equal(t, "batches added in the same month", runUpkeep(w).Added, 0)
}

func TestABadRowIsSkippedAndFailsTheRun(t *testing.T) {
	t.Parallel()
	w := New(t)
	var log bytes.Buffer
	w.Upkeep.Logger = slog.New(slog.NewTextHandler(&log, nil))
	c := w.Club("home")
	good, bad, people := AddTier(c, "yearly", 5), AddTier(c, "yearly", 5), AddMembers(c, 4)
	GrantMembership(c, people[0], good, nil)
	badID, refusedID := GrantMembership(c, people[1], bad, nil), GrantMembership(c, people[2], good, nil)
	GrantMembership(c, people[3], good, nil)
	w.Exec("UPDATE tiers SET credits_per_month = -1 WHERE id = $1", bad)
	w.Exec("ALTER TABLE credit_batches ADD CHECK (membership_id <> '" + refusedID + "') NOT VALID")

	w.Clock.Set(At("2027-02-01T00:05:00Z"))
	summary, err := w.Upkeep.Run(t.Context())
	Equal(t, "summary and failure", []any{summary, err != nil}, []any{upkeep.Summary{Added: 2, Skipped: 2}, true})
	for _, id := range []string{badID, refusedID} {
		if !strings.Contains(log.String(), "job=monthly_subscription_tasks membership_id="+id) {
			t.Errorf("%s is not in the log:\n%s", id, &log)
		}
	}
	w.Admin("Root").Open("/admin/jobs").Shows("Failed", badID)
}

func TestUpkeepCatchesUpAfterDowntime(t *testing.T) {
	t.Parallel()
	w := New(t)
	w.Exec("UPDATE instance SET created_at = $1", Start)
	isDueAt := func(now string) bool {
		w.Clock.Set(At(now))
		due, err := w.Upkeep.IsDue(t.Context())
		w.Must(err)
		return due
	}
	Equal(t, "due", []bool{isDueAt("2027-01-05T00:04:59Z"), isDueAt("2027-01-05T00:05:00Z"), isDueAt("2027-01-09T15:00:00Z")}, []bool{false, true, true})
	runUpkeep(w)
	Equal(t, "due after a run", []bool{isDueAt("2027-01-09T23:00:00Z"), isDueAt("2027-01-10T00:05:00Z")}, []bool{false, true})
}

func TestAJobThatGivesUpAlertsAndCanBeRetried(t *testing.T) {
	t.Parallel()
	t.Run("after its last attempt", func(t *testing.T) { testMailThatGivesUp(t, false) })
	t.Run("when it is refused for good", func(t *testing.T) { testMailThatGivesUp(t, true) })
}

func testMailThatGivesUp(t *testing.T, isDenied bool) {
	t.Parallel()
	const botKey = "12345:very-secret"
	alerts := make(chan string, 10)
	telegram := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		alerts <- r.URL.Path + " " + string(body)
		fmt.Fprint(w, `{"ok":true}`)
	}))
	defer telegram.Close()
	smtp := mailtest.Start(t)
	w := New(t, Env("DAYLOOM_SMTP_URL", smtp.URL, "DAYLOOM_TELEGRAM_BASE_URL", telegram.URL, "TELEGRAM_BOT_KEY", botKey, "TELEGRAM_CHAT_ID", "7"))
	w.AllowErrors = true
	admin := w.Admin("Root")
	smtp.Down.Store(!isDenied)
	smtp.Denies.Store(isDenied)
	w.Visitor().Open("/forgot").Press("Send the link", Fields("email", admin.Email))
	if !isDenied {
		w.Exec("UPDATE river_job SET max_attempts = 1")
	}
	w.RunJobs()
	if len(alerts) != 1 {
		t.Fatalf("%d alerts", len(alerts))
	}
	if alert := <-alerts; !strings.HasPrefix(alert, "/bot"+botKey+"/sendMessage") || !strings.Contains(alert, "send_mail failed") {
		t.Errorf("the alert is %s", alert)
	}

	smtp.Down.Store(false)
	smtp.Denies.Store(false)
	admin.Open("/admin/jobs").Shows("send_mail", "Given up").Press("Try again", nil).Shows("Nothing has failed")
	Equal(t, "delivered", LastMail(w, smtp, admin.Email).Subject, "Reset your Dayloom password")
}

// BenchmarkUpkeep refills 100,000 yearly memberships, a new month each time.
func BenchmarkUpkeep(b *testing.B) {
	w := New(b)
	c := w.Club("home")
	w.Exec(`WITH people AS (
		INSERT INTO users (id, email, name, language, timezone, is_admin, created_at)
		SELECT gen_random_uuid(), n || '@example.org', 'Member', 'en', '', false, $3 FROM generate_series(1, 100000) n RETURNING id)
		INSERT INTO memberships (id, club_id, user_id, tier_id, is_active, current_period_start, current_period_end, last_monthly_refill,
			cancel_at_period_end, method, subscription_id, customer_id, created_at)
		SELECT gen_random_uuid(), $1, id, $2, true, $3, $3::timestamptz + '100 years', $3, false, 'free', '', '', $3 FROM people`,
		c.ID, AddTier(c, "yearly", 5), Start)
	w.Exec("ANALYZE")
	for b.Loop() {
		w.Clock.Set(w.Clock.Now().AddDate(0, 1, 1))
		Equal(b, "batches added", runUpkeep(w).Added, 100_000)
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	b.ReportMetric(float64(memory.HeapSys)/(1<<20), "peak-heap-MB")
}
