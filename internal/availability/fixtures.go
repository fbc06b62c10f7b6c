package availability

import (
	"slices"

	"dayloom/internal/span"
)

// Fixture is something in a schedule that a calendar shows beside the plan: a class, self-study, or a day off.
type Fixture struct {
	span.Span
	Segment                 // its use and label; a day off has only its reason as the label
	Exclusion ExclusionType // set for a day off
}

// Fixtures lists those on the period's dates from first to last.
func (s *Schedule) Fixtures(first, last span.Date) []Fixture {
	first, last = max(first, s.First), min(last, s.Last)
	if first > last {
		return nil
	}
	var fixtures []Fixture
	for _, day := range s.days(first, last, nil) {
		for _, hours := range day.SelfStudySpans {
			fixtures = append(fixtures, Fixture{Span: hours, Segment: Segment{Use: UseSelfStudy}})
		}
		if day.Exclusion != "" {
			fixtures = append(fixtures, Fixture{Span: day.Date.In(s.Zone), Segment: Segment{Label: s.exclusions[day.Date].reason}, Exclusion: day.Exclusion})
			continue
		}
		for _, c := range s.classes {
			if c.isHeldOn(day.Date) {
				fixtures = append(fixtures, Fixture{Span: c.On(day.Date, s.Zone), Segment: Segment{Use: UseAcademy, Label: c.label}})
			}
		}
	}
	return fixtures
}

// Classes lists, by start, those held on the period's dates from first to last.
func (s *Schedule) Classes(first, last span.Date) []Fixture {
	if len(s.classes) == 0 {
		return nil
	}
	classes := slices.DeleteFunc(s.Fixtures(first, last), func(f Fixture) bool { return f.Use != UseAcademy })
	slices.SortFunc(classes, func(a, b Fixture) int { return a.Start.Compare(b.Start) })
	return classes
}

// TimeAway lists the classes held on the period's dates from first to last, each with its travel.
func (s *Schedule) TimeAway(first, last span.Date) []span.Span {
	var away []span.Span
	for date := max(first, s.First); date <= min(last, s.Last); date++ {
		for _, c := range s.classes {
			if c.isHeldOn(date) && s.exclusions[date].kind == "" {
				away = append(away, c.On(date, s.Zone).Widen(c.travel.Duration()))
			}
		}
	}
	return away
}
