package coaching

import (
	"cmp"
	"context"

	"github.com/google/uuid"

	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

// Meeting is a time that was found, and who is to come.
type Meeting struct {
	Title       string      `json:"title"`
	Start       string      `json:"start"`
	Minutes     int         `json:"minutes"`
	ResourceIDs []uuid.UUID `json:"resource_ids"`
	UserIDs     []uuid.UUID `json:"user_ids"`
}

// Arranged is a meeting's date, and the names of those whom a rule of the club kept from being booked.
type Arranged struct {
	OccurrenceID uuid.UUID
	NotBooked    []string
}

// Arrange creates a private event that the actor coaches, with a place for each person, and books them.
func (s *Service) Arrange(ctx context.Context, actor club.Actor, in Meeting) (arranged Arranged, err error) {
	students, err := s.namedStudents(ctx, actor, in.UserIDs)
	if err != nil {
		return arranged, err
	}
	draft := func(e *calendar.Event, check *fault.Check) {
		start := check.Instant("start", in.Start)
		if !start.After(s.db.Now()) {
			check.Fail("start", i18n.T("find_time.has_passed"))
		}
		end := start.Add(minutes(check.Between("minutes", in.Minutes, shortestSlot, longestSlot)))
		e.SetWallTimes(span.Wall(start, actor.Zone()), span.Wall(end, actor.Zone()))
		e.Title, e.ResourceIDs, e.EventType, e.IsPublic = in.Title, in.ResourceIDs, calendar.CoachingSlot, false
		e.CoachID, e.MaxParticipants = &actor.User.ID, new(len(students))
	}
	created, err := s.bookings.CreateEvent(ctx, actor, draft, booking.SaveOptions{})
	if err != nil {
		return arranged, err
	}
	dates, err := s.db.OccurrenceListToCome(ctx, created.Event.RootID, created.Event.CreatedAt)
	if err != nil || len(dates) == 0 {
		return arranged, cmp.Or(fault.During("find the new date", err), error(fault.ErrNotFound))
	}
	arranged.OccurrenceID = dates[0].ID
	for _, student := range students {
		_, err := s.bookings.Book(ctx, booking.Addition{UserID: student.ID}.Request(actor.User, arranged.OccurrenceID))
		if fault.As(err) != nil {
			arranged.NotBooked = append(arranged.NotBooked, student.Name)
		} else if err != nil {
			return arranged, err
		}
	}
	return arranged, nil
}
