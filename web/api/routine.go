package api

import (
	"net/http"
	"time"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/plan"
	"dayloom/internal/routine"
	"dayloom/internal/span"
	"dayloom/web/request"
)

type routineRoutes struct {
	routines *routine.Service
	plans    *plan.Service
}

func (h routineRoutes) mount(r routes) {
	r.user.GET("/routines", h.list)
	r.user.POST("/routines", h.save)
	r.user.POST("/routines/batch", h.saveAll)
	r.user.GET("/routines/:id", h.get)
	r.user.PATCH("/routines/:id", h.save)
	r.user.DELETE("/routines/:id", h.delete)
	r.user.GET("/routines/:id/overlaps", h.overlaps)
	r.user.PATCH("/routines/:id/rules/:rule", h.editRule)
	r.user.PUT("/routines/:id/skips/:date", h.skip)
	r.user.DELETE("/routines/:id/skips/:date", h.skip)
}

type routineJSON struct {
	ID           uuid.UUID         `json:"id"`
	CourseID     *uuid.UUID        `json:"course_id"`
	Title        string            `json:"title"`
	Timezone     string            `json:"timezone"`
	IsEnabled    bool              `json:"is_enabled"`
	IsArchived   bool              `json:"is_archived"`
	SkippedDates []span.Date       `json:"skipped_dates"`
	CreatedAt    time.Time         `json:"created_at"`
	Rules        []routineRuleJSON `json:"rules"`
}

type routineRuleJSON struct {
	ID uuid.UUID `json:"id"`
	routine.RuleInput
	Text string `json:"text"`
}

func routineIn(l *i18n.Locale) func(routine.Routine) routineJSON {
	return func(r routine.Routine) routineJSON {
		rules := each(r.Rules, func(rule routine.Rule) routineRuleJSON {
			return routineRuleJSON{rule.ID, rule.Input(), rule.Series(r.Zone()).Describe(l)}
		})
		return routineJSON{r.ID, r.CourseID, r.Title, r.Timezone, r.IsEnabled, r.IsArchived, r.SkippedDates, r.CreatedAt, rules}
	}
}

func writeRoutine(c echo.Context, r routine.Routine, err error) error {
	if err != nil {
		return err
	}
	return c.JSON(savedStatus(c), routineIn(request.Locale(c))(r))
}

func writeRoutines(c echo.Context, routines []routine.Routine, err error) error {
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, listOf(routines, routineIn(request.Locale(c))))
}

func (h routineRoutes) list(c echo.Context) error {
	routines, err := h.routines.List(c.Request().Context(), request.User(c).ID, routine.Filter{})
	return writeRoutines(c, routines, err)
}

func (h routineRoutes) get(c echo.Context) error {
	r, err := h.routines.Get(c.Request().Context(), request.User(c).ID, request.ID(c, "id"))
	return writeRoutine(c, r, err)
}

func (h routineRoutes) save(c echo.Context) error {
	var in routine.Input
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	in.ID = request.ID(c, "id")
	r, err := h.routines.Save(c.Request().Context(), request.User(c).ID, in)
	return writeRoutine(c, r, err)
}

type routineBatch struct {
	Routines []routine.Input `json:"routines"`
}

func (h routineRoutes) saveAll(c echo.Context) error {
	var in routineBatch
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	routines, err := h.routines.SaveAll(c.Request().Context(), request.User(c).ID, in.Routines)
	return writeRoutines(c, routines, err)
}

func (h routineRoutes) delete(c echo.Context) error {
	_, err := h.routines.Delete(c.Request().Context(), request.User(c).ID, request.ID(c, "id"))
	return noContent(c, err)
}

func (h routineRoutes) editRule(c echo.Context) error {
	body, err := request.ReadBody(c)
	if err != nil {
		return err
	}
	edit := func(in *routine.RuleInput, check *fault.Check) { request.Decode(body, in, check) }
	r, err := h.routines.EditRule(c.Request().Context(), request.User(c).ID, request.ID(c, "id"), request.ID(c, "rule"), edit)
	return writeRoutine(c, r, err)
}

func (h routineRoutes) skip(c echo.Context) error {
	isSkipped := c.Request().Method == http.MethodPut
	r, err := h.routines.Skip(c.Request().Context(), request.User(c).ID, request.ID(c, "id"), c.Param("date"), isSkipped)
	if !isSkipped {
		return noContent(c, err)
	}
	return writeRoutine(c, r, err)
}

type overlapJSON struct {
	Title string    `json:"title"`
	Start time.Time `json:"start"`
	End   time.Time `json:"end"`
	Count int       `json:"count"`
}

func (h routineRoutes) overlaps(c echo.Context) error {
	r, err := h.routines.Get(c.Request().Context(), request.User(c).ID, request.ID(c, "id"))
	if err != nil {
		return err
	}
	overlaps, err := h.plans.RoutineOverlaps(c.Request().Context(), r, request.Locale(c))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, listOf(overlaps, func(o routine.Overlap) overlapJSON { return overlapJSON{o.Title, o.First.Start, o.First.End, o.Count} }))
}
