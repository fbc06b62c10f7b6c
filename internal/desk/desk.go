// Package desk is what a club's staff do with its people: add and correct them, name their guardians, and merge two who
// are one.
package desk

import (
	"context"
	"errors"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/booking"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
)

type Service struct {
	db       *db.DB
	bookings *booking.Service
	notices  *notify.Service
}

func New(database *db.DB, bookings *booking.Service, notices *notify.Service) *Service {
	return &Service{db: database, bookings: bookings, notices: notices}
}

// Family are a person's relatives, as far as they are in the club.
type Family struct {
	Guardians, Dependants []club.Person
}

func (s *Service) Family(ctx context.Context, actor club.Actor, person club.Person) (found Family, err error) {
	if err := actor.Require(club.Staff); err != nil {
		return found, err
	}
	if found.Guardians, err = club.ListPeople(ctx, s.db.Queries, actor.Club.ID, person.User.GuardianIDs); err != nil {
		return found, err
	}
	found.Dependants, err = club.ListPeople(ctx, s.db.Queries, actor.Club.ID, person.User.DependantIDs)
	return found, err
}

// HistoryLine is one thing that happened to one of a person's bookings.
type HistoryLine = sqlc.DeskHistoryRow

// History has the latest first.
func (s *Service) History(ctx context.Context, actor club.Actor, userID uuid.UUID, limit int) ([]HistoryLine, error) {
	if err := actor.Require(club.Staff); err != nil {
		return nil, err
	}
	lines, err := s.db.DeskHistory(ctx, sqlc.DeskHistoryParams{ClubID: actor.Club.ID, UserID: userID, RowLimit: limit})
	return lines, fault.During("read the person's history", err)
}

// asStaff holds the club's lock, which an import and a change of a role hold too.
func (s *Service) asStaff(ctx context.Context, actor club.Actor, work func(tx *db.Tx, actor club.Actor) (club.Person, error)) (club.Person, error) {
	if err := actor.Require(club.Staff); err != nil {
		return club.Person{}, err
	}
	return db.Get(ctx, s.db, func(tx *db.Tx) (club.Person, error) {
		actor, err := club.LockAs(ctx, tx, actor, club.Staff)
		if err != nil {
			return club.Person{}, err
		}
		return work(tx, actor)
	})
}

func findPerson(ctx context.Context, q *sqlc.Queries, actor club.Actor, id uuid.UUID) (club.Person, error) {
	row, err := db.Found(q.MemberGet(ctx, actor.Club.ID, id))
	return club.Person(row), fault.During("find the person", err)
}

// findNamed is findPerson for an id in a request's body, which is bad input rather than a wrong address.
func findNamed(ctx context.Context, q *sqlc.Queries, actor club.Actor, path string, id uuid.UUID) (club.Person, error) {
	person, err := findPerson(ctx, q, actor, id)
	if errors.Is(err, fault.ErrNotFound) {
		return person, fault.BadField(path, i18n.T("roster.not_a_member"))
	}
	return person, err
}
