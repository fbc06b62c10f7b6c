// Package web serves the pages, and mounts the JSON routes beside them. A handler parses, calls one operation, and renders.
package web

import (
	"errors"
	"log/slog"
	"net/http"
	"net/netip"
	"strings"

	"github.com/labstack/echo/v4"
	"github.com/prometheus/client_golang/prometheus"

	"dayloom/db"
	"dayloom/internal/account"
	"dayloom/internal/billing"
	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/credit"
	"dayloom/internal/demo"
	"dayloom/internal/exchange/export"
	"dayloom/internal/exchange/feed"
	"dayloom/internal/exchange/importer"
	"dayloom/internal/exchange/timetable"
	"dayloom/internal/fault"
	"dayloom/internal/membership"
	"dayloom/internal/notify"
	"dayloom/internal/plan"
	"dayloom/internal/report"
	"dayloom/internal/routine"
	"dayloom/internal/secret"
	"dayloom/internal/upkeep"
	"dayloom/static"
	"dayloom/views/calendarview"
	"dayloom/web/api"
	"dayloom/web/request"
	"dayloom/web/supabase"
)

// Config is what New wires together. Each group of handlers is given only the parts that it uses.
type Config struct {
	BaseURL        string
	TrustedProxies []netip.Prefix
	Logger         *slog.Logger
	Metrics        *prometheus.Registry
	Keys           *secret.Keys
	DB             *db.DB

	Imports    *importer.Service
	Exports    *export.Service
	Feeds      *feed.Service
	Timetables *timetable.Service
	Reports    *report.Service

	Accounts *account.Service
	Clubs    *club.Service
	Calendar *calendar.Service
	Bookings *booking.Service
	Plans    *plan.Service
	Routines *routine.Service
	Notices  *notify.Service
	Demo     *demo.Loader

	Credits     *credit.Service
	Memberships *membership.Service
	Billing     *billing.Service
	Upkeep      *upkeep.Runner
}

func New(cfg Config) *echo.Echo {
	e := echo.New()
	e.IPExtractor = clientAddress(cfg.TrustedProxies)
	site := newSite(cfg)
	e.HTTPErrorHandler = site.handleError
	e.Pre(answerHead)
	e.Use(measureRequests(cfg.Metrics), logRequests(cfg.Logger), whileDatabaseIsUp(cfg.DB), recoverPanics, secureHeaders(cfg.BaseURL), limitInput, compress)

	mountHealth(e, cfg.DB)
	e.GET(static.Prefix+":name", func(c echo.Context) error { return serveAsset(c, c.Param("name")) })
	e.GET("/embed.js", func(c echo.Context) error { return serveAsset(c, "embed-host.js") })

	mountPages(e, site, cfg)
	api.Mount(e, api.Config{
		Imports: cfg.Imports, Exports: cfg.Exports, Feeds: cfg.Feeds, Timetables: cfg.Timetables, Reports: cfg.Reports, Notices: cfg.Notices,
		Now: cfg.DB.Now, Accounts: cfg.Accounts, Clubs: cfg.Clubs, Calendar: cfg.Calendar, Bookings: cfg.Bookings,
		Credits: cfg.Credits, Memberships: cfg.Memberships, Billing: cfg.Billing,
		Plans: cfg.Plans, Routines: cfg.Routines,
	})
	supabase.Mount(e, supabase.Config{Accounts: cfg.Accounts, Plans: cfg.Plans, Routines: cfg.Routines})
	return e
}

// pageRoutes are the doors through which pages are reached. Paths on those from club on are under /c/:club.
type pageRoutes struct {
	anyone, user                      request.Router
	admin                             request.Router // under /admin
	club, member, coach, staff, owner request.Router
	framed                            request.Router // under /embed/:club, without cookies
	signed                            request.Router // for links that carry their own proof, and so need no CSRF token
}

func mountPages(e *echo.Echo, site *site, cfg Config) {
	root := request.NewRouter(e)
	anyone := root.With(site.loadSession, site.checkCSRF, site.askFirst)
	inClub := anyone.Under("/c/:club").With(request.EnterClub(cfg.Clubs))
	routes := pageRoutes{
		anyone: anyone,
		user:   anyone.With(request.RequireUser),
		admin:  anyone.Under("/admin").With(request.RequireAdmin),
		club:   inClub,
		member: inClub.With(request.RequireRole(club.Member)),
		coach:  inClub.With(request.RequireRole(club.Coach)),
		staff:  inClub.With(request.RequireRole(club.Staff)),
		owner:  inClub.With(request.RequireRole(club.Owner)),
		signed: root.With(site.loadSession),
		framed: root.Under("/embed/:club").With(request.EnterClub(cfg.Clubs)),
	}
	homePages{site, cfg.Clubs, cfg.Bookings, cfg.Notices, cfg.Plans}.mount(routes)
	planPages{site, cfg.Plans}.mount(routes)
	routinePages{site, cfg.Routines, cfg.Plans}.mount(routes)
	coursePages{site, cfg.Routines}.mount(routes)
	channelPages{site, cfg.Notices}.mount(routes)
	wizardPages{site, cfg.Plans}.mount(routes)
	setupPages{site, cfg.Clubs, cfg.Demo}.mount(routes)
	signInPages{site, cfg.Accounts, cfg.Calendar, cfg.Bookings, cfg.Billing}.mount(routes)
	accountLinkPages{site, cfg.Accounts, cfg.Notices}.mount(routes)
	accountPages{site, cfg.Accounts, cfg.Notices}.mount(routes)
	apiKeyPages{site, cfg.Accounts}.mount(routes)
	myDataPages{site, cfg.Accounts, cfg.Exports}.mount(routes)
	syncPages{site, cfg.Feeds, cfg.Timetables}.mount(routes)
	adminPages{site, cfg.Accounts, cfg.Clubs}.mount(routes)
	clubPages{site, cfg.Clubs}.mount(routes)
	peoplePages{site, cfg.Clubs, cfg.Notices}.mount(routes)
	resourcePages{site, cfg.Calendar, cfg.Billing}.mount(routes)
	calendarPages{site, cfg.Calendar, cfg.Bookings, &cache[*calendarview.Drawing]{}}.mount(routes)
	embedPages{site, cfg.Clubs, cfg.Calendar}.mount(routes)
	feedPages{site, cfg.Calendar, cfg.Feeds}.mount(routes)
	importPages{site, cfg.Calendar, cfg.Imports, cfg.Notices}.mount(routes)
	reportPages{site, cfg.Calendar, cfg.Reports, cfg.Exports}.mount(routes)
	eventPages{site, cfg.Calendar, cfg.Bookings, cfg.Billing}.mount(routes)
	bookingPages{site, cfg.Calendar, cfg.Bookings, cfg.Billing}.mount(routes)
	rosterPages{site, cfg.Clubs, cfg.Calendar, cfg.Bookings}.mount(routes)
	hirePages{site, cfg.Calendar, cfg.Bookings, cfg.Billing}.mount(routes)
	shopPages{site, cfg.Billing, cfg.Memberships}.mount(routes)
	productPages{site, cfg.Billing, cfg.Memberships}.mount(routes)
	orderPages{site, cfg.Billing}.mount(routes)
	holdingsPages{site, cfg.Clubs, cfg.Bookings, cfg.Credits, cfg.Memberships, cfg.Billing}.mount(routes)
	jobPages{site, cfg.Upkeep}.mount(routes)
}

func (s *site) handleError(err error, c echo.Context) {
	if c.Response().Committed {
		return
	}
	switch path := c.Request().URL.Path; {
	case strings.HasPrefix(path, api.Prefix+"/"), strings.HasPrefix(path, api.WebhookPrefix+"/"):
		err = api.WriteError(c, err)
	case supabase.Serves(path):
		err = supabase.WriteError(c, err)
	case errors.Is(err, echo.ErrNotFound): // No route matched, so nothing has read who is signed in.
		err = s.loadSession(func(c echo.Context) error { return s.writeError(c, fault.ErrNotFound) })(c)
	default:
		err = s.writeError(c, err)
	}
	if err != nil && !c.Response().Committed {
		_ = c.String(http.StatusInternalServerError, request.Locale(c).T("error.internal"))
	}
}

func serveAsset(c echo.Context, name string) error {
	if !static.Serve(c.Response(), c.Request(), name) {
		return fault.ErrNotFound
	}
	return nil
}
