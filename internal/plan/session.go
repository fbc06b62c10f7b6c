package plan

import (
	"context"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/i18n"
	"dayloom/internal/placement"
	"dayloom/internal/span"
)

type Status = sqlc.PlanSessionStatus

const (
	Planned = sqlc.PlanSessionStatusPlanned
	Done    = sqlc.PlanSessionStatusDone
	Skipped = sqlc.PlanSessionStatusSkipped
)

// removed is the Item of a session whose goal or workout an edit has taken out of the plan.
const removed = -1

// Session is one block of a plan. Its Item is the index of its goal, or of its workout in the programme.
type Session sqlc.PlanSession

func sessionsOf(rows []sqlc.PlanSession) []Session {
	sessions := make([]Session, len(rows))
	for i, row := range rows {
		sessions[i] = Session(row)
	}
	return sessions
}

func (s Session) Span() span.Span { return span.Span{Start: s.StartsAt, End: s.EndsAt} }
func (s Session) Minutes() int    { return int(s.EndsAt.Sub(s.StartsAt) / time.Minute) }
func (s Session) Path() string    { return "/plan-sessions/" + s.ID.String() }

// Goal is the index of the goal that it studies or reviews, or nil.
func (s Session) Goal() *int {
	if s.Kind == placement.Training || s.Item == removed {
		return nil
	}
	return &s.Item
}

// Name is "Biology", "Review: Biology" or "Upper body".
func (s Session) Name(l *i18n.Locale) string {
	if w := s.Exercises(); w != nil {
		return w.Title(l)
	}
	if s.Kind == placement.Review {
		return l.T("plan.review_of", "title", s.Title)
	}
	return s.Title
}

// Portion is "pp. 41-60", or "".
func (s Session) Portion(l *i18n.Locale) string {
	return placement.Portion{Unit: s.Unit, First: s.FirstUnit, Last: s.LastUnit}.Text(l)
}

// Label is the name with the portion.
func (s Session) Label(l *i18n.Locale) string {
	if portion := s.Portion(l); portion != "" {
		return s.Name(l) + " · " + portion
	}
	return s.Name(l)
}

// IsMissed reports whether it ended without being marked.
func (s Session) IsMissed(now time.Time) bool { return s.Status == Planned && !s.EndsAt.After(now) }

// counts reports whether it stands for a part of its goal or programme.
func (s Session) counts() bool { return !s.IsMadeUp && s.Item != removed }

// isOwed reports whether its work was not done and has not been given to other sessions.
func (s Session) isOwed(now time.Time) bool {
	return s.counts() && (s.Status == Skipped || s.IsMissed(now))
}

// mayMove reports whether planning may give it another time.
func (s Session) mayMove(now time.Time) bool {
	return s.Status == Planned && !s.IsPinned && !s.StartsAt.Before(now) && s.TimerStartedAt == nil && s.Class == nil
}

// takesPlace reports whether it was done, or is still to come.
func (s Session) takesPlace(now time.Time) bool { return s.Status != Skipped && !s.IsMissed(now) }

// isLoose reports whether it may be laid out again even though nothing has landed on it.
func (s Session) isLoose(now time.Time) bool { return s.mayMove(now) && !s.IsMoved }

// IsClosed reports whether it is only the record of a time that was missed, so that nothing can be done with it.
func (s Session) IsClosed() bool { return s.IsMadeUp && !s.MayResume }

// isStudy reports whether it stands for new material of a goal.
func (s Session) isStudy() bool { return s.Kind == placement.Study && s.counts() }

func (s Session) work() placement.Work { return placement.Work{From: s.WorkFrom, To: s.WorkTo} }

func (s *Session) setWork(w placement.Work) { s.WorkFrom, s.WorkTo = w.From, w.To }

func (s Session) forEngine() placement.Session {
	return placement.Session{Span: s.Span(), Kind: s.Kind, Index: s.Item}
}

// Sessions lists, by start, those of the person's running plan that overlap the window.
func (s *Service) Sessions(ctx context.Context, userID uuid.UUID, window span.Span) ([]Session, error) {
	return db.GetAs(ctx, s.db, userID, func(tx *db.Tx) ([]Session, error) {
		rows, err := tx.PlanSessionListRunning(ctx, sqlc.PlanSessionListRunningParams{UserID: userID, Now: tx.Now, RangeStart: window.Start, RangeEnd: window.End})
		return sessionsOf(rows), err
	})
}

func (s *Session) setPortion(p placement.Portion) {
	s.Unit, s.FirstUnit, s.LastUnit = p.Unit, p.First, p.Last
}
