package report

import (
	"context"
	"encoding/json"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/internal/calendar"
	"dayloom/internal/fault"
	"dayloom/internal/span"
)

// resourcePast is how a resource stood through a period, whatever has become of it since.
type resourcePast struct {
	id        uuid.UUID
	title     string
	wasActive bool
	open      []span.Span
	knownTo   time.Time // how far into the period the above goes
}

// add takes in how the resource stood from where the last call ended until end.
func (r *resourcePast) add(end time.Time, isActive bool, hours calendar.Hours, window span.Span, zone *time.Location) {
	stretch := span.Span{Start: r.knownTo, End: end}.Clip(window)
	if !stretch.IsEmpty() {
		r.wasActive = r.wasActive || isActive
		r.open = append(r.open, hours.Open(stretch, zone)...)
	}
	r.knownTo = end
}

// resourcesDuring lists today's resources in their order, and then those that have been deleted since the period began.
func (s *Service) resourcesDuring(ctx context.Context, clubID uuid.UUID, window span.Span, zone *time.Location) ([]resourcePast, error) {
	facilities, err := calendar.LoadFacilities(ctx, s.db.Queries, clubID)
	if err != nil {
		return nil, fault.During("load the resources", err)
	}
	history, err := s.db.ReportResourceHistory(ctx, clubID, window.Start)
	if err != nil {
		return nil, fault.During("load the resources' history", err)
	}
	var resources []resourcePast
	for _, resource := range facilities.Resources {
		resources = append(resources, resourcePast{id: resource.ID, knownTo: window.Start})
	}
	for _, was := range history {
		i := slices.IndexFunc(resources, func(r resourcePast) bool { return r.id == was.ResourceID })
		if i < 0 {
			i, resources = len(resources), append(resources, resourcePast{id: was.ResourceID, knownTo: window.Start})
		}
		hours, err := storedHours(was.Hours)
		if err != nil {
			return nil, fault.During("read a resource's former hours", err)
		}
		resources[i].title = was.Title
		resources[i].add(was.EndsAt, was.IsActive, hours, window, zone)
	}
	for i, resource := range facilities.Resources {
		resources[i].title = resource.Title
		resources[i].add(window.End, resource.IsActive, resource.Hours, window, zone)
	}
	return resources, nil
}

func storedHours(stored []byte) (calendar.Hours, error) {
	var rows []struct {
		Weekdays []time.Weekday `json:"weekdays"`
		Start    int            `json:"start_minute"`
		End      int            `json:"end_minute"`
	}
	err := json.Unmarshal(stored, &rows)
	hours := make(calendar.Hours, len(rows))
	for i, row := range rows {
		hours[i] = calendar.Shift{Weekdays: row.Weekdays, Start: span.TimeOfDay(row.Start), End: span.TimeOfDay(row.End)}
	}
	return hours, err
}
