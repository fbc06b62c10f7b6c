package booking

import (
	"context"
	"slices"

	"dayloom/internal/calendar"
	"dayloom/internal/fault"
	"dayloom/internal/span"
)

const (
	moveDaysBefore = 10
	moveDaysAfter  = 30
	maxMoveChoices = 40
)

// MoveChoices are the dates with room to which a booking would usually be moved: those of a class of the same name, or
// the same coach's other lessons.
func (s *Service) MoveChoices(ctx context.Context, from Record) ([]calendar.Entry, error) {
	now := s.db.Now()
	window := span.Span{Start: from.StartsAt.AddDate(0, 0, -moveDaysBefore), End: from.StartsAt.AddDate(0, 0, moveDaysAfter)}
	if window.Start.Before(now) {
		window = span.Span{Start: now, End: now.Add(window.Duration())}
	}
	theirs, err := s.Dates(ctx, *from.Registration.UserID, window)
	if err != nil {
		return nil, fault.During("list the attendee's dates", err)
	}
	dates, err := s.calendar.Entries(ctx, from.Actor, window, calendar.Filter{Type: from.Type})
	dates = slices.DeleteFunc(dates, func(e calendar.Entry) bool {
		hasSameCoach := e.CoachID != nil && from.CoachID != nil && *e.CoachID == *from.CoachID
		isAlike := e.RootID == from.RootID || e.Title == from.Title || from.Type == calendar.CoachingSlot && hasSameCoach
		isFull := e.PlacesLeft() != nil && *e.PlacesLeft() <= 0
		isTheirs := slices.ContainsFunc(theirs, func(d Date) bool { return d.Occurrence.ID == e.ID })
		return isTheirs || !isAlike || isFull || e.Reserved || e.Unavailable || e.IsHire || !e.StartsAt.After(now)
	})
	return dates[:min(len(dates), maxMoveChoices)], fault.During("list the other dates", err)
}
