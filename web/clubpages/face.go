package clubpages

import (
	"cmp"
	"net/http"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/palette"
	"dayloom/views/clubview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

// facePages set a club's logo, colour, description and contact details.
type facePages struct {
	*site.Site
	clubs    *club.Service
	calendar *calendar.Service
}

const facePath = "/settings/face"

func (p facePages) mount(r site.Routes) {
	r.Files.GET("/logo.png", p.logo)
	r.Owner.GET(facePath, func(c echo.Context) error { return p.Page(c, clubview.FacePage(faceOf(c))) })
	r.Owner.POST(facePath, p.save)
	r.Owner.POST("/settings/logo", p.uploadLogo)
	r.Owner.POST("/settings/logo/delete", p.removeLogo)
}

func faceOf(c echo.Context) clubview.Face {
	actor := request.Actor(c)
	face := club.FaceOf(actor.Club)
	face.BrandColor = cmp.Or(face.BrandColor, palette.Usual) // A colour input cannot be empty.
	return clubview.Face{Actor: actor, Details: site.FormOf(face)}
}

func (p facePages) logo(c echo.Context) error {
	host := request.Actor(c).Club
	logo, err := p.clubs.Logo(c.Request().Context(), host)
	if err != nil {
		return err
	}
	if c.QueryParam("v") == host.LogoVersion {
		c.Response().Header().Set(echo.HeaderCacheControl, "public, max-age=31536000, immutable")
	}
	return c.Blob(http.StatusOK, "image/png", logo)
}

func (p facePages) save(c echo.Context) (err error) {
	actor := request.Actor(c)
	settings := club.SettingsOf(actor.Club)
	if settings.Face, err = site.Bind[club.Face](c); err == nil {
		_, _, err = p.calendar.UpdateClub(c.Request().Context(), actor, settings)
	}
	if err != nil {
		return p.Reject(c, err, func(f ui.Form) templ.Component { return clubview.FacePage(clubview.Face{Actor: actor, Details: f}) })
	}
	return p.Done(c, site.ClubPath(c, facePath), "common.saved")
}

func (p facePages) uploadLogo(c echo.Context) error {
	file, err := request.ReadFile(c)
	if err == nil {
		err = p.clubs.SetLogo(c.Request().Context(), request.Actor(c), file.Content)
	}
	if err != nil {
		return p.Reject(c, err, func(f ui.Form) templ.Component {
			face := faceOf(c)
			face.Logo = f
			return clubview.FacePage(face)
		})
	}
	return p.Done(c, site.ClubPath(c, facePath), "common.saved")
}

func (p facePages) removeLogo(c echo.Context) error {
	return p.Finish(c, p.clubs.RemoveLogo(c.Request().Context(), request.Actor(c)), site.ClubPath(c, facePath), "common.saved")
}
