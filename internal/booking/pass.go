package booking

import (
	"context"
	"strings"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

const (
	passPurpose = "member pass"

	// How far ahead the desk looks for a scanned member's bookings.
	arrivalWindow = 12 * time.Hour
)

// PassPath is what a member's QR code opens: a page, for staff, of that member's bookings today.
func (s *Service) PassPath(c club.Club, userID uuid.UUID) string {
	return club.Path(c) + "/check-in/" + userID.String() + "." + s.keys.Sign(passPurpose, c.ID.String()+userID.String())
}

// Arrival is a member whose code was scanned, with their places around now that the actor runs.
type Arrival struct {
	Person club.Person
	Places []Place
}

type Place struct {
	Date
	Attended *bool
}

func (s *Service) Arrival(ctx context.Context, actor club.Actor, code string) (Arrival, error) {
	if err := actor.Require(club.Coach); err != nil {
		return Arrival{}, err
	}
	id, signature, _ := strings.Cut(code, ".")
	userID, err := uuid.Parse(id)
	if err != nil || !s.keys.Verify(passPurpose, actor.Club.ID.String()+id, signature) {
		return Arrival{}, fault.New(fault.NotFound, "NOT_FOUND", i18n.T("roster.bad_code"))
	}
	member, err := db.Found(s.db.MemberGet(ctx, actor.Club.ID, userID))
	if err != nil {
		return Arrival{}, err
	}
	now := s.db.Now()
	dates, err := s.Dates(ctx, userID, span.Span{Start: now.Add(-time.Hour), End: now.Add(arrivalWindow)})
	if err != nil {
		return Arrival{}, err
	}
	arrival := Arrival{Person: club.Person(member)}
	for _, date := range dates {
		runsIt := actor.Is(club.Staff) || calendar.Coaches(actor, date.Occurrence.CoachID)
		if date.Occurrence.ClubID != actor.Club.ID || date.Registration.Status != Confirmed || !runsIt {
			continue
		}
		place := Place{Date: date}
		if attended, err := s.db.AttendanceGet(ctx, date.Occurrence.ID, date.Registration.ID); err == nil {
			place.Attended = &attended
		} else if !db.NoRows(err) {
			return Arrival{}, fault.During("read the attendance", err)
		}
		arrival.Places = append(arrival.Places, place)
	}
	return arrival, nil
}
