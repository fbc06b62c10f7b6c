package request

import (
	"cmp"
	"time"

	"github.com/labstack/echo/v4"

	"dayloom/internal/report"
)

// Period reads ?first= and ?last=. What is left out is taken from the club's usual days.
func Period(c echo.Context, now time.Time) report.Period {
	usual := report.UsualDays(now, Actor(c).Zone()).Period()
	return report.Period{First: cmp.Or(c.QueryParam("first"), usual.First), Last: cmp.Or(c.QueryParam("last"), usual.Last)}
}
