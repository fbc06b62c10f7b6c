package api

import (
	"net/http"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/booking"
	"dayloom/internal/fault"
	"dayloom/internal/pricing"
	"dayloom/web/request"
)

type moveRequest struct {
	OccurrenceID uuid.UUID `json:"occurrence_id"`
	ResourceID   uuid.UUID `json:"resource_id"`
	Start        string    `json:"start"`
	DryRun       bool      `json:"dry_run"`
	pricing.Expected
}

// movedJSON has what the new place costs beyond the old, which is negative when something goes back.
type movedJSON struct {
	registrationJSON
	AmountDifference int64  `json:"amount_difference"`
	CreditDifference int    `json:"credit_difference"`
	Currency         string `json:"currency"`
}

func (h registrationRoutes) reschedule(c echo.Context) error {
	var in moveRequest
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	var check fault.Check
	to := booking.Destination{OccurrenceID: in.OccurrenceID, ResourceID: in.ResourceID, Expected: in.Expected}
	if in.Start != "" {
		to.Start = check.Instant("start", in.Start)
	}
	if err := check.Err(); err != nil {
		return err
	}
	move := h.bookings.Reschedule
	if in.DryRun {
		move = h.bookings.TryReschedule
	}
	done, err := move(c.Request().Context(), request.User(c), request.ID(c, "id"), to)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, movedJSON{
		registrationOf(done.Registration), done.Quote.Amount - done.Amount, done.Quote.Credits - done.Credits, done.Quote.Currency,
	})
}
