package bookingpages

import (
	"context"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/billing"
	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/views/bookingview"
	"dayloom/web/request"
	"dayloom/web/site"
)

// handoverPages let staff deal with what a former coach has left.
type handoverPages struct {
	*site.Site
	calendar *calendar.Service
	bookings *booking.Service
	billing  *billing.Service
}

func (p handoverPages) mount(r site.Routes) {
	r.Staff.GET("/handover", p.show)
	r.Staff.POST("/handover/events/:id", p.handOver(p.bookings.HandOver))
	r.Staff.POST("/handover/sessions/:id", p.handOver(p.billing.HandOverSession))
}

func (p handoverPages) show(c echo.Context) error {
	ctx, actor := c.Request().Context(), request.Actor(c)
	handover, err := p.bookings.Handover(ctx, actor)
	if err != nil {
		return err
	}
	facilities, err := p.calendar.Facilities(ctx, actor.Club.ID)
	if err != nil {
		return err
	}
	return p.Page(c, bookingview.HandoverPage(actor, handover, facilities.Coaches))
}

func (p handoverPages) handOver(operation func(ctx context.Context, actor club.Actor, id, coachID uuid.UUID) error) echo.HandlerFunc {
	return func(c echo.Context) error {
		actor := request.Actor(c)
		coachID, _ := uuid.Parse(c.FormValue("coach_id")) // The operation refuses one that names no coach.
		err := operation(c.Request().Context(), actor, request.ID(c, "id"), coachID)
		return p.Finish(c, err, booking.HandoverPath(actor.Club), "handover.done")
	}
}
