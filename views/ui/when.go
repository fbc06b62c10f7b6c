package ui

import (
	"context"
	"time"

	"dayloom/internal/account"
	"dayloom/internal/span"
)

// When gives a date and its time in a club's zone.
func When(ctx context.Context, s span.Span, allDay bool, zone *time.Location) string {
	if allDay {
		return L(ctx).When(s, true, zone)
	}
	return L(ctx).When(s, false, zone) + zoneNote(ctx, s.Start, zone)
}

// BriefWhen is "Tue 19:30–21:30", to stand beside a date tile.
func BriefWhen(ctx context.Context, s span.Span, allDay bool, zone *time.Location) string {
	if allDay || s.Duration() >= 24*time.Hour {
		return When(ctx, s, allDay, zone)
	}
	return L(ctx).WeekdayShort(s.Start.In(zone).Weekday()) + " " + L(ctx).ClockRange(s, zone) + zoneNote(ctx, s.Start, zone)
}

// zoneNote names the zone to a reader whose clock differs.
func zoneNote(ctx context.Context, t time.Time, zone *time.Location) string {
	own := account.Zone(ViewerOf(ctx).User, zone)
	if span.Wall(t, own).Equal(span.Wall(t, zone)) {
		return ""
	}
	return " (" + L(ctx).ZoneName(zone.String()) + ")"
}
