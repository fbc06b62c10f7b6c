// Package request reads what pages and JSON routes both need from a request.
package request

import (
	"net/netip"
	"strings"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/account"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

const (
	sessionKey   = "session"
	actorKey     = "actor"
	dependantKey = "dependant"
)

// SetSession also switches to the person's language.
func SetSession(c echo.Context, session account.Session) {
	c.Set(sessionKey, session)
	SetLanguage(c, i18n.For(session.User.Language))
}

// Session is zero when signed out.
func Session(c echo.Context) account.Session {
	session, _ := c.Get(sessionKey).(account.Session)
	return session
}

// User is the caller or, behind ActFor, the dependant whom they act for.
func User(c echo.Context) account.User {
	if dependant, isActing := c.Get(dependantKey).(account.User); isActing {
		return dependant
	}
	return Session(c).User
}

func SignedIn(c echo.Context) bool { return User(c).ID != uuid.Nil }

func SetLocale(c echo.Context, l *i18n.Locale) {
	c.SetRequest(c.Request().WithContext(i18n.NewContext(c.Request().Context(), l)))
}

// SetLanguage keeps the reader's clock and the club's words.
func SetLanguage(c echo.Context, l *i18n.Locale) { SetLocale(c, Locale(c).InLanguageOf(l)) }

func Locale(c echo.Context) *i18n.Locale { return i18n.From(c.Request().Context()) }

// Client is the caller's address, looking through trusted proxies.
func Client(c echo.Context) netip.Addr {
	addr, _ := netip.ParseAddr(c.RealIP())
	return addr
}

// ID reads a path parameter. One that is malformed names nothing, and so is not found.
func ID(c echo.Context, name string) uuid.UUID {
	id, err := uuid.Parse(c.Param(name))
	if c.Param(name) != "" && (err != nil || id == uuid.Nil) {
		return uuid.Max
	}
	return id
}

// QueryID reads an optional query parameter in the same way.
func QueryID(c echo.Context, name string) uuid.UUID {
	id, err := uuid.Parse(c.QueryParam(name))
	if c.QueryParam(name) != "" && err != nil {
		return uuid.Max
	}
	return id
}

// BearerToken is the token in the Authorization header, or "".
func BearerToken(c echo.Context) string {
	scheme, token, _ := strings.Cut(c.Request().Header.Get(echo.HeaderAuthorization), " ")
	if !strings.EqualFold(scheme, "Bearer") {
		return ""
	}
	return strings.TrimSpace(token)
}

// RequireUser is middleware that refuses the signed-out.
func RequireUser(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		if !SignedIn(c) {
			return fault.ErrSignedOut
		}
		return next(c)
	}
}

// EnterClub is middleware that looks up :club, and the caller's role in it.
func EnterClub(clubs *club.Service) echo.MiddlewareFunc {
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			actor, err := clubs.Enter(c.Request().Context(), c.Param("club"), User(c))
			if err != nil {
				return err
			}
			c.Set(actorKey, actor)
			return next(c)
		}
	}
}

// Actor is the caller in the club of the path, and zero outside one.
func Actor(c echo.Context) club.Actor {
	actor, _ := c.Get(actorKey).(club.Actor)
	return actor
}

// RequireRole is middleware that turns people away before their input is read. Operations check roles again.
func RequireRole(role club.Role) echo.MiddlewareFunc {
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			if err := Actor(c).Require(role); err != nil {
				return err
			}
			return next(c)
		}
	}
}

// RequireAdmin is middleware that refuses everyone who does not run the instance.
func RequireAdmin(next echo.HandlerFunc) echo.HandlerFunc {
	return RequireUser(func(c echo.Context) error {
		if err := account.RequireAdmin(User(c)); err != nil {
			return err
		}
		return next(c)
	})
}
