package api

import (
	"net/http"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/booking"
	"dayloom/web/request"
)

type groupJSON struct {
	Items       []registrationJSON `json:"items"`
	CheckoutURL string             `json:"checkout_url,omitempty"`
}

func (h registrationRoutes) registerGroup(c echo.Context) error {
	var in booking.Group
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	places, err := h.bookings.BookGroup(c.Request().Context(), request.User(c), request.ID(c, "id"), in)
	if err != nil {
		return err
	}
	checkoutURL, err := h.billing.CheckoutFor(c.Request().Context(), request.User(c), places...)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusCreated, groupJSON{each(places, registrationOf), checkoutURL})
}

type absenceJSON struct {
	OccurrenceID uuid.UUID `json:"occurrence_id"`
	HasMakeUp    bool      `json:"has_make_up"`
}

func (h registrationRoutes) reportAbsence(c echo.Context) error {
	absence, err := h.bookings.ReportAbsence(c.Request().Context(), request.User(c), request.ID(c, "id"), request.ID(c, "occurrence"))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, absenceJSON{absence.OccurrenceID, absence.MakeUpID != nil})
}

func (h registrationRoutes) takeBackAbsence(c echo.Context) error {
	return noContent(c, h.bookings.TakeBackAbsence(c.Request().Context(), request.User(c), request.ID(c, "id"), request.ID(c, "occurrence")))
}
