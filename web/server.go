// Package web puts the HTTP server together. The pages of each subject are in a package below it, and so are the JSON
// routes. A handler parses the request, calls one operation, and renders the result.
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
	"dayloom/internal/fault"
	"dayloom/internal/secret"
	"dayloom/static"
	"dayloom/web/accountpages"
	"dayloom/web/announcementpages"
	"dayloom/web/api"
	"dayloom/web/billingpages"
	"dayloom/web/bookingpages"
	"dayloom/web/calendarpages"
	"dayloom/web/clubpages"
	"dayloom/web/coachingpages"
	"dayloom/web/creditpages"
	"dayloom/web/deskpages"
	"dayloom/web/exchangepages"
	"dayloom/web/familypages"
	"dayloom/web/homepages"
	"dayloom/web/hostingpages"
	"dayloom/web/membershippages"
	"dayloom/web/notifypages"
	"dayloom/web/orderpages"
	"dayloom/web/paperworkpages"
	"dayloom/web/planpages"
	"dayloom/web/quotapages"
	"dayloom/web/reportpages"
	"dayloom/web/request"
	"dayloom/web/routinepages"
	"dayloom/web/site"
	"dayloom/web/supabase"
	"dayloom/web/timetablepages"
	"dayloom/web/trainingpages"
	"dayloom/web/upkeeppages"
)

// Config is what New wires together.
type Config struct {
	BaseURL        string
	TrustedProxies []netip.Prefix
	Logger         *slog.Logger
	Metrics        *prometheus.Registry
	Keys           *secret.Keys
	DB             *db.DB

	site.Services
}

func New(cfg Config) *echo.Echo {
	e := echo.New()
	e.IPExtractor = clientAddress(cfg.TrustedProxies)
	pages := site.New(cfg.BaseURL, cfg.DB, cfg.Keys, cfg.Services)
	e.HTTPErrorHandler = func(err error, c echo.Context) { handleError(pages, err, c) }
	e.Pre(answerHead)
	e.Use(measureRequests(cfg.Metrics), logRequests(cfg.Logger), whileDatabaseIsUp(cfg.DB), recoverPanics, site.SecureHeaders(cfg.BaseURL), limitInput, compress)

	mountHealth(e, cfg.DB)
	e.GET(static.Prefix+":name", func(c echo.Context) error { return site.ServeAsset(c, c.Param("name")) })
	e.GET("/embed.js", func(c echo.Context) error { return site.ServeAsset(c, "embed-host.js") })

	mountPages(e, pages, cfg.Services)
	api.Mount(e, api.Config{
		Imports: cfg.Imports, Exports: cfg.Exports, Feeds: cfg.Feeds, Timetables: cfg.Timetables, Reports: cfg.Reports, Notices: cfg.Notices,
		Now: cfg.DB.Now, Accounts: cfg.Accounts, Clubs: cfg.Clubs, Calendar: cfg.Calendar, Bookings: cfg.Bookings,
		Credits: cfg.Credits, Memberships: cfg.Memberships, Billing: cfg.Billing,
		Plans: cfg.Plans, Training: cfg.Training, Routines: cfg.Routines, Family: cfg.Family, Paperwork: cfg.Paperwork, Desk: cfg.Desk,
		Quotas:   cfg.Quotas,
		Coaching: cfg.Coaching, Announcements: cfg.Announcements,
	})
	supabase.Mount(e, supabase.Config{Accounts: cfg.Accounts, Clubs: cfg.Clubs, Family: cfg.Family, Plans: cfg.Plans, Routines: cfg.Routines})
	return e
}

func mountPages(e *echo.Echo, pages *site.Site, services site.Services) {
	routes := pages.Routes(e, services.Clubs)
	accountpages.Mount(pages, routes, services)
	announcementpages.Mount(pages, routes, services)
	billingpages.Mount(pages, routes, services)
	bookingpages.Mount(pages, routes, services)
	calendarpages.Mount(pages, routes, services)
	clubpages.Mount(pages, routes, services)
	coachingpages.Mount(pages, routes, services)
	creditpages.Mount(pages, routes, services)
	deskpages.Mount(pages, routes, services)
	exchangepages.Mount(pages, routes, services)
	familypages.Mount(pages, routes, services)
	homepages.Mount(pages, routes, services)
	hostingpages.Mount(pages, routes, services)
	membershippages.Mount(pages, routes, services)
	notifypages.Mount(pages, routes, services)
	orderpages.Mount(pages, routes, services)
	paperworkpages.Mount(pages, routes, services)
	planpages.Mount(pages, routes.ForFamily("/plans"), services)
	quotapages.Mount(pages, routes, services)
	reportpages.Mount(pages, routes, services)
	routinepages.Mount(pages, routes.ForFamily("/routines"), services)
	timetablepages.Mount(pages, routes, services)
	trainingpages.Mount(pages, routes.ForFamily("/training"), services)
	upkeeppages.Mount(pages, routes, services)
}

func handleError(s *site.Site, err error, c echo.Context) {
	if c.Response().Committed {
		return
	}
	switch path := c.Request().URL.Path; {
	case strings.HasPrefix(path, api.Prefix+"/"), strings.HasPrefix(path, api.WebhookPrefix+"/"):
		err = api.WriteError(c, err)
	case supabase.Serves(path):
		err = supabase.WriteError(c, err)
	case errors.Is(err, echo.ErrNotFound): // No route matched, so nothing has read who is signed in.
		err = s.LoadSession(func(c echo.Context) error { return s.WriteError(c, fault.ErrNotFound) })(c)
	default:
		err = s.WriteError(c, err)
	}
	if err != nil && !c.Response().Committed {
		_ = c.String(http.StatusInternalServerError, request.Locale(c).T("error.internal"))
	}
}
