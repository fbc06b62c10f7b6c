package web

import (
	"cmp"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"

	"dayloom/internal/calendar"
	"dayloom/internal/exchange/export"
	"dayloom/internal/fault"
	"dayloom/internal/report"
	"dayloom/internal/span"
	"dayloom/views/reportview"
	"dayloom/views/ui"
	"dayloom/web/request"
)

// reportPages show a club's figures, and download its tables.
type reportPages struct {
	*site
	calendar *calendar.Service
	reports  *report.Service
	exports  *export.Service
}

func (p reportPages) mount(r pageRoutes) {
	r.staff.GET("/reports", p.show)
	r.staff.GET("/export", p.export)
	r.coach.With(requireOwnOccurrence(p.calendar)).GET("/o/:id/roster/export", p.exportRoster)
}

func (p reportPages) show(c echo.Context) (err error) {
	actor := request.Actor(c)
	period := request.Period(c, p.now())
	dashboard := reportview.Dashboard{Actor: actor, Today: span.DateOf(p.now().In(actor.Zone())), Form: formOf(period)}
	dashboard.Report, err = p.reports.Report(c.Request().Context(), actor, period)
	if err == nil {
		return p.page(c, reportview.Page(&dashboard))
	}
	if !isCorrectable(err) {
		return err
	}
	dashboard.Form.Refusal = fault.As(err)
	return p.pageWithStatus(c, http.StatusBadRequest, reportview.Page(&dashboard))
}

// exportForm suggests a workbook, which opens the same everywhere.
func exportForm(c echo.Context, now time.Time) ui.Form {
	return formOf(export.Request{Table: export.Members, Format: export.XLSX, Period: request.Period(c, now)})
}

func exportFormat(c echo.Context) export.Format {
	return cmp.Or(export.Format(c.QueryParam("format")), export.XLSX)
}

func (p reportPages) export(c echo.Context) error {
	in := export.Request{Table: export.Table(c.QueryParam("table")), Format: exportFormat(c), Period: request.Period(c, p.now())}
	file, err := p.exports.Club(c.Request().Context(), request.Actor(c), in, request.Locale(c))
	if err != nil {
		return p.finish(c, err, clubPath(c, "/imports?"+formOf(in.Period).Values.Encode()), "")
	}
	return request.SendFile(c, file.Name, file.Type, file.Content)
}

func (p reportPages) exportRoster(c echo.Context) error {
	file, err := p.exports.Roster(c.Request().Context(), request.User(c), request.ID(c, "id"), exportFormat(c), request.Locale(c))
	if err != nil {
		return err
	}
	return request.SendFile(c, file.Name, file.Type, file.Content)
}
