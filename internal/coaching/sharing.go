package coaching

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/fault"
	"dayloom/internal/plan"
	"dayloom/internal/span"
)

// Sharing is one of a person's clubs, and whether they share their plan with it.
type Sharing = sqlc.ShareListClubsRow

func (s *Service) Sharings(ctx context.Context, userID uuid.UUID) ([]Sharing, error) {
	sharings, err := s.db.ShareListClubs(ctx, userID)
	return sharings, fault.During("list the clubs", err)
}

// IsShared reports whether the user, or a dependant of theirs, shares with a club. Staff cannot ask for others here.
func (s *Service) IsShared(ctx context.Context, user account.User, clubID, personID uuid.UUID) (bool, error) {
	if !account.ActsFor(user, personID) {
		return false, fault.ErrNotFound
	}
	sharings, err := s.Sharings(ctx, personID)
	if err != nil {
		return false, err
	}
	at := slices.IndexFunc(sharings, func(sharing Sharing) bool { return sharing.Club.ID == clubID })
	if at < 0 {
		return false, fault.ErrNotFound
	}
	return sharings[at].IsShared, nil
}

// Share starts or stops sharing. Starting brings the club's open assignments into the plan.
func (s *Service) Share(ctx context.Context, user account.User, clubID, personID uuid.UUID, isShared bool) error {
	if _, err := s.IsShared(ctx, user, clubID, personID); err != nil {
		return err
	}
	if !isShared {
		return fault.During("stop sharing", s.db.ShareDelete(ctx, clubID, personID))
	}
	if err := s.db.ShareInsert(ctx, sqlc.ShareInsertParams{ClubID: clubID, UserID: personID, CreatedAt: s.db.Now()}); err != nil {
		return fault.During("start sharing", err)
	}
	return s.FollowPerson(ctx, personID)
}

// SharedBusyTime is the busy time that a club would see of a person in the next seven days.
func (s *Service) SharedBusyTime(ctx context.Context, userID uuid.UUID, zone *time.Location) ([]span.Span, error) {
	return db.GetAs(ctx, s.db, userID, func(tx *db.Tx) ([]span.Span, error) {
		taken, err := plan.TakenTimeOf(ctx, tx, userID, span.Span{Start: tx.Now, End: tx.Now.AddDate(0, 0, 7)}, zone)
		return taken.Fixed, err
	})
}

// openPlan asks the database for a person's private rows, in DB.AsCoach. They are for working out minutes and free
// times, and nothing else of them may reach the coach.
func openPlan(ctx context.Context, tx *db.Tx, clubID, userID uuid.UUID) (isOpen bool, err error) {
	isOpen, err = tx.ShareOpenPlan(ctx, userID, clubID)
	return isOpen, fault.During("open the shared plan", err)
}

// sharedPlan opens a person's running plan. It is nil if they have none, or do not share it with the coach.
func sharedPlan(ctx context.Context, tx *db.Tx, clubID, userID uuid.UUID) (*plan.Plan, error) {
	if isOpen, err := openPlan(ctx, tx, clubID, userID); err != nil || !isOpen {
		return nil, err
	}
	return plan.Running(ctx, tx, userID)
}
