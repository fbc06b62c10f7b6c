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

	study      [7]Range // empty on a day off
	selfStudy  Range
	exclusions map[span.Date]exclusion
	classes    []class
	pauses     []pause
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

// Range is a half-open part of a day on the wall clock.
type Range struct {
	Start span.TimeOfDay `json:"start_time"`
	End   span.TimeOfDay `json:"end_time"`
}

func (r Range) String() string            { return r.Start.String() + "–" + r.End.String() }
func (r Range) isEmpty() bool             { return r.Start >= r.End }
func (r Range) overlaps(other Range) bool { return max(r.Start, other.Start) < min(r.End, other.End) }
func (r Range) contains(other Range) bool { return r.Start <= other.Start && other.End <= r.End }

func (r Range) on(date span.Date, zone *time.Location) span.Span {
	if r.isEmpty() {
		return span.Span{}
	}
	return span.Span{Start: date.At(r.Start, zone), End: date.At(r.End, zone)}
}

type exclusion struct {
	kind           ExclusionType
	keepsSelfStudy bool
}

// class is a checked Academy.
type class struct {
	Range
	path    string
	weekday time.Weekday
	travel  span.TimeOfDay
	label   string
}

// away is the part of a weekday taken by the class and its travel, which may cross midnight in either direction.
func (c class) away(weekday time.Weekday) Range {
	daysAhead := span.TimeOfDay((c.weekday-weekday+10)%7 - 3) // from -3 to 3
	shift := daysAhead * span.EndOfDay
	return Range{max(c.Start-c.travel+shift, 0), min(c.End+c.travel+shift, span.EndOfDay)}
}

// pause is a checked Block.
type pause struct {
	Range
	kind     BlockType
	weekdays [7]bool
	label    string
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
