package calendar

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db/sqlc"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

// HireLengths are the lengths, in minutes, that a club lets members hire a resource for.
func HireLengths(c club.Club) []int {
	var lengths []int
	for minutes := c.HireShortestMin; minutes <= c.HireLongestMin; minutes += c.HireStepMin {
		lengths = append(lengths, minutes)
	}
	return lengths
}

// HireDays are the first and the last day that can be hired now. The last ones may be for members only.
func HireDays(c club.Club, now time.Time) (first, last span.Date) {
	today := span.DateOf(now.In(club.Zone(c)))
	return today, today.AddDays(max(c.HireDaysAhead, c.HireMemberDaysAhead))
}

// Hireable lists the resources that members may hire.
func (f Facilities) Hireable() []Resource {
	return slices.DeleteFunc(f.Active(), func(r Resource) bool { return !r.IsHireable })
}

// FreeTimes are the times at which one resource can be hired.
type FreeTimes struct {
	Resource Resource
	Starts   []time.Time
}

// FreeTimes lists, for each resource that may be hired, where a booking of this length can start on this day.
func (s *Service) FreeTimes(ctx context.Context, actor club.Actor, f Facilities, day span.Date, minutes int) ([]FreeTimes, error) {
	if err := MaySeeCourts(actor); err != nil {
		return nil, err
	}
	return freeTimes(ctx, s.db.Queries, actor.Club, f.Hireable(), day, minutes, s.db.Now())
}

func freeTimes(ctx context.Context, q *sqlc.Queries, c club.Club, resources []Resource, day span.Date, minutes int, now time.Time) ([]FreeTimes, error) {
	if err := checkHire(c, day, minutes, now); err != nil {
		return nil, err
	}
	ids := make([]uuid.UUID, len(resources))
	for i := range resources {
		ids[i] = resources[i].ID
	}
	taken, err := takenTimes(ctx, q, ids, hireWindow(c, day, minutes))
	free := make([]FreeTimes, len(resources))
	for i, resource := range resources {
		isTaken := func(start time.Time) bool {
			return slices.ContainsFunc(taken[resource.ID], Hire{Start: start, Minutes: minutes}.Span().Overlaps)
		}
		free[i] = FreeTimes{resource, slices.DeleteFunc(openStarts(c, resource, day, minutes, now), isTaken)}
	}
	return free, err
}

// hireWindow is the time that a day's hires can cover. A late one may run past midnight.
func hireWindow(c club.Club, day span.Date, minutes int) span.Span {
	window := day.In(club.Zone(c))
	window.End = window.End.Add(time.Duration(minutes) * time.Minute)
	return window
}

// openStarts are the times still to come on a day at which a hire would fit the resource's opening hours.
func openStarts(c club.Club, resource Resource, day span.Date, minutes int, now time.Time) []time.Time {
	length, step := time.Duration(minutes)*time.Minute, time.Duration(c.HireStepMin)*time.Minute
	dayEnd := day.In(club.Zone(c)).End
	var starts []time.Time
	for _, open := range resource.Hours.Open(hireWindow(c, day, minutes), club.Zone(c)) {
		for start := open.Start; start.Before(dayEnd) && !start.Add(length).After(open.End); start = start.Add(step) {
			if start.After(now) {
				starts = append(starts, start)
			}
		}
	}
	return starts
}

// VacantTimes is, for each of these resources, when it is open and not taken during the window.
func VacantTimes(ctx context.Context, q *sqlc.Queries, c club.Club, resources []Resource, window span.Span) ([][]span.Span, error) {
	ids := make([]uuid.UUID, len(resources))
	for i := range resources {
		ids[i] = resources[i].ID
	}
	taken, err := takenTimes(ctx, q, ids, window)
	vacant := make([][]span.Span, len(resources))
	for i, resource := range resources {
		vacant[i] = span.Subtract(resource.Hours.Open(window, club.Zone(c)), span.Merge(taken[resource.ID]))
	}
	return vacant, err
}

// takenTimes is when each resource is blocked during the window.
func takenTimes(ctx context.Context, q *sqlc.Queries, resourceIDs []uuid.UUID, window span.Span) (map[uuid.UUID][]span.Span, error) {
	var wanted wants
	wanted.add(Occurrence{ResourceIDs: resourceIDs, StartsAt: window.Start, EndsAt: window.End})
	clashes, err := wanted.clashes(ctx, q)
	taken := map[uuid.UUID][]span.Span{}
	for _, clash := range clashes {
		id := resourceIDs[clash.Wanted-1]
		taken[id] = append(taken[id], SpanOf(clash.Occurrence))
	}
	return taken, err
}

func checkHire(c club.Club, day span.Date, minutes int, now time.Time) error {
	var check fault.Check
	if first, last := HireDays(c, now); day < first || day > last {
		check.Fail("date", func(l *i18n.Locale) string { return l.T("hire.too_far", "dates", l.DateRange(first, last)) })
	}
	checkHireLength(&check, c, minutes)
	return check.Err()
}

func checkHireLength(check *fault.Check, c club.Club, minutes int) {
	if !slices.Contains(HireLengths(c), minutes) {
		check.Fail("minutes", func(l *i18n.Locale) string {
			return l.T("hire.bad_length", "low", l.Number(c.HireShortestMin), "high", l.Number(c.HireLongestMin), "step", l.Number(c.HireStepMin))
		})
	}
}
