package calendar

import (
	"cmp"
	"slices"
	"time"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/recur"
	"dayloom/internal/span"
)

// A coaching slot with a lesson length is a coach's hours. Its rule gives the hours, and each lesson in them is a date
// of its own, whose key is its start. So a lesson is cancelled, moved and booked like any other date.

const (
	shortestLessonMin = 5
	longestLessonMin  = 12 * 60
	longestGapMin     = 4 * 60
	maxLessonsADay    = 48
)

// HasLessons reports whether the event's dates are cut up. Hours that are exactly one lesson are an ordinary slot.
func (e *Event) HasLessons() bool { return e.dateLength() != e.length() }

// dateLength is how long each occurrence lasts.
func (e *Event) dateLength() time.Duration {
	if e.LessonMin == nil || *e.LessonMin < shortestLessonMin || *e.LessonMin > longestLessonMin || e.AllDay {
		return e.length()
	}
	return min(time.Duration(*e.LessonMin)*time.Minute, e.length())
}

// LessonsFrom cuts the hours that begin at start. What is left over at the end is no lesson. A draft may ask
// before its event has been checked, so this ends whatever the event holds.
func (e *Event) LessonsFrom(start time.Time) []span.Span {
	hours := e.spanFrom(start, e.length())
	if !e.HasLessons() {
		return []span.Span{hours}
	}
	length, gap := e.dateLength(), time.Duration(min(max(*cmp.Or(e.GapMin, new(0)), 0), longestGapMin))*time.Minute
	var lessons []span.Span
	for ; !start.Add(length).After(hours.End) && len(lessons) <= maxLessonsADay; start = start.Add(length + gap) {
		lessons = append(lessons, span.Span{Start: start, End: start.Add(length)})
	}
	return lessons
}

// starts is instances with one for each lesson.
func (e *Event) starts(until time.Time, limit int) ([]recur.Instance, error) {
	instances, err := e.instances(until, limit)
	if err != nil || !e.HasLessons() {
		return instances, err
	}
	var starts []recur.Instance
	for _, instance := range instances {
		for _, lesson := range e.LessonsFrom(instance.At) {
			starts = append(starts, recur.Instance{At: lesson.Start, Wall: span.Wall(lesson.Start, e.Zone())})
		}
	}
	return starts, nil
}

// hoursAround returns the hours that the instant lies in. They are empty if the rule gives none then.
func (e *Event) hoursAround(instant time.Time) span.Span {
	start := e.StartsAt
	if recurrence, recurs := e.Recurrence(); recurs {
		if next := recurrence.Next(instant.Add(time.Second-e.length()), 1); len(next) > 0 {
			start = next[0].At
		}
	}
	if hours := e.spanFrom(start, e.length()); !instant.Before(hours.Start) && instant.Before(hours.End) {
		return hours
	}
	return span.Span{Start: instant, End: instant}
}

// keysAround are those of all the lessons in the same hours as this one.
func (e *Event) keysAround(key time.Time) []time.Time {
	hours := e.hoursAround(key)
	if !e.HasLessons() || hours.IsEmpty() {
		return []time.Time{key}
	}
	var keys []time.Time
	for _, lesson := range e.LessonsFrom(hours.Start) {
		keys = append(keys, lesson.Start)
	}
	return keys
}

func (e *Event) checkLessons(check *fault.Check) {
	if same(e.LessonMin, new(0)) {
		e.LessonMin = nil
	}
	if e.LessonMin == nil {
		e.GapMin = nil
		return
	}
	check.Between("lesson_min", *e.LessonMin, shortestLessonMin, longestLessonMin)
	check.Between("gap_min", *cmp.Or(e.GapMin, new(0)), 0, longestGapMin)
	e.MaxParticipants = cmp.Or(e.MaxParticipants, new(1))
	switch {
	case slices.ContainsFunc([]string{"lesson_min", "gap_min", "date", "start", "end"}, check.Failed):
	case e.EventType != CoachingSlot:
		check.Fail("lesson_min", i18n.T("lesson.slots_only"))
	case e.AllDay || e.length() > day:
		check.Fail("lesson_min", i18n.T("lesson.within_a_day"))
	case time.Duration(*e.LessonMin)*time.Minute > e.length():
		check.Fail("lesson_min", i18n.T("lesson.too_long"))
	case len(e.LessonsFrom(e.StartsAt)) > maxLessonsADay:
		check.Fail("lesson_min", i18n.N("lesson.too_many", maxLessonsADay))
	}
}

// Lessons lists those of a series that begin in the window, each as an event whose RecurrenceID is its key.
func Lessons(master Event, overrides []Event, window span.Span) ([]Event, error) {
	s := &series{master: master, overrides: overrides}
	dates, err := s.dates(window.End)
	var lessons []Event
	for _, d := range dates {
		if !d.span.Start.Before(window.Start) && d.span.Start.Before(window.End) {
			lessons = append(lessons, s.dateAsEvent(d.key))
		}
	}
	return lessons, err
}

// lessonsToComeWith lists the keys of the lessons that are on the same day as this one, and have not begun.
func (s *series) lessonsToComeWith(lesson Occurrence, now time.Time) []time.Time {
	sameDay := span.DateOf(lesson.StartsAt.In(s.master.Zone())).In(s.master.Zone())
	var keys []time.Time
	for _, row := range s.liveRows() {
		if row.StartsAt.After(now) && SpanOf(row).Overlaps(sameDay) {
			keys = append(keys, row.RecurrenceID)
		}
	}
	return keys
}
