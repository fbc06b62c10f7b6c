// Package apptest starts the whole app for a test: real PostgreSQL, the real router, and a clock that the test moves.
// A package that uses it needs a TestMain that calls pgtest.Main.
package apptest

import (
	"cmp"
	"context"
	"log/slog"
	"net/http/httptest"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/labstack/echo/v4"

	"dayloom/db"
	"dayloom/internal/app"
	"dayloom/internal/span"
	"dayloom/internal/testkit/pgtest"
)

// Start is what the clock shows at first: a Monday morning.
var Start = At("2027-01-04T09:00:00Z")

// At reads an RFC 3339 instant.
func At(text string) time.Time {
	t, err := time.Parse(time.RFC3339, text)
	if err != nil {
		panic(err)
	}
	return t.UTC()
}

// World is one app on a database of its own.
type World struct {
	*app.App
	T           testing.TB
	URL         string
	DatabaseURL string
	Clock       *Clock

	// AllowErrors stops an error in the log from failing the test.
	AllowErrors bool
	// MayBeDown makes a request that gets no answer a Reply with status 0, rather than a failure.
	MayBeDown bool

	settings []Setting
	router   *echo.Echo
	began    span.Date
}

// Setting changes the configuration, which starts with rate limits off and no mail server.
type Setting func(*app.Config)

// Env sets variables as an operator would, in pairs of name and value. It must be the first setting.
func Env(pairs ...string) Setting {
	return func(cfg *app.Config) {
		variables := map[string]string{"DAYLOOM_RATE_LIMITS": "off"}
		for i := 0; i < len(pairs); i += 2 {
			variables[pairs[i]] = pairs[i+1]
		}
		var err error
		if *cfg, err = app.ReadConfig(func(name string) string { return variables[name] }); err != nil {
			panic(err)
		}
	}
}

func New(t testing.TB, settings ...Setting) *World {
	t.Helper()
	return open(t, pgtest.Prepared(t, migrate), &Clock{now: Start}, settings)
}

// On is New on a database that the test has made.
func On(t testing.TB, databaseURL string, settings ...Setting) *World {
	t.Helper()
	return open(t, databaseURL, &Clock{now: Start}, settings)
}

// Attach is a World on a database that is already there, such as a real process's, with its clock at the present. To
// send its people to that process, set URL.
func Attach(t testing.TB, databaseURL string, settings ...Setting) *World {
	t.Helper()
	return open(t, databaseURL, &Clock{now: time.Now()}, settings)
}

func (w *World) networkError(err error) {
	if !w.MayBeDown {
		w.T.Error(err)
	}
}

// SecondProcess is another app on the same database, with the same clock.
func (w *World) SecondProcess() *World { return open(w.T, w.DatabaseURL, w.Clock, w.settings) }

func migrate(ctx context.Context, url string) error {
	database, err := db.Open(ctx, url, db.Options{})
	if err != nil {
		return err
	}
	defer database.Close()
	return database.Migrate(ctx)
}

func open(t testing.TB, databaseURL string, clock *Clock, settings []Setting) *World {
	t.Helper()
	server := httptest.NewUnstartedServer(nil)
	w := &World{T: t, URL: "http://" + server.Listener.Addr().String(), DatabaseURL: databaseURL, Clock: clock, settings: settings, began: span.DateOf(clock.Now())}
	var cfg app.Config
	for _, set := range append([]Setting{Env()}, settings...) {
		set(&cfg)
	}
	cfg.DatabaseURL, cfg.BaseURL, cfg.Database.Clock = databaseURL, w.URL, clock.Now
	// A test that has no fake provider must not reach a live one.
	cfg.Payments.PolarURL = cmp.Or(cfg.Payments.PolarURL, w.URL+"/no-provider")
	cfg.Payments.StripeURL = cmp.Or(cfg.Payments.StripeURL, w.URL+"/no-provider")
	if cfg.Logger == nil {
		cfg.Logger = slog.New(slog.NewTextHandler(logWriter{w}, nil))
	}
	var err error
	if w.App, err = app.Open(t.Context(), cfg); err != nil {
		t.Fatal(err)
	}
	w.router = w.Router()
	server.Config.Handler = w.router
	server.Start()
	t.Cleanup(func() {
		server.Close()
		if err := w.Close(); err != nil {
			t.Error(err)
		}
	})
	return w
}

type logWriter struct{ w *World }

// riverHousekeeping matches the parts of River that run no job. Stopping one in the middle of a query makes it log an
// error now and then, which says nothing about the app.
var riverHousekeeping = regexp.MustCompile(`msg="(river\.)?(notifier|leadership|maintenance|producer)[.:]`)

func (l logWriter) Write(line []byte) (int, error) {
	if strings.Contains(string(line), "level=INFO") {
		return len(line), nil
	}
	report := l.w.T.Log
	if strings.Contains(string(line), "level=ERROR") && !l.w.AllowErrors && !riverHousekeeping.Match(line) {
		report = l.w.T.Error
	}
	report(strings.TrimSpace(string(line)))
	return len(line), nil
}

// Must fails the test on an error.
func (w *World) Must(err error) {
	w.T.Helper()
	if err != nil {
		w.T.Fatal(err)
	}
}

// Count runs a query that gives one number.
func (w *World) Count(query string, args ...any) int {
	w.T.Helper()
	var count int
	w.Must(w.DB.Pool.QueryRow(w.T.Context(), query, args...).Scan(&count))
	return count
}

// Exec changes the database directly, for a state that no operation leads to.
func (w *World) Exec(query string, args ...any) {
	w.T.Helper()
	_, err := w.DB.Pool.Exec(w.T.Context(), query, args...)
	w.Must(err)
}

// StartJobs works jobs in the background until stop is called or the test ends. Periodic work is left to the test.
func (w *World) StartJobs() (stop func()) {
	w.T.Helper()
	jobs, err := w.Jobs(false)
	w.Must(err)
	ctx := context.WithoutCancel(w.T.Context())
	w.Must(jobs.Start(ctx))
	stop = sync.OnceFunc(func() { w.Must(jobs.Stop(ctx)) })
	w.T.Cleanup(stop)
	return stop
}

// RunJobs works every job that is ready, and those that they add.
func (w *World) RunJobs() {
	w.T.Helper()
	defer w.StartJobs()()
	Eventually(w.T, "the jobs to finish", func() bool {
		return w.Count("SELECT count(*) FROM river_job WHERE state IN ('available', 'running') AND scheduled_at <= now()") == 0
	})
}

// Eventually waits for a condition. Its limit only ends a test that would otherwise hang.
func Eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(90 * time.Second); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

// AtOnce runs n calls of work that all start together, and returns their results.
func AtOnce[T any](n int, work func(i int) T) []T {
	results, start := make([]T, n), make(chan struct{})
	var group sync.WaitGroup
	for i := range n {
		group.Go(func() {
			<-start
			results[i] = work(i)
		})
	}
	close(start)
	group.Wait()
	return results
}

// InTurn holds the lock that a statement takes while it starts each request and sees it wait for a lock, and then lets go.
func (w *World) InTurn(lock string, requests ...func() *Reply) []*Reply {
	w.T.Helper()
	tx, err := w.DB.Pool.Begin(w.T.Context())
	w.Must(err)
	defer func() { _ = tx.Rollback(w.T.Context()) }()
	_, err = tx.Exec(w.T.Context(), lock)
	w.Must(err)
	replies := make([]*Reply, len(requests))
	var group sync.WaitGroup
	for i, request := range requests {
		group.Go(func() { replies[i] = request() })
		Eventually(w.T, "a request to wait for the lock", func() bool {
			return w.Count("SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'") > i
		})
	}
	w.Must(tx.Commit(w.T.Context()))
	group.Wait()
	return replies
}

// Clock stands still until it is moved.
type Clock struct {
	mu  sync.Mutex
	now time.Time
}

func (c *Clock) Now() time.Time {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.now
}

func (c *Clock) Set(now time.Time) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.now = now
}

func (c *Clock) Advance(d time.Duration) { c.Set(c.Now().Add(d)) }
