package availability

import (
	"time"

	"dayloom/internal/i18n"
)

// Warning is an overlap that is allowed but may be a slip.
type Warning struct {
	Code    WarningCode `json:"code"`
	Path    string      `json:"path"`
	Message string      `json:"message"`
}

type WarningCode string

const (
	OverlapsStudy     WarningCode = "ACADEMY_OVERLAPS_STUDY"
	OverlapsSelfStudy WarningCode = "ACADEMY_OVERLAPS_SELF_STUDY"
	OverlapsMeal      WarningCode = "ACADEMY_OVERLAPS_MEAL"
	OverlapsBlock     WarningCode = "ACADEMY_OVERLAPS_BLOCK" // sleep or other
)

// Warnings lists what each class, with its travel, runs into. It is never nil.
func (s *Schedule) Warnings(l *i18n.Locale) []Warning {
	warnings := []Warning{}
	for _, c := range s.classes {
		name := l.T("availability.class", "weekday", l.Weekday(c.weekday), "hours", c.String())
		if c.travel > 0 {
			name = l.T("availability.with_travel", "class", name)
		}
		warn := func(code WarningCode, message string) { warnings = append(warnings, Warning{code, c.path, message}) }
		if anyWeekday(func(d time.Weekday) bool { return c.away(d).overlaps(s.study[d]) }) {
			warn(OverlapsStudy, l.T("availability.overlaps_study", "class", name))
		}
		if anyWeekday(func(d time.Weekday) bool { return c.away(d).overlaps(s.selfStudy) }) {
			warn(OverlapsSelfStudy, l.T("availability.overlaps_self_study", "class", name))
		}
		for _, p := range s.pauses {
			if !anyWeekday(func(d time.Weekday) bool { return p.weekdays[d] && c.away(d).overlaps(p.Range) }) {
				continue
			}
			code := OverlapsBlock
			if p.kind.isMeal() {
				code = OverlapsMeal
			}
			warn(code, l.T("availability.overlaps_block", "class", name, "block", p.kind.Name(l), "hours", p.String()))
		}
	}
	return warnings
}
