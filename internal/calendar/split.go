package calendar

import (
	"context"
	"slices"
	"time"

	"dayloom/db"
)

// split divides the series, in memory, into the dates before key and the rest. A part with no date is nil. Both parts
// still have the series' id; one must be renewed before they are saved.
func (s *series) split(key time.Time) (earlier, rest *series, err error) {
	ruleKey, begun := s.detachEarlierLessons(key)
	before, err := s.master.instances(ruleKey, maxDerivedDates)
	if err != nil {
		return nil, nil, err
	}
	recurrence, recurs := s.master.Recurrence()
	next := recurrence.Next(ruleKey, 1)
	if !recurs && !ruleKey.After(s.master.StartsAt) {
		before, next = nil, before
	}
	earlier, rest = s.part(key.After), s.part(func(t time.Time) bool { return !key.After(t) })
	rest.exclude(begun...)
	switch count := recurrence.Rule.Count(); {
	case len(before) == 0:
		if !earlier.standOnOverrides() {
			return nil, s, nil
		}
	case len(next) == 0:
		if !rest.standOnOverrides() {
			return s, nil, nil
		}
	case count > 0:
		earlier.master.RRule = recurrence.Rule.WithCount(len(before)).String()
		rest.master.RRule = recurrence.Rule.WithCount(count - len(before)).String()
	default:
		earlier.master.RRule = recurrence.Rule.WithUntil(before[len(before)-1].At).String()
	}
	if len(before) > 0 && len(next) > 0 {
		rest.master.moveTo(next[0].Wall, s.master.length())
	}
	return earlier, rest, nil
}

// detachEarlierLessons is for a key in the middle of a coach's hours, which a rule cannot divide. The rule is then
// divided at the start of those hours, and the lessons before the key get overrides, with which they outlive it.
func (s *series) detachEarlierLessons(key time.Time) (ruleKey time.Time, earlier []time.Time) {
	if !s.master.HasLessons() {
		return key, nil
	}
	for _, lesson := range s.master.keysAround(key) {
		if !lesson.Before(key) {
			break
		}
		earlier = append(earlier, lesson)
		if !s.master.excludes(lesson) {
			s.override(lesson)
		}
	}
	return s.master.hoursAround(key).Start, earlier
}

// standOnOverrides makes a part in which the rule gives no date an event of only its overrides, if it has any.
func (s *series) standOnOverrides() bool {
	if len(s.overrides) == 0 {
		return false
	}
	first := *s.overrides[0].RecurrenceID
	s.master.RRule = ""
	s.master.SetTimes(s.master.spanFrom(first, s.master.dateLength()))
	return true
}

// part is the series with only the exdates, overrides and rows whose keys it keeps.
func (s *series) part(keep func(key time.Time) bool) *series {
	part := &series{master: s.master.clone(), storedEvents: s.storedEvents, storedRows: s.storedRows}
	part.master.Exdates = slices.DeleteFunc(part.master.Exdates, func(key time.Time) bool { return !keep(key) })
	part.overrides = slices.DeleteFunc(slices.Clone(s.overrides), func(e Event) bool { return !keep(*e.RecurrenceID) })
	part.rows = slices.DeleteFunc(slices.Clone(s.rows), func(o Occurrence) bool { return !keep(o.RecurrenceID) })
	return part
}

// renew makes the part an event of its own. It keeps its root, and with that its league members.
func (s *series) renew() { s.master.ID, s.master.UID = db.NewID(), newUID() }

// saveSplit stores both parts, which changes no date, and returns the later one as stored.
func (ed *Editor) saveSplit(ctx context.Context, earlier, rest *series) (*series, error) {
	for _, part := range []*series{earlier, rest} {
		if _, err := ed.save(ctx, part); err != nil {
			return nil, err
		}
	}
	return lockSeries(ctx, ed.tx, rest.master.ClubID, rest.master.ID)
}
