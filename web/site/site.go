// Package site is what the pages of every subject share: the cookie, the frame, forms and redirects.
package site

import (
	"errors"
	"io"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/a-h/templ"
	"github.com/gorilla/sessions"
	"github.com/labstack/echo/v4"

	"dayloom/db"
	"dayloom/internal/account"
	"dayloom/internal/club"
	"dayloom/internal/family"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
	"dayloom/internal/secret"
	"dayloom/internal/sentform"
	"dayloom/views/ui"
	"dayloom/web/request"
)

// Site does what all pages do alike: it keeps the cookie, draws the frame, and redirects.
type Site struct {
	BaseURL string
	Now     func() time.Time

	cookies *sessions.CookieStore
	origins *http.CrossOriginProtection

	sessions  *account.Service
	families  *family.Service
	sentForms *sentform.Service
	menu      menuSources
}

type menuSources struct {
	clubs   *club.Service
	notices *notify.Service
}

func New(baseURL string, database *db.DB, keys *secret.Keys, use Services) *Site {
	origins := http.NewCrossOriginProtection()
	_ = origins.AddTrustedOrigin(baseURL) // For a proxy that rewrites Host. The URL was checked at start.
	return &Site{
		BaseURL: baseURL, Now: database.Now, cookies: newCookieStore(keys, baseURL), origins: origins,
		sessions: use.Accounts, families: use.Family, sentForms: use.SentForms, menu: menuSources{use.Clubs, use.Notices},
	}
}

// IsHTMX reports whether the request wants part of a page.
func IsHTMX(c echo.Context) bool { return c.Request().Header.Get("HX-Request") == "true" }

// Page renders a whole page.
func (s *Site) Page(c echo.Context, page templ.Component) error {
	return s.PageWithStatus(c, http.StatusOK, page)
}

func (s *Site) PageWithStatus(c echo.Context, status int, page templ.Component) error {
	viewer := s.viewer(c)
	viewer.Flash = s.takeFlash(c)
	if viewer.Whom.Start == "" && status == http.StatusOK { // They have left the dependant's plans and routines.
		cookieOf(c).set(dependantValue, "")
	}
	if status < http.StatusInternalServerError {
		if err := s.readFrame(c, viewer); err != nil {
			return err
		}
	}
	return s.write(c, status, viewer, page)
}

// readFrame reads what the menu and the header show.
func (s *Site) readFrame(c echo.Context, viewer *ui.Viewer) (err error) {
	if ctx := c.Request().Context(); viewer.SignedIn() {
		if viewer.Clubs, err = s.ClubsOf(c); err != nil {
			return err
		}
		if viewer.Unread, err = s.menu.notices.Unread(ctx, viewer.User.ID); err != nil {
			return err
		}
	}
	if viewer.Host == nil {
		viewer.Host, err = s.hostOf(c, viewer)
	}
	return err
}

const clubsKey = "clubs"

// ClubsOf reads the signed-in person's clubs once for a request, so that a page and its frame share them.
func (s *Site) ClubsOf(c echo.Context) ([]club.Actor, error) {
	if clubs, isRead := c.Get(clubsKey).([]club.Actor); isRead {
		return clubs, nil
	}
	clubs, err := s.menu.clubs.Of(c.Request().Context(), request.Session(c).User)
	if err == nil {
		c.Set(clubsKey, clubs)
	}
	return clubs, err
}

// Fragment renders a component without the frame.
func (s *Site) Fragment(c echo.Context, part templ.Component) error {
	return s.write(c, http.StatusOK, s.viewer(c), part)
}

// PageOrFragment gives htmx the part, and everyone else the page around it.
func (s *Site) PageOrFragment(c echo.Context, page, part templ.Component) error {
	c.Response().Header().Add(echo.HeaderVary, "HX-Request")
	if IsHTMX(c) {
		return s.Fragment(c, part)
	}
	return s.Page(c, page)
}

func (s *Site) viewer(c echo.Context) *ui.Viewer {
	viewer := &ui.Viewer{User: request.Session(c).User, URL: c.Request().URL, BaseURL: s.BaseURL, CSRF: func() string { return s.csrfToken(c) }}
	viewer.InvitedOnly = s.sessions.InvitedOnly
	viewer.Whom, _ = c.Get(whomKey).(ui.Whom)
	if actor := request.Actor(c); actor.Club.ShortName != "" {
		viewer.Club, viewer.Host = &actor, &actor.Club
	}
	return viewer
}

// write renders to a buffer first, so that a failure can still become an error page and a form can still set its cookie.
func (s *Site) write(c echo.Context, status int, viewer *ui.Viewer, component templ.Component) error {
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
	ctx := ui.WithViewer(c.Request().Context(), viewer)
	if viewer.Host != nil {
		ctx = i18n.NewContext(ctx, club.Wording(*viewer.Host, request.Locale(c)))
	}
	return component.Render(ctx, to)
}

// Redirect is how every successful POST ends, so that reloading repeats nothing.
func (s *Site) Redirect(c echo.Context, to string) error {
	TookEffect(c, to)
	return s.LeadTo(c, to)
}

// LeadTo is Redirect for a form that may be sent again, as after a refusal.
func (s *Site) LeadTo(c echo.Context, to string) error {
	if err := s.saveCookie(c); err != nil {
		return err
	}
	if IsHTMX(c) {
		c.Response().Header().Set("HX-Redirect", to)
		return c.NoContent(http.StatusOK)
	}
	return c.Redirect(http.StatusSeeOther, to)
}

// Done redirects, and says on the next page what was done.
func (s *Site) Done(c echo.Context, to, key string, pairs ...string) error {
	s.Flash(c, ui.Good, request.Locale(c).T(key, pairs...))
	return s.Redirect(c, to)
}

// Finish ends an action that has no form to show again: the next page says how it went.
func (s *Site) Finish(c echo.Context, err error, to, key string) error {
	if err == nil {
		return s.Done(c, to, key)
	}
	if !IsCorrectable(err) {
		return err
	}
	s.Flash(c, ui.Bad, fault.As(err).Text(request.Locale(c)))
	return s.LeadTo(c, to)
}

// Reject shows a refused form again, with its input. Any other error goes on to the error page.
func (s *Site) Reject(c echo.Context, err error, form func(ui.Form) templ.Component) error {
	if !IsCorrectable(err) {
		return err
	}
	status, refusal := request.Explain(c, err)
	return s.PageWithStatus(c, status, form(ui.Form{Values: c.Request().PostForm, Refusal: refusal}))
}

// IsCorrectable reports whether the person can do something about err where they are.
func IsCorrectable(err error) bool {
	refusal := fault.As(err)
	return refusal != nil && refusal.Kind != fault.Unauthenticated && refusal.Kind != fault.NotFound && !errors.Is(err, fault.ErrForbidden)
}

func (s *Site) WriteError(c echo.Context, err error) error {
	status, refusal := request.Explain(c, err)
	l := request.Locale(c)
	switch {
	case status == http.StatusUnauthorized:
		return s.LeadTo(c, ui.WithNext("/signin", returnPath(c)))
	case errors.Is(err, club.ErrSecondFactorRequired):
		return s.LeadTo(c, ui.WithNext(account.SecondFactorPath, returnPath(c)))
	case IsHTMX(c):
		c.Response().Header().Set("HX-Retarget", "#flash")
		c.Response().Header().Set("HX-Reswap", "innerHTML show:top")
		return s.write(c, status, s.viewer(c), ui.Message(ui.Bad, refusal.Text(l)))
	case status == http.StatusNotFound:
		return s.PageWithStatus(c, status, ui.ErrorPage(l.T("error.not_found_title"), refusal.Text(l)))
	}
	return s.PageWithStatus(c, status, ui.ErrorPage(l.T("error.title"), refusal.Text(l)))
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

// LocalPath keeps a redirect that the request chose on this site. Browsers read "\" as "/" and drop tabs and line breaks.
func LocalPath(path string) string {
	if !strings.HasPrefix(path, "/") || strings.HasPrefix(path, "//") || strings.ContainsFunc(path, func(r rune) bool { return r == '\\' || r < ' ' }) {
		return "/"
	}
	return path
}

// ClubPath is a path under the current club.
func ClubPath(c echo.Context, path string) string { return club.Path(request.Actor(c).Club) + path }
