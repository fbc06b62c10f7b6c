package booking

import (
	"context"

	"dayloom/db"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fileformat/ical"
)

// ImportEvents applies a calendar file in the caller's transaction. As with any edit, people follow their dates and are
// told; it returns them.
func (s *Service) ImportEvents(ctx context.Context, tx *db.Tx, actor club.Actor, file ical.File, choices calendar.ImportChoices) ([]calendar.Imported, []Affected, error) {
	if err := actor.Require(club.Staff); err != nil {
		return nil, nil, err
	}
	var events []calendar.Imported
	result, err := s.applyChange(ctx, tx, actor, calendarChange{action: Imported, apply: func(ed *calendar.Editor) (changed []calendar.Outcome, err error) {
		events, err = ed.Import(ctx, file, choices)
		for _, event := range events {
			if event.Action != calendar.ImportUnchanged && event.Action != calendar.ImportSkipped {
				changed = append(changed, event.Outcome)
			}
		}
		return changed, err
	}})
	return events, result.Affected, err
}
