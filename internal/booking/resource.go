package booking

import (
	"context"

	"github.com/google/uuid"

	"dayloom/internal/calendar"
	"dayloom/internal/club"
)

// DeleteResource tells the people whose dates lose their court or room. With cancelHires it cancels and refunds the
// resource's hires, and without it refuses if there are any.
func (s *Service) DeleteResource(ctx context.Context, actor club.Actor, id uuid.UUID, cancelHires bool, opts SaveOptions) (Result, error) {
	return s.change(ctx, actor, opts, calendarChange{action: Edited, apply: func(ed *calendar.Editor) ([]calendar.Outcome, error) {
		return ed.DeleteResource(ctx, id, cancelHires)
	}})
}
