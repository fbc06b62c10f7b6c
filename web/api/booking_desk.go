package api

import (
	"net/http"
	"path"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/notify"
	"dayloom/web/request"
)

// deskRoutes are what is done about one date, on the day.
type deskRoutes struct {
	calendar *calendar.Service
	bookings *booking.Service
	notices  *notify.Service
}

func (h deskRoutes) mount(r routes) {
	r.anyone.GET("/occurrences/:id", h.occurrence)
	r.user.POST("/occurrences/:id/roster/no-shows", h.markRestAbsent)
	r.member.GET("/me/pass", h.pass)
	r.coach.GET("/check-in/:code", h.arrival)
}

type occurrenceDetailJSON struct {
	occurrenceJSON
	Club        string `json:"club"`
	Description string `json:"description"`
	IsCancelled bool   `json:"is_cancelled"`
}

func (h deskRoutes) occurrence(c echo.Context) error {
	d, err := h.calendar.Detail(c.Request().Context(), request.User(c), request.ID(c, "id"))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, occurrenceDetailJSON{occurrenceOf(request.Locale(c), d.Entry), d.Actor.Club.ShortName, d.Source.Description, d.CancelledAt != nil})
}

func (h deskRoutes) markRestAbsent(c echo.Context) error {
	return noContent(c, h.bookings.MarkRestAbsent(c.Request().Context(), request.User(c), request.ID(c, "id")))
}

type passJSON struct {
	Code string `json:"code"`
	URL  string `json:"url"`
}

func (h deskRoutes) pass(c echo.Context) error {
	address := h.bookings.PassPath(request.Actor(c).Club, request.User(c).ID)
	return c.JSON(http.StatusOK, passJSON{path.Base(address), h.notices.URL(address)})
}

type arrivalJSON struct {
	UserID        uuid.UUID   `json:"user_id"`
	Name          string      `json:"name"`
	Registrations []placeJSON `json:"registrations"`
}

type placeJSON struct {
	datedJSON
	DateID   uuid.UUID `json:"date_id"` // the occurrence to mark, which a league place does not name
	Attended *bool     `json:"attended"`
}

func (h deskRoutes) arrival(c echo.Context) error {
	arrival, err := h.bookings.Arrival(c.Request().Context(), request.Actor(c), c.Param("code"))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, arrivalJSON{arrival.Person.User.ID, arrival.Person.User.Name, each(arrival.Places, func(p booking.Place) placeJSON {
		return placeJSON{datedOf(p.Date), p.Occurrence.ID, p.Attended}
	})})
}
