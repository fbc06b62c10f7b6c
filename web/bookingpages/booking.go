package bookingpages

import (
	"net/url"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/family"
	"dayloom/internal/plan"
	"dayloom/internal/pricing"
	"dayloom/internal/span"
	"dayloom/views/bookingview"
	"dayloom/web/request"
	"dayloom/web/site"
)

type bookingPages struct {
	till
	calendar *calendar.Service
	plans    *plan.Service
	family   *family.Service
}

func (p bookingPages) mount(r site.Routes) {
	occurrence := r.Club.Under("/o/:id").With(site.RequireOccurrence(p.calendar))
	occurrence.GET("", p.show)
	occurrence.With(request.RequireUser).POST("/book", p.book)
	r.User.GET("/bookings", p.list)
	r.User.GET("/registrations/:id", p.record)
	r.User.POST("/registrations/:id/accept", p.accept)
	r.User.POST("/registrations/:id/cancel", p.cancel)
	r.User.POST("/registrations/:id/withdraw", p.withdraw)
	r.User.POST("/registrations/:id/absences/:occurrence", p.setAbsence)
}

const nextDatesShown = 4

func (p bookingPages) show(c echo.Context) (err error) {
	ctx, detail := c.Request().Context(), site.DetailOf(c)
	page := &bookingview.Occurrence{Now: p.Now()}
	if page.Preview, err = p.bookings.Preview(ctx, *detail); err != nil {
		return err
	}
	if err := p.addFamily(c, page); err != nil {
		return err
	}
	firstClassID, err := p.billing.FirstClassFor(ctx, page.Preview)
	if err != nil {
		return err
	}
	page.IsFirstClassFree = firstClassID != uuid.Nil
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
	if page.CountsAs, err = p.plans.ClassKind(ctx, detail.RootID); err != nil {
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

// book is for the reader, or for those of their family whom the form names.
func (p bookingPages) book(c echo.Context) error {
	date, user := site.DetailOf(c), request.User(c)
	if c.FormValue(bookingview.FirstClassField) == "true" {
		if err := p.billing.TakeFirstClass(c.Request().Context(), *date); err != nil {
			return p.Finish(c, err, date.Path(), "")
		}
	}
	group := booking.Group{UserIDs: namedIDs(c.Request().PostForm), Waitlist: c.FormValue("waitlist") == "true"}
	if !c.Request().PostForm.Has(bookingview.ChosenField) && len(group.UserIDs) == 0 {
		group.UserIDs = []uuid.UUID{user.ID}
	}
	order := purchase{date: *date, back: date.Path(), userIDs: group.UserIDs}
	order.book = func(expected pricing.Expected) ([]booking.Registration, error) {
		group.Expected = expected
		return p.bookings.BookGroup(c.Request().Context(), user, date.ID, group)
	}
	if len(group.UserIDs) == 1 {
		req, err := p.bookings.RequestFor(c.Request().Context(), date.Actor, group.UserIDs[0])
		if err != nil {
			return err
		}
		req.OccurrenceID, req.Waitlist, req.MakeUp = date.ID, group.Waitlist, c.FormValue("make_up") == "true"
		order.book = p.single(c, req)
	}
	order.finish = func(places []booking.Registration, err error) error {
		page := date.Path()
		if err != nil && len(user.DependantIDs) > 0 { // The choice stays, with its total on the button.
			page += "?" + url.Values{"user_ids": c.Request().PostForm["user_ids"]}.Encode()
		}
		return p.leadOn(c, page)(places, err)
	}
	return p.run(c, order)
}

const upcomingListed = 100

func (p bookingPages) list(c echo.Context) error {
	if c.QueryParam("all") == "true" || c.QueryParam(request.ForUserID) != "" {
		return p.listAll(c)
	}
	ahead := booking.Ahead{From: p.Now(), Limit: upcomingListed, CourseLimit: upcomingListed}
	dates, err := p.bookings.UpcomingOfFamily(c.Request().Context(), request.User(c), ahead)
	if err != nil {
		return err
	}
	return p.Page(c, bookingview.Upcoming(dates))
}

func (p bookingPages) listAll(c echo.Context) error {
	person, err := p.Whom(c)
	if err != nil {
		return err
	}
	dates, err := p.bookings.Registrations(c.Request().Context(), person.ID, site.PageOf(c))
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
	req := booking.Request{Party: booking.Self(request.User(c)), OfferID: record.Registration.ID}
	return p.run(c, purchase{
		date: record.Detail, back: record.Path(), userIDs: []uuid.UUID{record.PreviewedID()},
		book: p.single(c, req), finish: p.leadOn(c, record.Path()),
	})
}

func (p bookingPages) withdraw(c echo.Context) error {
	id := request.ID(c, "id")
	err := p.bookings.Withdraw(c.Request().Context(), request.User(c), id)
	return p.Finish(c, err, bookingview.RegistrationPath(booking.Registration{ID: id}), "booking.cancelled")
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
