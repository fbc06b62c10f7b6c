package web

import (
	"github.com/labstack/echo/v4"

	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/i18n"
	"dayloom/views/calendarview"
	"dayloom/web/request"
)

type calendarPages struct {
	*site
	calendar *calendar.Service
	bookings *booking.Service
}

func (p calendarPages) mount(r pageRoutes) {
	r.club.GET("", p.show)
	r.framed.GET("", p.embed)
}

func (p calendarPages) load(c echo.Context) (_ *calendarview.Calendar, err error) {
	ctx, actor := c.Request().Context(), request.Actor(c)
	view := &calendarview.Calendar{Actor: actor, Now: p.now()}
	view.Query = calendarview.ParseQuery(c.QueryParams(), actor.Club, view.Now)
	if view.Facilities, err = p.calendar.Facilities(ctx, actor.Club.ID); err != nil {
		return nil, err
	}
	if view.Entries, err = p.calendar.Entries(ctx, actor, view.Window(), view.Filter(view.Facilities)); err != nil {
		return nil, err
	}
	view.Marks, err = p.bookings.Marks(ctx, actor)
	return view, err
}

func (p calendarPages) show(c echo.Context) error {
	view, err := p.load(c)
	if err != nil {
		return err
	}
	return p.pageOrFragment(c, calendarview.Page(view), calendarview.Part(view))
}

// embed never reads the cookie, so it shows everyone the same whatever their browser blocks.
func (p calendarPages) embed(c echo.Context) error {
	if l, chosen := i18n.Find(c.QueryParam("lang")); chosen {
		request.SetLocale(c, l)
	}
	view, err := p.load(c)
	if err != nil {
		return err
	}
	view.Embedded = true
	allowFraming(c, view.Actor.Club.EmbedSites)
	return p.fragment(c, calendarview.Embed(view))
}
