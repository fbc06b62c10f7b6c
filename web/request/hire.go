package request

import (
	"net/url"
	"slices"
	"strings"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// Hire reads ?resource_id=, ?start= and ?minutes=, for the club of the path.
func Hire(c echo.Context) (*calendar.Hire, error) {
	var check fault.Check
	hire := &calendar.Hire{
		ClubID:     Actor(c).Club.ID,
		ResourceID: QueryID(c, "resource_id"),
		Start:      check.Instant("start", c.QueryParam("start")),
		Minutes:    check.Int("minutes", c.QueryParam("minutes")),
	}
	return hire, check.Err()
}

// Company reads who else plays. One value may hold several ids between commas, or several guests on their own lines.
func Company(values url.Values) (company booking.Company, err error) {
	for text := range strings.FieldsFuncSeq(strings.Join(values["partner_ids"], ","), func(r rune) bool { return r == ',' }) {
		id, err := uuid.Parse(text)
		if err != nil {
			return company, fault.BadField("partner_ids", i18n.T("partner.unknown"))
		}
		company.PartnerIDs = append(company.PartnerIDs, id)
	}
	company.Guests = slices.DeleteFunc(strings.Split(strings.Join(values["guests"], "\n"), "\n"), fault.IsBlank)
	return company, nil
}
