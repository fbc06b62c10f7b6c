package billingpages

import (
	"slices"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"dayloom/internal/billing"
	"dayloom/internal/club"
	"dayloom/internal/membership"
	"dayloom/internal/order"
	"dayloom/internal/plan"
	"dayloom/views/billingview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

type shopPages struct {
	*site.Site
	billing     *billing.Service
	memberships *membership.Service
	plans       *plan.Service
}

func (p shopPages) mount(r site.Routes) {
	r.Club.GET("/shop", p.show)
	r.Club.With(request.RequireUser).POST("/shop", p.buy)
	r.Member.POST("/portal", p.portal)
	r.Owner.GET("/settings/payments", func(c echo.Context) error {
		return p.Page(c, p.settings(c, site.FormOf(billing.SettingsOf(request.Actor(c).Club))))
	})
	r.Owner.POST("/settings/payments", p.saveSettings)
}

func (p shopPages) shop(c echo.Context) (shop billingview.Shop, err error) {
	shop.Actor, shop.Now = request.Actor(c), p.Now()
	holder, err := p.Whom(c)
	if err != nil {
		return shop, err
	}
	if shop.Tiers, err = p.memberships.Tiers(c.Request().Context(), shop.Actor); err != nil {
		return shop, err
	}
	if shop.Actor.Is(club.Member) {
		if shop.Held, err = p.memberships.Of(c.Request().Context(), shop.Actor, holder.ID); err != nil {
			return shop, err
		}
		shop.Held = slices.DeleteFunc(shop.Held, func(held membership.Held) bool {
			return !held.IsCurrent(shop.Now) && !held.AwaitsRenewal(shop.Now)
		})
	}
	limits, err := p.plans.Limits(c.Request().Context())
	if err != nil {
		return shop, err
	}
	shop.IncludesPlans = !limits.Unlimited
	if shop.DropIn, err = p.billing.DropIn(c.Request().Context(), shop.Actor.Club); err != nil {
		return shop, err
	}
	shop.Products, err = p.billing.ShelfFor(c.Request().Context(), shop.Actor, holder.ID)
	return shop, err
}

func (p shopPages) show(c echo.Context) error {
	shop, err := p.shop(c)
	if err != nil {
		return err
	}
	return p.Page(c, billingview.ShopPage(shop))
}

func (p shopPages) buy(c echo.Context) error {
	shop, err := p.shop(c)
	if err != nil {
		return err
	}
	var bought order.Order
	purchase, err := site.Bind[billing.Purchase](c)
	if err == nil {
		bought, err = p.billing.Buy(c.Request().Context(), shop.Actor, purchase)
	}
	switch {
	case err != nil:
		return p.Reject(c, err, func(f ui.Form) templ.Component {
			shop.Form = f
			return billingview.ShopPage(shop)
		})
	case bought.Status == order.Pending:
		return p.Redirect(c, bought.CheckoutURL)
	}
	return p.Done(c, order.Path(bought), "order.placed")
}

func (p shopPages) portal(c echo.Context) error {
	url, err := p.billing.PortalURL(c.Request().Context(), request.Actor(c))
	if err != nil {
		return p.Finish(c, err, site.ClubPath(c, "/me"), "")
	}
	return p.Redirect(c, url)
}

func (p shopPages) settings(c echo.Context, f ui.Form) templ.Component {
	actor := request.Actor(c)
	return billingview.PaymentSettings(actor, f, func(provider order.Method) string { return p.billing.WebhookURL(actor.Club, provider) })
}

func (p shopPages) saveSettings(c echo.Context) error {
	in, err := site.Bind[billing.SettingsInput](c)
	if err == nil {
		_, err = p.billing.SaveSettings(c.Request().Context(), request.Actor(c), in)
	}
	if err != nil {
		return p.Reject(c, err, func(f ui.Form) templ.Component { return p.settings(c, f) })
	}
	return p.Done(c, site.ClubPath(c, "/settings/payments"), "common.saved")
}
