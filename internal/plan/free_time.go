package plan

import (
	"context"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/fault"
	"dayloom/internal/span"
)

// TakenTime is when a person has something on, with nothing about what it is.
type TakenTime struct {
	Fixed   []span.Span // merged
	Movable []span.Span // the sessions that planning may give another time, by start
}

// TakenTimeOf counts commitments, classes, the travel to both, and the sessions that would not move.
func TakenTimeOf(ctx context.Context, tx *db.Tx, userID uuid.UUID, window span.Span, zone *time.Location) (TakenTime, error) {
	var taken TakenTime
	travel := 0
	p, err := runningOutline(ctx, tx, userID)
	if err != nil {
		return taken, err
	}
	if p != nil {
		zone, travel = p.Zone(), p.Input.TravelBuffer
		taken.Fixed = p.Schedule().TimeAway(p.DateOf(window.Start)-2, p.DateOf(window.End)+2)
	}
	sessions, err := tx.PlanSessionListRunning(ctx, sqlc.PlanSessionListRunningParams{
		UserID: userID, Now: tx.Now, RangeStart: window.Start, RangeEnd: window.End,
	})
	if err != nil {
		return taken, fault.During("list the sessions", err)
	}
	for _, s := range sessionsOf(sessions) {
		if s.mayMove(tx.Now) {
			taken.Movable = append(taken.Movable, s.Span())
		} else if s.Status == Planned {
			taken.Fixed = append(taken.Fixed, s.Span())
		}
	}
	found, err := commitments(ctx, tx, planningSources, userID, window.Widen(minutes(travel)), zone)
	taken.Fixed = span.Merge(append(taken.Fixed, busyTime(found, travel)...))
	return taken, err
}
