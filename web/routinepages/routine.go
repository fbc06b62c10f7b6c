package routinepages

import (
	"strconv"

	"github.com/a-h/templ"
	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/plan"
	"dayloom/internal/routine"
	"dayloom/views/routineview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

type routinePages struct {
	*site.Site
	routines *routine.Service
	plans    *plan.Service
}

func (p routinePages) mount(routes site.Routes) {
	r := routes.User.Under("/routines")
	r.GET("", p.list(false, routineview.Current))
	r.GET("/archive", p.list(true, routineview.Archive))
	r.GET("/new", p.form)
	r.POST("/new", p.save)
	r.POST("/preview", p.preview)
	r.GET("/:id", p.show)
	r.GET("/:id/edit", p.form)
	r.POST("/:id/edit", p.save)
	r.POST("/:id/state", p.setState)
	r.POST("/:id/skip", p.skip)
	r.POST("/:id/delete", p.delete)
}

func (p routinePages) list(isArchived bool, page func([]routine.Routine) templ.Component) echo.HandlerFunc {
	return func(c echo.Context) error {
		routines, err := p.routines.List(c.Request().Context(), request.User(c).ID, routine.Filter{IsArchived: &isArchived})
		if err != nil {
			return err
		}
		return p.Page(c, page(routines))
	}
}

func (p routinePages) show(c echo.Context) error {
	r, err := p.routines.Get(c.Request().Context(), request.User(c).ID, request.ID(c, "id"))
	if err != nil {
		return err
	}
	overlaps, err := p.plans.RoutineOverlaps(c.Request().Context(), r, request.Locale(c))
	if err != nil && !site.IsCorrectable(err) { // With too many dates to compare, this is where the person can pause some.
		return err
	}
	return p.Page(c, routineview.Page(r, overlaps, p.Now()))
}

// editor shows the routine :id, or a new one.
func (p routinePages) editor(c echo.Context) (e routineview.Editor, err error) {
	ctx, user, id := c.Request().Context(), request.User(c), request.ID(c, "id")
	e = routineview.Editor{Path: c.Request().URL.Path, IsNew: id == uuid.Nil, Now: p.Now()}
	if e.Courses, err = p.routines.Courses(ctx, user.ID); err != nil {
		return e, err
	}
	if !e.IsNew {
		r, err := p.routines.Get(ctx, user.ID, id)
		e.Back = ui.Link{Label: r.Title, URL: r.Path()}
		e.Show(r)
		return e, err
	}
	zone, err := p.plans.Zone(ctx, user)
	var blank routine.Routine
	blank.Timezone, e.Back = zone.String(), ui.Link{Label: request.Locale(c).T("menu.routines"), URL: "/routines"}
	e.Show(blank)
	e.AddRule()
	return e, err
}

func (p routinePages) form(c echo.Context) error {
	e, err := p.editor(c)
	if err != nil {
		return err
	}
	return p.Page(c, routineview.EditorPage(e))
}

func (p routinePages) save(c echo.Context) error {
	e, err := p.editor(c)
	if err != nil {
		return err
	}
	e.Form = site.PostedForm(c)
	switch removed, err := strconv.Atoi(e.Get("remove_rule")); {
	case err == nil:
		e.RemoveRule(removed)
	case e.Values.Has("add_rule"):
		e.AddRule()
	case !e.Values.Has("preview"):
		return p.store(c, e)
	}
	return p.Page(c, routineview.EditorPage(e))
}

func (p routinePages) store(c echo.Context, e routineview.Editor) error {
	var saved routine.Routine
	in, err := e.Read(request.Locale(c))
	in.ID = request.ID(c, "id")
	if err == nil {
		saved, err = p.routines.Save(c.Request().Context(), request.User(c).ID, in)
	}
	if err != nil {
		return p.Reject(c, err, func(f ui.Form) templ.Component {
			e.Form = f
			return routineview.EditorPage(e)
		})
	}
	return p.Done(c, saved.Path(), "common.saved")
}

func (p routinePages) preview(c echo.Context) error {
	rule, _ := strconv.Atoi(c.QueryParam("rule"))
	return p.Fragment(c, routineview.Preview(routineview.Editor{Form: site.PostedForm(c), Now: p.Now()}, rule))
}

func routinePath(c echo.Context) string { return "/routines/" + request.ID(c, "id").String() }

func (p routinePages) setState(c echo.Context) error {
	state, err := site.Bind[struct {
		IsEnabled  *bool `json:"is_enabled"`
		IsArchived *bool `json:"is_archived"`
	}](c)
	if err == nil {
		in := routine.Input{ID: request.ID(c, "id"), IsEnabled: state.IsEnabled, IsArchived: state.IsArchived}
		_, err = p.routines.Save(c.Request().Context(), request.User(c).ID, in)
	}
	return p.Finish(c, err, routinePath(c), "common.saved")
}

func (p routinePages) skip(c echo.Context) error {
	_, err := p.routines.Skip(c.Request().Context(), request.User(c).ID, request.ID(c, "id"), c.FormValue("date"), c.FormValue("is_skipped") == "true")
	return p.Finish(c, err, routinePath(c), "common.saved")
}

func (p routinePages) delete(c echo.Context) error {
	_, err := p.routines.Delete(c.Request().Context(), request.User(c).ID, request.ID(c, "id"))
	return p.Finish(c, err, "/routines", "common.deleted")
}
