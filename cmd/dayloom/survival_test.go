package main

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"dayloom/db/localpg"
	"dayloom/internal/testkit/fakepay"
	"dayloom/internal/testkit/pgtest"
	"dayloom/internal/testkit/process"

	. "dayloom/internal/testkit/apptest"
)

const crashes = 20

func inDays(days int) string {
	return time.Now().AddDate(0, 0, days).Truncate(time.Hour).Format(time.RFC3339)
}

func postmasterOf(t *testing.T, dataDir string) int {
	content, err := os.ReadFile(dataDir + "/postgres/data/postmaster.pid")
	if err != nil {
		t.Fatal(err)
	}
	pid, err := strconv.Atoi(strings.SplitN(string(content), "\n", 2)[0])
	if err != nil {
		t.Fatal(err)
	}
	return pid
}

func killPostgres(t *testing.T, dataDir string) {
	if err := syscall.Kill(postmasterOf(t, dataDir), syscall.SIGKILL); err != nil {
		t.Fatal(err)
	}
}

func startPostgres(t *testing.T, dataDir string) *localpg.Server {
	server, err := localpg.Start(t.Context(), localpg.Options{DataDir: dataDir})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = server.Close() })
	return server
}

func TestKillsInARushLoseNothingThatWasAcknowledged(t *testing.T) {
	t.Parallel()
	dir, pay := pgtest.DataDir(t), fakepay.Start(t, fakepay.Stripe)
	run := process.Options{Env: []string{"DAYLOOM_DATA_DIR=" + dir, "DAYLOOM_STRIPE_BASE_URL=" + pay.BaseURL}}
	server := run.Serve(t)
	borrowed := startPostgres(t, dir)
	w := Attach(t, borrowed.URL())
	w.Must(borrowed.Close()) // So that only the app brings PostgreSQL back.
	w.URL = server.URL
	r := newRush(w, pay)
	r.addFamiliesFeesAndDues()
	w.MayBeDown, w.AllowErrors = true, true // The dues are billed from here, while the database comes and goes.

	for round := range uint64(crashes) {
		r.during(round, func() {
			server.Signal(syscall.SIGKILL).Wait()
			killPostgres(t, dir)
		})
		server = run.Serve(t)
		w.URL = server.URL
	}
	r.during(crashes, func() {
		killPostgres(t, dir)
		before := r.acknowledged.Load()
		Eventually(t, "the running app to bring PostgreSQL back", func() bool { return r.acknowledged.Load() > before+20 })
	})

	w.DB.Pool.Reset()
	r.deliver()
	Equal(t, "webhooks that are still refused", len(r.undelivered), 0)
	Equal(t, "bookings kept", w.Count("SELECT count(*) FROM registrations WHERE id = ANY($1::uuid[]) AND status = 'CONFIRMED'", r.kept), len(r.kept))
	Equal(t, "cancellations kept", w.Count("SELECT count(*) FROM registrations WHERE id = ANY($1::uuid[]) AND status = 'CANCELLED'", r.cancelled), len(r.cancelled))
	Equal(t, "payments with their place", w.Count(`SELECT count(*) FROM orders o JOIN registrations r ON r.id = o.registration_id
		WHERE o.method = 'stripe' AND o.status = 'PAID' AND r.status = 'CONFIRMED'`), pay.Totals().Charges)
	r.checkFamiliesFeesAndDues()
	w.CheckInvariants()
}

func TestPagesAnswer503WhileTheDatabaseIsAway(t *testing.T) {
	t.Parallel()
	dir := pgtest.DataDir(t)
	postgres := startPostgres(t, dir)
	w := Attach(t, postgres.URL())
	c := w.Club("home")
	w.URL = onDatabase(postgres.URL()).Serve(t).URL
	statuses := func() []int {
		return []int{c.Owner.Open(c.Path).Status, c.Owner.API("GET", c.API, nil).Status, w.Visitor().Open("/readyz").Status, w.Visitor().Open("/livez").Status}
	}
	isBack := func() bool { return fmt.Sprint(statuses()) == "[200 200 200 200]" }
	Equal(t, "at first", isBack(), true)

	// Frozen, it holds every connection open and answers none.
	var backends []int
	w.Must(w.DB.Pool.QueryRow(t.Context(), "SELECT array_agg(pid) FROM pg_stat_activity").Scan(&backends))
	signal := func(signal syscall.Signal) {
		for _, pid := range append(backends, postmasterOf(t, dir)) {
			_ = syscall.Kill(pid, signal)
		}
	}
	signal(syscall.SIGSTOP)
	frozen := statuses()
	signal(syscall.SIGCONT)
	Equal(t, "while it is frozen", frozen, []int{503, 503, 503, 200})
	Eventually(t, "the pages to come back", isBack)

	w.Must(postgres.Close())
	Equal(t, "while it is stopped", statuses(), []int{503, 503, 503, 200})
	c.Owner.Open(c.Path).Shows("The database is not answering")
	startPostgres(t, dir)
	Eventually(t, "the pages to come back", isBack)
}
