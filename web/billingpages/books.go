package billingpages

import (
	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"dayloom/internal/billing"
	"dayloom/views/billingview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

// bookPages keep what a club prints on its bills and receipts.
type bookPages struct {
	*site.Site
	billing *billing.Service
}

func (p bookPages) mount(r site.Routes) {
	r.Owner.GET("/settings/books", p.show)
	r.Owner.POST("/settings/books", p.save)
}

func (p bookPages) show(c echo.Context) error {
	settings, err := p.billing.BookSettings(c.Request().Context(), request.Actor(c))
	if err != nil {
		return err
	}
	return p.Page(c, billingview.BookSettings(request.Actor(c), site.FormOf(settings)))
}

func (p bookPages) save(c echo.Context) error {
	in, err := site.Bind[billing.BookSettings](c)
	if err == nil {
		_, err = p.billing.SaveBookSettings(c.Request().Context(), request.Actor(c), in)
	}
	if err != nil {
		return p.Reject(c, err, func(f ui.Form) templ.Component { return billingview.BookSettings(request.Actor(c), f) })
	}
	return p.Done(c, site.ClubPath(c, "/settings/books"), "common.saved")
}
