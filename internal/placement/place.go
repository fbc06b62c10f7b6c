// Package placement lays study goals and workouts into free time.
//
// Everything here is deterministic: the same Request always gives the same Plan.
package placement

import (
	"slices"
	"time"

	"dayloom/internal/availability"
	"dayloom/internal/span"
)

// Request is what to place, and where it may go. Goals and Pacing come from Input.Check.
type Request struct {
	Schedule *availability.Schedule
	Busy     []span.Span // bookings and the like, which sessions may touch but not overlap
	Now      time.Time   // Nothing is placed before it.

	Goals    []Goal
	Pacing   Pacing
	Workouts []Workout
	Classes  []Class

	// Fixed sessions stay where they are. They count towards their goal and the daily cap, and keep their breaks.
	Fixed []Session

	// IsQuick gives up sooner on work that does not fit at once. It is for a caller that has other things to try.
	IsQuick bool

	// Skipped sessions count for nothing, but a habit does not come back on their day.
	Skipped []Session

	// Displaced sessions have lost their place. Each moves whole to the nearest room, unless less would fit that way.
	// Work that is in neither list is spread over the days left.
	Displaced []Session
}

type Kind string

const (
	Study    Kind = "study"
	Review   Kind = "review"
	Training Kind = "training"
)

// Session is one block of a plan.
type Session struct {
	span.Span
	Kind  Kind
	Index int    // into Request.Workouts for Training, else into Request.Goals
	ID    string // the caller's own; a displaced session that moves whole keeps it
}

func (s Session) Minutes() int { return int(s.Duration() / time.Minute) }

// Plan is what Place found room for, and what it did not.
type Plan struct {
	Sessions         []Session // by start, without the fixed ones
	Unplaced         []Shortfall
	UnplacedWorkouts []int // indexes into Request.Workouts
}

// Shortfall is the part of a goal that has no place.
type Shortfall struct {
	Goal    int `json:"goal"`
	Minutes int `json:"minutes"`
}

// Place finds room for everything that r.Fixed does not already cover. Reviews come afterwards, from a Room.
func Place(r Request) Plan { return problem{r, r.Schedule.Days(nil)}.place() }

// problem is a Request with its days worked out, so that variations of it need not do so again.
type problem struct {
	Request
	days []availability.Day
}

func (p problem) place() Plan {
	free := p.freeTime()
	workouts, unplacedWorkouts := p.placeWorkouts(free)
	habits := p.placeHabits(free)
	sessions := slices.Concat(workouts, habits, p.placeStudy(free))
	slices.SortFunc(sessions, byStart)
	return Plan{sessions, p.shortfalls(sessions), unplacedWorkouts}
}

func (p problem) placeStudy(free *timeline) []Session {
	gentle := free.clone()
	moved := p.moveDisplaced(gentle)
	sessions, missing := p.solvePreferring(gentle, moved)
	if len(moved) > 0 && missing > 0 {
		if afresh, stillMissing := p.solvePreferring(free, nil); stillMissing < missing {
			return afresh
		}
	}
	return sessions
}

func (p problem) shortfalls(placed []Session) []Shortfall {
	var shortfalls []Shortfall
	for goal, left := range p.workLeft(placed) {
		if left.minutes > 0 {
			shortfalls = append(shortfalls, Shortfall{goal, left.minutes})
		}
	}
	return shortfalls
}

// remainder is what is left of a goal beyond the sessions that it has.
type remainder struct {
	minutes int
	after   int // the minute at which the last of those ends
}

// remainders is workLeft without the habits, which are placed apart from other work.
func (p problem) remainders(placed []Session) []remainder {
	left := p.workLeft(placed)
	for i, goal := range p.Goals {
		if goal.Daily > 0 {
			left[i].minutes = 0
		}
	}
	return left
}

// workLeft counts the fixed sessions and those given.
func (p problem) workLeft(placed []Session) []remainder {
	left := make([]remainder, len(p.Goals))
	for i, goal := range p.Goals {
		left[i] = remainder{goal.Minutes, always.start}
	}
	for _, session := range slices.Concat(p.Fixed, placed) {
		if session.isOf(Study, len(left)) {
			left[session.Index].count(session)
		}
	}
	return left
}

func (r *remainder) count(s Session) {
	r.minutes, r.after = max(r.minutes-s.Minutes(), 0), max(r.after, minuteAtOrAfter(s.End))
}

// isOf reports whether s has this kind and an index below count.
func (s Session) isOf(kind Kind, count int) bool {
	return s.Kind == kind && 0 <= s.Index && s.Index < count
}

func byStart(a, b Session) int { return a.Start.Compare(b.Start) }
