package api

import (
	"cmp"
	"encoding/json"
	"net/http"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/availability"
	"dayloom/internal/fault"
	"dayloom/internal/plan"
	"dayloom/internal/span"
	"dayloom/web/request"
)

type planRoutes struct {
	plans *plan.Service
}

func (h planRoutes) mount(r routes) {
	r.anyone.POST("/availability", reportAvailability)
	r.user.GET("/plans", h.list)
	r.user.POST("/plans", h.create)
	r.user.GET("/plans/allowance", h.allowance)
	r.user.POST("/plans/preview", h.preview)
	r.user.GET("/plans/active", h.active)
	r.user.GET("/plans/:id", h.get)
	r.user.PATCH("/plans/:id", h.edit)
	r.user.DELETE("/plans/:id", h.delete)
	r.user.GET("/plans/:id/pdf", request.PlanPDF(h.plans))
	r.user.GET("/plans/:id/advice", h.advice)
	r.user.POST("/plans/:id/catch-up", h.catchUp)
	r.user.GET("/plans/:id/changes", h.changes)
	r.user.POST("/plans/:id/undo", h.undo)
	r.user.GET("/plan-sessions/:id", h.session)
	r.user.PATCH("/plan-sessions/:id", h.changeSession)
	r.user.GET("/me/agenda", h.agenda)
	appointmentRoutes(h).mount(r)
}

func reportAvailability(c echo.Context) error {
	var in availability.Input
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	in.Timezone = cmp.Or(in.Timezone, request.User(c).Timezone)
	schedule, err := availability.New(in)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, schedule.Report(request.Locale(c), nil))
}

func writePlan(c echo.Context, status int, p *plan.Plan, err error) error {
	if err != nil {
		return err
	}
	return c.JSON(status, planOf(request.Locale(c), p))
}

func (h planRoutes) list(c echo.Context) error {
	page, err := pageOf(c)
	if err != nil {
		return err
	}
	plans, err := h.plans.List(c.Request().Context(), request.User(c).ID, page)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, pagedList(plans, planSummaryOf))
}

func (h planRoutes) create(c echo.Context) error {
	var in plan.Input
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	p, err := h.plans.Create(c.Request().Context(), request.User(c), in)
	return writePlan(c, http.StatusCreated, p, err)
}

func (h planRoutes) allowance(c echo.Context) error {
	allowance, err := h.plans.Allowance(c.Request().Context(), request.User(c).ID)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, allowanceOf(allowance))
}

func (h planRoutes) preview(c echo.Context) error {
	var in plan.Input
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	trial, err := h.plans.Try(c.Request().Context(), request.User(c), uuid.Nil, in)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, trialOf(request.Locale(c), trial))
}

func (h planRoutes) advice(c echo.Context) error {
	trial, err := h.plans.Advise(c.Request().Context(), request.User(c), request.ID(c, "id"))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, list[adviceJSON]{Items: trialOf(request.Locale(c), trial).Unplaced})
}

func (h planRoutes) active(c echo.Context) error {
	p, err := h.plans.Current(c.Request().Context(), request.User(c).ID)
	if err == nil && (p == nil || !p.IsRunning()) {
		return fault.ErrNotFound
	}
	return writePlan(c, http.StatusOK, p, err)
}

func (h planRoutes) get(c echo.Context) error {
	p, err := h.plans.Get(c.Request().Context(), request.User(c).ID, request.ID(c, "id"))
	return writePlan(c, http.StatusOK, p, err)
}

// edit replaces each field that the body has, whole.
func (h planRoutes) edit(c echo.Context) error {
	ctx, user := c.Request().Context(), request.User(c)
	p, err := h.plans.Outline(ctx, user.ID, request.ID(c, "id"))
	if err != nil {
		return err
	}
	body, err := request.ReadBody(c)
	if err != nil {
		return err
	}
	// Decoding over the stored input would instead mix each list's new items into its old ones.
	var fields map[string]json.RawMessage
	for _, layer := range [][]byte{p.PlanData, body} {
		if err := json.Unmarshal(layer, &fields); err != nil {
			return err
		}
	}
	if body, err = json.Marshal(fields); err != nil {
		return err
	}
	var in plan.Input
	var check fault.Check
	request.Decode(body, &in, &check)
	if check.Err() != nil {
		return check.Err()
	}
	p, err = h.plans.Edit(ctx, user, p.ID, in)
	return writePlan(c, http.StatusOK, p, err)
}

func (h planRoutes) delete(c echo.Context) error {
	return noContent(c, h.plans.Delete(c.Request().Context(), request.User(c).ID, request.ID(c, "id")))
}

func (h planRoutes) catchUp(c echo.Context) error {
	p, err := h.plans.CatchUp(c.Request().Context(), request.User(c).ID, request.ID(c, "id"))
	return writePlan(c, http.StatusOK, p, err)
}

func (h planRoutes) changes(c echo.Context) error {
	history, err := h.plans.History(c.Request().Context(), request.User(c).ID, request.ID(c, "id"))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, listOf(history, func(r plan.Replanning) replanningJSON { return replanningOf(request.Locale(c), r) }))
}

func (h planRoutes) undo(c echo.Context) error {
	p, err := h.plans.Undo(c.Request().Context(), request.User(c).ID, request.ID(c, "id"), uuid.Nil)
	return writePlan(c, http.StatusOK, p, err)
}

func (h planRoutes) session(c echo.Context) error {
	detail, err := h.plans.Session(c.Request().Context(), request.User(c).ID, request.ID(c, "id"))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, sessionDetailOf(request.Locale(c), detail))
}

func (h planRoutes) changeSession(c echo.Context) error {
	var change plan.Change
	if err := request.JSON(c, &change); err != nil {
		return err
	}
	detail, err := h.plans.ChangeSession(c.Request().Context(), request.User(c).ID, request.ID(c, "id"), change)
	if err != nil || detail.ID == uuid.Nil { // Unpinned on top of a booking, it may have been cut up.
		return noContent(c, err)
	}
	return c.JSON(http.StatusOK, sessionDetailOf(request.Locale(c), detail))
}

func (h planRoutes) agenda(c echo.Context) error {
	ctx, user := c.Request().Context(), request.User(c)
	zone, err := h.plans.Zone(ctx, user)
	if err != nil {
		return err
	}
	var check fault.Check
	window := span.Span{Start: queryTimeIn(c, &check, "from", zone), End: queryTimeIn(c, &check, "to", zone)}
	if err := check.Err(); err != nil {
		return err
	}
	agenda, err := h.plans.Agenda(ctx, user.ID, window, zone, request.Locale(c))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, listOf(agenda.Items, agendaItemOf))
}
