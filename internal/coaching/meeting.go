package coaching

import (
	"cmp"
	"context"

	"github.com/google/uuid"

	"dayloom/db"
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

// Arrange creates a private event that the actor coaches, with a place for each person, and books them. It is one
// transaction, so a failure leaves no empty event behind.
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
	return db.Get(ctx, s.db, func(tx *db.Tx) (Arranged, error) {
		if err := booking.AwaitTurns(ctx, tx, idsOf(students)...); err != nil {
			return Arranged{}, err
		}
		created, err := s.bookings.CreateEventIn(ctx, tx, actor, draft)
		if err != nil {
			return Arranged{}, err
		}
		dates, err := tx.OccurrenceListToCome(ctx, created.Event.RootID, tx.Now)
		if err != nil || len(dates) == 0 {
			return Arranged{}, cmp.Or(fault.During("find the new date", err), error(fault.ErrNotFound))
		}
		return s.bookAll(ctx, tx, actor, dates[0].ID, students)
	})
}

// bookAll passes over those whom a rule refuses. If that is everybody, it gives the last refusal.
func (s *Service) bookAll(ctx context.Context, tx *db.Tx, actor club.Actor, occurrenceID uuid.UUID, students []Student) (Arranged, error) {
	arranged := Arranged{OccurrenceID: occurrenceID}
	for _, student := range students {
		err := s.bookings.BookIn(ctx, tx, booking.Addition{UserID: student.ID}.Request(actor.User, occurrenceID))
		if err == nil {
			continue
		}
		arranged.NotBooked = append(arranged.NotBooked, student.Name)
		if fault.As(err) == nil || len(arranged.NotBooked) == len(students) {
			return Arranged{}, fault.During("book the meeting's people", err)
		}
	}
	return arranged, nil
}
