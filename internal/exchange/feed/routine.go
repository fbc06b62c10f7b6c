package feed

import (
	"context"
	"strconv"
	"time"

	"dayloom/internal/account"
	"dayloom/internal/fileformat/ical"
	"dayloom/internal/recur"
	"dayloom/internal/routine"
	"dayloom/internal/span"
)

// routineRules makes a series of each rule of the running routines. A rule is known by its place in its routine, since
// saving gives it a new id.
func (s *Service) routineRules(ctx context.Context, user account.User, _ time.Time) ([]ical.Event, error) {
	routines, err := s.routines.List(ctx, user.ID, routine.Filter{IsEnabled: new(true), IsArchived: new(false)})
	var events []ical.Event
	for _, r := range routines {
		for i, rule := range r.Rules {
			series := rule.Series(r.Zone())
			start := span.Resolve(series.Start, series.Zone)
			event := ical.Event{
				UID: strconv.Itoa(i+1) + "." + r.ID.String() + "@dayloom", RRule: series.Rule.String(), Sequence: r.Version, Modified: rule.CreatedAt,
				Details: ical.Details{
					Title: r.Title, Description: r.CourseTitle, URL: s.notices.URL(r.Path()),
					Zone: series.Zone, LocalStart: series.Start, Start: start, End: start.Add(rule.Duration()),
				},
			}
			for _, skipped := range r.SkippedDates {
				day := skipped.In(series.Zone)
				dates, err := series.Between(day.Start, day.End, recur.MaxDates)
				if err != nil {
					return nil, err
				}
				for _, date := range dates {
					event.Exdates = append(event.Exdates, date.At)
				}
			}
			events = append(events, event)
		}
	}
	return events, err
}
