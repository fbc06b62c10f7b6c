package web

import (
	"context"
	"net/url"

	"github.com/a-h/templ"
	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/billing"
	"dayloom/internal/booking"
	"dayloom/internal/club"
	"dayloom/internal/credit"
	"dayloom/internal/membership"
	"dayloom/views/clubview"
	"dayloom/views/moneyview"
	"dayloom/views/ui"
	"dayloom/web/request"
)

// holdingsPages show what one person has in a club, to them and to staff.
type holdingsPages struct {
	*site
	clubs       *club.Service
	bookings    *booking.Service
	credits     *credit.Service
	memberships *membership.Service
	billing     *billing.Service
}

func (p holdingsPages) mount(r pageRoutes) {
	r.member.GET("/me", p.own)
	r.member.POST("/memberships/:id/cancel", p.setRenewal(false))
	r.member.POST("/memberships/:id/resume", p.setRenewal(true))
	r.staff.POST("/memberships/:id/extend", p.change(p.memberships.Extend))
	r.staff.POST("/memberships/:id/end", p.change(p.memberships.EndNow))
	r.staff.GET("/people/:id", func(c echo.Context) error { return p.person(c, nil, nil) })
	r.staff.POST("/people/:id/memberships", p.grantMembership)
	r.staff.POST("/people/:id/credits", p.grantCredits)
	r.staff.POST("/people/:id/credit-corrections", p.correctCredits)
}

func (p holdingsPages) holdings(c echo.Context, userID uuid.UUID) (h moneyview.Holdings, err error) {
	ctx := c.Request().Context()
	h.Actor, h.Now = request.Actor(c), p.now()
	if h.Memberships, err = p.memberships.Of(ctx, h.Actor, userID); err != nil {
		return h, err
	}
	if h.Credits, err = p.credits.Account(ctx, h.Actor, userID); err != nil {
		return h, err
	}
	h.History, err = p.credits.History(ctx, h.Actor, userID, pageOf(c))
	return h, err
}

func (p holdingsPages) own(c echo.Context) error {
	h, err := p.holdings(c, request.User(c).ID)
	if err != nil {
		return err
	}
	return p.page(c, clubview.Membership(h.Actor, p.baseURL+p.bookings.PassPath(h.Actor.Club, h.Actor.User.ID), moneyview.HoldingsPart(h)))
}

// person shows a member to staff, or after a refusal shows them again with the form that field picks.
func (p holdingsPages) person(c echo.Context, refusal error, field func(*moneyview.Holdings) *ui.Form) error {
	ctx, actor := c.Request().Context(), request.Actor(c)
	person, err := p.clubs.Person(ctx, actor, request.ID(c, "id"))
	if err != nil {
		return err
	}
	h, err := p.holdings(c, person.User.ID)
	if err != nil {
		return err
	}
	h.PersonPath = clubPath(c, "/people/"+person.User.ID.String())
	if h.Tiers, err = p.memberships.Tiers(ctx, actor); err != nil {
		return err
	}
	page := func() templ.Component {
		return clubview.PersonPage(actor, person, ui.Form{Values: url.Values{"role": {string(person.Role)}}}, moneyview.HoldingsPart(h))
	}
	switch {
	case field == nil:
		return p.page(c, page())
	case refusal == nil:
		return p.done(c, h.PersonPath, "common.saved")
	}
	return p.reject(c, refusal, func(f ui.Form) templ.Component {
		*field(&h) = f
		return page()
	})
}

func (p holdingsPages) grantMembership(c echo.Context) error {
	in, err := bind[membership.Grant](c)
	if in.UserID = request.ID(c, "id"); err == nil {
		_, err = p.memberships.Grant(c.Request().Context(), request.Actor(c), in)
	}
	return p.person(c, err, func(h *moneyview.Holdings) *ui.Form { return &h.GrantTier })
}

func (p holdingsPages) grantCredits(c echo.Context) error {
	in, err := bind[credit.Grant](c)
	if in.UserID = request.ID(c, "id"); err == nil {
		_, err = p.credits.Grant(c.Request().Context(), request.Actor(c), in)
	}
	return p.person(c, err, func(h *moneyview.Holdings) *ui.Form { return &h.Give })
}

func (p holdingsPages) correctCredits(c echo.Context) error {
	in, err := bind[credit.Correction](c)
	if in.UserID = request.ID(c, "id"); err == nil {
		err = p.credits.Correct(c.Request().Context(), request.Actor(c), in)
	}
	return p.person(c, err, func(h *moneyview.Holdings) *ui.Form { return &h.Take })
}

func (p holdingsPages) setRenewal(renew bool) echo.HandlerFunc {
	return p.change(func(ctx context.Context, actor club.Actor, id uuid.UUID) (membership.Held, error) {
		return p.billing.SetRenewal(ctx, actor, id, renew)
	})
}

// change goes back to the page of the membership's holder.
func (p holdingsPages) change(operation func(context.Context, club.Actor, uuid.UUID) (membership.Held, error)) echo.HandlerFunc {
	return func(c echo.Context) error {
		held, err := operation(c.Request().Context(), request.Actor(c), request.ID(c, "id"))
		back := "/me"
		if holder := held.Membership.UserID; holder != nil && *holder != request.User(c).ID {
			back = "/people/" + holder.String()
		}
		return p.finish(c, err, clubPath(c, back), "common.saved")
	}
}
