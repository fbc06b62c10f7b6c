package reportpages

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"dayloom/internal/fault"
	"dayloom/internal/report"
	"dayloom/internal/span"
	"dayloom/views/reportview"
	"dayloom/web/request"
	"dayloom/web/site"
)

// reportPages show a club's figures.
type reportPages struct {
	*site.Site
	reports *report.Service
}

func (p reportPages) mount(r site.Routes) {
	r.Staff.GET("/reports", p.show)
	r.Staff.GET("/reports/books", p.books)
}

func (p reportPages) show(c echo.Context) (err error) {
	actor := request.Actor(c)
	period := request.Period(c, p.Now())
	dashboard := reportview.Dashboard{Actor: actor, Today: span.DateOf(p.Now().In(actor.Zone())), Form: site.FormOf(period)}
	dashboard.Report, err = p.reports.Report(c.Request().Context(), actor, period)
	if err == nil {
		return p.Page(c, reportview.Page(&dashboard))
	}
	if !site.IsCorrectable(err) {
		return err
	}
	dashboard.Form.Refusal = fault.As(err)
	return p.PageWithStatus(c, http.StatusBadRequest, reportview.Page(&dashboard))
}

// books opens on this month.
func (p reportPages) books(c echo.Context) (err error) {
	actor := request.Actor(c)
	today := span.DateOf(p.Now().In(actor.Zone()))
	period := request.Period(c, p.Now())
	if c.QueryParam("first") == "" && c.QueryParam("last") == "" {
		period = report.Days{First: today.StartOfMonth(), Last: today.StartOfMonth().AddMonths(1).AddDays(-1)}.Period()
	}
	treasury := reportview.Treasury{Actor: actor, Today: today, Form: site.FormOf(period)}
	treasury.Books, err = p.reports.Books(c.Request().Context(), actor, period)
	if err == nil {
		return p.Page(c, reportview.BooksPage(treasury))
	}
	if !site.IsCorrectable(err) {
		return err
	}
	treasury.Form.Refusal = fault.As(err)
	return p.PageWithStatus(c, http.StatusBadRequest, reportview.BooksPage(treasury))
}
