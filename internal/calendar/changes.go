package calendar

import (
	"context"

	"github.com/google/uuid"

	"dayloom/db/sqlc"
	"dayloom/internal/fault"
	"dayloom/internal/span"
)

// Snapshot is a moment in the database's history. It knows which transactions had ended by then.
type Snapshot string

// Coverage is the part of the data that one page of a calendar was drawn from.
type Coverage struct {
	subjectIDs []uuid.UUID // the club, and the people who may coach in it
	window     span.Span
}

func CoverageOf(clubID uuid.UUID, f Facilities, window span.Span) Coverage {
	coverage := Coverage{subjectIDs: []uuid.UUID{clubID}, window: window}
	for _, coach := range f.Coaches {
		coverage.subjectIDs = append(coverage.subjectIDs, coach.User.ID)
	}
	return coverage
}

// Snapshot must be taken before reading the data that it is to vouch for.
func (s *Service) Snapshot(ctx context.Context) (Snapshot, error) {
	snapshot, err := s.db.CalendarSnapshot(ctx)
	return Snapshot(snapshot), fault.During("take a snapshot", err)
}

// ChangedSince reports whether any process has committed a change to the covered data since the snapshot. It also
// returns the present snapshot, from which the next check can start if nothing has changed.
func (s *Service) ChangedSince(ctx context.Context, since Snapshot, covered Coverage) (bool, Snapshot, error) {
	// Mostly no transaction at all has ended since the last request, and asking that is much cheaper.
	if now, err := s.Snapshot(ctx); err != nil || now == since {
		return false, now, err
	}
	row, err := s.db.CalendarChangedSince(ctx, sqlc.CalendarChangedSinceParams{
		Since: string(since), SubjectIds: covered.subjectIDs, RangeStart: covered.window.Start, RangeEnd: covered.window.End,
	})
	return row.HasChanged, Snapshot(row.Snapshot), fault.During("look for changes to the calendar", err)
}

// CompactChanges keeps the log of changes to about one row for each club and coach.
func (s *Service) CompactChanges(ctx context.Context) error {
	return fault.During("compact the calendar's changes", s.db.CalendarCompactChanges(ctx))
}
