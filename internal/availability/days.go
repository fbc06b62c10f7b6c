package availability

import (
	"slices"
	"time"

	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

// Day is one date's free time, on the wall clock and as instants.
type Day struct {
	Date      span.Date `json:"date"`
	Study     []Range   `json:"study"`
	SelfStudy []Range   `json:"self_study"`

	// StudyMinutes is the time that passes, so 00:00 to 24:00 is 1,380 minutes when the clocks go forward.
	StudyMinutes int           `json:"study_minutes"`
	Exclusion    ExclusionType `json:"exclusion,omitempty"`

	StudySpans     []span.Span `json:"-"`
	SelfStudySpans []span.Span `json:"-"`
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
	taken := span.Merge(append(s.classSpans(first, last), widened(busy)...))
	days := make([]Day, 0, last.Sub(first)+1)
	for date := first; date <= last; date++ {
		whole := date.In(s.Zone)
		for len(taken) > 0 && !taken[0].End.After(whole.Start) {
			taken = taken[1:]
		}
		today := 0
		for today < len(taken) && taken[today].Start.Before(whole.End) {
			today++
		}
		days = append(days, s.day(date, whole, taken[:today]))
	}
	return days
}

func (s *Schedule) day(date span.Date, whole span.Span, taken []span.Span) Day {
	excluded, isExcluded := s.exclusions[date]
	day := Day{Date: date, Exclusion: excluded.kind}
	selfStudy := s.selfStudy.on(date, s.Zone).Clip(whole)
	if !selfStudy.IsEmpty() && (!isExcluded || excluded.keepsSelfStudy) {
		day.SelfStudySpans = []span.Span{selfStudy}
	}
	if weekday := date.Weekday(); !isExcluded {
		taken = append(slices.Clone(taken), selfStudy)
		for _, p := range s.pauses {
			if p.weekdays[weekday] {
				taken = append(taken, p.on(date, s.Zone))
			}
		}
		day.StudySpans = span.Subtract([]span.Span{s.study[weekday].on(date, s.Zone).Clip(whole)}, taken)
	}
	for _, free := range day.StudySpans {
		day.StudyMinutes += int(free.Duration() / time.Minute)
	}
	day.Study, day.SelfStudy = s.ranges(day.StudySpans, whole), s.ranges(day.SelfStudySpans, whole)
	return day
}

// classSpans is the classes with their travel, which lasts as long as it does whatever the clocks do. Travel can reach
// in from dates just outside the range.
func (s *Schedule) classSpans(first, last span.Date) []span.Span {
	var spans []span.Span
	for _, c := range s.classes {
		for date := (first - 2).StartOfWeek(c.weekday); date <= last+2; date += 7 {
			at, travel := c.on(date, s.Zone), c.travel.Duration()
			spans = append(spans, span.Span{Start: at.Start.Add(-travel), End: at.End.Add(travel)})
		}
	}
	return spans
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
func (s *Schedule) ranges(spans []span.Span, whole span.Span) []Range {
	ranges := make([]Range, len(spans))
	for i, part := range spans {
		ranges[i] = Range{span.TimeOfDayOf(part.Start.In(s.Zone)), span.TimeOfDayOf(part.End.In(s.Zone))}
		if part.End.Equal(whole.End) {
			ranges[i].End = span.EndOfDay
		}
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
