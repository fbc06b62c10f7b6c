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

// HireDays are the first and the last day that can be hired now.
func HireDays(c club.Club, now time.Time) (first, last span.Date) {
	today := span.DateOf(now.In(club.Zone(c)))
	return today, today.AddDays(c.HireDaysAhead)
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
	if err := actor.Require(club.Member); err != nil && !actor.Club.IsOpen {
		return nil, err
	}
	return freeTimes(ctx, s.db.Queries, actor.Club, f.Hireable(), day, minutes, s.db.Now())
}

func freeTimes(ctx context.Context, q *sqlc.Queries, c club.Club, resources []Resource, day span.Date, minutes int, now time.Time) ([]FreeTimes, error) {
	if err := checkHire(c, day, minutes, now); err != nil {
		return nil, err
	}
	zone, length, step := club.Zone(c), time.Duration(minutes)*time.Minute, time.Duration(c.HireStepMin)*time.Minute
	dayEnd := day.In(zone).End
	window := span.Span{Start: day.In(zone).Start, End: dayEnd.Add(length)} // A late booking may run past midnight.
	ids := make([]uuid.UUID, len(resources))
	for i := range resources {
		ids[i] = resources[i].ID
	}
	taken, err := takenTimes(ctx, q, ids, window)
	free := make([]FreeTimes, len(resources))
	for i, resource := range resources {
		free[i].Resource = resource
		for _, open := range resource.Hours.Open(window, zone) {
			for start := open.Start; start.Before(dayEnd) && !start.Add(length).After(open.End); start = start.Add(step) {
				if start.After(now) && !slices.ContainsFunc(taken[resource.ID], span.Span{Start: start, End: start.Add(length)}.Overlaps) {
					free[i].Starts = append(free[i].Starts, start)
				}
			}
		}
	}
	return free, err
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
	if !slices.Contains(HireLengths(c), minutes) {
		check.Fail("minutes", func(l *i18n.Locale) string {
			return l.T("hire.bad_length", "low", l.Number(c.HireShortestMin), "high", l.Number(c.HireLongestMin), "step", l.Number(c.HireStepMin))
		})
	}
	return check.Err()
}

// Hire reserves a resource for the actor, as an event with one place that the caller then books.
func (ed *Editor) Hire(ctx context.Context, resourceID uuid.UUID, start time.Time, minutes int) (Occurrence, error) {
	if err := ed.actor.Require(club.Member); err != nil {
		return Occurrence{}, err
	}
	resource := Facilities{Resources: ed.Facilities.Hireable()}.Resource(resourceID)
	if resource == nil {
		return Occurrence{}, fault.BadField("resource_id", i18n.T("hire.not_hireable"))
	}
	free, err := freeTimes(ctx, ed.tx.Queries, ed.actor.Club, []Resource{*resource}, span.DateOf(start.In(ed.actor.Zone())), minutes, ed.tx.Now)
	if err != nil {
		return Occurrence{}, err
	}
	if !slices.ContainsFunc(free[0].Starts, start.Equal) {
		return Occurrence{}, fault.New(fault.Conflict, "CONFLICT", i18n.T("hire.not_free"))
	}
	event := NewEvent(ed.actor.Club)
	event.Title, event.EventType = i18n.For(ed.actor.User.Language).T("hire.event_title"), Bookable
	event.IsHire, event.HiredBy, event.MaxParticipants = true, new(ed.actor.User.ID), new(1)
	event.ResourceIDs, event.Exdates, event.ProductID = []uuid.UUID{resourceID}, []time.Time{}, resource.HireProductID
	event.SetTimes(span.Span{Start: start, End: start.Add(time.Duration(minutes) * time.Minute)})
	outcome, err := ed.insert(ctx, event, false)
	if err != nil {
		return Occurrence{}, err
	}
	return outcome.Added[0], nil
}

// SetHireHeld frees the resource of a hire that its member no longer has, or takes it again. The caller answers for
// who may do it.
func (ed *Editor) SetHireHeld(ctx context.Context, hire Occurrence, held bool) error {
	s, err := lockSeries(ctx, ed.tx, hire.ClubID, hire.EventID)
	if err != nil {
		return err
	}
	if s.master.DeletedAt = &ed.tx.Now; held {
		s.master.DeletedAt = nil
	}
	_, err = ed.save(ctx, s)
	return err
}
