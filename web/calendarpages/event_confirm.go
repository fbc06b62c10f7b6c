package calendarpages

import (
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/a-h/templ"
	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/fault"
	"dayloom/internal/span"
	"dayloom/views/calendarview/eventview"
	"dayloom/views/ui"
	"dayloom/web/request"
)

// These changes are wholly in their address. A GET tries the change and shows what it would do; a POST makes it.

func (p eventPages) confirmation(c echo.Context, target calendar.Target) (eventview.Confirmation, calendar.Event, error) {
	target.FormVersion = 0
	editable, err := p.calendar.Editable(c.Request().Context(), request.Actor(c), target)
	return eventview.Confirmation{
		Event: editable.Event.Title, Target: target, Editable: editable, CancelURL: targetURL(c, target),
		Form: ui.Form{Values: url.Values{"version": {strconv.Itoa(editable.Version)}, "skip_conflicts": {c.FormValue("skip_conflicts")}}},
	}, editable.Event, err
}

func (p eventPages) askFirst(c echo.Context, confirmation eventview.Confirmation, result booking.Result, err error) error {
	if confirmation.Form.Get("skip_conflicts") == "" {
		confirmation.Form.Values.Del("skip_conflicts")
	}
	return p.notSaved(c, result, err, func(f ui.Form, review eventview.Review) templ.Component {
		confirmation.Form.Refusal, confirmation.Review = f.Refusal, review
		confirmation.Form.Values = withReason(confirmation.Form.Values, f)
		return eventview.Confirm(confirmation)
	})
}

func withReason(values url.Values, posted ui.Form) url.Values {
	kept := url.Values{"reason": {posted.Get("reason")}, "reviewed": {posted.Get("reviewed")}}
	maps.Copy(kept, values)
	return kept
}

// dragged is the change that dropping a chip asks for.
func dragged(c echo.Context) calendar.Draft {
	return func(event *calendar.Event, _ *fault.Check) {
		if !event.HasLessons() { // Resizing a single lesson sets its length.
			event.LessonMin = nil
		}
		event.SetTimes(drawn(c, event.Span()))
		from, to := request.QueryID(c, "from_resource"), request.QueryID(c, "resource")
		event.ResourceIDs = slices.DeleteFunc(slices.Clone(event.ResourceIDs), func(id uuid.UUID) bool { return id == from })
		if to != uuid.Nil {
			event.ResourceIDs = append(event.ResourceIDs, to)
		}
	}
}

func (p eventPages) move(c echo.Context) error {
	ctx, actor, target := c.Request().Context(), request.Actor(c), targetOf(c)
	confirmation, before, err := p.confirmation(c, target)
	if err != nil {
		return err
	}
	after := before
	dragged(c)(&after, nil)
	result, refusal := p.bookings.EditEvent(ctx, actor, target, dragged(c), saveOptions(c))
	if result.Saved {
		return p.saved(c, result, calendarURL(c, span.DateOf(after.LocalStart))+viewParam(c))
	}
	facilities, err := p.calendar.Facilities(ctx, actor.Club.ID)
	if err != nil {
		return err
	}
	describe := func(e calendar.Event) string {
		return strings.Join(append([]string{request.Locale(c).When(e.Span(), e.AllDay, actor.Zone())}, facilities.Titles(e.ResourceIDs)...), ", ")
	}
	confirmation.Editable.IsSeries = confirmation.Editable.IsSeries && !confirmation.Editable.HasLessons // A drag moves one lesson.
	confirmation.Title, confirmation.Button = "event.move", "event.move"
	confirmation.Change = describe(before) + "\n→ " + describe(after)
	confirmation.CancelURL = calendarURL(c, span.DateOf(before.LocalStart)) + viewParam(c)
	return p.askFirst(c, confirmation, result, refusal)
}

// viewParam leads back to the view that the drag was made in.
func viewParam(c echo.Context) string { return "&view=" + url.QueryEscape(c.QueryParam("view")) }

func (p eventPages) delete(c echo.Context) error {
	actor, target := request.Actor(c), targetOf(c)
	confirmation, event, err := p.confirmation(c, target)
	if err != nil {
		return err
	}
	result, err := p.bookings.DeleteEvent(c.Request().Context(), actor, target, saveOptions(c))
	switch {
	case !result.Saved:
		confirmation.Title, confirmation.Button = "event.cancel", "event.confirm_cancel"
		confirmation.Change = eventview.Schedule(c.Request().Context(), event)
		if confirmation.Editable.HasLessons && (target.WholeDay || target.Scope == calendar.Following) { // The dates are listed below.
			confirmation.Change = ""
		}
		return p.askFirst(c, confirmation, result, err)
	case result.Event.DeletedAt == nil:
		return p.Done(c, confirmation.CancelURL, "event.cancelled")
	}
	return p.Done(c, eventview.Path(actor.Club, result.Event), "event.cancelled")
}

// restore asks nothing unless the time has been taken since.
func (p eventPages) restore(c echo.Context) error {
	target := targetOf(c)
	opts := booking.SaveOptions{SkipClashes: saveOptions(c).SkipClashes}
	result, err := p.bookings.RestoreEvent(c.Request().Context(), request.Actor(c), target.EventID, target.OccurrenceID, opts)
	if result.Saved {
		return p.Done(c, targetURL(c, target), "event.restored")
	}
	return p.askFirst(c, eventview.Confirmation{Title: "event.restore", CancelURL: targetURL(c, target)}, result, err)
}
