package routinepages

import (
	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"dayloom/internal/routine"
	"dayloom/views/routineview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

const coursesPath = "/routines/courses"

type coursePages struct {
	*site.Site
	routines *routine.Service
}

func (p coursePages) mount(routes site.Routes) {
	r := routes.User.Under(coursesPath)
	r.GET("", p.list)
	r.POST("", p.add)
	r.POST("/:id", p.rename)
	r.POST("/:id/delete", p.delete)
}

func (p coursePages) list(c echo.Context) error {
	courses, err := p.routines.Courses(c.Request().Context(), request.User(c).ID)
	if err != nil {
		return err
	}
	return p.Page(c, routineview.Courses(courses, ui.Form{}))
}

func (p coursePages) add(c echo.Context) error {
	ctx, userID := c.Request().Context(), request.User(c).ID
	courses, err := p.routines.Courses(ctx, userID)
	if err == nil {
		_, err = p.routines.AddCourses(ctx, userID, routine.Course{Title: c.FormValue("title")})
	}
	if err != nil {
		return p.Reject(c, err, func(f ui.Form) templ.Component { return routineview.Courses(courses, f) })
	}
	return p.Done(c, coursesPath, "common.saved")
}

func (p coursePages) rename(c echo.Context) error {
	_, err := p.routines.RenameCourse(c.Request().Context(), request.User(c).ID, request.ID(c, "id"), c.FormValue("title"))
	return p.Finish(c, err, coursesPath, "common.saved")
}

func (p coursePages) delete(c echo.Context) error {
	_, err := p.routines.DeleteCourse(c.Request().Context(), request.User(c).ID, request.ID(c, "id"))
	return p.Finish(c, err, coursesPath, "common.deleted")
}
