package calendarpages

import (
	"cmp"
	"errors"
	"net/http"
	"strconv"

	"github.com/a-h/templ"
	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/billing"
	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/span"
	"dayloom/views/calendarview/eventview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

// eventPages list events and change them. Their forms are in event_form.go, and the changes that need only a yes in
// event_confirm.go.
type eventPages struct {
	*site.Site
	calendar *calendar.Service
	bookings *booking.Service
	billing  *billing.Service
}

func (p eventPages) mount(r site.Routes) {
	r.Coach.GET("/events", p.list)
	r.Coach.GET("/events/new", p.newForm)
	r.Coach.POST("/events/new", p.create)
	r.Coach.POST("/events/preview", func(c echo.Context) error { return p.Fragment(c, p.preview(c, site.PostedForm(c))) })
	r.Coach.GET("/events/:id", p.show)
	r.Coach.GET("/events/:id/edit", p.editForm)
	r.Coach.POST("/events/:id/edit", p.edit)
	r.Coach.GET("/events/:id/move", p.move)
	r.Coach.POST("/events/:id/move", p.move)
	r.Coach.GET("/events/:id/delete", p.delete)
	r.Coach.POST("/events/:id/delete", p.delete)
	r.Coach.POST("/events/:id/restore", p.restore)
	r.Staff.GET("/closures/new", p.closureForm)
	r.Staff.POST("/closures/new", p.close)
}

func (p eventPages) list(c echo.Context) error {
	ctx, actor, deleted := c.Request().Context(), request.Actor(c), c.QueryParam("deleted") == "true"
	events, err := p.calendar.Events(ctx, actor, c.QueryParam("q"), deleted, site.PageOf(c))
	if err != nil {
		return err
	}
	facilities, err := p.calendar.Facilities(ctx, actor.Club.ID)
	if err != nil {
		return err
	}
	return p.Page(c, eventview.List(actor, events, facilities, deleted))
}

func (p eventPages) show(c echo.Context) (err error) {
	ctx := c.Request().Context()
	series := eventview.Series{Actor: request.Actor(c), Now: p.Now()}
	if series.Overview, err = p.calendar.Overview(ctx, series.Actor, request.ID(c, "id")); err != nil {
		return err
	}
	if series.Facilities, err = p.calendar.Facilities(ctx, series.Actor.Club.ID); err != nil {
		return err
	}
	if series.History, err = p.bookings.EventHistory(ctx, series.Actor, series.Event); err != nil {
		return err
	}
	return p.Page(c, eventview.SeriesPage(series))
}

// targetOf reads the scope and the date from the address, and the version from the form.
func targetOf(c echo.Context) calendar.Target {
	target := calendar.Target{EventID: request.ID(c, "id"), OccurrenceID: request.QueryID(c, "occurrence_id"), Scope: calendar.All}
	if target.OccurrenceID != uuid.Nil {
		target.Scope = cmp.Or(calendar.Scope(c.QueryParam("scope")), calendar.This)
	}
	if target.Scope == eventview.WholeDay {
		target.Scope, target.WholeDay = calendar.This, true
	}
	target.FormVersion, _ = strconv.Atoi(c.Request().PostFormValue("version"))
	return target
}

// targetURL is the page that the change was begun from.
func targetURL(c echo.Context, target calendar.Target) string {
	if target.OccurrenceID != uuid.Nil {
		return calendar.OccurrencePath(request.Actor(c).Club, target.OccurrenceID)
	}
	return site.ClubPath(c, "/events/"+target.EventID.String())
}

func calendarURL(c echo.Context, date span.Date) string {
	return site.ClubPath(c, "?date="+date.String())
}

// saveOptions only try the change out for a GET.
func saveOptions(c echo.Context) booking.SaveOptions {
	return booking.SaveOptions{
		Review: true, Reviewed: c.Request().PostFormValue("reviewed"), Reason: c.Request().PostFormValue("reason"),
		SkipClashes: c.Request().PostFormValue("skip_conflicts") == "true", DryRun: c.Request().Method == http.MethodGet,
	}
}

// notSaved shows a change's page again, with what is wrong with it or what it would do.
func (p eventPages) notSaved(c echo.Context, result booking.Result, err error, page func(ui.Form, eventview.Review) templ.Component) error {
	review := eventview.Review{Zone: request.Actor(c).Zone()}
	if err == nil {
		review.Result = &result
		return p.Page(c, page(site.PostedForm(c), review))
	}
	review.Clash, _ = errors.AsType[*calendar.ClashError](err)
	return p.Reject(c, err, func(f ui.Form) templ.Component { return page(f, review) })
}

// saved says what was done, and how many dates were left out.
func (p eventPages) saved(c echo.Context, result booking.Result, to string) error {
	if skipped := len(result.Skipped); skipped > 0 {
		p.Flash(c, ui.Good, request.Locale(c).N("event.saved_skipping", skipped))
		return p.Redirect(c, to)
	}
	return p.Done(c, to, "common.saved")
}
