package bookingpages

import (
	"net/url"
	"strconv"

	"github.com/a-h/templ"
	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/db"
	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/span"
	"dayloom/views/bookingview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

// hirePages serve the sheet that a free cell of the court grid opens.
type hirePages struct {
	till
	clubs    *club.Service
	calendar *calendar.Service
}

func (p hirePages) mount(r site.Routes) {
	confirm := r.Club.With(request.RequireUser)
	confirm.GET("/hire/confirm", p.choice)
	confirm.POST("/hire/confirm", p.book)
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
	if minutes, err := strconv.Atoi(c.Request().PostFormValue("minutes")); err == nil { // The sheet's choice of length.
		req.Hire.Minutes = minutes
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
	if choice.Lengths, err = p.lengths(c, req); err != nil {
		return req, choice, err
	}
	choice.Partners, err = p.bookings.PartnerChoices(ctx, actor, req, choice.Form.Get("search"))
	return req, choice, err
}

// lengths are those for which the court is free from the chosen start.
func (p hirePages) lengths(c echo.Context, req booking.Request) ([]bookingview.HireLength, error) {
	ctx, actor, start := c.Request().Context(), request.Actor(c), req.Hire.Start
	if err := calendar.MaySeeCourts(actor); err != nil {
		return nil, err
	}
	day, err := p.calendar.CourtDay(ctx, actor.Club, span.DateOf(start.In(actor.Zone())))
	court := day.Court(req.Hire.ResourceID)
	if err != nil || court == nil {
		return nil, err
	}
	prices, err := p.bookings.HirePrices(ctx, actor.Club, req.Party.AttendeeID, &day)
	if err != nil {
		return nil, err
	}
	var lengths []bookingview.HireLength
	for _, minutes := range court.Fitting(calendar.HireLengths(actor.Club), start) {
		lengths = append(lengths, bookingview.HireLength{Minutes: minutes, Quote: prices.Quote(court, start, minutes)})
	}
	return lengths, nil
}

const callersShown = 6

func (p hirePages) choice(c echo.Context) error {
	_, choice, err := p.chosen(c)
	if err != nil {
		return err
	}
	if search := c.QueryParam("caller"); search != "" && choice.Actor.Is(club.Staff) {
		found, err := p.clubs.People(c.Request().Context(), choice.Actor, search, db.Page{Size: callersShown})
		if err != nil {
			return err
		}
		choice.Callers = found.Items
	}
	return p.show(c, choice)
}

// show gives the sheet to the grid, and the whole page to the page's own requests, which pick their part from it.
func (p hirePages) show(c echo.Context, choice bookingview.HireChoice) error {
	from, err := url.Parse(c.Request().Header.Get("HX-Current-URL"))
	if err == nil && from.Path == c.Request().URL.Path {
		return p.Page(c, bookingview.HireConfirm(choice))
	}
	return p.PageOrFragment(c, bookingview.HireConfirm(choice), bookingview.HireSheet(choice))
}

func (p hirePages) book(c echo.Context) error {
	req, choice, err := p.chosen(c)
	if err != nil {
		return err
	}
	if c.FormValue("preview") != "" {
		return p.show(c, choice)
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
