package clubpages

import (
	"github.com/labstack/echo/v4"

	"dayloom/internal/club"
	"dayloom/views/clubview"
	"dayloom/web/request"
	"dayloom/web/site"
)

// adminPages let those who run the site list and add clubs.
type adminPages struct {
	*site.Site
	clubs *club.Service
}

func (p adminPages) mount(r site.Routes) {
	r.Admin.GET("/clubs", p.listClubs)
	r.Admin.GET("/clubs/new", func(c echo.Context) error { return p.Page(c, clubview.New(site.FormOf(suggestedSettings(c)))) })
	r.Admin.POST("/clubs", p.createClub)
}

func (p adminPages) listClubs(c echo.Context) error {
	clubs, err := p.clubs.Directory(c.Request().Context(), request.User(c), site.PageOf(c))
	if err != nil {
		return err
	}
	return p.Page(c, clubview.Clubs(clubs))
}

func (p adminPages) createClub(c echo.Context) error {
	var owner club.Actor
	settings, err := site.Bind[club.Settings](c)
	if err == nil {
		owner, err = p.clubs.Create(c.Request().Context(), request.User(c), settings)
	}
	if err != nil {
		return p.Reject(c, err, clubview.New)
	}
	return p.Done(c, club.Path(owner.Club), "club.created")
}
