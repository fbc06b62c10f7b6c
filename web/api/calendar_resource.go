package api

import (
	"net/http"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/web/request"
)

type resourceRoutes struct {
	calendar *calendar.Service
	bookings *booking.Service
}

func (h resourceRoutes) mount(r routes) {
	r.member.GET("/resource-types", h.listTypes)
	r.staff.POST("/resource-types", h.saveType)
	r.staff.PATCH("/resource-types/:id", h.saveType)
	r.staff.DELETE("/resource-types/:id", h.deleteType)
	r.club.GET("/resources", h.list)
	r.staff.POST("/resources", h.save)
	r.staff.PATCH("/resources/:id", h.save)
	r.staff.DELETE("/resources/:id", h.delete)
}

type resourceTypeJSON struct {
	ID uuid.UUID `json:"id"`
	calendar.ResourceTypeInput
}

func resourceTypeOf(t calendar.ResourceType) resourceTypeJSON {
	return resourceTypeJSON{t.ID, calendar.ResourceTypeInputOf(t)}
}

type resourceJSON struct {
	ID uuid.UUID `json:"id"`
	calendar.ResourceInput
}

func resourceOf(r calendar.Resource) resourceJSON { return resourceJSON{r.ID, r.Input()} }

func (h resourceRoutes) listTypes(c echo.Context) error {
	types, err := h.calendar.ResourceTypes(c.Request().Context(), request.Actor(c))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, listOf(types, resourceTypeOf))
}

func (h resourceRoutes) saveType(c echo.Context) error {
	ctx, actor, id := c.Request().Context(), request.Actor(c), request.ID(c, "id")
	var in calendar.ResourceTypeInput
	if id != uuid.Nil {
		stored, err := h.calendar.ResourceType(ctx, actor, id)
		if err != nil {
			return err
		}
		in = calendar.ResourceTypeInputOf(stored)
	}
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	saved, err := h.calendar.SaveResourceType(ctx, actor, id, in)
	if err != nil {
		return err
	}
	return c.JSON(savedStatus(c), resourceTypeOf(saved))
}

func (h resourceRoutes) deleteType(c echo.Context) error {
	return noContent(c, h.calendar.DeleteResourceType(c.Request().Context(), request.Actor(c), request.ID(c, "id")))
}

func (h resourceRoutes) list(c echo.Context) error {
	resources, err := h.calendar.Resources(c.Request().Context(), request.Actor(c))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, listOf(resources, resourceOf))
}

func (h resourceRoutes) save(c echo.Context) error {
	ctx, actor, id := c.Request().Context(), request.Actor(c), request.ID(c, "id")
	stored := calendar.ResourceInput{IsActive: true}
	if id != uuid.Nil {
		resource, err := h.calendar.Resource(ctx, actor, id)
		if err != nil {
			return err
		}
		stored = resource.Input()
	}
	in := stored
	in.BusinessHours = nil // Decoding over stored rows would mix them with the new ones.
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	if in.BusinessHours == nil {
		in.BusinessHours = stored.BusinessHours
	}
	saved, err := h.calendar.SaveResource(ctx, actor, id, in)
	if err != nil {
		return err
	}
	return c.JSON(savedStatus(c), resourceOf(saved))
}

func (h resourceRoutes) delete(c echo.Context) error {
	cancelHires := c.QueryParam("cancel_hires") == "true"
	_, err := h.bookings.DeleteResource(c.Request().Context(), request.Actor(c), request.ID(c, "id"), cancelHires, booking.SaveOptions{Reason: c.QueryParam("reason")})
	return noContent(c, err)
}
