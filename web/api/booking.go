package api

import (
	"net/http"
	"slices"
	"time"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/account"
	"dayloom/internal/billing"
	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/fault"
	"dayloom/internal/pricing"
	"dayloom/web/request"
)

type registrationRoutes struct {
	bookings *booking.Service
	billing  *billing.Service
}

func (h registrationRoutes) mount(r routes) {
	r.user.POST("/occurrences/:id/registrations", h.register)
	r.user.POST("/occurrences/:id/group-registrations", h.registerGroup)
	r.user.PUT("/registrations/:id/absences/:occurrence", h.reportAbsence)
	r.user.DELETE("/registrations/:id/absences/:occurrence", h.takeBackAbsence)
	r.user.GET("/registrations/:id", h.get)
	r.user.POST("/registrations/:id/accept", h.accept)
	r.user.POST("/registrations/:id/reschedule", h.reschedule)
	r.user.DELETE("/registrations/:id", h.cancel)
	r.user.POST("/registrations/:id/withdraw", h.withdraw)
	r.user.GET("/me/registrations", h.mine)
	r.club.With(request.RequireUser).POST("/hires", h.hire)
	r.user.GET("/occurrences/:id/roster", h.roster)
	r.user.POST("/occurrences/:id/roster", h.add)
	r.user.PUT("/occurrences/:id/roster/:registration/attendance", h.mark)
	r.user.POST("/occurrences/:id/messages", h.message)
}

type registrationJSON struct {
	ID           uuid.UUID      `json:"id"`
	UserID       *uuid.UUID     `json:"user_id"`
	Status       booking.Status `json:"status"`
	OccurrenceID *uuid.UUID     `json:"occurrence_id"` // null for a league
	ExpiresAt    *time.Time     `json:"expires_at"`
}

func registrationOf(r booking.Registration) registrationJSON {
	return registrationJSON{r.ID, r.UserID, r.Status, r.OccurrenceID, r.ExpiresAt}
}

// datedJSON has a league's nearest date.
type datedJSON struct {
	registrationJSON
	EventID uuid.UUID `json:"event_id"`
	Club    string    `json:"club"`
	Title   string    `json:"title"`
	Start   time.Time `json:"start"`
	End     time.Time `json:"end"`
}

func datedOf(d booking.Date) datedJSON {
	return datedJSON{registrationOf(d.Registration), d.Occurrence.EventID, d.ClubShortName, d.Title, d.Occurrence.StartsAt, d.Occurrence.EndsAt}
}

type bookedJSON struct {
	registrationJSON
	CheckoutURL string `json:"checkout_url,omitempty"`
}

// book also starts the checkout of a place that is only held.
func (h registrationRoutes) book(c echo.Context, status int, req booking.Request) error {
	r, err := h.bookings.Book(c.Request().Context(), req)
	if err != nil {
		return err
	}
	checkoutURL, err := h.billing.CheckoutFor(c.Request().Context(), request.User(c), r)
	if err != nil {
		return err
	}
	return c.JSON(status, bookedJSON{registrationOf(r), checkoutURL})
}

type registerRequest struct {
	ForUserID uuid.UUID `json:"for_user_id"`
	Waitlist  bool      `json:"waitlist"`
	MakeUp    bool      `json:"make_up"`
	pricing.Expected
}

func (h registrationRoutes) register(c echo.Context) error {
	var in registerRequest
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	req, err := h.bookings.RequestOn(c.Request().Context(), request.User(c), request.ID(c, "id"), in.ForUserID)
	if err != nil {
		return err
	}
	req.Waitlist, req.MakeUp, req.Expected = in.Waitlist, in.MakeUp, in.Expected
	return h.book(c, http.StatusCreated, req)
}

type recordJSON struct {
	datedJSON
	Position *int                  `json:"position"` // on the waitlist, from 1
	Overlaps []datedJSON           `json:"overlaps"`
	History  []booking.HistoryLine `json:"history"`
}

func (h registrationRoutes) get(c echo.Context) error {
	ctx := c.Request().Context()
	record, err := h.bookings.Record(ctx, request.User(c), request.ID(c, "id"))
	if err != nil {
		return err
	}
	preview, err := h.bookings.PreviewFor(ctx, record.Detail, record.PreviewedID())
	if err != nil {
		return err
	}
	date := booking.Date{Registration: record.Registration, Occurrence: record.Occurrence, Title: record.Title, ClubShortName: record.Actor.Club.ShortName}
	reply := recordJSON{datedJSON: datedOf(date), Overlaps: []datedJSON{}, History: record.History}
	if preview.Mine != nil && preview.Mine.ID == record.Registration.ID {
		reply.Overlaps = each(preview.Overlaps, datedOf)
		if preview.Position > 0 {
			reply.Position = &preview.Position
		}
	}
	return c.JSON(http.StatusOK, reply)
}

func (h registrationRoutes) accept(c echo.Context) error {
	var expected pricing.Expected
	if err := request.JSON(c, &expected); err != nil {
		return err
	}
	return h.book(c, http.StatusOK, booking.Request{Party: booking.Self(request.User(c)), OfferID: request.ID(c, "id"), Expected: expected})
}

func (h registrationRoutes) cancel(c echo.Context) error {
	return noContent(c, h.bookings.CancelWithReason(c.Request().Context(), request.User(c), request.ID(c, "id"), c.QueryParam("reason")))
}

func (h registrationRoutes) mine(c echo.Context) error {
	page, err := pageOf(c)
	if err != nil {
		return err
	}
	userID, err := request.FamilyID(c)
	if err != nil {
		return err
	}
	dates, err := h.bookings.Registrations(c.Request().Context(), userID, page)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, pagedList(dates, datedOf))
}

type hireRequest struct {
	ResourceID uuid.UUID `json:"resource_id"`
	Start      string    `json:"start"`
	Minutes    int       `json:"minutes"`
	ForUserID  uuid.UUID `json:"for_user_id"`
	booking.Company
	pricing.Expected
}

func (h registrationRoutes) withdraw(c echo.Context) error {
	return noContent(c, h.bookings.Withdraw(c.Request().Context(), request.User(c), request.ID(c, "id")))
}

func (h registrationRoutes) hire(c echo.Context) error {
	var in hireRequest
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	var check fault.Check
	start := check.Instant("start", in.Start)
	if err := check.Err(); err != nil {
		return err
	}
	req, err := h.bookings.RequestFor(c.Request().Context(), request.Actor(c), in.ForUserID)
	if err != nil {
		return err
	}
	req.Hire = &calendar.Hire{ClubID: request.Actor(c).Club.ID, ResourceID: in.ResourceID, Start: start, Minutes: in.Minutes}
	req.Company, req.Expected = in.Company, in.Expected
	return h.book(c, http.StatusCreated, req)
}

type attendeeJSON struct {
	registrationJSON
	Name      string `json:"name"`
	Email     string `json:"email"`
	Attended  *bool  `json:"attended"`
	IsExcused bool   `json:"is_excused"`
}

func (h registrationRoutes) roster(c echo.Context) error {
	roster, err := h.bookings.Roster(c.Request().Context(), request.User(c), request.ID(c, "id"))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, listOf(slices.Concat(roster.Going, roster.Waiting), func(a booking.Attendee) attendeeJSON {
		return attendeeJSON{registrationOf(a.Registration), a.Name, account.ShownEmail(a.Email), a.Attended, a.IsExcused}
	}))
}

func (h registrationRoutes) add(c echo.Context) error {
	var in booking.Addition
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	return h.book(c, http.StatusCreated, in.Request(request.User(c), request.ID(c, "id")))
}

type attendanceJSON struct {
	Attended *bool `json:"attended"`
}

func (h registrationRoutes) mark(c echo.Context) error {
	var in attendanceJSON
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	if err := h.bookings.Mark(c.Request().Context(), request.User(c), request.ID(c, "id"), request.ID(c, "registration"), in.Attended); err != nil {
		return err
	}
	return c.JSON(http.StatusOK, in)
}

type messageJSON struct {
	Text       string `json:"text"`
	Recipients int    `json:"recipients"`
}

func (h registrationRoutes) message(c echo.Context) (err error) {
	var message messageJSON
	if err := request.JSON(c, &message); err != nil {
		return err
	}
	if message.Recipients, err = h.bookings.Message(c.Request().Context(), request.User(c), request.ID(c, "id"), message.Text); err != nil {
		return err
	}
	return c.JSON(http.StatusCreated, message)
}
