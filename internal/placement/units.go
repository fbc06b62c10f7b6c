package placement

import (
	"strconv"

	"dayloom/internal/i18n"
)

// Unit is what a goal counts.
type Unit string

const (
	Pages    Unit = "pages"
	Problems Unit = "problems"
	Lessons  Unit = "lessons"
	Chapters Unit = "chapters"
	Words    Unit = "words"
)

// AllUnits is in the order that a form offers them.
var AllUnits = []Unit{Pages, Problems, Lessons, Chapters, Words}

// UsualSeconds is how long one takes when nobody has said.
func (u Unit) UsualSeconds() int {
	switch u {
	case Words:
		return 30
	case Problems:
		return 4 * 60
	case Lessons:
		return 40 * 60
	case Chapters:
		return 60 * 60
	default:
		return 3 * 60
	}
}

// IsNeverCut reports whether a block holds whole ones, even if it is then shorter than the pacing asks.
func (u Unit) IsNeverCut() bool { return u == Lessons || u == Chapters }

// Count is "420 problems".
func (u Unit) Count(l *i18n.Locale, count int) string {
	return l.N("placement.count_of_"+string(u), count)
}

func (u Unit) Name(l *i18n.Locale) string { return l.T("placement.unit_" + string(u)) }

// Portion is the units that a session covers, both included. The zero Portion is none.
type Portion struct {
	Unit        Unit
	First, Last int
}

// Text is "pp. 41-60", or "" for no portion.
func (p Portion) Text(l *i18n.Locale) string {
	switch {
	case p.Unit == "":
		return ""
	case p.First == p.Last:
		return l.T("placement.one_of_"+string(p.Unit), "number", strconv.Itoa(p.First))
	}
	return l.T("placement.range_of_"+string(p.Unit), "first", strconv.Itoa(p.First), "last", strconv.Itoa(p.Last))
}
