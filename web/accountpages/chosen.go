package accountpages

import (
	"cmp"
	"strconv"
	"strings"
	"time"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/account"
	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/span"
	"dayloom/views/accountview"
	"dayloom/web/request"
	"dayloom/web/site"
)

// chosen reads what the visitor is signing in for from where they are going next. It is only a reminder, so anything
// that they may not see, or that cannot be read, leaves it out.
func (p signInPages) chosen(c echo.Context) accountview.Chosen {
	next := site.NextOf(c)
	if next.Page == "hire/confirm" {
		return p.chosenCourt(c, next)
	}
	id, err := uuid.Parse(cmp.Or(c.FormValue("book"), strings.TrimPrefix(next.Page, "o/")))
	if err != nil {
		return accountview.Chosen{}
	}
	date, err := p.calendar.Detail(c.Request().Context(), account.User{}, id)
	if err != nil {
		return accountview.Chosen{}
	}
	preview, err := p.bookings.Preview(c.Request().Context(), date)
	if err != nil {
		return accountview.Chosen{}
	}
	return describe(c, date, preview.Price.Describe(request.Locale(c)))
}

func (p signInPages) chosenCourt(c echo.Context, next site.Next) accountview.Chosen {
	ctx := c.Request().Context()
	actor, err := p.clubs.Enter(ctx, next.ShortName, account.User{})
	if err != nil || calendar.MaySeeCourts(actor) != nil {
		return accountview.Chosen{}
	}
	hire := calendar.Hire{ClubID: actor.Club.ID}
	hire.ResourceID, _ = uuid.Parse(next.Query.Get("resource_id"))
	hire.Minutes, _ = strconv.Atoi(next.Query.Get("minutes"))
	if hire.Start, err = time.Parse(time.RFC3339, next.Query.Get("start")); err != nil {
		return accountview.Chosen{}
	}
	preview, err := p.bookings.PreviewHire(ctx, actor, booking.Request{Hire: &hire})
	if err != nil {
		return accountview.Chosen{}
	}
	return describe(c, preview.Detail, preview.Quote.Total(request.Locale(c)))
}

func describe(c echo.Context, date calendar.Detail, price string) accountview.Chosen {
	l, zone := request.Locale(c), date.Actor.Zone()
	return accountview.Chosen{Title: date.TitleIn(l), When: l.When(date.Span(), date.AllDay, zone), Price: price, Day: span.DateOf(date.StartsAt.In(zone))}
}
