package upkeeppages

import (
	"strconv"

	"github.com/labstack/echo/v4"

	"dayloom/internal/upkeep"
	"dayloom/views/upkeepview"
	"dayloom/web/request"
	"dayloom/web/site"
)

type jobPages struct {
	*site.Site
	upkeep *upkeep.Runner
}

func (p jobPages) mount(r site.Routes) {
	r.Admin.GET("/jobs", p.list)
	r.Admin.POST("/jobs/:id/retry", p.retry)
}

func (p jobPages) list(c echo.Context) error {
	report, err := p.upkeep.Report(c.Request().Context(), request.User(c))
	if err != nil {
		return err
	}
	return p.Page(c, upkeepview.Jobs(report))
}

func (p jobPages) retry(c echo.Context) error {
	id, _ := strconv.ParseInt(c.Param("id"), 10, 64)
	return p.Finish(c, p.upkeep.RetryJob(c.Request().Context(), request.User(c), id), "/admin/jobs", "admin.retried")
}
