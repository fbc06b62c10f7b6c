// Package coaching joins a club's calendar to its people's plans: sharing, assignments, finding a time, and a guardian's
// view of the week.
//
// What a coach reads runs in DB.AsCoach, so the database decides whose rows they get.
package coaching

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/billing"
	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
	"dayloom/internal/plan"
	"dayloom/internal/span"
)

// MaxPeople is how many one request may name, and how many a page offers.
const MaxPeople = 500

type Service struct {
	db       *db.DB
	notices  *notify.Service
	plans    *plan.Service
	calendar *calendar.Service
	bookings *booking.Service
	billing  *billing.Service
}

func New(database *db.DB, notices *notify.Service, plans *plan.Service, calendars *calendar.Service, bookings *booking.Service, bills *billing.Service) *Service {
	return &Service{db: database, notices: notices, plans: plans, calendar: calendars, bookings: bookings, billing: bills}
}

// Student is somebody whom a coach looks after.
type Student = sqlc.ShareListStudentsRow

// Students lists by name everybody in the club for staff, and for a coach those whom they coach.
func (s *Service) Students(ctx context.Context, actor club.Actor) ([]Student, error) {
	return s.studentsAmong(ctx, actor, nil)
}

// studentsAmong leaves out those whom the actor does not look after. Nil ids stand for everybody.
func (s *Service) studentsAmong(ctx context.Context, actor club.Actor, ids []uuid.UUID) ([]Student, error) {
	if err := actor.Require(club.Coach); err != nil {
		return nil, err
	}
	students, err := s.db.ShareListStudents(ctx, sqlc.ShareListStudentsParams{
		ClubID: actor.Club.ID, CoachID: actor.User.ID, IDs: ids, Now: s.db.Now(), RowLimit: max(MaxPeople, len(ids)),
	})
	return students, fault.During("list the students", err)
}

// namedStudents finds every one of the people whom a request names, or refuses.
func (s *Service) namedStudents(ctx context.Context, actor club.Actor, ids []uuid.UUID) ([]Student, error) {
	if len(ids) == 0 || len(ids) > MaxPeople {
		return nil, fault.BadField("user_ids", i18n.N("assignment.choose_people", MaxPeople))
	}
	students, err := s.studentsAmong(ctx, actor, ids)
	if err != nil {
		return nil, err
	}
	found := idsOf(students)
	if slices.ContainsFunc(ids, func(id uuid.UUID) bool { return !slices.Contains(found, id) }) {
		return nil, fault.ErrNotFound
	}
	return students, nil
}

func idsOf(students []Student) []uuid.UUID {
	ids := make([]uuid.UUID, len(students))
	for i, student := range students {
		ids[i] = student.ID
	}
	return ids
}

// coachFilter narrows a query to a coach's own things. It is nil for staff.
func coachFilter(actor club.Actor) *uuid.UUID {
	if actor.Is(club.Staff) {
		return nil
	}
	return &actor.User.ID
}

func (s *Service) today(zone *time.Location) span.Date { return span.DateOf(s.db.Now().In(zone)) }

const maxMessageLength = 2000

// Message is what a coach writes to some students. Their guardians get it too.
type Message struct {
	UserIDs []uuid.UUID `json:"user_ids"`
	Text    string      `json:"text"`
}

func (s *Service) Write(ctx context.Context, actor club.Actor, in Message) error {
	students, err := s.namedStudents(ctx, actor, in.UserIDs)
	if err != nil {
		return err
	}
	var check fault.Check
	text := check.Paragraphs("text", in.Text, maxMessageLength)
	if fault.IsBlank(text) {
		check.Fail("text", i18n.T("assignment.message_empty"))
	}
	if err := check.Err(); err != nil {
		return err
	}
	notices := make([]notify.Notice, len(students))
	for i, student := range students {
		notices[i] = notify.Notice{
			UserID: student.ID, Topic: notify.TopicMessage, Path: OwnPath,
			Subject: i18n.T("assignment.message_from", "name", actor.User.Name, "club", actor.Club.Name),
			Body:    func(*i18n.Locale) string { return text },
		}
	}
	return s.db.InTx(ctx, func(tx *db.Tx) error { return s.notices.Send(ctx, tx, notices...) })
}
