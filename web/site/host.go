package site

import (
	"errors"
	"net/url"
	"strings"

	"github.com/labstack/echo/v4"

	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/views/ui"
	"dayloom/web/request"
)

// useBrowsersClock and useClubsWords are middleware for pages only, so that the API's texts are the same for all callers.
func useBrowsersClock(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		request.SetLocale(c, request.Locale(c).WithHabitsOfBrowser(c.Request().Header.Get("Accept-Language")))
		return next(c)
	}
}

func useClubsWords(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		request.SetLocale(c, club.Wording(request.Actor(c).Club, request.Locale(c)))
		return next(c)
	}
}

// hostOf is the club whose face a page outside any club wears, or nil: the reader's only club, the one that they are
// signing in for, or the site's only one.
func (s *Site) hostOf(c echo.Context, viewer *ui.Viewer) (*club.Club, error) {
	ctx := c.Request().Context()
	switch len(viewer.Clubs) {
	case 0:
	case 1:
		return &viewer.Clubs[0].Club, nil
	default:
		return nil, nil
	}
	actor, err := s.menu.clubs.Enter(ctx, NextOf(c).ShortName, viewer.User)
	if errors.Is(err, fault.ErrNotFound) {
		return s.menu.clubs.Only(ctx)
	}
	return &actor.Club, err
}

// Next is the club's page to which signing in leads on.
type Next struct {
	ShortName string
	Page      string // under the club's path, without the first slash
	Query     url.Values
}

// NextOf is zero if the request leads on to no club's page.
func NextOf(c echo.Context) Next {
	address, err := url.Parse(c.FormValue("next"))
	if err != nil || !strings.HasPrefix(address.Path, "/c/") {
		return Next{}
	}
	shortName, page, _ := strings.Cut(strings.TrimPrefix(address.Path, "/c/"), "/")
	return Next{ShortName: shortName, Page: page, Query: address.Query()}
}
