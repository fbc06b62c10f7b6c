package bookingpages

import (
	"slices"
	"strconv"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"dayloom/internal/billing"
	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/fault"
	"dayloom/views/bookingview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

type hirePages struct {
	*site.Site
	calendar *calendar.Service
	bookings *booking.Service
	billing  *billing.Service
}

func (p hirePages) mount(r site.Routes) {
	r.Club.GET("/hire", p.search)
	confirm := r.Club.With(request.RequireUser)
	confirm.GET("/hire/confirm", p.choice)
	confirm.POST("/hire/confirm", p.book)
}

func (p hirePages) search(c echo.Context) error {
	ctx, actor := c.Request().Context(), request.Actor(c)
	facilities, err := p.calendar.Facilities(ctx, actor.Club.ID)
	if err != nil {
		return err
	}
	search := bookingview.HireSearch{Actor: actor, Form: site.QueryForm(c), Hireable: facilities.Hireable(), Now: p.Now()}
	if search.Form.Get("date") == "" {
		today, _ := calendar.HireDays(actor.Club, search.Now)
		search.Form.Values.Set("date", today.String())
	}
	if search.Form.Get("minutes") == "" {
		length := actor.Club.HireShortestMin
		if slices.Contains(calendar.HireLengths(actor.Club), 60) {
			length = 60
		}
		search.Form.Values.Set("minutes", strconv.Itoa(length))
	}
	var check fault.Check
	day, minutes := check.Date("date", search.Form.Get("date")), check.Int("minutes", search.Form.Get("minutes"))
	if err = check.Err(); err == nil {
		search.Free, err = p.calendar.FreeTimes(ctx, actor, facilities, day, minutes)
	}
	if err != nil && !site.IsCorrectable(err) {
		return err
	}
	search.Form.Refusal = fault.As(err)
	return p.PageOrFragment(c, bookingview.HirePage(search), bookingview.FreeTimes(search))
}

// chosen reads the hire from the address, and previews it.
func (p hirePages) chosen(c echo.Context) (*calendar.Hire, bookingview.HireChoice, error) {
	hire, err := request.Hire(c)
	if err != nil {
		return nil, bookingview.HireChoice{}, err
	}
	req := booking.Request{Party: booking.Self(request.User(c)), Hire: hire}
	preview, err := p.bookings.PreviewHire(c.Request().Context(), request.Actor(c), req)
	return hire, bookingview.HireChoice{HirePreview: preview, Now: p.Now()}, err
}

func (p hirePages) choice(c echo.Context) error {
	_, choice, err := p.chosen(c)
	if err != nil {
		return err
	}
	return p.Page(c, bookingview.HireConfirm(choice))
}

func (p hirePages) book(c echo.Context) error {
	hire, choice, err := p.chosen(c)
	if err != nil {
		return err
	}
	r, err := book(c, p.bookings, booking.Request{Hire: hire})
	if err != nil {
		return p.Reject(c, err, func(f ui.Form) templ.Component {
			choice.Form = f
			return bookingview.HireConfirm(choice)
		})
	}
	return AfterBooking(c, p.Site, p.billing, r, nil, calendar.OccurrencePath(choice.Actor.Club, *r.OccurrenceID))
}
