package calendarpages

import (
	"net/url"
	"strings"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/views/calendarview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

// embedPages build the snippet for a club's own site.
type embedPages struct {
	*site.Site
	clubs    *club.Service
	calendar *calendar.Service
}

func (p embedPages) mount(r site.Routes) {
	r.Staff.GET("/settings/embed", p.show)
	r.Staff.POST("/settings/embed", p.saveSites)
}

func (p embedPages) builder(c echo.Context) (_ calendarview.Builder, err error) {
	actor := request.Actor(c)
	builder := calendarview.Builder{
		Actor: actor, BaseURL: p.BaseURL, Options: site.QueryForm(c),
		Sites: ui.Form{Values: url.Values{"sites": {strings.Join(actor.Club.EmbedSites, "\n")}}},
	}
	if builder.Options.Get("theme") == "" { // Most clubs' sites are light, whatever their visitors prefer.
		builder.Options.Values.Set("theme", "light")
	}
	builder.Facilities, err = p.calendar.Facilities(c.Request().Context(), actor.Club.ID)
	return builder, err
}

func (p embedPages) show(c echo.Context) error {
	builder, err := p.builder(c)
	if err != nil {
		return err
	}
	return p.PageOrFragment(c, calendarview.BuilderPage(builder), calendarview.Snippet(builder))
}

func (p embedPages) saveSites(c echo.Context) error {
	builder, err := p.builder(c)
	if err != nil {
		return err
	}
	if _, err := p.clubs.SetEmbedSites(c.Request().Context(), builder.Actor, strings.Fields(c.FormValue("sites"))); err != nil {
		return p.Reject(c, err, func(f ui.Form) templ.Component {
			builder.Sites = f
			return calendarview.BuilderPage(builder)
		})
	}
	return p.Done(c, site.ClubPath(c, "/settings/embed"), "common.saved")
}
