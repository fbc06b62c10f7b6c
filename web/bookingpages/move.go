package bookingpages

import (
	"time"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/fault"
	"dayloom/internal/pricing"
	"dayloom/internal/span"
	"dayloom/views/bookingview"
	"dayloom/web/request"
	"dayloom/web/site"
)

// movePages move a booking to another date, or a hire to another time.
type movePages struct {
	*site.Site
	bookings *booking.Service
	calendar *calendar.Service
}

func (p movePages) mount(r site.Routes) {
	r.User.GET("/registrations/:id/move", p.show)
	r.User.POST("/registrations/:id/move", p.move)
}

// chosenMove is zero until a date or a time has been chosen.
func chosenMove(c echo.Context) booking.Destination {
	start, _ := time.Parse(time.RFC3339, c.QueryParam("start"))
	return booking.Destination{OccurrenceID: request.QueryID(c, "occurrence_id"), ResourceID: request.QueryID(c, "resource_id"), Start: start}
}

func (p movePages) show(c echo.Context) (err error) {
	ctx, user := c.Request().Context(), request.User(c)
	page := bookingview.Move{Now: p.Now()}
	if page.Record, err = p.bookings.Record(ctx, user, request.ID(c, "id")); err != nil {
		return err
	}
	if !booking.IsMovable(page.Registration) {
		return p.Finish(c, booking.ErrNotMovable, bookingview.RegistrationPath(page.Registration), "")
	}
	if page.IsHire {
		err = p.addCourts(c, &page)
	} else {
		page.Dates, err = p.bookings.MoveChoices(ctx, page.Record)
	}
	if err != nil {
		return err
	}
	if to := chosenMove(c); to.OccurrenceID != uuid.Nil || !to.Start.IsZero() {
		tried, err := p.bookings.TryReschedule(ctx, user, page.Registration.ID, to)
		if err == nil {
			return p.Page(c, bookingview.ConfirmMove(page, tried))
		}
		if page.Refusal = fault.As(err); page.Refusal == nil {
			return err
		}
	}
	return p.Page(c, bookingview.ChooseMove(page))
}

func (p movePages) addCourts(c echo.Context, page *bookingview.Move) error {
	date, err := span.ParseDate(c.QueryParam("date"))
	if err != nil {
		date = span.DateOf(page.StartsAt.In(page.Actor.Zone()))
	}
	first, last := calendar.HireDays(page.Actor.Club, page.Now)
	page.Day, err = p.calendar.CourtDay(c.Request().Context(), page.Actor.Club, min(max(date, first), last))
	page.Day.Free(page.ID)
	return err
}

func (p movePages) move(c echo.Context) error {
	ctx, user := c.Request().Context(), request.User(c)
	record, err := p.bookings.Record(ctx, user, request.ID(c, "id"))
	if err != nil {
		return err
	}
	to := chosenMove(c)
	var done booking.MoveResult
	if to.Expected, err = site.Bind[pricing.Expected](c); err == nil {
		done, err = p.bookings.Reschedule(ctx, user, record.Registration.ID, to)
	}
	switch {
	case err != nil:
		return p.Finish(c, err, bookingview.MovePath(record.Registration), "")
	case record.PreviewedID() == *done.Registration.UserID:
		return p.Done(c, done.To.Path(), "move.done")
	}
	return p.Done(c, done.To.Path()+"/roster", "move.done")
}
