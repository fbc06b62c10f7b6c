package calendar

import (
	"slices"
	"time"

	"dayloom/internal/span"
)

// This file has what a change to a coach's hours means for their lessons.

// recuts reports whether the move is of a coach's hours. Their lessons keep their time of day: whoever booked 18:00 is
// not sent to 17:00 because the coach now starts an hour earlier.
func (m *move) recuts() bool { return m.from.HasLessons() || m.to.HasLessons() }

// keepBooked gives an override to each booked lesson that lies in the new hours without being one of their lessons, and
// returns their keys. The new lessons that it overlaps cannot be booked while it stands.
func (m *move) keepBooked(s *series, now time.Time) keySet {
	kept := keySet{}
	if !m.recuts() || m.days != 0 {
		return kept
	}
	for _, row := range s.liveRows() {
		if row.Taken == 0 || !row.StartsAt.After(now) {
			continue
		}
		lesson, hours := SpanOf(row), m.to.hoursAround(row.StartsAt)
		isStillGiven := row.RecurrenceID.Equal(row.StartsAt) && m.newKeys.has(row.StartsAt) && lesson.Duration() == m.to.dateLength()
		if !isStillGiven && !lesson.End.After(hours.End) {
			s.override(row.RecurrenceID)
			kept.add(row.RecurrenceID)
		}
	}
	return kept
}

// timeOff is when, after the move, the coach has cancelled lessons. A day on which all were cancelled is off as a whole.
func (m *move) timeOff(now time.Time) []span.Span {
	if !m.recuts() {
		return nil
	}
	excluded := keySet{}
	for _, exdate := range m.from.Exdates {
		excluded.add(exdate)
	}
	var off []span.Span
	for _, exdate := range m.from.Exdates {
		if !m.oldKeys.has(exdate) || !exdate.After(now) {
			continue
		}
		start := m.candidates(exdate)[0]
		if slices.ContainsFunc(m.from.keysAround(exdate), func(key time.Time) bool { return !excluded.has(key) }) {
			off = append(off, span.Span{Start: start, End: start.Add(m.from.dateLength())})
		} else {
			off = append(off, span.DateOf(start.In(m.to.Zone())).In(m.to.Zone()))
		}
	}
	return span.Merge(off)
}

// keepTimeOff cancels the new lessons that fall in the coach's time off.
func (m *move) keepTimeOff(s *series, now time.Time) {
	off := m.timeOff(now)
	if len(off) == 0 {
		return
	}
	live := keySet{}
	for _, row := range s.liveRows() {
		live.add(row.RecurrenceID)
	}
	var keys []time.Time
	for _, instance := range m.newDates {
		if !live.has(instance.At) && span.OverlapsAny(off, m.to.spanFrom(instance.At, m.to.dateLength())) {
			keys = append(keys, instance.At)
		}
	}
	s.exclude(keys...)
}
