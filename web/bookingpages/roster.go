package bookingpages

import (
	"cmp"
	"errors"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/a-h/templ"
	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/db"
	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/pricing"
	"dayloom/views/bookingview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

const matchesShown = 8

type rosterPages struct {
	*site.Site
	clubs    *club.Service
	calendar *calendar.Service
	bookings *booking.Service
}

func (p rosterPages) mount(r site.Routes) {
	roster := r.Coach.Under("/o/:id/roster").With(site.RequireOccurrence(p.calendar))
	roster.GET("", p.show)
	roster.POST("", p.add)
	roster.POST("/message", p.message)
	roster.POST("/no-shows", p.markRestAbsent)
	roster.POST("/:registration/attendance", p.mark)
	roster.GET("/:registration/remove", p.remove)
	roster.POST("/:registration/remove", p.remove)
	r.Coach.GET("/check-in/:code", p.arrival)
}

func rosterPath(c echo.Context) string { return site.DetailOf(c).Path() + "/roster" }

func (p rosterPages) desk(c echo.Context) (_ *bookingview.Desk, err error) {
	ctx := c.Request().Context()
	desk := &bookingview.Desk{Search: strings.TrimSpace(c.QueryParam("q")), Now: p.Now()}
	if desk.Roster, err = p.bookings.Roster(ctx, request.User(c), request.ID(c, "id")); err != nil {
		return nil, err
	}
	if desk.Notes, err = p.bookings.RosterNotes(ctx, desk.Roster); err != nil {
		return nil, err
	}
	if desk.Search != "" {
		matches, err := p.clubs.People(ctx, desk.Actor, desk.Search, db.Page{Size: matchesShown})
		if err != nil {
			return nil, err
		}
		desk.Matches = matches.Items
	}
	return desk, p.addQuotes(c, desk)
}

// addQuotes prices a place for a guest, and for each person whom the page offers to add.
func (p rosterPages) addQuotes(c echo.Context, desk *bookingview.Desk) (err error) {
	if desk.Type == calendar.Block {
		return nil
	}
	ids := []uuid.UUID{uuid.Nil}
	for _, match := range desk.Matches {
		ids = append(ids, match.User.ID)
	}
	for _, person := range slices.Concat(desk.Going, desk.Waiting) {
		if desk.HasPlaceFor(person) {
			ids = append(ids, *person.Registration.UserID)
		}
	}
	desk.Quotes = map[uuid.UUID]pricing.Result{}
	for _, id := range ids {
		req := booking.Addition{UserID: id}.Request(request.User(c), desk.ID)
		if desk.Quotes[id], err = p.bookings.Quote(c.Request().Context(), desk.Detail, req); err != nil {
			return err
		}
	}
	return nil
}

func (p rosterPages) show(c echo.Context) error {
	// A scanner that acts as a keyboard types the member's code into the search box.
	if _, code, scanned := strings.Cut(c.QueryParam("q"), "/check-in/"); scanned {
		return p.Redirect(c, site.ClubPath(c, "/check-in/"+url.PathEscape(code)))
	}
	desk, err := p.desk(c)
	if err != nil {
		return err
	}
	return p.PageOrFragment(c, bookingview.RosterPage(desk), bookingview.RosterLists(desk))
}

// rejectAt shows the roster again, with the refused form that field picks.
func (p rosterPages) rejectAt(c echo.Context, refusal error, field func(*bookingview.Desk) *ui.Form) error {
	desk, err := p.desk(c)
	if err != nil {
		return err
	}
	// The guest's address may be that of somebody who has credits. Sending the form again then books at their price.
	if changed, isRepriced := errors.AsType[*pricing.ChangedError](refusal); isRepriced {
		desk.Quotes[uuid.Nil] = changed.Quote
	}
	return p.Reject(c, refusal, func(f ui.Form) templ.Component {
		*field(desk) = f
		return bookingview.RosterPage(desk)
	})
}

func (p rosterPages) add(c echo.Context) error {
	in, err := site.Bind[booking.Addition](c)
	if err == nil {
		_, err = p.bookings.Book(c.Request().Context(), in.Request(request.User(c), request.ID(c, "id")))
	}
	if err != nil && in.UserID == uuid.Nil {
		return p.rejectAt(c, err, func(d *bookingview.Desk) *ui.Form { return &d.Guest })
	}
	return p.Finish(c, err, site.LocalPath(cmp.Or(c.FormValue("next"), rosterPath(c))), "roster.added")
}

func (p rosterPages) mark(c echo.Context) error {
	var attended *bool
	if value, err := strconv.ParseBool(c.FormValue("attended")); err == nil {
		attended = &value
	}
	err := p.bookings.Mark(c.Request().Context(), request.User(c), request.ID(c, "id"), request.ID(c, "registration"), attended)
	if err == nil && site.IsHTMX(c) {
		return p.show(c)
	}
	return p.Finish(c, err, site.LocalPath(cmp.Or(c.FormValue("next"), rosterPath(c))), "common.saved")
}

func (p rosterPages) markRestAbsent(c echo.Context) error {
	return p.Finish(c, p.bookings.MarkRestAbsent(c.Request().Context(), request.User(c), request.ID(c, "id")), rosterPath(c), "common.saved")
}

func (p rosterPages) message(c echo.Context) error {
	count, err := p.bookings.Message(c.Request().Context(), request.User(c), request.ID(c, "id"), c.FormValue("text"))
	if err != nil {
		return p.rejectAt(c, err, func(d *bookingview.Desk) *ui.Form { return &d.Message })
	}
	p.Flash(c, ui.Good, request.Locale(c).N("roster.sent", count))
	return p.Redirect(c, rosterPath(c))
}

func (p rosterPages) arrival(c echo.Context) error {
	arrival, err := p.bookings.Arrival(c.Request().Context(), request.Actor(c), c.Param("code"))
	if err != nil {
		return err
	}
	return p.Page(c, bookingview.ArrivalPage(request.Actor(c), arrival))
}
