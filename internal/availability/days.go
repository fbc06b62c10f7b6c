package availability

import (
	"slices"
	"sort"
	"time"

	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

// Day is one date's free time, on the wall clock and as instants.
type Day struct {
	Date      span.Date    `json:"date"`
	Study     []ClockRange `json:"study"`
	SelfStudy []ClockRange `json:"self_study"`

	// StudyMinutes is the time that passes, so 00:00 to 24:00 is 1,380 minutes when the clocks go forward.
	StudyMinutes int           `json:"study_minutes"`
	Exclusion    ExclusionType `json:"exclusion,omitempty"`

	StudySpans     []span.Span `json:"-"`
	SelfStudySpans []span.Span `json:"-"`

	hasReviewHours bool
}

// Days has a row for every date of the period. Busy time, widened to whole minutes, is taken out of study.
func (s *Schedule) Days(busy []span.Span) []Day { return s.days(s.First, s.Last, busy) }

// LaterDays is Days for the dates by which the period could be made longer.
func (s *Schedule) LaterDays(busy []span.Span) []Day {
	return s.days(s.Last+1, s.First+MaxDays-1, busy)
}

func (s *Schedule) days(first, last span.Date, busy []span.Span) []Day {
	if s.First.IsZero() {
		return nil
	}
	classes := s.classSpans(first, last)
	taken := span.Merge(slices.Concat(classes, s.ownTime(first-1, last+1), widened(busy)))
	days := make([]Day, 0, last.Sub(first)+1)
	for date := first; date <= last; date++ {
		day := Day{Date: date, Exclusion: s.exclusions[date].kind, hasReviewHours: s.reviewDates[date]}
		day.StudySpans = without(s.studyOn(date).On(date, s.Zone).Clip(s.Whole(date)), taken)
		if day.Exclusion == "" {
			day.SelfStudySpans = without(s.selfStudyOn(date).On(date, s.Zone), classes)
		} else { // No class is held on a day off.
			day.SelfStudySpans = without(s.selfStudyOn(date).On(date, s.Zone), nil)
		}
		for _, free := range day.StudySpans {
			day.StudyMinutes += int(free.Duration() / time.Minute)
		}
		day.Study, day.SelfStudy = s.ranges(day.StudySpans, date), s.ranges(day.SelfStudySpans, date)
		days = append(days, day)
	}
	return days
}

// without is what merged spans leave of s.
func without(s span.Span, merged []span.Span) []span.Span {
	var left []span.Span
	next := sort.Search(len(merged), func(i int) bool { return merged[i].End.After(s.Start) })
	for ; next < len(merged) && merged[next].Start.Before(s.End); next++ {
		if merged[next].Start.After(s.Start) {
			left = append(left, span.Span{Start: s.Start, End: merged[next].Start})
		}
		s.Start = merged[next].End
	}
	if !s.IsEmpty() {
		left = append(left, s)
	}
	return left
}

// ownTime is the self-study and the pauses that begin on these dates.
func (s *Schedule) ownTime(first, last span.Date) []span.Span {
	var spans []span.Span
	for date := first; date <= last; date++ {
		if hours := s.selfStudyOn(date); !hours.IsEmpty() {
			spans = append(spans, hours.On(date, s.Zone))
		}
		for _, p := range s.pausesOn(date) {
			spans = append(spans, p.On(date, s.Zone))
		}
	}
	return spans
}

// classSpans is the classes with their travel, which lasts as long as it does whatever the clocks do. Travel can reach
// in from dates just outside the range.
func (s *Schedule) classSpans(first, last span.Date) []span.Span {
	var spans []span.Span
	for _, c := range s.classes {
		for date := (first - 2).StartOfWeek(c.weekday); date <= last+2; date += 7 {
			if c.isHeldOn(date) {
				spans = append(spans, c.On(date, s.Zone).Widen(c.travel.Duration()))
			}
		}
	}
	return span.Merge(spans)
}

func widened(spans []span.Span) []span.Span {
	var wide []span.Span
	for _, s := range spans {
		if !s.IsEmpty() {
			wide = append(wide, span.Span{Start: s.Start.Truncate(time.Minute), End: s.End.Add(time.Minute - 1).Truncate(time.Minute)})
		}
	}
	return wide
}

// ranges is never nil, so that JSON shows an empty list.
func (s *Schedule) ranges(spans []span.Span, date span.Date) []ClockRange {
	ranges := make([]ClockRange, len(spans))
	for i, part := range spans {
		r := RangeOf(part, date, s.Zone)
		if r.End > span.EndOfDay && part.End.Equal(date.In(s.Zone).End) { // The clocks skip this midnight.
			r.End = span.EndOfDay
		}
		ranges[i] = r.clock()
	}
	return ranges
}

// StudyMinutes adds up days.
func StudyMinutes(days []Day) int {
	total := 0
	for _, day := range days {
		total += day.StudyMinutes
	}
	return total
}

// Report is the JSON API's answer.
type Report struct {
	Days              []Day     `json:"days"`
	TotalStudyMinutes int       `json:"total_study_minutes"`
	Warnings          []Warning `json:"warnings"`
}

func (s *Schedule) Report(l *i18n.Locale, busy []span.Span) Report {
	days := s.Days(busy)
	return Report{days, StudyMinutes(days), s.Warnings(l)}
}
