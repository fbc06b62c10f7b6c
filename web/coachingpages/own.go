package coachingpages

import (
	"errors"
	"net/url"

	"github.com/labstack/echo/v4"

	"dayloom/internal/availability"
	"dayloom/internal/coaching"
	"dayloom/internal/plan"
	"dayloom/views/coachingview"
	"dayloom/views/planview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

type ownPages struct {
	*site.Site
	coaching *coaching.Service
	plans    *plan.Service
}

func (p ownPages) mount(routes site.Routes) {
	r := routes.User.Under(coaching.OwnPath)
	r.GET("", p.show)
	r.POST("/hours", p.startPlan)
	r.POST("/sharing/:id", p.share)
	r.POST("/:id/accept", p.accept)
}

func (p ownPages) load(c echo.Context) (own coachingview.Own, err error) {
	ctx, user := c.Request().Context(), request.User(c)
	if own.Assignments, own.HasPlan, err = p.coaching.OwnAssignments(ctx, user.ID); err != nil {
		return own, err
	}
	if own.Sharings, err = p.coaching.Sharings(ctx, user.ID); err != nil {
		return own, err
	}
	if own.Zone, err = p.plans.Zone(ctx, user); err != nil {
		return own, err
	}
	own.Busy, err = p.coaching.SharedBusyTime(ctx, user.ID, own.Zone)
	return own, err
}

func (p ownPages) show(c echo.Context) error {
	own, err := p.load(c)
	if err != nil {
		return err
	}
	return p.Page(c, own.Page(ui.Form{Values: url.Values{"study_hours.start_time": {"18:00"}, "study_hours.end_time": {"21:00"}}}))
}

func (p ownPages) startPlan(c echo.Context) error {
	own, err := p.load(c)
	if err != nil {
		return err
	}
	hours := availability.Hours{Start: c.FormValue("study_hours.start_time"), End: c.FormValue("study_hours.end_time")}
	hours.EndsNextDay = hours.End < hours.Start && hours.End <= "06:00" // As in the wizard.
	err = p.coaching.StartPlan(c.Request().Context(), request.User(c), hours)
	if _, isLimit := errors.AsType[*plan.LimitError](err); isLimit {
		return p.Redirect(c, planview.UnlockPath)
	}
	if err != nil {
		return p.Reject(c, err, own.Page)
	}
	return p.Done(c, coaching.OwnPath, "plan.saved")
}

func (p ownPages) share(c echo.Context) error {
	user := request.User(c)
	err := p.coaching.Share(c.Request().Context(), user, request.ID(c, "id"), user.ID, c.FormValue("shared") == "true")
	return p.Finish(c, err, coaching.OwnPath, "common.saved")
}

func (p ownPages) accept(c echo.Context) error {
	return p.Finish(c, p.coaching.Accept(c.Request().Context(), request.User(c).ID, request.ID(c, "id")), coaching.OwnPath, "plan.saved")
}
