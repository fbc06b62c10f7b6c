package bookingpages

import (
	"net/http"
	"slices"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"dayloom/internal/booking"
	"dayloom/internal/fault"
	"dayloom/views/bookingview"
	"dayloom/views/ui"
	"dayloom/web/request"
)

// remove asks on a GET, with a field for the reason, and cancels on a POST.
func (p rosterPages) remove(c echo.Context) error {
	desk, err := p.desk(c)
	if err != nil {
		return err
	}
	id, people := request.ID(c, "registration"), slices.Concat(desk.Going, desk.Waiting, desk.Cancelled)
	at := slices.IndexFunc(people, func(person booking.Attendee) bool { return person.Registration.ID == id })
	if at < 0 {
		return fault.ErrNotFound
	}
	page := func(f ui.Form) templ.Component { return bookingview.RemovePage(desk, people[at], f) }
	if c.Request().Method != http.MethodPost {
		return p.Page(c, page(ui.Form{}))
	}
	if err := p.bookings.CancelWithReason(c.Request().Context(), request.User(c), id, c.FormValue("reason")); err != nil {
		return p.Reject(c, err, page)
	}
	return p.Done(c, rosterPath(c), "roster.removed")
}
