package site

import (
	"crypto/rand"
	"crypto/subtle"
	"errors"
	"net/http"
	"strings"

	"github.com/google/uuid"
	"github.com/gorilla/sessions"
	"github.com/labstack/echo/v4"

	"dayloom/internal/account"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/secret"
	"dayloom/views/ui"
	"dayloom/web/request"
)

const (
	cookieName = "dayloom"

	// The longest that browsers allow. The session's row, not the cookie, decides when a sign-in ends.
	cookieSeconds = 400 * 24 * 60 * 60

	// Keeps the cookie under the 4 KB that browsers take.
	maxFlashRunes = 400
)

// What the cookie holds.
const (
	sessionValue   = "session"
	challengeValue = "challenge"
	csrfValue      = "csrf"
	languageValue  = "language"
	dependantValue = "dependant"
	flashValue     = "flash"
	flashToneValue = "tone"
)

func newCookieStore(keys *secret.Keys, baseURL string) *sessions.CookieStore {
	store := sessions.NewCookieStore(keys.For("cookie signature"), keys.For("cookie cipher"))
	store.Options = &sessions.Options{Path: "/", HttpOnly: true, SameSite: http.SameSiteLaxMode, Secure: strings.HasPrefix(baseURL, "https://")}
	store.MaxAge(cookieSeconds)
	return store
}

// cookie is the request's cookie, which is sent back only if it has changed.
type cookie struct {
	*sessions.Session
	changed bool
}

// cookieOf is empty, and is never saved, on routes that do not load the session.
func cookieOf(c echo.Context) *cookie {
	if loaded, ok := c.Get(cookieName).(*cookie); ok {
		return loaded
	}
	return &cookie{Session: sessions.NewSession(nil, cookieName)}
}

func (k *cookie) get(name string) string {
	value, _ := k.Values[name].(string)
	return value
}

func (k *cookie) set(name, value string) {
	k.changed = k.changed || k.get(name) != value
	k.Values[name] = value
	if value == "" {
		delete(k.Values, name)
	}
}

func (s *Site) saveCookie(c echo.Context) error {
	k := cookieOf(c)
	if !k.changed {
		return nil
	}
	k.changed = false
	return s.cookies.Save(c.Request(), c.Response(), k.Session)
}

// LoadSession is middleware that signs the request in by its cookie, and settles its language.
func (s *Site) LoadSession(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		stored, _ := s.cookies.New(c.Request(), cookieName) // One that does not verify counts as none.
		k := &cookie{Session: stored}
		c.Set(cookieName, k)
		if _, known := i18n.Find(c.QueryParam("lang")); known {
			k.set(languageValue, c.QueryParam("lang"))
		}
		if l, chosen := i18n.Find(k.get(languageValue)); chosen {
			request.SetLanguage(c, l)
		}
		if id, err := uuid.Parse(k.get(sessionValue)); err == nil {
			session, err := s.sessions.ResumeSession(c.Request().Context(), id)
			switch {
			case errors.Is(err, fault.ErrSignedOut):
				k.set(sessionValue, "")
			case err != nil:
				return err
			default:
				request.SetSession(c, session)
			}
		}
		return next(c)
	}
}

// SignIn is for somebody who has shown their password, or has just chosen it. It refuses an account with a second factor.
func (s *Site) SignIn(c echo.Context, user account.User) error {
	session, err := s.sessions.StartSession(c.Request().Context(), user, "")
	if err != nil {
		return err
	}
	return s.UseSession(c, session)
}

// UseSession puts a new session in the cookie with a new token, so that nothing planted before it survives.
func (s *Site) UseSession(c echo.Context, session account.Session) error {
	if request.SignedIn(c) {
		if err := s.sessions.SignOut(c.Request().Context(), request.Session(c)); err != nil {
			return err
		}
	}
	cookieOf(c).set(sessionValue, session.ID.String())
	cookieOf(c).set(csrfValue, rand.Text())
	SetChallenge(c, "")
	request.SetSession(c, session)
	return nil
}

// Challenge is the token of a sign-in that waits for its code, or empty.
func Challenge(c echo.Context) string { return cookieOf(c).get(challengeValue) }

func SetChallenge(c echo.Context, token string) { cookieOf(c).set(challengeValue, token) }

func (s *Site) csrfToken(c echo.Context) string {
	k := cookieOf(c)
	if k.get(csrfValue) == "" {
		k.set(csrfValue, rand.Text())
	}
	return k.get(csrfValue)
}

var errForgedForm = fault.New(fault.Forbidden, "CSRF", i18n.T("error.csrf"))

// checkCSRF is middleware that wants both the browser's word that a form came from this site, and the form's token.
func (s *Site) checkCSRF(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		if c.Request().Method == http.MethodGet {
			return next(c)
		}
		if s.origins.Check(c.Request()) != nil {
			return errForgedForm
		}
		want := cookieOf(c).get(csrfValue)
		if want == "" { // Before the body, so that a stranger's upload is not read.
			return errForgedForm
		}
		if _, err := c.FormParams(); err != nil {
			return request.Unreadable(err)
		}
		if subtle.ConstantTimeCompare([]byte(c.Request().PostFormValue(ui.CSRFField)), []byte(want)) != 1 {
			return errForgedForm
		}
		return next(c)
	}
}

func (s *Site) Flash(c echo.Context, tone ui.Tone, text string) {
	if runes := []rune(text); len(runes) > maxFlashRunes {
		text = string(runes[:maxFlashRunes]) + "…"
	}
	cookieOf(c).set(flashValue, text)
	cookieOf(c).set(flashToneValue, string(tone))
}

func (s *Site) takeFlash(c echo.Context) *ui.Flash {
	k := cookieOf(c)
	if k.get(flashValue) == "" {
		return nil
	}
	flash := &ui.Flash{Tone: ui.Tone(k.get(flashToneValue)), Text: k.get(flashValue)}
	s.Flash(c, "", "")
	return flash
}

// ForgetSession takes the sign-in out of the cookie, and leaves the person's language in it.
func ForgetSession(c echo.Context) {
	cookieOf(c).set(sessionValue, "")
	cookieOf(c).set(languageValue, request.Locale(c).Code)
}
