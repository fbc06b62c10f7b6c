package api

import (
	"net/http"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/quota"
	"dayloom/web/request"
)

type quotaRoutes struct {
	quotas *quota.Service
}

func (h quotaRoutes) mount(r routes) {
	r.staff.GET("/quotas", h.list)
	r.staff.POST("/quotas", h.save)
	r.staff.PATCH("/quotas/:id", h.save)
	r.staff.DELETE("/quotas/:id", h.delete)
}

type quotaJSON struct {
	ID uuid.UUID `json:"id"`
	quota.Input
}

func quotaOf(q quota.Quota) quotaJSON { return quotaJSON{q.ID, quota.InputOf(q)} }

func (h quotaRoutes) list(c echo.Context) error {
	quotas, err := h.quotas.List(c.Request().Context(), request.Actor(c))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, listOf(quotas, quotaOf))
}

func (h quotaRoutes) save(c echo.Context) error {
	ctx, actor, id := c.Request().Context(), request.Actor(c), request.ID(c, "id")
	status, in := http.StatusCreated, quota.Input{}
	if c.Param("id") != "" {
		stored, err := h.quotas.Get(ctx, actor, id)
		if err != nil {
			return err
		}
		status, in = http.StatusOK, quota.InputOf(stored)
	}
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	saved, err := h.quotas.Save(ctx, actor, id, in)
	if err != nil {
		return err
	}
	return c.JSON(status, quotaOf(saved))
}

func (h quotaRoutes) delete(c echo.Context) error {
	return noContent(c, h.quotas.Delete(c.Request().Context(), request.Actor(c), request.ID(c, "id")))
}
