package booking

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db/sqlc"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/span"
)

const habitDays = 60

// Again is the next chance of something that a person has booked before.
type Again struct {
	Title    string
	ClubName string
	Places   []string
	When     span.Span
	AllDay   bool
	Zone     *time.Location
	Path     string
}

// BookAgain offers the next date of each of the person's latest classes, and their latest hire a week on.
func (s *Service) BookAgain(ctx context.Context, userID uuid.UUID, limit int) ([]Again, error) {
	now := s.db.Now()
	rows, err := s.db.RegistrationListAgain(ctx, sqlc.RegistrationListAgainParams{UserID: userID, Now: now, Since: now.AddDate(0, 0, -habitDays)})
	var offers []Again
	hasHire := false
	for _, row := range rows {
		c := club.Club{ShortName: row.ClubShortName, Timezone: row.ClubTimezone}
		offer := Again{
			Title: row.Title, ClubName: row.ClubName, Places: row.Resources, When: calendar.SpanOf(row.Occurrence), AllDay: row.Occurrence.AllDay,
			Zone: club.Zone(c), Path: calendar.OccurrencePath(c, row.Occurrence.ID),
		}
		if row.IsHire {
			if hasHire {
				continue
			}
			// The grid shows whether that time is free, and what else is.
			hasHire, offer.Title, offer.When = true, "", weeksOn(offer.When, offer.Zone, now)
			offer.Path = club.Path(c) + "/hire?date=" + span.DateOf(offer.When.Start.In(offer.Zone)).String()
		}
		offers = append(offers, offer)
	}
	offers = offers[:min(len(offers), limit)]
	slices.SortStableFunc(offers, func(a, b Again) int { return a.When.Start.Compare(b.When.Start) })
	return offers, fault.During("list what could be booked again", err)
}

// weeksOn is the same time on the same weekday, in the first later week in which that is still to come.
func weeksOn(when span.Span, zone *time.Location, now time.Time) span.Span {
	start := when.Start.In(zone).AddDate(0, 0, 7)
	for !start.After(now) {
		start = start.AddDate(0, 0, 7)
	}
	return span.Span{Start: start, End: start.Add(when.Duration())}
}
