package web

import (
	"context"
	"errors"
	"io"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/a-h/templ"
	"github.com/gorilla/sessions"
	"github.com/labstack/echo/v4"

	"dayloom/internal/account"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/notify"
	"dayloom/views/ui"
	"dayloom/web/request"
)

// site is what all pages do alike: keep the cookie, draw the frame, and redirect.
type site struct {
	baseURL string
	now     func() time.Time
	cookies *sessions.CookieStore
	origins *http.CrossOriginProtection

	sessions *account.Service
	menu     menuSources

	dataVersion  func(context.Context) (string, error)
	visitorPages cache[[]byte]
}

type menuSources struct {
	clubs   *club.Service
	notices *notify.Service
}

func newSite(cfg Config) *site {
	origins := http.NewCrossOriginProtection()
	_ = origins.AddTrustedOrigin(cfg.BaseURL) // For a proxy that rewrites Host. The URL was checked at start.
	return &site{
		baseURL: cfg.BaseURL, now: cfg.DB.Now, cookies: newCookieStore(cfg.Keys, cfg.BaseURL), origins: origins,
		sessions: cfg.Accounts, menu: menuSources{cfg.Clubs, cfg.Notices}, dataVersion: cfg.DB.DataVersion,
	}
}

// isHTMX reports whether the request wants part of a page.
func isHTMX(c echo.Context) bool { return c.Request().Header.Get("HX-Request") == "true" }

// page renders a whole page.
func (s *site) page(c echo.Context, page templ.Component) error {
	return s.pageWithStatus(c, http.StatusOK, page)
}

func (s *site) pageWithStatus(c echo.Context, status int, page templ.Component) (err error) {
	viewer := s.viewer(c)
	viewer.Flash = s.takeFlash(c)
	if ctx := c.Request().Context(); viewer.SignedIn() && status < http.StatusInternalServerError {
		if viewer.Clubs, err = s.menu.clubs.Of(ctx, viewer.User); err != nil {
			return err
		}
		if viewer.Unread, err = s.menu.notices.Unread(ctx, viewer.User.ID); err != nil {
			return err
		}
	}
	return s.write(c, status, viewer, page)
}

// fragment renders a component without the frame.
func (s *site) fragment(c echo.Context, part templ.Component) error {
	return s.write(c, http.StatusOK, s.viewer(c), part)
}

// pageOrFragment gives htmx the part, and everyone else the page around it.
func (s *site) pageOrFragment(c echo.Context, page, part templ.Component) error {
	c.Response().Header().Add(echo.HeaderVary, "HX-Request")
	if isHTMX(c) {
		return s.fragment(c, part)
	}
	return s.page(c, page)
}

func (s *site) viewer(c echo.Context) *ui.Viewer {
	viewer := &ui.Viewer{User: request.User(c), URL: c.Request().URL, CSRF: func() string { return s.csrfToken(c) }}
	if actor := request.Actor(c); actor.Club.ShortName != "" {
		viewer.Club = &actor
	}
	return viewer
}

// write renders to a buffer first, so that a failure can still become an error page and a form can still set its cookie.
func (s *site) write(c echo.Context, status int, viewer *ui.Viewer, component templ.Component) error {
	buffer := templ.GetBuffer()
	defer templ.ReleaseBuffer(buffer)
	if err := render(c, viewer, component, buffer); err != nil {
		return err
	}
	if err := s.saveCookie(c); err != nil {
		return err
	}
	return c.HTMLBlob(status, buffer.Bytes())
}

func render(c echo.Context, viewer *ui.Viewer, component templ.Component, to io.Writer) error {
	return component.Render(ui.WithViewer(c.Request().Context(), viewer), to)
}

// redirect is how every successful POST ends, so that reloading repeats nothing.
func (s *site) redirect(c echo.Context, to string) error {
	if err := s.saveCookie(c); err != nil {
		return err
	}
	if isHTMX(c) {
		c.Response().Header().Set("HX-Redirect", to)
		return c.NoContent(http.StatusOK)
	}
	return c.Redirect(http.StatusSeeOther, to)
}

// done redirects, and says on the next page what was done.
func (s *site) done(c echo.Context, to, key string, pairs ...string) error {
	s.flash(c, ui.Good, request.Locale(c).T(key, pairs...))
	return s.redirect(c, to)
}

// finish ends an action that has no form to show again: the next page says how it went.
func (s *site) finish(c echo.Context, err error, to, key string) error {
	if err == nil {
		return s.done(c, to, key)
	}
	if !isCorrectable(err) {
		return err
	}
	s.flash(c, ui.Bad, fault.As(err).Text(request.Locale(c)))
	return s.redirect(c, to)
}

// reject shows a refused form again, with its input. Any other error goes on to the error page.
func (s *site) reject(c echo.Context, err error, form func(ui.Form) templ.Component) error {
	if !isCorrectable(err) {
		return err
	}
	status, refusal := request.Explain(c, err)
	return s.pageWithStatus(c, status, form(ui.Form{Values: c.Request().PostForm, Refusal: refusal}))
}

// isCorrectable reports whether the person can do something about err where they are.
func isCorrectable(err error) bool {
	refusal := fault.As(err)
	return refusal != nil && refusal.Kind != fault.Unauthenticated && refusal.Kind != fault.NotFound && !errors.Is(err, fault.ErrForbidden)
}

func (s *site) writeError(c echo.Context, err error) error {
	status, refusal := request.Explain(c, err)
	l := request.Locale(c)
	switch {
	case status == http.StatusUnauthorized:
		return s.redirect(c, ui.WithNext("/signin", returnPath(c)))
	case isHTMX(c):
		c.Response().Header().Set("HX-Retarget", "#flash")
		c.Response().Header().Set("HX-Reswap", "innerHTML show:top")
		return s.write(c, status, s.viewer(c), ui.Message(ui.Bad, refusal.Text(l)))
	case status == http.StatusNotFound:
		return s.pageWithStatus(c, status, ui.ErrorPage(l.T("error.not_found_title"), refusal.Text(l)))
	}
	return s.pageWithStatus(c, status, ui.ErrorPage(l.T("error.title"), refusal.Text(l)))
}

// returnPath is where to come back to after signing in: this page, or the one whose form was sent.
func returnPath(c echo.Context) string {
	if c.Request().Method == http.MethodGet {
		return c.Request().URL.RequestURI()
	}
	if from, err := url.Parse(c.Request().Referer()); err == nil {
		return from.RequestURI()
	}
	return "/"
}

// localPath keeps a redirect that the request chose on this site. Browsers read "\" as "/" and drop tabs and line breaks.
func localPath(path string) string {
	if !strings.HasPrefix(path, "/") || strings.HasPrefix(path, "//") || strings.ContainsFunc(path, func(r rune) bool { return r == '\\' || r < ' ' }) {
		return "/"
	}
	return path
}

// clubPath is a path under the current club.
func clubPath(c echo.Context, path string) string { return club.Path(request.Actor(c).Club) + path }
