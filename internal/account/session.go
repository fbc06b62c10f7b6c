package account

import (
	"context"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/fault"
)

// SessionLife is how long a sign-in lasts without being used.
const SessionLife = 30 * 24 * time.Hour

// Session is one sign-in, by cookie or by token. Deleting its row ends it at once.
type Session struct {
	ID   uuid.UUID
	User User
}

// StartSession is for somebody who has shown their password, or has just chosen it. The code is from their second factor,
// and is not looked at if they have none.
func (s *Service) StartSession(ctx context.Context, user User, code string) (Session, error) {
	if err := s.passSecondFactor(ctx, user, code); err != nil {
		return Session{}, err
	}
	return insertSession(ctx, s.db.Queries, user, user.HasSecondFactor, s.db.Now())
}

func insertSession(ctx context.Context, q *sqlc.Queries, user User, passedSecondFactor bool, now time.Time) (Session, error) {
	session := Session{ID: db.NewID(), User: user}
	return session, q.SessionInsert(ctx, sqlc.SessionInsertParams{
		ID: session.ID, UserID: user.ID, CreatedAt: now, ExpiresAt: now.Add(SessionLife), PassedSecondFactor: passedSecondFactor,
	})
}

// ResumeSession returns fault.ErrSignedOut for a session that has ended.
func (s *Service) ResumeSession(ctx context.Context, id uuid.UUID) (Session, error) {
	return resumeSession(ctx, s.db.Queries, id, s.db.Now())
}

func resumeSession(ctx context.Context, q *sqlc.Queries, id uuid.UUID, now time.Time) (Session, error) {
	row, err := q.SessionGet(ctx, id, now)
	if db.NoRows(err) {
		return Session{}, fault.ErrSignedOut
	}
	if err != nil {
		return Session{}, err
	}
	if renewed := now.Add(SessionLife); renewed.Sub(row.ExpiresAt) > 24*time.Hour { // One write a day, not one a request.
		err = q.SessionExtend(ctx, id, renewed)
	}
	return Session{ID: id, User: row.User}, err
}

func (s *Service) SignOut(ctx context.Context, session Session) error {
	return s.db.SessionDelete(ctx, session.ID)
}

func (s *Service) SignOutElsewhere(ctx context.Context, session Session) error {
	return s.db.SessionDeleteOthers(ctx, session.User.ID, session.ID)
}

// SignOutEverywhere also forgets the devices that get pushes, since one of them may be lost.
func (s *Service) SignOutEverywhere(ctx context.Context, session Session) error {
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		if err := tx.PushUnsubscribeAll(ctx, session.User.ID); err != nil {
			return err
		}
		return tx.SessionDeleteOthers(ctx, session.User.ID, uuid.Nil)
	})
}
