package calendar

import (
	"context"

	"dayloom/db/sqlc"
	"dayloom/internal/club"
)

// NextDates are the dates of a class that are still to come after d, and that its reader may see.
func (s *Service) NextDates(ctx context.Context, d Detail, limit int) ([]Occurrence, error) {
	if d.Type != Bookable || d.IsHire {
		return nil, nil
	}
	after := s.db.Now()
	if d.StartsAt.After(after) {
		after = d.StartsAt
	}
	return s.db.NextDatesList(ctx, sqlc.NextDatesListParams{RootID: d.RootID, After: after, PublicOnly: !d.Actor.Is(club.Member), RowLimit: limit})
}
