// Package deskpages serves what staff do for one person: add and correct them, book and sell for them, and merge two.
package deskpages

import (
	"slices"

	"github.com/labstack/echo/v4"

	"dayloom/db"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/web/request"
	"dayloom/web/site"
)

func Mount(s *site.Site, r site.Routes, use site.Services) {
	people := people{s, use.Clubs}
	personPages{people, use.Desk}.mount(r)
	mergePages{people, use.Desk}.mount(r)
	salePages{people, use.Calendar, use.Bookings, use.Billing, use.Memberships}.mount(r)
}

// people finds whom the pages are about.
type people struct {
	*site.Site
	clubs *club.Service
}

// with hands a handler the person of the path.
func (p people) with(handle func(echo.Context, club.Person) error) echo.HandlerFunc {
	return func(c echo.Context) error {
		person, err := p.clubs.Person(c.Request().Context(), request.Actor(c), request.ID(c, "id"))
		if err != nil {
			return err
		}
		return handle(c, person)
	}
}

const matchesShown = 10

// othersMatching finds by ?q= anybody but the person.
func (p people) othersMatching(c echo.Context, person club.Person) ([]club.Person, error) {
	if fault.IsBlank(c.QueryParam("q")) {
		return nil, nil
	}
	found, err := p.clubs.People(c.Request().Context(), request.Actor(c), c.QueryParam("q"), db.Page{Size: matchesShown})
	return slices.DeleteFunc(found.Items, func(match club.Person) bool { return match.User.ID == person.User.ID }), err
}

func pathOf(c echo.Context, person club.Person) string {
	return club.PersonPath(request.Actor(c).Club, person.User.ID)
}
