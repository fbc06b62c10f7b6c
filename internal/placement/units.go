package placement

import (
	"slices"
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

// Number gives each session its portion, counting through a goal's sessions in time order. A review covers what was
// studied since the goal's review before. Pass every session that counts, fixed and new, in any order.
//
// A unit that takes more than one session is named by each of them.
func Number(goals []Goal, sessions []Session) []Portion {
	order := make([]int, len(sessions))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(x, y int) int { return byStart(sessions[x], sessions[y]) })

	portions := make([]Portion, len(sessions))
	studied, reviewed := make([]int, len(goals)), make([]int, len(goals))
	for _, i := range order {
		switch session, goal := sessions[i], sessions[i].Index; {
		case session.isOf(Study, len(goals)):
			portions[i] = goals[goal].portion(studied[goal], studied[goal]+session.Minutes())
			studied[goal] += session.Minutes()
		case session.isOf(Review, len(goals)):
			portions[i] = goals[goal].portion(reviewed[goal], studied[goal])
			reviewed[goal] = studied[goal]
		}
	}
	return portions
}

// portion is the units finished between two points of the goal, given in minutes.
func (g Goal) portion(from, to int) Portion {
	if to = min(to, g.Minutes); g.UnitMinutes == 0 || from >= to {
		return Portion{}
	}
	first := g.FirstUnit + from/g.UnitMinutes
	return Portion{g.Unit, first, max(first, g.FirstUnit+to/g.UnitMinutes-1)}
}
