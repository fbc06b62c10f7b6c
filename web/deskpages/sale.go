package deskpages

import (
	"cmp"
	"errors"
	"net/url"
	"slices"

	"github.com/labstack/echo/v4"

	"dayloom/internal/billing"
	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/membership"
	"dayloom/internal/span"
	"dayloom/views/deskview"
	"dayloom/web/request"
	"dayloom/web/site"
)

type salePages struct {
	people
	calendar    *calendar.Service
	bookings    *booking.Service
	billing     *billing.Service
	memberships *membership.Service
}

func (p salePages) mount(routes site.Routes) {
	r := routes.Staff.Under("/people/:id")
	r.GET("/sell", p.with(p.shelf))
	r.POST("/sell", p.with(p.sell))
	r.POST("/payments", p.with(p.takePayment))
	r.GET("/book", p.with(p.classes))
	r.GET("/bookings", p.with(p.booked))
}

func (p salePages) shelf(c echo.Context, person club.Person) error {
	ctx, actor := c.Request().Context(), request.Actor(c)
	products, productsErr := p.billing.ShelfFor(ctx, actor, person.User.ID)
	tiers, tiersErr := p.memberships.Tiers(ctx, actor)
	due, dueErr := p.billing.Due(ctx, actor, person.User.ID)
	if err := errors.Join(productsErr, tiersErr, dueErr); err != nil {
		return err
	}
	sale := deskview.Sale{
		Actor: actor, Person: person, Next: c.QueryParam("next"),
		Packs: slices.DeleteFunc(products, func(p billing.Product) bool { return !billing.IsPackOnSale(p) }),
		Tiers: slices.DeleteFunc(tiers, func(t membership.Tier) bool { return !t.IsActive }),
	}
	if at := slices.IndexFunc(due, func(row billing.Listed) bool { return row.Order.ID == request.QueryID(c, "settles_order_id") }); at >= 0 {
		sale.Settles = &due[at]
	}
	return p.Page(c, deskview.SellPage(sale))
}

func (p salePages) sell(c echo.Context, person club.Person) error {
	in, err := site.Bind[billing.Purchase](c)
	in.ForUserID = person.User.ID
	if err == nil {
		_, err = p.billing.Buy(c.Request().Context(), request.Actor(c), in)
	}
	if err != nil {
		return p.Finish(c, err, pathOf(c, person)+"/sell?"+url.Values{"next": {c.FormValue("next")}}.Encode(), "")
	}
	return p.Done(c, site.LocalPath(cmp.Or(c.FormValue("next"), pathOf(c, person))), "desk.sold")
}

func (p salePages) takePayment(c echo.Context, person club.Person) error {
	in, err := site.Bind[billing.DeskPayment](c)
	if err == nil {
		err = p.billing.TakePayment(c.Request().Context(), request.Actor(c), in)
	}
	return p.Finish(c, err, pathOf(c, person), "order.marked_paid")
}

// classes lists what can still be booked on a day.
func (p salePages) classes(c echo.Context, person club.Person) error {
	ctx, actor := c.Request().Context(), request.Actor(c)
	page := deskview.Classes{Actor: actor, Person: person, Day: span.DateOf(p.Now().In(actor.Zone()))}
	var check fault.Check
	if text := c.QueryParam("date"); text != "" {
		page.Day = check.Date("date", text)
	}
	if err := check.Err(); err != nil {
		return err
	}
	entries, err := p.calendar.Entries(ctx, actor, page.Day.In(actor.Zone()), calendar.Filter{})
	if err != nil {
		return err
	}
	for _, entry := range entries {
		if entry.Type == calendar.Block || entry.IsHire || entry.Unavailable || !entry.EndsAt.After(p.Now()) {
			continue
		}
		class := deskview.Class{Entry: entry}
		if entry.ID == request.QueryID(c, "class") { // Only the chosen one is priced, so a full day costs no more queries.
			date, err := p.calendar.Detail(ctx, actor.User, entry.ID)
			if err != nil {
				return err
			}
			quote, err := p.bookings.Quote(ctx, date, booking.Addition{UserID: person.User.ID}.Request(actor.User, entry.ID))
			if err != nil {
				return err
			}
			class.Quote = &quote
		}
		page.Items = append(page.Items, class)
	}
	return p.Page(c, deskview.BookPage(page))
}

func (p salePages) booked(c echo.Context, person club.Person) error {
	dates, err := p.bookings.RegistrationsIn(c.Request().Context(), request.Actor(c), person.User.ID, site.PageOf(c))
	if err != nil {
		return err
	}
	return p.Page(c, deskview.BookingsPage(request.Actor(c), person, dates))
}
