package supabase

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"slices"
	"unicode/utf8"

	"github.com/labstack/echo/v4"

	"dayloom/internal/fault"
	"dayloom/internal/routine"
	"dayloom/web/request"
)

// tableRoutes serve routines as study_plans, leaving out archived ones, which these clients have no word for.
type tableRoutes struct {
	routines *routine.Service
}

func (h tableRoutes) mount(r request.Router) {
	r.GET("/study_plans", h.listRoutines)
	r.DELETE("/study_plans", h.deleteRoutine)
	r.GET("/courses", h.listCourses)
	r.POST("/courses", h.addCourses)
	r.DELETE("/courses", h.deleteCourse)
}

func (s selection) routines(routines ...routine.Routine) (rows []record) {
	for _, r := range routines {
		rows = append(rows, s.pick(recordOf(routineRowOf(r)), func(field selected) json.RawMessage {
			if field.name == rulesTable {
				rules := []record{}
				for _, rule := range ruleRowsOf(r) {
					rules = append(rules, field.embedded.pick(recordOf(rule), nil))
				}
				return encode(rules)
			}
			if r.CourseID == nil {
				return nil
			}
			return encode(field.embedded.pick(recordOf(courseRow{*r.CourseID, r.UserID, r.CourseTitle}), nil))
		}))
	}
	return rows
}

func (s selection) courses(courses ...routine.Course) (rows []record) {
	for _, course := range courses {
		rows = append(rows, s.pick(recordOf(courseRow(course)), nil))
	}
	return rows
}

func (h tableRoutes) listRoutines(c echo.Context) error {
	q, err := readQuery(c, routineTable, "id", "user_id", "course_id", "is_enabled", "order=created_at", "limit")
	if err != nil {
		return err
	}
	if q.isAboutOthers(c) {
		return q.write(c, http.StatusOK, nil)
	}
	routines, err := h.routines.List(c.Request().Context(), request.User(c).ID, routine.Filter{
		ID: q.id, CourseID: q.courseID, IsEnabled: q.isEnabled, IsArchived: new(false), NewestFirst: q.descending, Limit: q.limit,
	})
	if err != nil {
		return err
	}
	return q.write(c, http.StatusOK, q.routines(routines...))
}

// deleteByID treats a row that is not there as no row deleted, as PostgREST does.
func deleteByID(c echo.Context, from table, remove func(query) ([]record, error)) error {
	q, err := readQuery(c, from, "id", "user_id")
	switch {
	case err != nil:
		return err
	case q.id == nil:
		return unsupported("DELETE without id=eq.…")
	case q.isAboutOthers(c):
		return q.write(c, http.StatusOK, nil)
	}
	rows, err := remove(q)
	if errors.Is(err, fault.ErrNotFound) {
		return q.write(c, http.StatusOK, nil)
	} else if err != nil {
		return err
	}
	return q.write(c, http.StatusOK, rows)
}

func (h tableRoutes) deleteRoutine(c echo.Context) error {
	return deleteByID(c, routineTable, func(q query) ([]record, error) {
		deleted, err := h.routines.Delete(c.Request().Context(), request.User(c).ID, *q.id)
		return q.routines(deleted), err
	})
}

func (h tableRoutes) deleteCourse(c echo.Context) error {
	return deleteByID(c, courseTable, func(q query) ([]record, error) {
		deleted, err := h.routines.DeleteCourse(c.Request().Context(), request.User(c).ID, *q.id)
		return q.courses(deleted), err
	})
}

func (h tableRoutes) listCourses(c echo.Context) error {
	q, err := readQuery(c, courseTable, "id", "user_id", "order=title", "limit")
	if err != nil {
		return err
	}
	courses, err := h.routines.Courses(c.Request().Context(), request.User(c).ID)
	if err != nil {
		return err
	}
	courses = slices.DeleteFunc(courses, func(course routine.Course) bool { return q.isAboutOthers(c) || q.id != nil && *q.id != course.ID })
	if q.descending {
		slices.Reverse(courses)
	}
	if q.limit != nil {
		courses = courses[:min(*q.limit, len(courses))]
	}
	return q.write(c, http.StatusOK, q.courses(courses...))
}

func (h tableRoutes) addCourses(c echo.Context) error {
	q, err := readQuery(c, courseTable, "columns")
	if err != nil {
		return err
	}
	courses, err := readCourses(c.Request().Body)
	if err != nil {
		return err
	}
	if q.wantsOne && len(courses) != 1 { // Before anything is stored.
		return notOneRow(len(courses))
	}
	if courses, err = h.routines.AddCourses(c.Request().Context(), request.User(c).ID, courses...); err != nil {
		return err
	}
	return q.write(c, http.StatusCreated, q.courses(courses...))
}

// readCourses takes one object, or an array of them.
func readCourses(from io.Reader) ([]routine.Course, error) {
	body, err := io.ReadAll(from)
	if err != nil {
		return nil, request.Unreadable(err)
	}
	if body = bytes.TrimSpace(body); bytes.HasPrefix(body, []byte("{")) {
		body = slices.Concat([]byte("["), body, []byte("]"))
	}
	var rows []courseRow
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.DisallowUnknownFields()
	if decoder.Decode(&rows) != nil || !json.Valid(body) || !utf8.Valid(body) {
		return nil, errBadCourse
	}
	courses := make([]routine.Course, len(rows))
	for i, row := range rows {
		courses[i] = routine.Course(row)
	}
	return courses, nil
}
