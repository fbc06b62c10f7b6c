package api

import (
	"net/http"
	"time"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/fault"
	"dayloom/internal/span"
	"dayloom/web/request"
)

type eventRoutes struct {
	calendar *calendar.Service
	bookings *booking.Service
}

func (h eventRoutes) mount(r routes) {
	r.coach.GET("/events", h.list)
	r.coach.POST("/events", h.create)
	r.coach.GET("/events/:id", h.get)
	r.coach.PATCH("/events/:id", h.edit)
	r.coach.DELETE("/events/:id", h.delete)
	r.coach.POST("/events/:id/restore", h.restore)
	r.coach.GET("/events/:id/history", h.history)
	r.staff.POST("/closures", h.close)
}

// changeOptions are the fields of a body that say how to change, not what.
type changeOptions struct {
	Scope         calendar.Scope `json:"scope"`
	OccurrenceID  uuid.UUID      `json:"occurrence_id"`
	Version       int            `json:"version"`
	SkipConflicts bool           `json:"skip_conflicts"`
	DryRun        bool           `json:"dry_run"`
	Reason        string         `json:"reason"`
}

func readChange(c echo.Context) (request.Body, changeOptions, error) {
	opts := changeOptions{Scope: calendar.Scope(c.QueryParam("scope")), OccurrenceID: request.QueryID(c, "occurrence_id")}
	opts.Reason = c.QueryParam("reason")
	body, err := request.ReadBody(c)
	if err != nil {
		return nil, opts, err
	}
	var check fault.Check
	request.Decode(body, &opts, &check)
	return body, opts, check.Err()
}

func (o changeOptions) target(c echo.Context) calendar.Target {
	return calendar.Target{EventID: request.ID(c, "id"), Scope: o.Scope, OccurrenceID: o.OccurrenceID, Version: o.Version, IsSparse: true}
}

func (o changeOptions) save() booking.SaveOptions {
	return booking.SaveOptions{SkipClashes: o.SkipConflicts, DryRun: o.DryRun, Reason: o.Reason}
}

type spanJSON struct {
	Start time.Time `json:"start"`
	End   time.Time `json:"end"`
}

type warningJSON struct {
	Code    string `json:"code"`
	Message string `json:"message"`
}

type affectedJSON struct {
	UserID      uuid.UUID `json:"user_id"`
	Name        string    `json:"name"`
	Moved       int       `json:"moved"`
	Cancelled   int       `json:"cancelled"`
	NewCoach    int       `json:"new_coach"`
	PriceChange int64     `json:"price_change"`
}

// effectsJSON is what a change did besides what was asked.
type effectsJSON struct {
	Skipped   []spanJSON     `json:"skipped"`
	Cancelled []spanJSON     `json:"cancelled"`
	Affected  []affectedJSON `json:"affected"`
	Warnings  []warningJSON  `json:"warnings"`
}

func effectsOf(c echo.Context, result booking.Result) effectsJSON {
	l := request.Locale(c)
	return effectsJSON{
		Skipped:   each(result.Skipped, func(s span.Span) spanJSON { return spanJSON(s) }),
		Cancelled: each(result.Cancelled, func(d booking.CancelledDate) spanJSON { return spanJSON(calendar.SpanOf(d.Occurrence)) }),
		Affected: each(result.Affected, func(p booking.Affected) affectedJSON {
			return affectedJSON{p.UserID, p.Name, len(p.Moved), len(p.Cancelled), len(p.NewCoach), p.PriceChange}
		}),
		Warnings: each(result.OutsideHours, func(u calendar.Unopened) warningJSON {
			return warningJSON{"OUTSIDE_BUSINESS_HOURS", l.T("review.closed_then", "name", u.Resource, "when", l.When(u.Span, false, request.Actor(c).Zone()))}
		}),
	}
}

type savedEventJSON struct {
	eventJSON
	effectsJSON
}

// writeSaved answers 200 for a dry run, which creates nothing.
func writeSaved(c echo.Context, status int, result booking.Result, err error) error {
	if err != nil {
		return err
	}
	if !result.Saved {
		status = http.StatusOK
	}
	return c.JSON(status, savedEventJSON{eventOf(result.Event), effectsOf(c, result)})
}

func (h eventRoutes) list(c echo.Context) error {
	page, err := pageOf(c)
	if err != nil {
		return err
	}
	events, err := h.calendar.Events(c.Request().Context(), request.Actor(c), c.QueryParam("q"), c.QueryParam("deleted") == "true", page)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, pagedList(events, eventOf))
}

func (h eventRoutes) get(c echo.Context) error {
	overview, err := h.calendar.Overview(c.Request().Context(), request.Actor(c), request.ID(c, "id"))
	if err != nil {
		return err
	}
	if overview.Event.DeletedAt != nil {
		return fault.ErrNotFound
	}
	return c.JSON(http.StatusOK, eventOf(overview.Event))
}

func (h eventRoutes) create(c echo.Context) error {
	body, opts, err := readChange(c)
	if err != nil {
		return err
	}
	result, err := h.bookings.CreateEvent(c.Request().Context(), request.Actor(c), draftOf(body), opts.save())
	return writeSaved(c, http.StatusCreated, result, err)
}

func (h eventRoutes) edit(c echo.Context) error {
	body, opts, err := readChange(c)
	if err != nil {
		return err
	}
	result, err := h.bookings.EditEvent(c.Request().Context(), request.Actor(c), opts.target(c), draftOf(body), opts.save())
	return writeSaved(c, http.StatusOK, result, err)
}

func (h eventRoutes) delete(c echo.Context) error {
	_, opts, err := readChange(c)
	if err == nil {
		_, err = h.bookings.DeleteEvent(c.Request().Context(), request.Actor(c), opts.target(c), opts.save())
	}
	return noContent(c, err)
}

func (h eventRoutes) restore(c echo.Context) error {
	_, opts, err := readChange(c)
	if err != nil {
		return err
	}
	result, err := h.bookings.RestoreEvent(c.Request().Context(), request.Actor(c), request.ID(c, "id"), opts.OccurrenceID, opts.save())
	return writeSaved(c, http.StatusOK, result, err)
}

func (h eventRoutes) history(c echo.Context) error {
	ctx, actor := c.Request().Context(), request.Actor(c)
	overview, err := h.calendar.Overview(ctx, actor, request.ID(c, "id"))
	if err != nil {
		return err
	}
	lines, err := h.bookings.EventHistory(ctx, actor, overview.Event)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, list[booking.HistoryLine]{Items: lines})
}

type closureRequest struct {
	calendar.Closure
	DryRun bool `json:"dry_run"`
}

func (h eventRoutes) close(c echo.Context) error {
	var in closureRequest
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	result, err := h.bookings.Close(c.Request().Context(), request.Actor(c), in.Closure, booking.SaveOptions{DryRun: in.DryRun})
	if err != nil {
		return err
	}
	if !result.Saved {
		return c.JSON(http.StatusOK, effectsOf(c, result))
	}
	return c.JSON(http.StatusCreated, effectsOf(c, result))
}
