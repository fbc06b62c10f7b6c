package availability

import (
	"time"

	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

// Use is what a part of the week is for.
type Use string

const (
	UseFree      Use = "free"
	UseSelfStudy Use = "self_study"
	UseMeal      Use = "meal"
	UseRest      Use = "rest" // sleep or other
	UseTravel    Use = "travel"
	UseAcademy   Use = "academy"
)

// Segment is a stretch of a weekday with one use.
type Segment struct {
	Range
	Use     Use
	Block   BlockType // with UseMeal and UseRest
	Label   string    // the person's own words, if any
	Clashes bool      // Something else wants this time too, and Use is the one that wins.
}

// Name is the person's own label, or else a word for the use.
func (s Segment) Name(l *i18n.Locale) string {
	switch {
	case s.Label != "":
		return s.Label
	case s.Block != "":
		return s.Block.Name(l)
	}
	return l.T("availability.use_" + string(s.Use))
}

// Week is an ordinary week, for drawing: by weekday, sorted segments that do not overlap.
func (s *Schedule) Week() [7][]Segment {
	var week [7][]Segment
	for weekday := range time.Weekday(7) {
		// Later layers cover earlier ones.
		var day canvas
		day.paint(Segment{Range: s.study[weekday], Use: UseFree})
		day.paint(Segment{Range: s.selfStudy, Use: UseSelfStudy})
		for _, p := range s.pauses {
			if p.weekdays[weekday] {
				day.paint(p.segment())
			}
		}
		for _, c := range s.classes {
			day.paint(Segment{Range: c.away(weekday), Use: UseTravel})
		}
		for _, c := range s.classes {
			if c.weekday == weekday {
				day.paint(Segment{Range: c.Range, Use: UseAcademy, Label: c.label})
			}
		}
		week[weekday] = day.segments()
	}
	return week
}

func (p pause) segment() Segment {
	segment := Segment{Range: p.Range, Use: UseRest, Block: p.kind, Label: p.label}
	if p.kind.isMeal() {
		segment.Use = UseMeal
	}
	return segment
}

// canvas holds the top layer at each minute of a day.
type canvas [span.EndOfDay]Segment

func (c *canvas) paint(layer Segment) {
	for minute := layer.Start; minute < layer.End; minute++ {
		under := c[minute]
		c[minute] = Segment{Use: layer.Use, Block: layer.Block, Label: layer.Label, Clashes: under.Clashes || clash(under, layer)}
	}
}

func clash(under, over Segment) bool {
	switch under.Use {
	case "", UseFree, UseTravel: // Travel merges with more travel, and lies under every class.
		return false
	case UseSelfStudy:
		return over.Block == ""
	default:
		return true
	}
}

func (c *canvas) segments() []Segment {
	var segments []Segment
	for minute := range span.EndOfDay {
		if c[minute].Use == "" {
			continue
		}
		if minute == 0 || c[minute] != c[minute-1] {
			segments = append(segments, c[minute])
			segments[len(segments)-1].Start = minute
		}
		segments[len(segments)-1].End = minute + 1
	}
	return segments
}
