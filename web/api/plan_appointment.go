package api

import (
	"net/http"
	"time"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/plan"
	"dayloom/web/request"
)

type appointmentRoutes struct {
	plans *plan.Service
}

func (h appointmentRoutes) mount(r routes) {
	r.user.GET("/me/appointments", h.list)
	r.user.POST("/me/appointments", h.create)
	r.user.PATCH("/me/appointments/:id", h.edit)
	r.user.DELETE("/me/appointments/:id", h.delete)
}

type appointmentJSON struct {
	ID    uuid.UUID `json:"id"`
	Title string    `json:"title"`
	Start time.Time `json:"start"`
	End   time.Time `json:"end"`
}

func appointmentOf(a plan.Appointment) appointmentJSON {
	return appointmentJSON{a.ID, a.Title, a.StartsAt, a.EndsAt}
}

func (h appointmentRoutes) list(c echo.Context) error {
	appointments, err := h.plans.AppointmentsAhead(c.Request().Context(), request.User(c).ID)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, listOf(appointments, appointmentOf))
}

func (h appointmentRoutes) create(c echo.Context) error {
	return h.save(c, http.StatusCreated, uuid.Nil, plan.AppointmentInput{})
}

func (h appointmentRoutes) edit(c echo.Context) error {
	old, err := h.plans.Appointment(c.Request().Context(), request.User(c).ID, request.ID(c, "id"))
	if err != nil {
		return err
	}
	return h.save(c, http.StatusOK, old.ID, old.Input())
}

// save reads the body over the fields that are given.
func (h appointmentRoutes) save(c echo.Context, status int, id uuid.UUID, in plan.AppointmentInput) error {
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	saved, err := h.plans.SaveAppointment(c.Request().Context(), request.User(c).ID, id, in)
	if err != nil {
		return err
	}
	return c.JSON(status, appointmentOf(saved))
}

func (h appointmentRoutes) delete(c echo.Context) error {
	return noContent(c, h.plans.DeleteAppointment(c.Request().Context(), request.User(c).ID, request.ID(c, "id")))
}
