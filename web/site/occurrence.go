package site

import (
	"errors"

	"github.com/labstack/echo/v4"

	"dayloom/internal/calendar"
	"dayloom/internal/fault"
	"dayloom/web/request"
)

const detailKey = "occurrence"

// RequireOccurrence is middleware that loads :id, which must be in the club of the path. Someone signed out who may
// not see it is asked to sign in, since they have probably come from a mail.
func RequireOccurrence(calendars *calendar.Service) echo.MiddlewareFunc {
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			detail, err := calendars.Detail(c.Request().Context(), request.User(c), request.ID(c, "id"))
			switch {
			case errors.Is(err, fault.ErrNotFound) && !request.SignedIn(c):
				return fault.ErrSignedOut
			case err != nil:
				return err
			case detail.ClubID != request.Actor(c).Club.ID:
				return fault.ErrNotFound
			}
			c.Set(detailKey, detail)
			return next(c)
		}
	}
}

// DetailOf is the occurrence that RequireOccurrence has loaded.
func DetailOf(c echo.Context) *calendar.Detail {
	detail, _ := c.Get(detailKey).(calendar.Detail)
	return &detail
}
