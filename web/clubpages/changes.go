package clubpages

import (
	"github.com/labstack/echo/v4"

	"dayloom/internal/audit"
	"dayloom/internal/club"
	"dayloom/views/clubview"
	"dayloom/web/request"
	"dayloom/web/site"
)

// changesPages let an owner see who changed what, and decide what staff need to sign in.
type changesPages struct {
	*site.Site
	clubs *club.Service
}

func (p changesPages) mount(r site.Routes) {
	r.Owner.GET("/settings/changes", p.list)
	r.Owner.GET("/settings/security", p.securityForm)
	r.Owner.POST("/settings/security", p.saveSecurity)
}

func (p changesPages) list(c echo.Context) error {
	actor, topic := request.Actor(c), audit.Topic(c.QueryParam("topic"))
	changes, err := p.clubs.Changes(c.Request().Context(), actor, topic, c.QueryParam("q"), site.PageOf(c))
	if err != nil {
		return err
	}
	return p.Page(c, clubview.Changes(actor, topic, changes))
}

func (p changesPages) securityForm(c echo.Context) error {
	actor := request.Actor(c)
	lacking, err := p.clubs.StaffWithoutSecondFactor(c.Request().Context(), actor)
	if err != nil {
		return err
	}
	return p.Page(c, clubview.Security(actor, site.FormOf(club.SecurityOf(actor.Club)), lacking))
}

func (p changesPages) saveSecurity(c echo.Context) error {
	in, err := site.Bind[club.Security](c)
	if err == nil {
		_, err = p.clubs.SetSecurity(c.Request().Context(), request.Actor(c), in)
	}
	return p.Finish(c, err, site.ClubPath(c, "/settings/security"), "common.saved")
}
