package membershippages

import (
	"cmp"
	"context"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/account"
	"dayloom/internal/billing"
	"dayloom/internal/club"
	"dayloom/internal/membership"
	"dayloom/internal/notify"
	"dayloom/views/ui"
	"dayloom/web/clubpages"
	"dayloom/web/request"
	"dayloom/web/site"
)

type membershipPages struct {
	*site.Site
	person      clubpages.PersonPages
	memberships *membership.Service
	billing     *billing.Service
}

func (p membershipPages) mount(r site.Routes) {
	r.Member.POST("/memberships/:id/cancel", p.setRenewal(false))
	r.Member.POST("/memberships/:id/resume", p.setRenewal(true))
	r.Member.GET("/memberships/:id/switch", p.withChange(p.switchForm))
	r.Member.POST("/memberships/:id/switch", p.switchTier)
	r.Member.GET("/memberships/:id/pause", p.withChange(p.pauseForm))
	r.Member.POST("/memberships/:id/pause", p.withChange(p.pause))
	r.Member.POST("/memberships/:id/unpause", p.change(p.billing.EndPause))
	r.Member.GET("/memberships/:id/withdrawal", p.withChange(p.withdrawalForm))
	r.Member.POST("/memberships/:id/withdrawal", p.withChange(p.withdraw))
	r.Staff.POST("/memberships/:id/extend", p.change(p.memberships.Extend))
	r.Staff.POST("/memberships/:id/end", p.end)
	r.Staff.POST("/people/:id/memberships", p.grantMembership)
}

func (p membershipPages) grantMembership(c echo.Context) error {
	in, err := site.Bind[membership.Grant](c)
	in.UserID = request.ID(c, "id")
	if err == nil {
		_, err = p.memberships.Grant(c.Request().Context(), request.Actor(c), in)
	}
	return p.person.AfterForm(c, err, func(parts *clubpages.Parts) *ui.Form { return &parts.Memberships.Grant })
}

func (p membershipPages) setRenewal(renew bool) echo.HandlerFunc {
	return func(c echo.Context) error {
		held, err := p.billing.SetRenewal(c.Request().Context(), request.Actor(c), request.ID(c, "id"), renew, c.FormValue("reason"))
		return p.Finish(c, err, holderPath(c, held), "common.saved")
	}
}

func (p membershipPages) end(c echo.Context) error {
	held, err := p.billing.EndMembership(c.Request().Context(), request.Actor(c), request.ID(c, "id"), c.FormValue("reason"))
	return p.Finish(c, err, holderPath(c, held), "common.saved")
}

// switchTier leads back to the shop for those who choose their type there.
func (p membershipPages) switchTier(c echo.Context) error {
	var held membership.Held
	in, err := site.Bind[billing.TierChoice](c)
	if err == nil {
		held, err = p.billing.SwitchTier(c.Request().Context(), request.Actor(c), request.ID(c, "id"), in)
	}
	back := holderPath(c, held)
	if billing.MustSwitch(held, request.Actor(c).Club.PaymentProvider, p.Now()) {
		back = site.ClubPath(c, "/shop")
	}
	return p.Finish(c, err, back, "common.saved")
}

// change goes back to the page of the membership's holder.
func (p membershipPages) change(operation func(context.Context, club.Actor, uuid.UUID) (membership.Held, error)) echo.HandlerFunc {
	return func(c echo.Context) error {
		held, err := operation(c.Request().Context(), request.Actor(c), request.ID(c, "id"))
		return p.Finish(c, err, holderPath(c, held), "common.saved")
	}
}

func holderPath(c echo.Context, held membership.Held) string {
	path := "/me"
	switch holder := *cmp.Or(held.Membership.UserID, &uuid.Nil); {
	case account.IsGuardianOf(request.User(c), holder):
		path = notify.PathFor(path, holder)
	case holder != uuid.Nil && holder != request.User(c).ID && request.Actor(c).Is(club.Staff):
		path = "/people/" + holder.String()
	}
	return site.ClubPath(c, path)
}
