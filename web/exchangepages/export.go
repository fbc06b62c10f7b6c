package exchangepages

import (
	"cmp"
	"time"

	"github.com/labstack/echo/v4"

	"dayloom/internal/calendar"
	"dayloom/internal/exchange/export"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

// exportPages download a club's tables.
type exportPages struct {
	*site.Site
	calendar *calendar.Service
	exports  *export.Service
}

func (p exportPages) mount(r site.Routes) {
	r.Staff.GET("/export", p.export)
	r.Coach.With(site.RequireOccurrence(p.calendar)).GET("/o/:id/roster/export", p.exportRoster)
}

// exportForm suggests a workbook, which opens the same everywhere.
func exportForm(c echo.Context, now time.Time) ui.Form {
	return site.FormOf(export.Request{Table: export.Members, Format: export.XLSX, Period: request.Period(c, now)})
}

func exportFormat(c echo.Context) export.Format {
	return cmp.Or(export.Format(c.QueryParam("format")), export.XLSX)
}

func (p exportPages) export(c echo.Context) error {
	in := export.Request{Table: export.Table(c.QueryParam("table")), Format: exportFormat(c), Period: request.Period(c, p.Now())}
	file, err := p.exports.Club(c.Request().Context(), request.Actor(c), in, request.Locale(c))
	if err != nil {
		return p.Finish(c, err, site.ClubPath(c, "/imports?"+site.FormOf(in.Period).Values.Encode()), "")
	}
	return request.SendFile(c, file.Name, file.Type, file.Content)
}

func (p exportPages) exportRoster(c echo.Context) error {
	file, err := p.exports.Roster(c.Request().Context(), request.User(c), request.ID(c, "id"), exportFormat(c), request.Locale(c))
	if err != nil {
		return err
	}
	return request.SendFile(c, file.Name, file.Type, file.Content)
}
