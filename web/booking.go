package web

import (
	"errors"

	"github.com/labstack/echo/v4"

	"dayloom/internal/billing"
	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/fault"
	"dayloom/views/bookingview"
	"dayloom/web/request"
)

type bookingPages struct {
	*site
	calendar *calendar.Service
	bookings *booking.Service
	billing  *billing.Service
}

func (p bookingPages) mount(r pageRoutes) {
	occurrence := r.club.Under("/o/:id").With(requireOwnOccurrence(p.calendar))
	occurrence.GET("", p.show)
	occurrence.With(request.RequireUser).POST("/book", p.book)
	r.user.GET("/bookings", p.list)
	r.user.GET("/registrations/:id", p.record)
	r.user.POST("/registrations/:id/accept", p.accept)
	r.user.POST("/registrations/:id/cancel", p.cancel)
}

const (
	detailKey      = "occurrence"
	nextDatesShown = 4
)

// requireOwnOccurrence is middleware that loads :id, which must be in the club of the path. Someone signed out who may
// not see it is asked to sign in, since they have probably come from a mail.
func requireOwnOccurrence(calendars *calendar.Service) echo.MiddlewareFunc {
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			detail, err := calendars.Detail(c.Request().Context(), request.User(c), request.ID(c, "id"))
			switch {
			case errors.Is(err, fault.ErrNotFound) && !request.SignedIn(c):
				return fault.ErrSignedOut
			case err != nil:
				return err
			case detail.ClubID != request.Actor(c).Club.ID:
				return fault.ErrNotFound
			}
			c.Set(detailKey, detail)
			return next(c)
		}
	}
}

func detailOf(c echo.Context) *calendar.Detail {
	detail, _ := c.Get(detailKey).(calendar.Detail)
	return &detail
}

func (p bookingPages) show(c echo.Context) (err error) {
	ctx, detail := c.Request().Context(), detailOf(c)
	page := &bookingview.Occurrence{Now: p.now()}
	if page.Standing, err = p.bookings.Standing(ctx, *detail); err != nil {
		return err
	}
	if page.Series, err = p.calendar.SeriesOf(ctx, *detail); err != nil {
		return err
	}
	resources, err := p.calendar.Resources(ctx, detail.Actor)
	if err != nil {
		return err
	}
	if page.Next, err = p.calendar.NextDates(ctx, *detail, nextDatesShown); err != nil {
		return err
	}
	page.Resources = calendar.Facilities{Resources: resources}.Titles(detail.ResourceIDs)
	return p.page(c, bookingview.OccurrencePage(page))
}

func (p bookingPages) book(c echo.Context) error {
	detail := detailOf(c)
	r, err := p.bookings.Register(c.Request().Context(), request.User(c), detail.ID, c.FormValue("waitlist") == "true")
	return p.afterBooking(c, p.billing, r, err, detail.Path())
}

// afterBooking leads on to the checkout if the place is only held, and otherwise to the page given.
func (s *site) afterBooking(c echo.Context, payments *billing.Service, r booking.Registration, err error, page string) error {
	var checkoutURL string
	if err == nil {
		checkoutURL, err = payments.CheckoutFor(c.Request().Context(), request.User(c), r)
	}
	switch {
	case errors.Is(err, booking.ErrAlreadyRegistered): // A double click; the page shows the place.
		return s.redirect(c, page)
	case err == nil && checkoutURL != "":
		return s.redirect(c, checkoutURL)
	case r.Status == booking.Waitlisted:
		return s.finish(c, err, page, "booking.waitlisted")
	}
	return s.finish(c, err, page, "booking.booked")
}

const upcomingListed = 100

func (p bookingPages) list(c echo.Context) error {
	if c.QueryParam("all") == "true" {
		return p.listAll(c)
	}
	dates, err := p.bookings.Upcoming(c.Request().Context(), request.User(c).ID, upcomingListed)
	if err != nil {
		return err
	}
	return p.page(c, bookingview.Upcoming(dates))
}

func (p bookingPages) listAll(c echo.Context) error {
	dates, err := p.bookings.Registrations(c.Request().Context(), request.User(c).ID, pageOf(c))
	if err != nil {
		return err
	}
	return p.page(c, bookingview.Bookings(dates))
}

func (p bookingPages) record(c echo.Context) error {
	record, err := p.bookings.Record(c.Request().Context(), request.User(c), request.ID(c, "id"))
	if err != nil {
		return err
	}
	return p.page(c, bookingview.RecordPage(record))
}

func (p bookingPages) accept(c echo.Context) error {
	record, err := p.bookings.Record(c.Request().Context(), request.User(c), request.ID(c, "id"))
	if err != nil {
		return err
	}
	r, err := p.bookings.Accept(c.Request().Context(), request.User(c), request.ID(c, "id"))
	return p.afterBooking(c, p.billing, r, err, record.Path())
}

func (p bookingPages) cancel(c echo.Context) error {
	record, err := p.bookings.Record(c.Request().Context(), request.User(c), request.ID(c, "id"))
	if err != nil {
		return err
	}
	_, err = p.bookings.Cancel(c.Request().Context(), request.User(c), request.ID(c, "id"))
	if err == nil && record.IsHire { // It has gone from the calendar.
		return p.done(c, "/", "booking.cancelled")
	}
	return p.finish(c, err, record.Path(), "booking.cancelled")
}
