package planpages

import (
	"cmp"
	"strconv"
	"time"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/i18n"
	"dayloom/internal/plan"
	"dayloom/views/calendarview"
	"dayloom/views/planview"
	"dayloom/web/request"
	"dayloom/web/site"
)

type planPages struct {
	*site.Site
	plans *plan.Service
}

func (p planPages) mount(r site.Routes) {
	r.Anyone.With(request.RequireUser).GET("/calendar", p.calendar) // It shows the whole family at once.
	r.User.GET("/plans", p.list)
	r.User.GET("/plans/:id", p.show)
	r.User.GET("/plans/:id/pdf", request.PlanPDF(p.plans))
	r.User.GET("/plans/:id/advice", p.advice)
	r.User.POST("/plans/:id/catch-up", p.catchUp)
	r.User.POST("/plans/:id/delete", p.delete)
	r.User.POST("/plans/:id/undo", p.undo)
	r.User.POST("/plans/:id/pace", p.usePace)
}

func (p planPages) calendar(c echo.Context) error {
	ctx, user := c.Request().Context(), owner(c)
	zone, err := p.plans.Zone(ctx, user)
	if err != nil {
		return err
	}
	firstWeekday := time.Monday
	if request.Locale(c) == i18n.Korean {
		firstWeekday = time.Sunday
	}
	view := calendarview.Personal(c.QueryParams(), zone, firstWeekday, p.Now())
	agenda, err := p.plans.FamilyAgenda(ctx, user, view.Window(), view.Zone, request.Locale(c))
	if err != nil {
		return err
	}
	planview.OnCalendar(ctx, view, agenda)
	return p.PageOrFragment(c, planview.CalendarPage(view), calendarview.Part(view))
}

// list leads straight to the running plan, unless all are asked for.
func (p planPages) list(c echo.Context) error {
	plans, err := p.plans.List(c.Request().Context(), owner(c).ID, site.PageOf(c))
	if err != nil {
		return err
	}
	if len(plans.Items) > 0 && plans.Items[0].IsRunning() && len(c.QueryParams()) == 0 {
		return p.Redirect(c, plans.Items[0].Path())
	}
	return p.Page(c, planview.Plans(plans))
}

func (p planPages) show(c echo.Context) error {
	shown, err := p.plans.Get(c.Request().Context(), owner(c).ID, request.ID(c, "id"))
	if err != nil {
		return err
	}
	history, err := p.plans.History(c.Request().Context(), owner(c).ID, shown.ID)
	if err != nil {
		return err
	}
	week, _ := strconv.Atoi(c.QueryParam("week"))
	return p.Page(c, planview.Page(shown, history, cmp.Or(week, shown.WeekOf(shown.Today()))))
}

func (p planPages) advice(c echo.Context) error {
	trial, err := p.plans.Advise(c.Request().Context(), owner(c), request.ID(c, "id"))
	if err != nil {
		return err
	}
	return p.Page(c, planview.AdvicePage(trial))
}

func (p planPages) catchUp(c echo.Context) error {
	id := request.ID(c, "id")
	_, err := p.plans.CatchUp(c.Request().Context(), owner(c).ID, id)
	return p.Finish(c, err, "/plans/"+id.String(), "plan.caught_up")
}

func (p planPages) undo(c echo.Context) error {
	id := request.ID(c, "id")
	change, _ := uuid.Parse(c.FormValue("change")) // Without one, it is the newest.
	_, err := p.plans.Undo(c.Request().Context(), owner(c).ID, id, change)
	return p.Finish(c, err, "/plans/"+id.String(), "replanning.undone")
}

func (p planPages) usePace(c echo.Context) error {
	id := request.ID(c, "id")
	goal, _ := strconv.Atoi(c.FormValue("goal"))
	err := p.plans.UseRealPace(c.Request().Context(), owner(c).ID, id, goal)
	return p.Finish(c, err, "/plans/"+id.String(), "plan.pace_used")
}

func (p planPages) delete(c echo.Context) error {
	return p.Finish(c, p.plans.Delete(c.Request().Context(), owner(c).ID, request.ID(c, "id")), "/plans", "common.deleted")
}
