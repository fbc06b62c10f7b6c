package exchangepages

import (
	"net/url"

	"github.com/labstack/echo/v4"

	"dayloom/internal/calendar"
	"dayloom/internal/exchange/feed"
	"dayloom/internal/fileformat/ical"
	"dayloom/views/calendarview"
	"dayloom/views/exchangeview"
	"dayloom/web/request"
	"dayloom/web/site"
)

type feedPages struct {
	*site.Site
	calendar *calendar.Service
	feeds    *feed.Service
}

func (p feedPages) mount(r site.Routes) {
	r.Club.GET("/subscribe", p.subscribe)
	r.Club.GET("/calendar.ics", p.clubFeed)
	r.Anyone.GET("/feeds/:token/calendar.ics", p.personalFeed)
}

func (p feedPages) subscribe(c echo.Context) error {
	actor := request.Actor(c)
	facilities, err := p.calendar.Facilities(c.Request().Context(), actor.Club.ID)
	if err != nil {
		return err
	}
	filters := url.Values{}
	for _, name := range []string{"resource", "type", "coach"} {
		if value := c.QueryParam(name); value != "" {
			filters.Set(name, value)
		}
	}
	address := p.BaseURL + (&url.URL{Path: site.ClubPath(c, "/calendar.ics"), RawQuery: filters.Encode()}).String()
	return p.PageOrFragment(c, exchangeview.Subscribe(actor, facilities, site.QueryForm(c), address), exchangeview.FeedLinks(address))
}

func (p feedPages) clubFeed(c echo.Context) error {
	ctx, actor := c.Request().Context(), request.Actor(c)
	facilities, err := p.calendar.Facilities(ctx, actor.Club.ID)
	if err != nil {
		return err
	}
	content, err := p.feeds.Club(ctx, actor.Club, facilities, calendarview.FilterOf(c.QueryParams(), facilities))
	if err != nil {
		return err
	}
	return request.SendTagged(c, ical.ContentType, content)
}

func (p feedPages) personalFeed(c echo.Context) error {
	content, err := p.feeds.Personal(c.Request().Context(), c.Param("token"))
	if err != nil {
		return err
	}
	return request.SendTagged(c, ical.ContentType, content)
}
