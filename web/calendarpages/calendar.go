package calendarpages

import (
	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"dayloom/db"
	"dayloom/internal/account"
	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/i18n"
	"dayloom/views/calendarview"
	"dayloom/web/request"
	"dayloom/web/site"
)

type calendarPages struct {
	*site.Site
	calendar *calendar.Service
	bookings *booking.Service
	drawings *site.Cache[*calendarview.Drawing]
}

func (p calendarPages) mount(r site.Routes) {
	r.Club.GET("", p.show)
	r.Framed.GET("", p.embed)
}

func (p calendarPages) empty(c echo.Context) *calendarview.Calendar {
	view := &calendarview.Calendar{Actor: request.Actor(c), Now: p.Now()}
	view.Query = calendarview.ParseQuery(c.QueryParams(), view.Actor.Club, view.Now)
	return view
}

func (p calendarPages) fill(c echo.Context, view *calendarview.Calendar) (err error) {
	ctx := c.Request().Context()
	if view.Facilities, err = p.calendar.Facilities(ctx, view.Actor.Club.ID); err != nil {
		return err
	}
	view.Entries, err = p.calendar.Entries(ctx, view.Actor, view.Window(), view.Filter(view.Facilities))
	return err
}

// drawing is what a member who has booked nothing would see.
func (p calendarPages) drawing(c echo.Context) (*calendarview.Drawing, error) {
	key, err := p.CacheKey(c)
	if err != nil {
		return nil, err
	}
	if drawing, found := p.drawings.Get(key); found {
		return drawing, nil
	}
	view := p.empty(c)
	view.Actor.User = account.User{ID: db.NewID()}
	if err := p.fill(c, view); err != nil {
		return nil, err
	}
	drawing, err := calendarview.Draw(c.Request().Context(), *view)
	if err == nil {
		p.drawings.Put(key, drawing, drawing.Size())
	}
	return drawing, err
}

func (p calendarPages) load(c echo.Context) (view *calendarview.Calendar, err error) {
	view = p.empty(c)
	if view.Marks, err = p.bookings.Marks(c.Request().Context(), view.Actor); err != nil {
		return nil, err
	}
	if view.Actor.Is(club.Member) && !view.Actor.Is(club.Coach) {
		drawing, err := p.drawing(c)
		if err != nil {
			return nil, err
		}
		if drawing.Suits(view.Marks) {
			view.Use(drawing)
			return view, nil
		}
	}
	return view, p.fill(c, view)
}

func (p calendarPages) show(c echo.Context) error {
	if site.IsVisitor(c) {
		c.Response().Header().Add(echo.HeaderVary, "HX-Request")
		return p.ForVisitors(c, func() (templ.Component, error) {
			view, err := p.load(c)
			if site.IsHTMX(c) {
				return calendarview.Part(view), err
			}
			return calendarview.Page(view), err
		})
	}
	view, err := p.load(c)
	if err != nil {
		return err
	}
	return p.PageOrFragment(c, calendarview.Page(view), calendarview.Part(view))
}

// embed never reads the cookie, so it shows everyone the same whatever their browser blocks.
func (p calendarPages) embed(c echo.Context) error {
	if l, chosen := i18n.Find(c.QueryParam("lang")); chosen {
		request.SetLocale(c, l)
	}
	site.AllowFraming(c, request.Actor(c).Club.EmbedSites)
	return p.ForVisitors(c, func() (templ.Component, error) {
		view := p.empty(c)
		view.Embedded = true
		return calendarview.Embed(view), p.fill(c, view)
	})
}
