package web

import (
	"strconv"

	"github.com/labstack/echo/v4"

	"dayloom/internal/upkeep"
	"dayloom/views/accountview"
	"dayloom/web/request"
)

type jobPages struct {
	*site
	upkeep *upkeep.Runner
}

func (p jobPages) mount(r pageRoutes) {
	r.admin.GET("/jobs", p.list)
	r.admin.POST("/jobs/:id/retry", p.retry)
}

func (p jobPages) list(c echo.Context) error {
	report, err := p.upkeep.Report(c.Request().Context(), request.User(c))
	if err != nil {
		return err
	}
	return p.page(c, accountview.Jobs(report))
}

func (p jobPages) retry(c echo.Context) error {
	id, _ := strconv.ParseInt(c.Param("id"), 10, 64)
	return p.finish(c, p.upkeep.RetryJob(c.Request().Context(), request.User(c), id), "/admin/jobs", "admin.retried")
}
