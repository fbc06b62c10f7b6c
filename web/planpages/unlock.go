package planpages

import (
	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/plan"
	"dayloom/views/accountview"
	"dayloom/views/planview"
	"dayloom/web/request"
	"dayloom/web/site"
)

// unlockPages are about who may make a plan: a person's way to more, and the admin's setting.
type unlockPages struct {
	*site.Site
	plans *plan.Service
}

func (p unlockPages) mount(r site.Routes) {
	r.User.GET(planview.UnlockPath, p.show)
	r.Admin.GET("/plans", p.limits)
	r.Admin.POST("/plans", p.saveLimits)
}

func (p unlockPages) show(c echo.Context) error {
	ctx, user := c.Request().Context(), owner(c)
	allowance, err := p.plans.Allowance(ctx, user.ID)
	if err != nil {
		return err
	}
	if allowance.Reason == "" {
		return p.Redirect(c, plan.DraftPath)
	}
	unlock, err := p.plans.Unlock(ctx, user)
	if err != nil {
		return err
	}
	draft, err := p.plans.Draft(ctx, user.ID, uuid.Nil)
	if err != nil {
		return err
	}
	return p.Page(c, planview.UnlockPage(allowance.Reason, unlock, draft != nil))
}

func (p unlockPages) limits(c echo.Context) error {
	limits, err := p.plans.Limits(c.Request().Context())
	if err != nil {
		return err
	}
	isOnSale, err := p.plans.IsAnythingOnSale(c.Request().Context())
	if err != nil {
		return err
	}
	return p.Page(c, accountview.AdminTab(planview.LimitsForm(site.FormOf(limits), limits.IsForced, !limits.Unlimited && !isOnSale)))
}

func (p unlockPages) saveLimits(c echo.Context) error {
	limits, err := site.Bind[plan.Limits](c)
	if err == nil {
		err = p.plans.SetLimits(c.Request().Context(), request.User(c), limits)
	}
	return p.Finish(c, err, plan.LimitsPath, "common.saved")
}
