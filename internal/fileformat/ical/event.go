// Package ical reads and writes iCalendar (RFC 5545) in the shape that our calendar stores.
//
// [Read] takes files as calendar programs really write them, and [Write] makes feeds and mail attachments.
// Neither uses the clock or the server's zone.
package ical

import (
	"slices"
	"time"

	"dayloom/internal/recur"
	"dayloom/internal/span"
)

// Event is a single event or a series. Its dates are those of its rule, or its start if it has none, and one for each
// override; an override replaces the date that has its RecurrenceID, if there is one. Exdates remove either kind.
type Event struct {
	UID string
	Details
	RRule     string      // canonical; empty for none. A start that misses the rule is not a date.
	Exdates   []time.Time // recurrence ids
	Overrides []Override
	Sequence  int

	// Only Read sets these.
	FileUID   string // as the file gives it; UID is this, unless other events have it too
	OwnUID    string // what UID is then: FileUID, a dash and a digest of the title, the place and the times
	Line      int
	IsPartial bool // the file had only some changed dates of this series, so do not let it replace the whole

	// Only Write uses these.
	Modified  time.Time // DTSTAMP; take it from the stored row, as the present time would change every ETag
	Organizer Person
	Attendees []Person
}

// Override is one date with details of its own.
type Override struct {
	RecurrenceID time.Time
	Details
}

// Details is what an event, or one date of it, says. Instants are in UTC.
type Details struct {
	Title, Description, Location, URL string

	AllDay     bool           // from midnight to midnight in Zone
	Zone       *time.Location // an IANA zone
	LocalStart time.Time      // the wall clock that recurs, labelled UTC; if zero, it is taken from Start
	Start, End time.Time

	Transparent bool // takes up no time
	IsPrivate   bool // its CLASS is not PUBLIC; only Read sets it
	Status      Status
}

// Status says whether an event will take place. It may be empty.
type Status string

const (
	Confirmed Status = "CONFIRMED"
	Tentative Status = "TENTATIVE"
	Cancelled Status = "CANCELLED"
)

// Person is an organizer or an attendee. One without an Email is left out.
type Person struct {
	Name, Email string
}

// HasPrivateDates reports whether the event, or any date of it, is marked as private.
func (e Event) HasPrivateDates() bool {
	return e.IsPrivate || slices.ContainsFunc(e.Overrides, func(o Override) bool { return o.IsPrivate })
}

func (d Details) Span() span.Span { return span.Span{Start: d.Start, End: d.End} }

// at is d on another date. It lasts exactly as long, or if it is all-day, as many days.
func (d Details) at(start recur.Instance) Details {
	if d.AllDay {
		days := span.DateOf(d.End.In(d.Zone)).Sub(span.DateOf(d.LocalStart))
		d.End = span.DateOf(start.Wall).AddDays(days).At(0, d.Zone)
	} else {
		d.End = start.At.Add(d.Span().Duration())
	}
	d.LocalStart, d.Start = start.Wall, start.At
	return d
}

func (d Details) first() recur.Instance { return recur.Instance{Wall: d.LocalStart, At: d.Start} }

// series is the event's rule with its start. It has no dates if there is no rule.
func (e Event) series() (recur.Series, error) {
	if e.RRule == "" {
		return recur.Series{}, nil
	}
	rule, err := recur.Parse(e.RRule)
	return recur.Series{Rule: rule, Start: e.LocalStart, Zone: e.Zone}, err
}

// instanceAt finds the date of a series that starts at an instant.
func instanceAt(series recur.Series, at time.Time) (recur.Instance, bool) {
	found, _ := series.Between(at, at.Add(time.Second), 1) // One second holds no more.
	if len(found) == 0 {
		return recur.Instance{}, false
	}
	return found[0], true
}

// instants is a set of whole seconds.
type instants map[int64]bool

func setOf(times []time.Time) instants {
	set := make(instants, len(times))
	for _, t := range times {
		set.add(t)
	}
	return set
}

func (s instants) has(t time.Time) bool { return s[t.Unix()] }

// add reports whether t is new.
func (s instants) add(t time.Time) bool {
	isNew := !s.has(t)
	s[t.Unix()] = true
	return isNew
}

func sortedInstants(times []time.Time) []time.Time {
	return slices.CompactFunc(slices.SortedFunc(slices.Values(times), time.Time.Compare), time.Time.Equal)
}

func byRecurrenceID(a, b Override) int { return a.RecurrenceID.Compare(b.RecurrenceID) }
