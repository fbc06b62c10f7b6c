package report

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db/sqlc"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/span"
)

// Week is minutes by weekday, from Sunday, and by hour on the club's wall clock.
type Week [7][24]int

func weekOf(spans []span.Span, zone *time.Location) Week {
	var exact [7][24]time.Duration
	for _, s := range spans {
		for at := s.Start; at.Before(s.End); {
			wall := span.Wall(at, zone)
			piece := min(wall.Truncate(time.Hour).Add(time.Hour).Sub(wall), s.End.Sub(at))
			exact[wall.Weekday()][wall.Hour()] += piece
			at = at.Add(piece)
		}
	}
	var week Week
	for day := range week {
		for hour := range week[day] {
			week[day][hour] = int(exact[day][hour].Round(time.Minute).Minutes())
		}
	}
	return week
}

// ResourceUse is how much of its time a resource was booked for, by anything but a block.
type ResourceUse struct {
	ResourceID uuid.UUID `json:"resource_id"`
	Title      string    `json:"title"`
	Used       Week      `json:"used_minutes"`
	Available  Week      `json:"available_minutes"` // its business hours, and any use outside them
}

func (u *ResourceUse) At(day time.Weekday, hour int) Ratio {
	return Ratio{u.Used[day][hour], u.Available[day][hour]}
}

// Total is in minutes.
func (u *ResourceUse) Total() (total Ratio) {
	for day := range time.Weekday(7) {
		for hour := range 24 {
			total = total.plus(u.At(day, hour))
		}
	}
	return total
}

// AllUse is the resources' totals together.
func (r *Report) AllUse() (total Ratio) {
	for i := range r.Resources {
		total = total.plus(r.Resources[i].Total())
	}
	return total
}

func (s *Service) addUse(ctx context.Context, c club.Club, report *Report) error {
	zone := club.Zone(c)
	window := report.In(zone)
	resources, err := s.resourcesDuring(ctx, c.ID, window, zone)
	if err != nil {
		return err
	}
	rows, err := s.db.ReportUse(ctx, sqlc.ReportUseParams{ClubID: c.ID, RangeStart: window.Start, RangeEnd: window.End})
	if err != nil {
		return fault.During("list the use of resources", err)
	}
	used := map[uuid.UUID][]span.Span{}
	for _, row := range rows {
		for _, id := range row.ResourceIDs {
			used[id] = append(used[id], span.Span{Start: row.StartsAt, End: row.EndsAt}.Clip(window))
		}
	}
	report.Resources = []ResourceUse{}
	for _, resource := range resources {
		spans := span.Merge(used[resource.id]) // A date that was deleted afterwards may have been entered again.
		if resource.wasActive || len(spans) > 0 {
			available := span.Merge(slices.Concat(resource.open, spans))
			report.Resources = append(report.Resources, ResourceUse{resource.id, resource.title, weekOf(spans, zone), weekOf(available, zone)})
		}
	}
	return nil
}
