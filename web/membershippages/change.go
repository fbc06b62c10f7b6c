package membershippages

import (
	"cmp"
	"net/http"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"dayloom/internal/billing"
	"dayloom/internal/fault"
	"dayloom/internal/membership"
	"dayloom/internal/span"
	"dayloom/views/membershipview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

// withChange finds the membership that a page is to change.
func (p membershipPages) withChange(handle func(echo.Context, membershipview.Change) error) echo.HandlerFunc {
	return func(c echo.Context) error {
		held, err := p.billing.Membership(c.Request().Context(), request.Actor(c), request.ID(c, "id"))
		if err != nil {
			return err
		}
		return handle(c, membershipview.Change{Actor: request.Actor(c), Held: held, Now: p.Now(), Back: holderPath(c, held)})
	}
}

func (p membershipPages) switchForm(c echo.Context, page membershipview.Change) error {
	tiers, err := p.memberships.Tiers(c.Request().Context(), page.Actor)
	if err != nil {
		return err
	}
	m := page.Held.Membership
	page.Form = site.FormOf(billing.TierChoice{TierID: *cmp.Or(m.NextTierID, &m.TierID)})
	return p.Page(c, membershipview.SwitchPage(page, tiers))
}

func (p membershipPages) pauseForm(c echo.Context, page membershipview.Change) error {
	in := membership.PauseInput{From: c.QueryParam("from"), To: c.QueryParam("to")}
	if in == (membership.PauseInput{}) {
		page.Form = site.FormOf(membership.PauseInput{From: span.DateOf(page.Now.In(page.Actor.Zone())).String()})
		return p.Page(c, membershipview.PausePage(page, nil))
	}
	page.Form = site.FormOf(in)
	plan, err := p.billing.PreviewPause(c.Request().Context(), page.Actor, page.Held.Membership.ID, in)
	if err == nil {
		return p.Page(c, membershipview.PausePage(page, &plan))
	}
	if !site.IsCorrectable(err) {
		return err
	}
	page.Form.Refusal = fault.As(err)
	return p.PageWithStatus(c, http.StatusBadRequest, membershipview.PausePage(page, nil))
}

func (p membershipPages) pause(c echo.Context, page membershipview.Change) error {
	in, err := site.Bind[membership.PauseInput](c)
	if err == nil {
		_, err = p.billing.Pause(c.Request().Context(), page.Actor, page.Held.Membership.ID, in)
	}
	if err != nil {
		return p.Reject(c, err, func(f ui.Form) templ.Component {
			page.Form = f
			return membershipview.PausePage(page, nil)
		})
	}
	return p.Done(c, page.Back, "common.saved")
}

func (p membershipPages) withdrawalForm(c echo.Context, page membershipview.Change) error {
	plan, err := p.billing.PreviewWithdrawal(c.Request().Context(), page.Actor, page.Held.Membership.ID)
	if err != nil && !site.IsCorrectable(err) {
		return err
	}
	return p.Page(c, membershipview.WithdrawalPage(page, plan, err))
}

func (p membershipPages) withdraw(c echo.Context, page membershipview.Change) error {
	in, err := site.Bind[billing.WithdrawalRequest](c)
	if err == nil {
		_, err = p.billing.Withdraw(c.Request().Context(), page.Actor, page.Held.Membership.ID, in)
	}
	if err != nil {
		return p.Finish(c, err, c.Request().URL.Path, "")
	}
	return p.Done(c, page.Back, "common.saved")
}
