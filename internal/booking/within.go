package booking

import (
	"context"

	"dayloom/db"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
)

// These are for an operation that creates an event and books it in one transaction. It calls AwaitTurns for all its
// attendees first, since their turns come before the club's lock.

// CreateEventIn is CreateEvent without a review.
func (s *Service) CreateEventIn(ctx context.Context, tx *db.Tx, actor club.Actor, draft calendar.Draft) (Result, error) {
	return s.applyChange(ctx, tx, actor, calendarChange{action: Created, apply: func(ed *calendar.Editor) ([]calendar.Outcome, error) {
		return one(ed.Create(ctx, draft, false))
	}})
}

// BookIn is Book in a savepoint, so that the transaction can go on after a refusal.
func (s *Service) BookIn(ctx context.Context, tx *db.Tx, req Request) error {
	return tx.Try(ctx, func() error {
		_, err := s.book(ctx, tx, req, lockFirst)
		return err
	})
}
