package creditpages

import (
	"github.com/labstack/echo/v4"

	"dayloom/internal/credit"
	"dayloom/views/ui"
	"dayloom/web/clubpages"
	"dayloom/web/request"
	"dayloom/web/site"
)

type creditPages struct {
	person  clubpages.PersonPages
	credits *credit.Service
}

func (p creditPages) mount(r site.Routes) {
	r.Staff.POST("/people/:id/credits", p.grantCredits)
	r.Staff.POST("/people/:id/credit-corrections", p.correctCredits)
}

func (p creditPages) grantCredits(c echo.Context) error {
	in, err := site.Bind[credit.Grant](c)
	in.UserID = request.ID(c, "id")
	if err == nil {
		_, err = p.credits.Grant(c.Request().Context(), request.Actor(c), in)
	}
	return p.person.AfterForm(c, err, func(parts *clubpages.Parts) *ui.Form { return &parts.Credits.Give })
}

func (p creditPages) correctCredits(c echo.Context) error {
	in, err := site.Bind[credit.Correction](c)
	in.UserID = request.ID(c, "id")
	if err == nil {
		err = p.credits.Correct(c.Request().Context(), request.Actor(c), in)
	}
	return p.person.AfterForm(c, err, func(parts *clubpages.Parts) *ui.Form { return &parts.Credits.Take })
}
