package planpages

import (
	"cmp"
	"net/url"
	"strconv"
	"time"

	"github.com/a-h/templ"
	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/plan"
	"dayloom/internal/span"
	"dayloom/views/accountview"
	"dayloom/views/calendarview"
	"dayloom/views/planview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

type planPages struct {
	*site.Site
	plans *plan.Service
}

func (p planPages) mount(r site.Routes) {
	r.User.GET("/calendar", p.calendar)
	r.User.GET("/plans", p.list)
	r.User.GET("/plans/:id", p.show)
	r.User.GET("/plans/:id/pdf", request.PlanPDF(p.plans))
	r.User.GET("/plans/:id/advice", p.advice)
	r.User.POST("/plans/:id/catch-up", p.catchUp)
	r.User.POST("/plans/:id/delete", p.delete)
	r.User.GET("/plan-sessions/:id", p.session)
	r.User.POST("/plan-sessions/:id", p.changeSession)
	r.Admin.GET("/plans", p.limits)
	r.Admin.POST("/plans", p.saveLimits)
}

func (p planPages) calendar(c echo.Context) error {
	ctx, user := c.Request().Context(), request.User(c)
	zone, err := p.plans.Zone(ctx, user)
	if err != nil {
		return err
	}
	firstWeekday := time.Monday
	if request.Locale(c) == i18n.Korean {
		firstWeekday = time.Sunday
	}
	view := calendarview.Personal(c.QueryParams(), zone, firstWeekday, p.Now())
	agenda, err := p.plans.Agenda(ctx, user.ID, view.Window(), view.Zone, request.Locale(c))
	if err != nil {
		return err
	}
	planview.OnCalendar(ctx, view, agenda)
	return p.PageOrFragment(c, planview.CalendarPage(view), calendarview.Part(view))
}

// list leads straight to the running plan, unless all are asked for.
func (p planPages) list(c echo.Context) error {
	plans, err := p.plans.List(c.Request().Context(), request.User(c).ID, site.PageOf(c))
	if err != nil {
		return err
	}
	if len(plans.Items) > 0 && plans.Items[0].IsRunning() && len(c.QueryParams()) == 0 {
		return p.Redirect(c, plans.Items[0].Path())
	}
	return p.Page(c, planview.Plans(plans))
}

func (p planPages) show(c echo.Context) error {
	shown, err := p.plans.Get(c.Request().Context(), request.User(c).ID, request.ID(c, "id"))
	if err != nil {
		return err
	}
	week, _ := strconv.Atoi(c.QueryParam("week"))
	return p.Page(c, planview.Page(shown, cmp.Or(week, shown.WeekOf(shown.Today()))))
}

func (p planPages) advice(c echo.Context) error {
	trial, err := p.plans.Advise(c.Request().Context(), request.User(c), request.ID(c, "id"))
	if err != nil {
		return err
	}
	return p.Page(c, planview.AdvicePage(trial))
}

func (p planPages) catchUp(c echo.Context) error {
	id := request.ID(c, "id")
	_, err := p.plans.CatchUp(c.Request().Context(), request.User(c).ID, id)
	return p.Finish(c, err, "/plans/"+id.String(), "plan.caught_up")
}

func (p planPages) delete(c echo.Context) error {
	return p.Finish(c, p.plans.Delete(c.Request().Context(), request.User(c).ID, request.ID(c, "id")), "/plans", "common.deleted")
}

func (p planPages) session(c echo.Context) error {
	detail, err := p.plans.Session(c.Request().Context(), request.User(c).ID, request.ID(c, "id"))
	if err != nil {
		return err
	}
	start := detail.StartsAt.In(detail.Plan.Zone()).Format(planview.LocalTime)
	return p.Page(c, planview.SessionPage(detail, ui.Form{Values: url.Values{"start": {start}}}))
}

func (p planPages) changeSession(c echo.Context) error {
	ctx, userID := c.Request().Context(), request.User(c).ID
	before, err := p.plans.Session(ctx, userID, request.ID(c, "id"))
	if err != nil {
		return err
	}
	var after plan.Detail
	change, err := postedChange(c, before.Plan.Zone())
	if err == nil {
		after, err = p.plans.ChangeSession(ctx, userID, before.ID, change)
	}
	switch {
	case err != nil:
		return p.Reject(c, err, func(f ui.Form) templ.Component { return planview.SessionPage(before, f) })
	case c.FormValue("next") != "":
		return p.Redirect(c, site.LocalPath(c.FormValue("next")))
	case after.ID == uuid.Nil:
		return p.Done(c, planview.WeekPath(before), "common.saved")
	}
	return p.Done(c, after.Path(), "common.saved")
}

func postedChange(c echo.Context, zone *time.Location) (change plan.Change, err error) {
	values := c.Request().PostForm
	if values.Has("status") {
		change.Status = new(plan.Status(values.Get("status")))
	}
	if values.Has("is_pinned") {
		change.IsPinned = new(values.Get("is_pinned") == "true")
	}
	if values.Has("start") {
		wall, err := time.Parse(planview.LocalTime, values.Get("start"))
		if err != nil {
			return change, fault.BadField("start", i18n.T("invalid.local_time"))
		}
		change.Start = new(span.Resolve(wall, zone))
	}
	return change, nil
}

func (p planPages) limits(c echo.Context) error {
	limits, err := p.plans.Limits(c.Request().Context())
	if err != nil {
		return err
	}
	return p.Page(c, accountview.AdminTab(planview.LimitsForm(site.FormOf(limits), limits.IsForced)))
}

func (p planPages) saveLimits(c echo.Context) error {
	limits, err := site.Bind[plan.Limits](c)
	if err == nil {
		err = p.plans.SetLimits(c.Request().Context(), request.User(c), limits)
	}
	return p.Finish(c, err, "/admin/plans", "common.saved")
}
