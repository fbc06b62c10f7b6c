package homepages

import (
	"slices"

	"github.com/labstack/echo/v4"

	"dayloom/internal/booking"
	"dayloom/internal/club"
	"dayloom/internal/plan"
	"dayloom/internal/span"
	"dayloom/views/homeview"
	"dayloom/web/request"
	"dayloom/web/site"
)

const upcomingShown = 5

type homePages struct {
	*site.Site
	clubs    *club.Service
	bookings *booking.Service
	plans    *plan.Service
}

func (p homePages) mount(r site.Routes) {
	r.Anyone.GET("/", p.home)
}

func (p homePages) home(c echo.Context) error {
	ctx, user := c.Request().Context(), request.User(c)
	open, err := p.clubs.Open(ctx)
	if err != nil {
		return err
	}
	if !request.SignedIn(c) {
		return p.Page(c, homeview.Welcome(open))
	}
	dashboard := homeview.Dashboard{OpenClubs: open}
	if dashboard.Upcoming, err = p.bookings.Upcoming(ctx, user.ID, upcomingShown); err != nil {
		return err
	}
	if dashboard.Zone, err = p.plans.Zone(ctx, user); err != nil {
		return err
	}
	zone := dashboard.Zone
	date := span.DateOf(p.Now().In(zone))
	today := date.In(zone)
	if dashboard.Today, err = p.plans.Today(ctx, user.ID, today, zone, request.Locale(c)); err != nil {
		return err
	}
	startsByToday := func(d booking.Date) bool { return d.SpanIn(zone).Start.Before(today.End) }
	dashboard.Upcoming = slices.DeleteFunc(dashboard.Upcoming, startsByToday)
	if dashboard.Duties, err = p.bookings.Duties(ctx, user.ID, date, zone, upcomingShown); err != nil {
		return err
	}
	if dashboard.Invitations, err = p.clubs.InvitationsFor(ctx, user); err != nil {
		return err
	}
	return p.Page(c, homeview.Home(dashboard))
}
