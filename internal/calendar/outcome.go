package calendar

import (
	"slices"

	"github.com/google/uuid"

	"dayloom/internal/span"
)

// Outcome is what a change did to the calendar.
type Outcome struct {
	Event         Event
	Before, After Event    // of an edit: what its Draft was handed, and what it made of that
	Changes       []Change // of occurrences that were there before
	Added         []Occurrence
	Skipped       []span.Span // dates left out because they clashed
	OutsideHours  []Unopened

	parts []Event // every event that was saved, if the change reached several parts of a split series
}

// ByInventory divides an outcome that spans the parts of a split series, so that each date comes with its own event.
// A league stays whole, because a place in it covers every part.
func (o Outcome) ByInventory() []Outcome {
	if len(o.parts) == 0 || o.Event.RegistrationType == PerSeries {
		return []Outcome{o}
	}
	outcomes := make([]Outcome, len(o.parts))
	for i, part := range o.parts {
		outcomes[i] = Outcome{
			Event:   part,
			Changes: slices.DeleteFunc(slices.Clone(o.Changes), func(c Change) bool { return c.After.EventID != part.ID }),
			Added:   slices.DeleteFunc(slices.Clone(o.Added), func(date Occurrence) bool { return date.EventID != part.ID }),
		}
	}
	return outcomes
}

// Change is one occurrence before and after.
type Change struct {
	Before, After Occurrence
}

func (c Change) Cancelled() bool { return c.Before.CancelledAt == nil && c.After.CancelledAt != nil }

func (c Change) Restored() bool { return c.Before.CancelledAt != nil && c.After.CancelledAt == nil }

// Moved reports whether a date that goes ahead has another time or place.
func (c Change) Moved() bool {
	return c.Before.CancelledAt == nil && c.After.CancelledAt == nil && !samePlace(c.Before, c.After)
}

// HasNewCoach reports whether a date that goes ahead has another coach, or has lost or gained one.
func (c Change) HasNewCoach() bool {
	return c.Before.CancelledAt == nil && c.After.CancelledAt == nil && !same(c.Before.CoachID, c.After.CoachID)
}

func samePlace(a, b Occurrence) bool {
	return SpanOf(a).Equal(SpanOf(b)) && slices.Equal(a.ResourceIDs, b.ResourceIDs)
}

func sameClaims(a, b Occurrence) bool {
	return samePlace(a, b) && same(a.CoachID, b.CoachID) && a.IsBlocking == b.IsBlocking && (a.CancelledAt == nil) == (b.CancelledAt == nil)
}

// Unopened is a date that lies at least partly outside a resource's business hours.
type Unopened struct {
	Span       span.Span
	ResourceID uuid.UUID
	Resource   string
}
