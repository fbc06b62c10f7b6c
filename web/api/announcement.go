package api

import (
	"net/http"
	"time"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/announcement"
	"dayloom/web/request"
)

type announcementRoutes struct {
	announcements *announcement.Service
}

func (h announcementRoutes) mount(r routes) {
	r.staff.GET("/announcements", h.list)
	r.staff.POST("/announcements", h.send)
}

type announcementRequest struct {
	announcement.Input
	DryRun bool `json:"dry_run"`
}

type announcementJSON struct {
	ID         uuid.UUID `json:"id"`
	Subject    string    `json:"subject"`
	Body       string    `json:"body"`
	Recipients int       `json:"recipients"`
	CreatedAt  time.Time `json:"created_at"`
}

func announcementOf(a announcement.Announcement) announcementJSON {
	return announcementJSON{a.ID, a.Subject, a.Body, a.Recipients, a.CreatedAt}
}

type announcementCountJSON struct {
	Recipients int `json:"recipients"`
	Addresses  int `json:"addresses"`
}

func (h announcementRoutes) list(c echo.Context) error {
	page, err := pageOf(c)
	if err != nil {
		return err
	}
	sent, err := h.announcements.List(c.Request().Context(), request.Actor(c), page)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, pagedList(sent, func(s announcement.Sent) announcementJSON { return announcementOf(s.Announcement) }))
}

func (h announcementRoutes) send(c echo.Context) error {
	ctx, actor := c.Request().Context(), request.Actor(c)
	var in announcementRequest
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	if in.DryRun {
		draft, err := h.announcements.Preview(ctx, actor, in.Input)
		if err != nil {
			return err
		}
		return c.JSON(http.StatusOK, announcementCountJSON{draft.Recipients, draft.Readership.Addresses()})
	}
	sent, err := h.announcements.Send(ctx, actor, in.Input)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusCreated, announcementOf(sent))
}
