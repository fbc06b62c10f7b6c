package homepages

import (
	"slices"

	"github.com/labstack/echo/v4"

	"dayloom/internal/billing"
	"dayloom/internal/calendar"
	"dayloom/internal/membership"
	"dayloom/internal/span"
	"dayloom/views/homeview"
	"dayloom/web/request"
	"dayloom/web/site"
)

const scheduleDays = 8 // so that every weekly class is there, today's too

type clubHomePages struct {
	*site.Site
	calendar    *calendar.Service
	billing     *billing.Service
	memberships *membership.Service
}

func (p clubHomePages) mount(r site.Routes) { r.Club.GET("/home", p.show) }

func (p clubHomePages) show(c echo.Context) (err error) {
	ctx, actor, now := c.Request().Context(), request.Actor(c), p.Now()
	home := homeview.ClubHome{Actor: actor}
	if home.Facilities, err = p.calendar.Facilities(ctx, actor.Club.ID); err != nil {
		return err
	}
	if home.Dates, err = p.calendar.Entries(ctx, actor, span.Span{Start: now, End: now.AddDate(0, 0, scheduleDays)}, calendar.Filter{}); err != nil {
		return err
	}
	home.Dates = slices.DeleteFunc(home.Dates, func(e calendar.Entry) bool {
		isTakenLesson := e.Type == calendar.CoachingSlot && e.PlacesLeft() != nil && *e.PlacesLeft() <= 0
		return isTakenLesson || e.Type == calendar.Block || e.IsHire || e.Reserved || e.Unavailable || !e.StartsAt.After(now)
	})
	home.Shop.Actor = actor
	if home.Shop.Tiers, err = p.memberships.Tiers(ctx, actor); err != nil {
		return err
	}
	if home.Shop.Products, err = p.billing.Products(ctx, actor); err != nil {
		return err
	}
	return p.Page(c, homeview.ClubHomePage(home))
}
