package availability

import (
	"cmp"
	"slices"
	"time"

	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

// Warning is an overlap that is allowed but may be a slip. One stands for all the weekdays of a class.
type Warning struct {
	Code    WarningCode `json:"code"`
	Path    string      `json:"path"` // the first of Paths
	Paths   []string    `json:"paths"`
	Message string      `json:"message"`

	// NeedsDecision is false for what sorts itself out, such as a class that takes some of the study hours.
	NeedsDecision bool `json:"needs_decision"`
}

type WarningCode string

const (
	OverlapsStudy     WarningCode = "ACADEMY_OVERLAPS_STUDY"
	OverlapsSelfStudy WarningCode = "ACADEMY_OVERLAPS_SELF_STUDY"
	OverlapsMeal      WarningCode = "ACADEMY_OVERLAPS_MEAL"
	OverlapsBlock     WarningCode = "ACADEMY_OVERLAPS_BLOCK" // sleep or other
	NoTimeToTravel    WarningCode = "ACADEMY_TRAVEL_TOO_LONG"
)

// shortestMeal is how much of a meal a class must leave for it still to be one.
const shortestMeal span.TimeOfDay = 20

// finding is a warning without its weekday, so that equal ones are worded once.
type finding struct {
	code          WarningCode
	key           string // of the message
	class, other  string
	hours         Range // the other's
	gap, travel   span.TimeOfDay
	needsDecision bool
}

// Warnings lists what each class, with its travel, runs into. It is never nil.
func (s *Schedule) Warnings(l *i18n.Locale) []Warning {
	var order []finding
	classes := map[finding][]class{}
	for _, c := range s.classes {
		for _, f := range slices.Concat(s.overlapsOf(c, l), s.rushesAfter(c, l)) {
			if classes[f] == nil {
				order = append(order, f)
			}
			classes[f] = append(classes[f], c)
		}
	}
	warnings := make([]Warning, len(order))
	for i, f := range order {
		var paths []string
		var weekdays []time.Weekday
		for _, c := range classes[f] {
			paths, weekdays = append(paths, c.path), append(weekdays, c.weekday)
		}
		slices.Sort(weekdays)
		message := l.T(f.key,
			"class", f.class, "days", l.Weekdays(slices.Compact(weekdays), time.Monday), "other", f.other, "hours", l.Hours(f.hours.Start, f.hours.End),
			"gap", l.Duration(f.gap.Duration()), "travel", l.Duration(f.travel.Duration()))
		warnings[i] = Warning{f.code, paths[0], slices.Compact(paths), message, f.needsDecision}
	}
	return warnings
}

func (c class) title(l *i18n.Locale) string {
	return cmp.Or(c.label, l.T("availability.class", "hours", l.Hours(c.Start, c.End)))
}

func (s *Schedule) overlapsOf(c class, l *i18n.Locale) []finding {
	var found []finding
	if anyWeekday(func(d time.Weekday) bool { return c.away(d).overlaps(s.study[d]) }) {
		found = append(found, finding{code: OverlapsStudy, key: "availability.overlaps_study", class: c.title(l)})
	}
	if anyWeekday(func(d time.Weekday) bool { return c.away(d).overlaps(s.selfStudy[d]) }) {
		found = append(found, finding{code: OverlapsSelfStudy, key: "availability.overlaps_self_study", class: c.title(l)})
	}
	for _, p := range s.pauses {
		for weekday := range time.Weekday(7) {
			if p.weekdays[weekday] && c.away(weekday).overlaps(p.Range) {
				found = append(found, s.pauseTaken(p, c, weekday, l))
			}
		}
	}
	return found
}

func (s *Schedule) pauseTaken(p pause, c class, weekday time.Weekday, l *i18n.Locale) finding {
	f := finding{code: OverlapsMeal, key: "availability.overlaps_block", class: c.title(l), other: p.segment().Name(l), hours: p.Range}
	away := c.away(weekday)
	switch {
	case !p.kind.IsMeal():
		f.code, f.needsDecision = OverlapsBlock, p.kind == Sleep
	case p.isEatenAt(c, weekday):
	case p.canMove:
		sameTerm := slices.DeleteFunc(slices.Clone(s.classes), func(other class) bool { return !other.sharesTermWith(c) })
		gap, found := s.gapFor(p, weekday, sameTerm, s.pauses)
		f.key, f.hours = "availability.meal_moved", gap
		if !found {
			f.key, f.needsDecision = "availability.meal_has_no_gap", true
		}
	case max(away.Start-p.Start, p.End-away.End) < shortestMeal:
		f.key, f.needsDecision = "availability.meal_swallowed", true
	}
	return f
}

// rushesAfter finds the classes that cannot be reached in time from this one. Nothing says how far apart two places
// are, so the longer of their two journeys stands for that. Classes of one name are in one place.
func (s *Schedule) rushesAfter(c class, l *i18n.Locale) []finding {
	var found []finding
	for _, next := range s.classes {
		gap, travel := next.at(c.weekday).Start-c.End, max(c.travel, next.travel)
		isSamePlace := c.name != "" && c.name == next.name
		if 0 <= gap && gap < travel && !isSamePlace && c.sharesTermWith(next) {
			found = append(found, finding{
				code: NoTimeToTravel, key: "availability.no_time_to_travel", class: c.title(l), other: next.title(l),
				gap: gap, travel: travel, needsDecision: true,
			})
		}
	}
	return found
}
