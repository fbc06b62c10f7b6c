package api

import (
	"net/http"
	"time"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/exchange/feed"
	"dayloom/internal/timetable"
	"dayloom/web/request"
)

// syncRoutes connect a person's other calendars.
type syncRoutes struct {
	feeds      *feed.Service
	timetables *timetable.Service
}

func (h syncRoutes) mount(r routes) {
	r.user.GET("/me/feed", func(c echo.Context) error { return c.JSON(http.StatusOK, feedJSON{h.feeds.URL(request.User(c))}) })
	r.user.POST("/me/feed/reset", h.resetFeed)
	r.user.GET("/me/timetables", h.list)
	r.user.POST("/me/timetables", h.subscribe)
	r.user.POST("/me/timetables/imports", h.upload)
	r.user.POST("/me/timetables/:id/refresh", h.refresh)
	r.user.DELETE("/me/timetables/:id", h.remove)
}

type feedJSON struct {
	URL string `json:"url"`
}

func (h syncRoutes) resetFeed(c echo.Context) error {
	address, err := h.feeds.Reset(c.Request().Context(), request.User(c).ID)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, feedJSON{address})
}

type timetableJSON struct {
	ID uuid.UUID `json:"id"`
	timetable.Details
	Host        string    `json:"host"`
	DatesToCome int       `json:"dates_to_come"`
	ReadAt      time.Time `json:"read_at"`
	Failure     string    `json:"failure"`
	Warnings    []string  `json:"warnings"`
}

func timetableOf(t timetable.Timetable) timetableJSON {
	return timetableJSON{t.ID, timetable.Details{Name: t.Name, Timezone: t.Timezone}, t.Host, t.DatesToCome, t.ReadAt, t.Failure, t.Warnings}
}

func writeTimetable(c echo.Context, status int, t timetable.Timetable, err error) error {
	if err != nil {
		return err
	}
	return c.JSON(status, timetableOf(t))
}

func (h syncRoutes) list(c echo.Context) error {
	timetables, err := h.timetables.List(c.Request().Context(), request.User(c).ID)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, listOf(timetables, timetableOf))
}

type subscriptionRequest struct {
	timetable.Details
	URL string `json:"url"`
}

func (h syncRoutes) subscribe(c echo.Context) error {
	var in subscriptionRequest
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	t, err := h.timetables.Subscribe(c.Request().Context(), request.User(c), in.Details, in.URL)
	return writeTimetable(c, http.StatusCreated, t, err)
}

func (h syncRoutes) upload(c echo.Context) error {
	file, err := request.ReadFile(c)
	if err != nil {
		return err
	}
	details := timetable.Details{Name: c.QueryParam("name"), Timezone: c.QueryParam("timezone")}
	t, err := h.timetables.Upload(c.Request().Context(), request.User(c), details, file.Content)
	return writeTimetable(c, http.StatusCreated, t, err)
}

func (h syncRoutes) refresh(c echo.Context) error {
	t, err := h.timetables.RefreshNow(c.Request().Context(), request.User(c), request.ID(c, "id"))
	return writeTimetable(c, http.StatusOK, t, err)
}

func (h syncRoutes) remove(c echo.Context) error {
	return noContent(c, h.timetables.Remove(c.Request().Context(), request.User(c).ID, request.ID(c, "id")))
}
