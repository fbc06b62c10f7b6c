package calendar

import (
	"cmp"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db/sqlc"
	"dayloom/internal/club"
	"dayloom/internal/recur"
	"dayloom/internal/span"
)

type (
	EventType        = sqlc.EventType
	RegistrationType = sqlc.RegistrationType
	Occurrence       = sqlc.Occurrence
)

const (
	Block        = sqlc.EventTypeBLOCK
	Bookable     = sqlc.EventTypeBOOKABLE
	CoachingSlot = sqlc.EventTypeCOACHINGSLOT

	PerInstance = sqlc.RegistrationTypePERINSTANCE
	PerSeries   = sqlc.RegistrationTypePERSERIES
)

var EventTypes = []EventType{Bookable, CoachingSlot, Block}

// Event is a single event, a series, or the override of one date of a series.
type Event struct {
	sqlc.Event
	ResourceIDs []uuid.UUID // sorted, never nil

	// ExactRule is set by a Draft that states the rule. Otherwise moving a series to another day moves its rule along:
	// "Mondays" becomes "Tuesdays".
	ExactRule bool
}

// NewEvent has the defaults, for a caller to fill in and pass to Create.
func NewEvent(c club.Club) Event {
	return Event{Event: sqlc.Event{Timezone: c.Timezone, EventType: Block, IsBlocking: true, RegistrationType: PerInstance}}
}

func (e *Event) Zone() *time.Location { return span.Zone(e.Timezone) }
func (e *Event) Span() span.Span      { return span.Span{Start: e.StartsAt, End: e.EndsAt} }

// SpanOf is when an occurrence takes place.
func SpanOf(o Occurrence) span.Span { return span.Span{Start: o.StartsAt, End: o.EndsAt} }

// SetTimes sets the start and end from instants. The zone must be set first.
func (e *Event) SetTimes(s span.Span) {
	e.StartsAt, e.EndsAt, e.LocalStart = s.Start.UTC(), s.End.UTC(), span.Wall(s.Start, e.Zone())
}

// SetWallTimes sets the start and end from wall clocks labelled as UTC. The zone must be set first.
func (e *Event) SetWallTimes(start, end time.Time) {
	e.StartsAt, e.EndsAt, e.LocalStart = span.Resolve(start, e.Zone()), span.Resolve(end, e.Zone()), start
	if skipped := span.Wall(e.StartsAt, e.Zone()).Sub(start); skipped > 0 && !e.AllDay { // Moving forward must not shorten it.
		e.EndsAt = e.StartsAt.Add(end.Sub(start))
	}
}

// Recurrence is the event's rule with its start. It is false for a single event.
func (e *Event) Recurrence() (recur.Series, bool) {
	if e.RRule == "" {
		return recur.Series{}, false
	}
	rule, err := recur.Parse(e.RRule)
	return recur.Series{Rule: rule, Start: e.LocalStart, Zone: e.Zone()}, err == nil
}

// length is how long each date lasts: exact time as in RFC 5545, but whole calendar days for an all-day event.
func (e *Event) length() time.Duration {
	if e.AllDay {
		return time.Duration(span.DateOf(e.EndsAt.In(e.Zone())).Sub(span.DateOf(e.LocalStart))) * 24 * time.Hour
	}
	return e.Span().Duration()
}

// spanFrom is the date of this event that begins at start.
func (e *Event) spanFrom(start time.Time, length time.Duration) span.Span {
	if e.AllDay {
		lastMidnight := span.DateOf(start.In(e.Zone())).UTC().Add(length)
		return span.Span{Start: start, End: span.Resolve(lastMidnight, e.Zone())}
	}
	return span.Span{Start: start, End: start.Add(length)}
}

// moveTo gives the event another first date, at this wall clock, of this length.
func (e *Event) moveTo(wall time.Time, length time.Duration) {
	s := e.spanFrom(span.Resolve(wall, e.Zone()), length)
	e.StartsAt, e.EndsAt, e.LocalStart = s.Start, s.End, wall
}

// wallOf is the wall clock that gave one of the event's dates, even if the clocks skipped it that day.
func (e *Event) wallOf(start time.Time) time.Time {
	shown := span.Wall(start, e.Zone())
	usual := span.DateOf(shown).UTC().Add(clockOf(e.LocalStart))
	if span.Resolve(usual, e.Zone()).Equal(start) {
		return usual
	}
	return shown
}

func clockOf(wall time.Time) time.Duration { return wall.Sub(span.DateOf(wall).UTC()) }

func (e *Event) sameTimes(other *Event) bool {
	return e.Span().Equal(other.Span()) && e.AllDay == other.AllDay && e.Timezone == other.Timezone && e.sameLessons(other)
}

func (e *Event) sameLessons(other *Event) bool {
	return same(e.LessonMin, other.LessonMin) && *cmp.Or(e.GapMin, new(0)) == *cmp.Or(other.GapMin, new(0))
}

func (e *Event) excludes(start time.Time) bool { return slices.ContainsFunc(e.Exdates, start.Equal) }

func (e *Event) clone() Event {
	copied := *e
	copied.ResourceIDs, copied.Exdates = slices.Clone(e.ResourceIDs), slices.Clone(e.Exdates)
	return copied
}

// MayManage reports whether the actor may change an event of this type with this coach: staff any, coaches their own slots.
func MayManage(actor club.Actor, eventType EventType, coachID *uuid.UUID) bool {
	return actor.Is(club.Staff) || eventType == CoachingSlot && Coaches(actor, coachID)
}

// Coaches reports whether the actor is this coach.
func Coaches(actor club.Actor, coachID *uuid.UUID) bool {
	return actor.Is(club.Coach) && coachID != nil && *coachID == actor.User.ID
}
