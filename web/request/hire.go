package request

import (
	"github.com/labstack/echo/v4"

	"dayloom/internal/calendar"
	"dayloom/internal/fault"
)

// Hire reads ?resource_id=, ?start= and ?minutes=, for the club of the path.
func Hire(c echo.Context) (*calendar.Hire, error) {
	var check fault.Check
	hire := &calendar.Hire{
		ClubID:     Actor(c).Club.ID,
		ResourceID: QueryID(c, "resource_id"),
		Start:      check.Instant("start", c.QueryParam("start")),
		Minutes:    check.Int("minutes", c.QueryParam("minutes")),
	}
	return hire, check.Err()
}
