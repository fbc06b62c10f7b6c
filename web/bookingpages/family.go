package bookingpages

import (
	"cmp"
	"net/url"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/account"
	"dayloom/internal/calendar"
	"dayloom/views/bookingview"
	"dayloom/web/request"
	"dayloom/web/site"
)

// namedIDs reads user_ids. One that is malformed names nobody.
func namedIDs(values url.Values) []uuid.UUID {
	ids := make([]uuid.UUID, len(values["user_ids"]))
	for i, text := range values["user_ids"] {
		id, err := uuid.Parse(text)
		if err != nil {
			id = uuid.Max
		}
		ids[i] = id
	}
	return ids
}

// addFamily previews the date for the reader and each dependant, and prices it for those who are ticked.
func (p bookingPages) addFamily(c echo.Context, page *bookingview.Occurrence) error {
	ctx, date, reader := c.Request().Context(), *site.DetailOf(c), request.User(c)
	dependants, err := p.family.Dependants(ctx, reader)
	if err != nil {
		return err
	}
	for _, user := range append([]account.User{reader}, dependants...) {
		person := bookingview.Attendee{User: user, Preview: page.Preview}
		if user.ID != reader.ID {
			if person.Preview, err = p.bookings.PreviewFor(ctx, date, user.ID); err != nil {
				return err
			}
		}
		if person.MakeUp, err = p.bookings.PreviewMakeUp(ctx, date, user.ID); err != nil {
			return err
		}
		page.Family = append(page.Family, person)
	}
	if len(dependants) == 0 || date.Type == calendar.Block {
		return nil
	}
	asked := append(namedIDs(c.QueryParams()), request.QueryID(c, request.ForUserID))
	page.Choose(asked, c.QueryParams().Has(bookingview.ChosenField))
	page.Total, err = p.bookings.QuoteGroup(ctx, date, page.Chosen)
	return err
}

// setAbsence reports an absence, or takes one back.
func (p bookingPages) setAbsence(c echo.Context) error {
	ctx, user, occurrenceID := c.Request().Context(), request.User(c), request.ID(c, "occurrence")
	record, err := p.bookings.Record(ctx, user, request.ID(c, "id"))
	if err != nil {
		return err
	}
	if c.FormValue("is_absent") == "false" {
		err = p.bookings.TakeBackAbsence(ctx, user, record.Registration.ID, occurrenceID)
	} else {
		_, err = p.bookings.ReportAbsence(ctx, user, record.Registration.ID, occurrenceID)
	}
	next := cmp.Or(c.FormValue("next"), calendar.OccurrencePath(record.Actor.Club, occurrenceID))
	return p.Finish(c, err, site.LocalPath(next), "common.saved")
}
