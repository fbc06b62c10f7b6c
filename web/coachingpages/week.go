package coachingpages

import (
	"github.com/labstack/echo/v4"

	"dayloom/internal/coaching"
	"dayloom/views/coachingview"
	"dayloom/web/request"
	"dayloom/web/site"
)

type weekPages struct {
	*site.Site
	coaching *coaching.Service
}

func (p weekPages) mount(r site.Routes) {
	r.User.GET(coaching.WeekPath, p.show)
	r.User.POST(coaching.WeekPath, p.setMail)
}

func (p weekPages) show(c echo.Context) error {
	week, err := p.coaching.FamilyWeek(c.Request().Context(), request.User(c))
	if err != nil {
		return err
	}
	return p.Page(c, coachingview.WeekPage(week))
}

func (p weekPages) setMail(c echo.Context) error {
	err := p.coaching.SetWeeklyMail(c.Request().Context(), request.User(c), c.FormValue("weekly_mail") == "true")
	return p.Finish(c, err, coaching.WeekPath, "common.saved")
}
