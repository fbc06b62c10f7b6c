package availability

import "dayloom/internal/span"

// Fixture is something in a schedule that a calendar shows beside the plan: a class, self-study, or a day off.
type Fixture struct {
	span.Span
	Segment                 // its use and label; zero for a day off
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
			fixtures = append(fixtures, Fixture{Span: day.Date.In(s.Zone), Exclusion: day.Exclusion})
			continue
		}
		for _, c := range s.classes {
			if c.weekday == day.Date.Weekday() {
				fixtures = append(fixtures, Fixture{Span: c.on(day.Date, s.Zone), Segment: Segment{Use: UseAcademy, Label: c.label}})
			}
		}
	}
	return fixtures
}
