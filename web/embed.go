package web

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
)

// embedPages build the snippet for a club's own site.
type embedPages struct {
	*site
	clubs    *club.Service
	calendar *calendar.Service
}

func (p embedPages) mount(r pageRoutes) {
	r.staff.GET("/settings/embed", p.show)
	r.staff.POST("/settings/embed", p.saveSites)
}

func (p embedPages) builder(c echo.Context) (_ calendarview.Builder, err error) {
	actor := request.Actor(c)
	builder := calendarview.Builder{
		Actor: actor, BaseURL: p.baseURL, Options: queryForm(c),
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
	return p.pageOrFragment(c, calendarview.BuilderPage(builder), calendarview.Snippet(builder))
}

func (p embedPages) saveSites(c echo.Context) error {
	builder, err := p.builder(c)
	if err != nil {
		return err
	}
	if _, err := p.clubs.SetEmbedSites(c.Request().Context(), builder.Actor, strings.Fields(c.FormValue("sites"))); err != nil {
		return p.reject(c, err, func(f ui.Form) templ.Component {
			builder.Sites = f
			return calendarview.BuilderPage(builder)
		})
	}
	return p.done(c, clubPath(c, "/settings/embed"), "common.saved")
}
