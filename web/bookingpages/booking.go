package bookingpages

import (
	"errors"

	"github.com/labstack/echo/v4"

	"dayloom/internal/billing"
	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/plan"
	"dayloom/internal/pricing"
	"dayloom/internal/span"
	"dayloom/views/bookingview"
	"dayloom/web/request"
	"dayloom/web/site"
)

type bookingPages struct {
	*site.Site
	calendar *calendar.Service
	bookings *booking.Service
	billing  *billing.Service
	plans    *plan.Service
}

func (p bookingPages) mount(r site.Routes) {
	occurrence := r.Club.Under("/o/:id").With(site.RequireOccurrence(p.calendar))
	occurrence.GET("", p.show)
	occurrence.With(request.RequireUser).POST("/book", p.book)
	r.User.GET("/bookings", p.list)
	r.User.GET("/registrations/:id", p.record)
	r.User.POST("/registrations/:id/accept", p.accept)
	r.User.POST("/registrations/:id/cancel", p.cancel)
}

const nextDatesShown = 4

func (p bookingPages) show(c echo.Context) (err error) {
	ctx, detail := c.Request().Context(), site.DetailOf(c)
	page := &bookingview.Occurrence{Now: p.Now()}
	if page.Preview, err = p.bookings.Preview(ctx, *detail); err != nil {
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
	if detail.Actor.SignedIn() {
		times := []span.Span{detail.Span()}
		if page.IsLeague() {
			for _, date := range page.Dates {
				times = append(times, span.Span{Start: date.StartsAt, End: date.EndsAt})
			}
		}
		if page.OwnClasses, err = p.plans.ClassesDuring(ctx, detail.Actor.User.ID, times); err != nil {
			return err
		}
	}
	page.Resources = calendar.Facilities{Resources: resources}.Titles(detail.ResourceIDs)
	return p.Page(c, bookingview.OccurrencePage(page))
}

func (p bookingPages) book(c echo.Context) error {
	detail := site.DetailOf(c)
	r, err := book(c, p.bookings, booking.Request{OccurrenceID: detail.ID, Waitlist: c.FormValue("waitlist") == "true"})
	return AfterBooking(c, p.Site, p.billing, r, err, detail.Path())
}

// book sends a request for the signed-in person, at the price that their form showed.
func book(c echo.Context, bookings *booking.Service, req booking.Request) (_ booking.Registration, err error) {
	req.Party = booking.Self(request.User(c))
	if req.Expected, err = site.Bind[pricing.Expected](c); err != nil {
		return booking.Registration{}, err
	}
	return bookings.Book(c.Request().Context(), req)
}

// AfterBooking leads on to the checkout if the place is only held, and otherwise to the page given.
func AfterBooking(c echo.Context, s *site.Site, payments *billing.Service, r booking.Registration, err error, page string) error {
	var checkoutURL string
	if err == nil {
		checkoutURL, err = payments.CheckoutFor(c.Request().Context(), request.User(c), r)
	}
	switch {
	case errors.Is(err, booking.ErrAlreadyRegistered): // A double click; the page shows the place.
		return s.Redirect(c, page)
	case err == nil && checkoutURL != "":
		return s.Redirect(c, checkoutURL)
	case r.Status == booking.Waitlisted:
		return s.Finish(c, err, page, "booking.waitlisted")
	}
	return s.Finish(c, err, page, "booking.booked")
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
	return p.Page(c, bookingview.Upcoming(dates))
}

func (p bookingPages) listAll(c echo.Context) error {
	dates, err := p.bookings.Registrations(c.Request().Context(), request.User(c).ID, site.PageOf(c))
	if err != nil {
		return err
	}
	return p.Page(c, bookingview.Bookings(dates))
}

func (p bookingPages) record(c echo.Context) error {
	record, err := p.bookings.Record(c.Request().Context(), request.User(c), request.ID(c, "id"))
	if err != nil {
		return err
	}
	return p.Page(c, bookingview.RecordPage(record))
}

func (p bookingPages) accept(c echo.Context) error {
	record, err := p.bookings.Record(c.Request().Context(), request.User(c), request.ID(c, "id"))
	if err != nil {
		return err
	}
	r, err := book(c, p.bookings, booking.Request{OfferID: record.Registration.ID})
	return AfterBooking(c, p.Site, p.billing, r, err, record.Path())
}

func (p bookingPages) cancel(c echo.Context) error {
	record, err := p.bookings.Record(c.Request().Context(), request.User(c), request.ID(c, "id"))
	if err != nil {
		return err
	}
	err = p.bookings.Cancel(c.Request().Context(), request.User(c), request.ID(c, "id"))
	if err == nil && record.IsHire { // It has gone from the calendar.
		return p.Done(c, "/", "booking.cancelled")
	}
	return p.Finish(c, err, record.Path(), "booking.cancelled")
}
