package planpages

import (
	"maps"
	"time"

	"github.com/a-h/templ"
	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/plan"
	"dayloom/internal/span"
	"dayloom/views/planview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

type sessionPages struct {
	*site.Site
	plans *plan.Service
}

func (p sessionPages) mount(r site.Routes) {
	r.User.GET("/plan-sessions/:id", p.show)
	r.User.POST("/plan-sessions/:id", p.change)
}

func (p sessionPages) show(c echo.Context) error {
	detail, err := p.plans.Session(c.Request().Context(), owner(c).ID, request.ID(c, "id"))
	if err != nil {
		return err
	}
	return p.Page(c, planview.SessionPage(detail, planview.SessionForm(detail)))
}

func (p sessionPages) change(c echo.Context) error {
	ctx, userID := c.Request().Context(), owner(c).ID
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
		return p.Reject(c, err, func(posted ui.Form) templ.Component {
			f := planview.SessionForm(before) // The page's other forms keep their values.
			maps.Copy(f.Values, posted.Values)
			f.Refusal = posted.Refusal
			return planview.SessionPage(before, f)
		})
	case c.FormValue("next") != "":
		return p.Redirect(c, site.LocalPath(c.FormValue("next")))
	case change.TimerRuns != nil && after.ID != uuid.Nil:
		return p.Redirect(c, after.Path())
	case after.ID == uuid.Nil:
		return p.Done(c, planview.WeekPath(before), "common.saved")
	case after.HasReplanned && change.Start == nil: // The plan's page says what has changed.
		return p.Done(c, planview.WeekPath(before), "plan.replanned")
	}
	return p.Done(c, after.Path(), "common.saved")
}

func postedChange(c echo.Context, zone *time.Location) (change plan.Change, err error) {
	var check fault.Check
	values := c.Request().PostForm
	flag := func(name string) *bool {
		if !values.Has(name) {
			return nil
		}
		return new(values.Get(name) == "true")
	}
	number := func(name string) *int {
		if fault.IsBlank(values.Get(name)) {
			return nil
		}
		return new(check.WholeNumber(name, values.Get(name), request.Locale(c)))
	}
	change.IsPinned, change.TimerRuns = flag("is_pinned"), flag("timer_runs")
	change.ReachedUnit, change.MinutesSpent = number("reached_unit"), number("minutes_spent")
	if values.Has("has_result") {
		change.WasHard = new(values.Has("was_hard"))
	}
	if values.Has("status") {
		change.Status = new(plan.Status(values.Get("status")))
	}
	if values.Has("start") {
		change.Start = new(localTime(&check, "start", values.Get("start"), zone))
	}
	return change, check.Err()
}

// localTime reads a datetime-local input.
func localTime(check *fault.Check, path, text string, zone *time.Location) time.Time {
	wall, err := time.Parse(planview.LocalTime, text)
	if err != nil {
		check.Fail(path, i18n.T("invalid.local_time"))
	}
	return span.Resolve(wall, zone)
}
