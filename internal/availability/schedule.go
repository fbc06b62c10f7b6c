package availability

import (
	"time"

	"dayloom/internal/fault"
	"dayloom/internal/span"
)

// Schedule is a checked Input.
type Schedule struct {
	Zone        *time.Location
	First, Last span.Date // both count

	study, selfStudy [7]Range // by weekday; empty on a day without any
	reviewSelfStudy  Range
	reviewDates      map[span.Date]bool // those on which reviewSelfStudy applies
	exclusions       map[span.Date]exclusion
	classes          []class
	pauses           []pause
}

// New checks in, and returns all its errors together.
func New(in Input) (*Schedule, error) {
	var check fault.Check
	schedule := in.Check(&check)
	if err := check.Err(); err != nil {
		return nil, err
	}
	return schedule, nil
}

// DateOf is the date that an instant counts towards. That is the day before while that day's study hours still run.
func (s *Schedule) DateOf(t time.Time) span.Date {
	local := t.In(s.Zone)
	date := span.DateOf(local)
	if span.TimeOfDayOf(local)+span.EndOfDay < s.studyOn(date-1).End {
		return date - 1
	}
	return date
}

// Whole is all the time that counts towards a date.
func (s *Schedule) Whole(date span.Date) span.Span {
	return Range{max(s.studyOn(date-1).End-span.EndOfDay, 0), max(s.studyOn(date).End, span.EndOfDay)}.On(date, s.Zone)
}

func (s *Schedule) studyOn(date span.Date) Range {
	hours := s.study[date.Weekday()]
	if _, isExcluded := s.exclusions[date]; isExcluded || date < s.First {
		return Range{}
	}
	return hours
}

func (s *Schedule) selfStudyOn(date span.Date) Range {
	if excluded, isExcluded := s.exclusions[date]; isExcluded && !excluded.keepsSelfStudy || date < s.First {
		return Range{}
	}
	if s.reviewDates[date] {
		return s.reviewSelfStudy
	}
	return s.selfStudy[date.Weekday()]
}

type exclusion struct {
	kind           ExclusionType
	reason         string
	keepsSelfStudy bool
	isInRun        bool
}

// class is a checked Academy.
type class struct {
	Range
	path        string
	weekday     time.Weekday
	travel      span.TimeOfDay
	name, label string
	from, to    span.Date // zero is no limit
}

func (c class) isHeldOn(date span.Date) bool {
	return date.Weekday() == c.weekday && date >= c.from && (c.to.IsZero() || date <= c.to)
}

func (c class) sharesTermWith(other class) bool {
	return (c.to.IsZero() || other.from <= c.to) && (other.to.IsZero() || c.from <= other.to)
}

// at is the class as it is counted from a weekday's midnight.
func (c class) at(weekday time.Weekday) Range { return c.shifted(daysApart(weekday, c.weekday)) }

// away is at with the travel.
func (c class) away(weekday time.Weekday) Range {
	r := c.at(weekday)
	return Range{r.Start - c.travel, r.End + c.travel}
}

// classesAround lists those held near enough to a date to bear on it.
func (s *Schedule) classesAround(date span.Date) []class {
	var near []class
	weekday := date.Weekday()
	for _, c := range s.classes {
		if c.away(weekday).overlaps(twoDays) && c.isHeldOn(date.AddDays(daysApart(weekday, c.weekday))) {
			near = append(near, c)
		}
	}
	return near
}

// twoDays holds everything that can begin on a date.
var twoDays = Range{0, 2 * span.EndOfDay}

// pause is a checked Block.
type pause struct {
	Range
	kind     BlockType
	weekdays [7]bool
	label    string
	canMove  bool
}

// meets reports whether the two overlap in some week.
func (p pause) meets(other pause) bool {
	return anyWeekday(func(own time.Weekday) bool {
		return p.weekdays[own] && anyWeekday(func(d time.Weekday) bool {
			return other.weekdays[d] && p.overlaps(other.shifted(daysApart(own, d)))
		})
	})
}

// anyWeekday reports whether test holds on some day of the week.
func anyWeekday(test func(time.Weekday) bool) bool {
	for weekday := range time.Weekday(7) {
		if test(weekday) {
			return true
		}
	}
	return false
}
