package bookingpages

import (
	"errors"

	"github.com/a-h/templ"
	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/billing"
	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/paperwork"
	"dayloom/internal/pricing"
	"dayloom/views/bookingview"
	"dayloom/views/paperworkview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

// till takes a booking from its button to its end: past what the club asks on the way, and on to any checkout.
type till struct {
	*site.Site
	bookings  *booking.Service
	billing   *billing.Service
	paperwork *paperwork.Service
}

// purchase is one press of a button that books.
type purchase struct {
	date    calendar.Detail
	back    string // the page with the button
	userIDs []uuid.UUID
	book    func(pricing.Expected) ([]booking.Registration, error)
	finish  func([]booking.Registration, error) error
}

// single is purchase.book for one request.
func (t till) single(c echo.Context, req booking.Request) func(pricing.Expected) ([]booking.Registration, error) {
	return func(expected pricing.Expected) ([]booking.Registration, error) {
		req.Expected = expected
		r, err := t.bookings.Book(c.Request().Context(), req)
		return []booking.Registration{r}, err
	}
}

// run books at the price that the form showed. The page that asks for paperwork posts back to the same address.
func (t till) run(c echo.Context, p purchase) error {
	expected, err := site.Bind[pricing.Expected](c)
	if err != nil {
		return p.finish(nil, err)
	}
	given, err := site.Bind[paperwork.Submission](c)
	if err == nil && len(given.People) > 0 {
		err = t.paperwork.Submit(c.Request().Context(), p.date.Actor, given, true)
	}
	if err != nil {
		return t.ask(c, p, expected, err)
	}
	places, err := p.book(expected)
	if booking.NeedsPaperwork(err) {
		return t.ask(c, p, expected, nil)
	}
	return p.finish(places, err)
}

func (t till) ask(c echo.Context, p purchase, expected pricing.Expected, refusal error) error {
	l, date := request.Locale(c), p.date
	page := paperworkview.OnTheWay{
		Booking: ui.Details(date.Title, l.When(date.Span(), date.AllDay, date.Zone())), Back: p.back, Form: site.PostedForm(c),
		NeedsBirthDate: date.Source.MinAge != nil || date.Source.MaxAge != nil,
		Button:         bookingview.ButtonLabel(l, "paperwork.save_and_book", expected.AsQuote(date.Actor.Club.Currency)),
	}
	if c.FormValue("waitlist") == "true" {
		page.Button = l.T("booking.join_waitlist")
	}
	for _, id := range p.userIDs {
		file, err := t.paperwork.File(c.Request().Context(), date.Actor, id)
		if err != nil {
			return err
		}
		page.Files = append(page.Files, file)
	}
	site.FixWhom(c)
	if refusal == nil {
		return t.Page(c, paperworkview.OnTheWayPage(page))
	}
	return t.Reject(c, refusal, func(f ui.Form) templ.Component {
		page.Form = f
		return paperworkview.OnTheWayPage(page)
	})
}

// leadOn is purchase.finish for a booking that ends on this page.
func (t till) leadOn(c echo.Context, page string) func([]booking.Registration, error) error {
	return func(places []booking.Registration, err error) error {
		return AfterBooking(c, t.Site, t.billing, err, page, places...)
	}
}

// AfterBooking leads on to the checkout if a place is only held, and otherwise to the page given.
func AfterBooking(c echo.Context, s *site.Site, payments *billing.Service, err error, page string, places ...booking.Registration) error {
	var checkoutURL string
	if err == nil {
		checkoutURL, err = payments.CheckoutFor(c.Request().Context(), request.User(c), places...)
	}
	switch {
	case errors.Is(err, booking.ErrAlreadyRegistered): // A double click; the page shows the place.
		return s.Redirect(c, page)
	case err == nil && checkoutURL != "":
		return s.Redirect(c, checkoutURL)
	case err == nil && places[0].Status == booking.Waitlisted:
		return s.Done(c, page, "booking.waitlisted")
	}
	return s.Finish(c, err, page, "booking.booked")
}
