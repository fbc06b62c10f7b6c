package feed

import (
	"context"
	"strings"
	"time"

	"dayloom/internal/account"
	"dayloom/internal/fileformat/ical"
	"dayloom/internal/i18n"
	"dayloom/internal/plan"
	"dayloom/internal/span"
)

// planSessions are those of the running plan, but for the ones that were skipped.
func (s *Service) planSessions(ctx context.Context, user account.User, since time.Time) ([]ical.Event, error) {
	sessions, err := s.plans.Sessions(ctx, user.ID, span.Span{Start: since, End: since.AddDate(100, 0, 0)})
	l := i18n.For(user.Language)
	var events []ical.Event
	for _, session := range sessions {
		if session.Status == plan.Skipped {
			continue
		}
		events = append(events, ical.Event{UID: session.ID.String() + "@dayloom", Sequence: session.Version, Details: ical.Details{
			Title: session.Label(l), Description: exercises(session, l), URL: s.notices.URL(session.Path()), Start: session.StartsAt, End: session.EndsAt,
		}})
	}
	return events, err
}

func (s *Service) appointments(ctx context.Context, user account.User, since time.Time) ([]ical.Event, error) {
	appointments, err := s.plans.Appointments(ctx, user.ID, since)
	events := make([]ical.Event, len(appointments))
	for i, a := range appointments {
		events[i] = ical.Event{UID: a.ID.String() + "@dayloom", Sequence: a.Version, Details: ical.Details{
			Title: a.Title, URL: s.notices.URL(a.Path()), Start: a.StartsAt, End: a.EndsAt,
		}}
	}
	return events, err
}

func exercises(session plan.Session, l *i18n.Locale) string {
	workout := session.Exercises()
	if workout == nil {
		return ""
	}
	var lines []string
	for _, line := range workout.Lines(l) {
		lines = append(lines, line.Name+": "+line.Dose)
	}
	return strings.Join(lines, "\n")
}
