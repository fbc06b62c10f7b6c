package api

import (
	"net/http"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/routine"
	"dayloom/web/request"
)

type courseRoutes struct {
	routines *routine.Service
}

func (h courseRoutes) mount(r routes) {
	r.user.GET("/courses", h.list)
	r.user.POST("/courses", h.add)
	r.user.PATCH("/courses/:id", h.rename)
	r.user.DELETE("/courses/:id", h.delete)
}

type courseInput struct {
	Title string `json:"title"`
}

type courseJSON struct {
	ID    uuid.UUID `json:"id"`
	Title string    `json:"title"`
}

func courseOf(course routine.Course) courseJSON { return courseJSON{course.ID, course.Title} }

func (h courseRoutes) list(c echo.Context) error {
	courses, err := h.routines.Courses(c.Request().Context(), request.User(c).ID)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, listOf(courses, courseOf))
}

func (h courseRoutes) add(c echo.Context) error {
	var in courseInput
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	added, err := h.routines.AddCourses(c.Request().Context(), request.User(c).ID, routine.Course{Title: in.Title})
	if err != nil {
		return err
	}
	return c.JSON(http.StatusCreated, courseOf(added[0]))
}

func (h courseRoutes) rename(c echo.Context) error {
	var in courseInput
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	course, err := h.routines.RenameCourse(c.Request().Context(), request.User(c).ID, request.ID(c, "id"), in.Title)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, courseOf(course))
}

func (h courseRoutes) delete(c echo.Context) error {
	_, err := h.routines.DeleteCourse(c.Request().Context(), request.User(c).ID, request.ID(c, "id"))
	return noContent(c, err)
}
