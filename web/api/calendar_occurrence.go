package api

import (
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/calendar"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/recur"
	"dayloom/internal/span"
	"dayloom/web/request"
)

const occurrencePageSize = 2000

type occurrenceRoutes struct {
	calendar *calendar.Service
}

func (h occurrenceRoutes) mount(r routes) {
	r.club.GET("/occurrences", h.list)
	r.club.GET("/free-times", h.freeTimes)
	r.anyone.POST("/recurrence/preview", previewRecurrence)
}

type occurrenceJSON struct {
	ID               uuid.UUID                 `json:"id"`
	EventID          uuid.UUID                 `json:"event_id"`
	Title            string                    `json:"title"`
	Start            time.Time                 `json:"start"`
	End              time.Time                 `json:"end"`
	AllDay           bool                      `json:"all_day"`
	ResourceIDs      []uuid.UUID               `json:"resource_ids"`
	CoachID          *uuid.UUID                `json:"coach_id"`
	EventType        calendar.EventType        `json:"event_type"`
	RegistrationType calendar.RegistrationType `json:"registration_type"`
	IsBlocking       bool                      `json:"is_blocking"`
	PlacesLeft       *int                      `json:"places_left"`
}

func occurrenceOf(l *i18n.Locale, e calendar.Entry) occurrenceJSON {
	if e.Reserved {
		e.Title = e.TitleIn(l)
	}
	return occurrenceJSON{
		ID: e.ID, EventID: e.EventID, Title: e.Title, Start: e.StartsAt, End: e.EndsAt, AllDay: e.AllDay, ResourceIDs: e.ResourceIDs,
		CoachID: e.CoachID, EventType: e.Type, RegistrationType: e.RegistrationType, IsBlocking: e.IsBlocking, PlacesLeft: e.PlacesLeft(),
	}
}

// queryTime reads an instant, or a date as its midnight in the club. An unescaped "+" arrives as a space.
func queryTime(c echo.Context, check *fault.Check, name string) time.Time {
	return queryTimeIn(c, check, name, request.Actor(c).Zone())
}

func queryTimeIn(c echo.Context, check *fault.Check, name string, zone *time.Location) time.Time {
	text := c.QueryParam(name)
	if len(text) == len(time.DateOnly) {
		return check.Date(name, text).At(0, zone)
	}
	return check.Instant(name, strings.ReplaceAll(text, " ", "+"))
}

// position is where an entry stands in a list by start. As a cursor it holds when entries come and go between pages.
func position(e calendar.Entry) string {
	return e.StartsAt.Format("20060102T150405") + "_" + e.ID.String()
}

func (h occurrenceRoutes) list(c echo.Context) error {
	var check fault.Check
	window := span.Span{Start: queryTime(c, &check, "from"), End: queryTime(c, &check, "to")}
	filter := calendar.Filter{CoachID: request.QueryID(c, "coach_id"), Type: calendar.EventType(c.QueryParam("event_type"))}
	if id := request.QueryID(c, "resource_id"); id != uuid.Nil {
		filter.ResourceIDs = []uuid.UUID{id}
	}
	cursor := c.QueryParam("cursor")
	if _, id, _ := strings.Cut(cursor, "_"); cursor != "" && uuid.Validate(id) != nil {
		return errBadCursor
	}
	if err := check.Err(); err != nil {
		return err
	}
	entries, err := h.calendar.Entries(c.Request().Context(), request.Actor(c), window, filter)
	if err != nil {
		return err
	}
	if cursor != "" {
		entries = slices.DeleteFunc(entries, func(e calendar.Entry) bool { return position(e) < cursor })
	}
	reply := listOf(entries[:min(len(entries), occurrencePageSize)], func(e calendar.Entry) occurrenceJSON { return occurrenceOf(request.Locale(c), e) })
	if len(entries) > occurrencePageSize {
		reply.Next = new(position(entries[occurrencePageSize]))
	}
	return c.JSON(http.StatusOK, reply)
}

type freeTimesJSON struct {
	ResourceID uuid.UUID   `json:"resource_id"`
	Starts     []time.Time `json:"starts"`
}

func (h occurrenceRoutes) freeTimes(c echo.Context) error {
	ctx, actor := c.Request().Context(), request.Actor(c)
	var check fault.Check
	day, minutes := check.Date("date", c.QueryParam("date")), check.Int("minutes", c.QueryParam("minutes"))
	if err := check.Err(); err != nil {
		return err
	}
	facilities, err := h.calendar.Facilities(ctx, actor.Club.ID)
	if err != nil {
		return err
	}
	free, err := h.calendar.FreeTimes(ctx, actor, facilities, day, minutes)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, listOf(free, func(f calendar.FreeTimes) freeTimesJSON {
		return freeTimesJSON{f.Resource.ID, append([]time.Time{}, f.Starts...)}
	}))
}

type previewRequest struct {
	RRule        string `json:"rrule"`
	Timezone     string `json:"timezone"`
	DtstartLocal string `json:"dtstart_local"`
	From         string `json:"from"`
	To           string `json:"to"`
}

type previewJSON struct {
	Starts []time.Time `json:"starts"`
	Text   string      `json:"text"`
}

func previewRecurrence(c echo.Context) error {
	var in previewRequest
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	var check fault.Check
	rule, err := recur.Parse(in.RRule)
	if err != nil {
		check.Include("rrule", fault.As(err))
	}
	series := recur.Series{Rule: rule, Zone: check.Zone("timezone", in.Timezone)}
	if series.Start, err = time.Parse("2006-01-02T15:04:05", in.DtstartLocal); err != nil || series.Start.Year() < 1 {
		check.Fail("dtstart_local", i18n.T("invalid.local_time"))
	}
	from, to := check.Instant("from", in.From), check.Instant("to", in.To)
	if !check.Failed("from") && to.Before(from) {
		check.Fail("to", i18n.T("event.ends_before_start"))
	}
	if err := check.Err(); err != nil {
		return err
	}
	if err := series.Validate(); err != nil {
		return fault.As(err).At("rrule")
	}
	dates, err := series.Between(from, to, recur.MaxDates)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, previewJSON{each(dates, func(d recur.Instance) time.Time { return d.At }), series.Describe(request.Locale(c))})
}
