package availability

import (
	"slices"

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
	Clashes bool      // A class takes this time from a meal or from sleep.

	isAtSchool bool // for a meal that is eaten there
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

// Week is the seven days from first, for drawing: by weekday, sorted segments that do not overlap. Days off are drawn
// like any other, and a day that runs past midnight keeps those hours.
func (s *Schedule) Week(first span.Date) [7][]Segment {
	var week [7][]Segment
	for date := first; date < first+7; date++ {
		weekday, classes := date.Weekday(), s.classesAround(date)

		// Later layers cover earlier ones.
		var day canvas
		day.paint(Segment{Range: s.study[weekday], Use: UseFree})
		for ahead := -1; ahead <= 1; ahead++ {
			day.paint(Segment{Range: s.selfStudy[date.AddDays(ahead).Weekday()].shifted(ahead), Use: UseSelfStudy})
		}
		for ahead := -1; ahead <= 1; ahead++ {
			for _, p := range s.pausesOn(date.AddDays(ahead)) {
				p.Range = p.shifted(ahead)
				layer := p.segment()
				layer.isAtSchool = slices.ContainsFunc(classes, func(c class) bool { return p.isEatenAt(c, weekday) })
				if p.kind == Sleep { // A whole night would leave little of the picture for the day.
					layer.Range = Range{max(p.Start, s.study[weekday].Start), min(p.End, s.study[weekday].End)}
				}
				day.paint(layer)
			}
		}
		for _, c := range classes {
			day.paint(Segment{Range: c.away(weekday), Use: UseTravel})
		}
		for _, c := range classes {
			day.paint(Segment{Range: c.at(weekday), Use: UseAcademy, Label: c.label})
		}
		lastNight := s.study[(weekday+6)%7].shifted(-1)
		week[weekday] = day.segments(Range{max(lastNight.End, 0), max(s.study[weekday].End, span.EndOfDay)})
	}
	return week
}

func (p pause) segment() Segment {
	segment := Segment{Range: p.Range, Use: UseRest, Block: p.kind, Label: p.label}
	if p.kind.IsMeal() {
		segment.Use = UseMeal
	}
	return segment
}

// canvas holds the top layer at each minute of a day and the one after it.
type canvas [2 * span.EndOfDay]Segment

func (c *canvas) paint(layer Segment) {
	for minute := max(layer.Start, 0); minute < min(layer.End, twoDays.End); minute++ {
		under := c[minute]
		c[minute] = Segment{Use: layer.Use, Block: layer.Block, Label: layer.Label, isAtSchool: layer.isAtSchool}
		c[minute].Clashes = under.Clashes || clash(under, layer)
	}
}

func clash(under, over Segment) bool {
	isNeeded := under.Use == UseMeal && !under.isAtSchool || under.Block == Sleep
	return isNeeded && over.Use == UseTravel // Travel lies under every class.
}

func (c *canvas) segments(within Range) []Segment {
	var segments []Segment
	for minute := within.Start; minute < within.End; minute++ {
		if c[minute].Use == "" {
			continue
		}
		if minute == within.Start || c[minute] != c[minute-1] {
			segments = append(segments, c[minute])
			segments[len(segments)-1].Start = minute
		}
		segments[len(segments)-1].End = minute + 1
	}
	return segments
}
