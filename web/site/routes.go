package site

import (
	"slices"

	"github.com/labstack/echo/v4"

	"dayloom/internal/club"
	"dayloom/web/request"
)

// Routes are the doors through which pages are reached. Paths on those from Club on are under /c/:club.
type Routes struct {
	Anyone, User                      request.Router
	Admin                             request.Router // under /admin
	Club, Member, Coach, Staff, Owner request.Router
	Framed                            request.Router // under /embed/:club, without cookies
	Files                             request.Router // under /c/:club, without cookies, for what caches may share
	Signed                            request.Router // for links that carry their own proof, and so need no CSRF token

	site *Site
}

// Routes adds the middleware of each door, under the root of e.
func (s *Site) Routes(e *echo.Echo, clubs *club.Service) Routes {
	root := request.NewRouter(e)
	anyone := root.With(useBrowsersClock, s.LoadSession, s.checkCSRF, s.askFirst, s.once)
	inClub := anyone.Under("/c/:club").With(request.EnterClub(clubs), useClubsWords)
	return Routes{
		site:   s,
		Anyone: anyone,
		User:   anyone.With(request.RequireUser),
		Admin:  anyone.Under("/admin").With(request.RequireAdmin, requireNoWithheldRole(clubs)),
		Club:   inClub,
		Member: inClub.With(request.RequireRole(club.Member)),
		Coach:  inClub.With(request.RequireRole(club.Coach)),
		Staff:  inClub.With(request.RequireRole(club.Staff)),
		Owner:  inClub.With(request.RequireRole(club.Owner)),
		Signed: root.With(s.LoadSession),
		Framed: root.Under("/embed/:club").With(useBrowsersClock, request.EnterClub(clubs), useClubsWords),
		Files:  root.Under("/c/:club").With(request.EnterClub(clubs)),
	}
}

// requireNoWithheldRole keeps an admin from reaching, by a backup or a reset link, a club that still wants a second factor
// of them.
func requireNoWithheldRole(clubs *club.Service) echo.MiddlewareFunc {
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			actors, err := clubs.Of(c.Request().Context(), request.User(c))
			if err != nil {
				return err
			}
			if slices.ContainsFunc(actors, func(actor club.Actor) bool { return actor.Withheld != "" }) {
				return club.ErrSecondFactorRequired
			}
			return next(c)
		}
	}
}
