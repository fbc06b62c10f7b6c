package coachingpages

import (
	"github.com/labstack/echo/v4"

	"dayloom/internal/calendar"
	"dayloom/internal/coaching"
	"dayloom/web/request"
	"dayloom/web/site"
)

type classMarkPages struct {
	*site.Site
	coaching *coaching.Service
	calendar *calendar.Service
}

func (p classMarkPages) mount(r site.Routes) {
	r.Coach.With(site.RequireOccurrence(p.calendar)).POST("/o/:id/counts-as", p.save)
}

func (p classMarkPages) save(c echo.Context) error {
	date := site.DetailOf(c)
	mark, err := site.Bind[coaching.ClassMark](c)
	if err == nil {
		err = p.coaching.MarkClass(c.Request().Context(), request.Actor(c), date.EventID, mark)
	}
	return p.Finish(c, err, date.Path(), "common.saved")
}
