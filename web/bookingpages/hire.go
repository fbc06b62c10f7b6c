package bookingpages

import (
	"slices"
	"strconv"

	"github.com/a-h/templ"
	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/views/bookingview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

type hirePages struct {
	till
	calendar *calendar.Service
}

func (p hirePages) mount(r site.Routes) {
	r.Club.GET("/hire", p.search)
	confirm := r.Club.With(request.RequireUser)
	confirm.GET("/hire/confirm", p.choice)
	confirm.POST("/hire/confirm", p.book)
}

func (p hirePages) search(c echo.Context) error {
	ctx, actor := c.Request().Context(), request.Actor(c)
	hirer, err := p.WhomInClub(c)
	if err != nil {
		return err
	}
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
	if err == nil {
		search.Allowances, err = p.bookings.Allowances(ctx, actor, hirer.ID, day)
	}
	if err != nil && !site.IsCorrectable(err) {
		return err
	}
	search.Form.Refusal = fault.As(err)
	return p.PageOrFragment(c, bookingview.HirePage(search), bookingview.FreeTimes(search))
}

// chosen reads the hire from the address, and previews it.
func (p hirePages) chosen(c echo.Context) (req booking.Request, choice bookingview.HireChoice, err error) {
	ctx, actor := c.Request().Context(), request.Actor(c)
	hirer, err := p.WhomInClub(c)
	if err != nil {
		return req, choice, err
	}
	if req, err = p.bookings.RequestFor(ctx, actor, hirer.ID); err != nil {
		return req, choice, err
	}
	if req.Hire, err = request.Hire(c); err != nil {
		return req, choice, err
	}
	choice.Now = p.Now()
	choice.Form = site.PostedForm(c)
	req.Company, err = request.Company(c.Request().PostForm)
	if err == nil {
		choice.HirePreview, err = p.bookings.PreviewHire(ctx, actor, req)
	}
	if site.IsCorrectable(err) { // If only the company is wrong, the page is shown with that.
		alone := req
		alone.Company, choice.Form.Refusal = booking.Company{}, fault.As(err)
		choice.HirePreview, err = p.bookings.PreviewHire(ctx, actor, alone)
	}
	if err != nil {
		return req, choice, err
	}
	choice.Partners, err = p.bookings.PartnerChoices(ctx, actor, req, choice.Form.Get("search"))
	return req, choice, err
}

func (p hirePages) choice(c echo.Context) error {
	_, choice, err := p.chosen(c)
	if err != nil {
		return err
	}
	return p.Page(c, bookingview.HireConfirm(choice))
}

func (p hirePages) book(c echo.Context) error {
	req, choice, err := p.chosen(c)
	if err != nil {
		return err
	}
	if c.FormValue("preview") != "" {
		return p.Page(c, bookingview.HireConfirm(choice))
	}
	finish := func(places []booking.Registration, err error) error {
		switch {
		case err != nil:
			return p.Reject(c, err, func(f ui.Form) templ.Component {
				choice.Form = f
				return bookingview.HireConfirm(choice)
			})
		case req.Desk != nil:
			return p.Done(c, club.PersonPath(choice.Actor.Club, req.Party.AttendeeID), "desk.booked")
		}
		return p.leadOn(c, calendar.OccurrencePath(choice.Actor.Club, *places[0].OccurrenceID))(places, nil)
	}
	if choice.Form.Refusal != nil {
		return finish(nil, choice.Form.Refusal)
	}
	return p.run(c, purchase{
		date: choice.Detail, back: c.Request().URL.RequestURI(), userIDs: []uuid.UUID{req.Party.AttendeeID}, book: p.single(c, req), finish: finish,
	})
}
