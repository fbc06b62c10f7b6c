// Package app wires Dayloom together, the same way for its commands and for its tests.
package app

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"net/http"
	"path/filepath"

	"github.com/labstack/echo/v4"

	"dayloom/db"
	"dayloom/db/localpg"
	"dayloom/internal/account"
	"dayloom/internal/alert"
	"dayloom/internal/announcement"
	"dayloom/internal/billing"
	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/coaching"
	"dayloom/internal/credit"
	"dayloom/internal/demo"
	"dayloom/internal/desk"
	"dayloom/internal/family"
	"dayloom/internal/membership"
	"dayloom/internal/notify"
	"dayloom/internal/paperwork"
	"dayloom/internal/plan"
	"dayloom/internal/quota"
	"dayloom/internal/ratelimit"
	"dayloom/internal/routine"
	"dayloom/internal/safehttp"
	"dayloom/internal/secret"
	"dayloom/internal/sentform"
	"dayloom/internal/training"
	"dayloom/internal/upkeep"
	"dayloom/web"
)

// App is a migrated database and the services on it.
type App struct {
	web.Config
	postgres *localpg.Server // nil with DATABASE_URL
	dataDir  string          // empty with DATABASE_URL
	alerts   *alert.Telegram
	fetcher  *http.Client // for every URL that a user supplies
	router   *echo.Echo
}

func newApp(cfg Config) *App {
	return &App{Config: web.Config{BaseURL: cmp.Or(cfg.BaseURL, URLOf(cfg.Addr)), TrustedProxies: cfg.TrustedProxies, Logger: cfg.Logger}}
}

// Open starts the private PostgreSQL if there is no DatabaseURL, connects and migrates.
func Open(ctx context.Context, cfg Config) (_ *App, err error) {
	a := newApp(cfg)
	defer func() {
		if err != nil {
			err = errors.Join(err, a.Close())
		}
	}()
	if err := a.connect(ctx, cfg); err != nil {
		return nil, err
	}
	if err := a.DB.MigrateAfter(ctx, func(from db.Versions) error { return a.backUpBeforeUpgrade(ctx, cfg, from) }); err != nil {
		return nil, err
	}
	stored, err := a.DB.InstanceEnsure(ctx, []byte(rand.Text()+rand.Text()))
	if err != nil {
		return nil, err
	}
	a.Keys = secret.NewKeys(stored, cfg.Secret)
	a.wire(cfg)
	return a, a.Notices.ReadMailServer(ctx)
}

func (a *App) connect(ctx context.Context, cfg Config) (err error) {
	if cfg.DatabaseURL == "" {
		if a.dataDir, err = privateDataDir(cfg); err != nil {
			return err
		}
		options := localpg.Options{DataDir: a.dataDir, Logger: cfg.Logger, Follow: cfg.FollowPostgres}
		if a.postgres, err = localpg.Start(ctx, options); err != nil {
			return err
		}
		cfg.DatabaseURL = a.postgres.URL()
	}
	a.DB, err = db.Open(ctx, cfg.DatabaseURL, cfg.Database)
	return err
}

func privateDataDir(cfg Config) (string, error) {
	if cfg.DataDir != "" {
		return filepath.Abs(cfg.DataDir)
	}
	return localpg.DefaultDataDir()
}

func (a *App) wire(cfg Config) {
	a.Notices = notify.New(a.DB, a.Keys, a.BaseURL, cfg.SMTP)
	a.Accounts = account.New(a.DB, a.Keys, a.Notices, ratelimit.New(a.DB, cfg.RateLimits))
	a.Accounts.InvitedOnly = cfg.InvitedOnly
	a.SentForms = sentform.New(a.DB)
	a.Clubs = club.New(a.DB, a.Keys, a.Notices)
	a.Calendar = calendar.New(a.DB, a.Notices)
	a.Bookings = booking.New(a.DB, a.Keys, a.Calendar, a.Notices)
	a.Family = family.New(a.DB, a.Keys, a.Accounts, a.Notices, ratelimit.New(a.DB, cfg.RateLimits))
	a.Paperwork = paperwork.New(a.DB, a.Notices)
	a.Announcements = announcement.New(a.DB, a.Notices, ratelimit.New(a.DB, cfg.RateLimits))
	a.Quotas = quota.New(a.DB)
	a.Desk = desk.New(a.DB, a.Bookings, a.Notices)
	a.fetcher = safehttp.NewClient(safehttp.Options{Allow: cfg.FetchAllow})
	a.Routines = routine.New(a.DB, a.Notices)
	a.Plans = plan.New(a.DB, a.Notices, cfg.PlanLimits)
	a.Training = training.New(a.DB)
	a.wireExchange(cfg)
	a.Credits, a.Memberships = credit.New(a.DB), membership.New(a.DB)
	a.Billing = billing.New(a.DB, a.Keys, a.Bookings, a.Notices, cfg.Payments, a.Logger)
	a.Coaching = coaching.New(a.DB, a.Notices, a.Plans, a.Calendar, a.Bookings, a.Billing)
	a.Demo = &demo.Loader{
		DB: a.DB, Keys: a.Keys, Clubs: a.Clubs, Calendar: a.Calendar, Bookings: a.Bookings, Billing: a.Billing, Plans: a.Plans, Routines: a.Routines,
		Timetables: a.Timetables, Training: a.Training, Family: a.Family, Paperwork: a.Paperwork, Quotas: a.Quotas, Coaching: a.Coaching,
		Announcements: a.Announcements,
	}
	a.alerts, a.Metrics = cfg.Alerts, newRegistry(a.DB)
	a.wireHosting(cfg)
	a.Upkeep = &upkeep.Runner{
		DB: a.DB, Logger: a.Logger, Credits: a.Credits, Memberships: a.Memberships,
		ExpirePlans: a.Plans.ExpireOld, BillDues: a.Billing.BillDues,
		Chores: []upkeep.Chore{
			{Name: "move the calendar's horizon", Do: a.Calendar.MoveHorizons},
			{Name: "ask about overdue renewals", Do: a.Billing.ReconcileSubscriptions},
			{Name: "remind of late dues", Do: a.Billing.RemindOfDues},
			{Name: "tidy sign-ins", Do: a.Accounts.Tidy},
			{Name: "tidy the lists of changes", Do: a.Clubs.TidyChanges},
			{Name: "tidy sent forms", Do: a.SentForms.Tidy},
			{Name: "tidy reminders", Do: a.Notices.Tidy},
			{Name: "tidy webhooks", Do: a.Billing.Tidy},
			{Name: "tidy uploads", Do: a.Imports.Tidy},
			{Name: "back up", Do: a.Hosting.BackUp},
		},
	}
}

// Router serves the pages and the API.
func (a *App) Router() *echo.Echo {
	if a.router == nil {
		a.router = web.New(a.Config)
	}
	return a.router
}

func (a *App) Close() error {
	if a.DB != nil {
		a.DB.Close()
	}
	if a.postgres != nil {
		return a.postgres.Close()
	}
	return nil
}
