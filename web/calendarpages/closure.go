package calendarpages

import (
	"cmp"
	"net/url"
	"slices"
	"time"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
	"dayloom/views/calendarview/eventview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

func (p eventPages) closureForm(c echo.Context) error {
	editor, err := p.editor(c, site.ClubPath(c, "/resources"))
	if err != nil {
		return err
	}
	first, err := span.ParseDate(c.QueryParam("date"))
	if err != nil {
		first = span.DateOf(p.Now().In(editor.Actor.Zone()))
	}
	editor.Form.Values = url.Values{"from": {first.String()}}
	return p.Page(c, eventview.ClosureForm(editor))
}

// postedClosure reads a form that has dates with optional times of day, and may name courts by their setting.
func postedClosure(c echo.Context, facilities calendar.Facilities) (calendar.Closure, error) {
	closure, err := site.Bind[calendar.Closure](c)
	if err != nil {
		return closure, err
	}
	for _, resource := range facilities.Active() {
		if resource.Setting != "" && slices.Contains(c.Request().PostForm["settings"], resource.Setting) {
			closure.ResourceIDs = append(closure.ResourceIDs, resource.ID)
		}
	}
	if len(closure.ResourceIDs) == 0 && c.Request().PostForm.Has("settings") { // None would close them all.
		return closure, fault.BadField("resource_ids", i18n.T("event.unknown_resource"))
	}
	closure.To = cmp.Or(closure.To, closure.From)
	if closure.Start == "" && closure.End == "" {
		return closure, nil
	}
	var check fault.Check
	zone := request.Actor(c).Zone()
	start, end := check.TimeOfDay("start", cmp.Or(closure.Start, "00:00")), check.TimeOfDay("end", cmp.Or(closure.End, "00:00"))
	closure.Start = check.Date("from", closure.From).At(start, zone).UTC().Format(time.RFC3339)
	closure.End = check.Date("to", closure.To).At(cmp.Or(end, span.EndOfDay), zone).UTC().Format(time.RFC3339)
	closure.From, closure.To = "", ""
	return closure, check.Err()
}

func (p eventPages) close(c echo.Context) error {
	editor, err := p.editor(c, site.ClubPath(c, "/resources"))
	if err != nil {
		return err
	}
	var result booking.Result
	closure, err := postedClosure(c, editor.Facilities)
	if err == nil {
		result, err = p.bookings.Close(c.Request().Context(), editor.Actor, closure, saveOptions(c))
	}
	if !result.Saved {
		return p.notSaved(c, result, err, func(f ui.Form, review eventview.Review) templ.Component {
			editor.Form, editor.Review = f, review
			return eventview.ClosureForm(editor)
		})
	}
	return p.Done(c, site.ClubPath(c, "?view=day&date="+url.QueryEscape(c.FormValue("from"))), "closure.done")
}
