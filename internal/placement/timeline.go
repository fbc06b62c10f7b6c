package placement

import (
	"math"
	"slices"
	"time"

	"dayloom/internal/availability"
	"dayloom/internal/span"
)

// unlimited is more minutes than any plan has, and still safe to add to.
const unlimited = math.MaxInt32 / 2

// interval is a half-open range of minutes since 1970.
type interval struct{ start, end int }

func (i interval) length() int { return i.end - i.start }

func minuteAtOrBefore(t time.Time) int { return int(t.Truncate(time.Minute).Unix() / 60) }
func minuteAtOrAfter(t time.Time) int  { return minuteAtOrBefore(t.Add(time.Minute - 1)) }

func spanFrom(start, minutes int) span.Span {
	return span.Span{Start: time.Unix(int64(start)*60, 0).UTC(), End: time.Unix(int64(start+minutes)*60, 0).UTC()}
}

// timeline is the time still open to new sessions. What is reserved is cut out with a break on either side.
type timeline struct {
	days     []freeDay
	first    span.Date
	schedule *availability.Schedule
	pacing   Pacing
	isQuick  bool
}

type freeDay struct {
	free     []interval // never changed in place, so clones may share it
	capLeft  int
	booked   int // minutes of study and review
	isReview bool
}

func (d freeDay) minutes() (total int) {
	for _, part := range d.free {
		total += part.length()
	}
	return total
}

func (p problem) freeTime() *timeline {
	t := &timeline{days: make([]freeDay, len(p.days)), first: p.Schedule.First, schedule: p.Schedule, pacing: p.Pacing, isQuick: p.IsQuick}
	now, isReview := minuteAtOrAfter(p.Now), p.Pacing.Reviews.Among(p.days)
	for i, day := range p.days {
		t.days[i].capLeft = unlimited
		if p.Pacing.MaxDaily > 0 {
			t.days[i].capLeft = p.Pacing.MaxDaily
		}
		for _, s := range day.StudySpans {
			if free := (interval{max(minuteAtOrAfter(s.Start), now), minuteAtOrBefore(s.End)}); free.length() > 0 {
				t.days[i].free = append(t.days[i].free, free)
			}
		}
		t.days[i].isReview = isReview[i]
	}
	for _, busy := range span.Merge(p.Busy) {
		t.cutOut(busy, 0)
	}
	for _, session := range p.Fixed {
		t.reserve(session)
	}
	t.countClasses(p.Classes)
	return t
}

func (t *timeline) clone() *timeline {
	copied := *t
	copied.days = slices.Clone(t.days)
	return &copied
}

// dayOf may be outside the timeline.
func (t *timeline) dayOf(instant time.Time) int { return t.schedule.DateOf(instant).Sub(t.first) }

// daysOf is the days from first to last that the timeline has, as a half-open range. A zero date is no limit.
func (t *timeline) daysOf(first, last span.Date) (from, to int) {
	from, to = min(max(first.Sub(t.first), 0), len(t.days)), len(t.days)
	if !last.IsZero() {
		to = min(max(last.Sub(t.first)+1, from), to)
	}
	return from, to
}

// studyDays is daysOf for a goal's new material.
func (t *timeline) studyDays(goal Goal) (from, to int) {
	return t.daysOf(goal.StartsOn, goal.LastStudyDay(t.first.AddDays(len(t.days)-1)))
}

func (t *timeline) reserve(s Session) {
	t.cutOut(s.Span, t.pacing.Break)
	if day := t.dayOf(s.Start); 0 <= day && day < len(t.days) {
		t.days[day].capLeft = max(t.days[day].capLeft-s.Minutes(), 0)
		if s.Kind != Training {
			t.days[day].booked += s.Minutes()
		}
	}
}

func (t *timeline) cutOut(s span.Span, margin int) {
	cut := interval{minuteAtOrBefore(s.Start) - margin, minuteAtOrAfter(s.End) + margin}
	overlaps := func(free interval) bool { return free.start < cut.end && cut.start < free.end }
	for day := max(t.dayOf(s.Start)-1, 0); day < min(t.dayOf(s.End)+2, len(t.days)); day++ {
		if !slices.ContainsFunc(t.days[day].free, overlaps) {
			continue
		}
		var left []interval
		for _, free := range t.days[day].free {
			for _, part := range []interval{{free.start, min(free.end, cut.start)}, {max(free.start, cut.end), free.end}} {
				if part.length() > 0 {
					left = append(left, part)
				}
			}
		}
		t.days[day].free = left
	}
}

// roomNear finds the room on a day that starts closest to near, among that within bounds.
func (t *timeline) roomNear(day, minutes, near int, bounds interval) (room span.Span, found bool) {
	if t.days[day].capLeft < minutes {
		return room, false
	}
	distance := math.MaxInt
	for _, free := range t.days[day].free {
		earliest, latest := max(free.start, bounds.start), min(free.end, bounds.end)-minutes
		if earliest > latest {
			continue
		}
		if start := roundStart(min(max(near, earliest), latest), latest); abs(start-near) < distance {
			room, found, distance = spanFrom(start, minutes), true, abs(start-near)
		}
	}
	return room, found
}

func (t *timeline) firstRoom(day, minutes int) (span.Span, bool) {
	if len(t.days[day].free) == 0 {
		return span.Span{}, false
	}
	return t.roomNear(day, minutes, t.days[day].free[0].start, always)
}

var always = interval{math.MinInt, math.MaxInt}

// roundStart is the roundest minute soon after earliest. Every zone is a whole number of quarter hours from UTC.
func roundStart(earliest, latest int) int {
	for _, step := range []int{15, 5} {
		if start := earliest + (step-earliest%step)%step; start <= latest {
			return start
		}
	}
	return earliest
}

func abs(n int) int             { return max(n, -n) }
func ceilDiv(n, by int) int     { return (n + by - 1) / by }
func roundUp(n, step int) int   { return ceilDiv(n, step) * step }
func roundDown(n, step int) int { return n / step * step }
