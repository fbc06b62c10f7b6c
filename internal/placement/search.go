package placement

import (
	"math/rand/v2"
	"slices"
)

// The search's effort is counted in changes to the board, not in time, so that the plan does not depend on the machine.
const (
	// Patience is how long it goes on without a gain.
	longPatience  = 300_000
	briefPatience = 15_000
	// A few windows have few arrangements, so a quick search gives up on them sooner.
	patiencePerWindow = 100

	patiencesInAll   = 4
	stepsPerPressure = 100
)

// search empties a few windows around a task that is short, and fills them again in a random order. It keeps results
// that are no worse, so a shortfall passes from task to task until it meets spare time.
type search struct {
	*board
	random  *rand.Rand
	weights []int // by goal, the cost of a missing minute

	emptied []int
	short   []*task
}

func newSearch(b *board, weights []int) *search {
	return &search{board: b, weights: weights, random: rand.New(rand.NewPCG(1, 1))} //nolint:gosec // It has to repeat.
}

// run leaves the board at the best that it has seen.
//
// A task that stays short presses harder and harder, until it gets its way even at another's greater cost. That takes
// the search out of corners where every single step is for the worse.
func (s *search) run(patience int) {
	pressure := slices.Clone(s.weights)
	best, current := s.cost(s.weights), s.cost(pressure)
	for step, spent, lastGain := 1, 0, 0; best > 0 && spent-lastGain < patience && spent < patience*patiencesInAll; step++ {
		mark := len(s.journal)
		if !s.shake() {
			break
		}
		spent += 1 + len(s.journal) - mark
		if cost := s.cost(s.weights); cost < best {
			best, lastGain = cost, spent
			s.commit()
		} else if s.cost(pressure) > current {
			s.undo(mark)
		}
		if step%stepsPerPressure == 0 {
			for i := range s.tasks {
				if s.tasks[i].missing > 0 {
					pressure[i] += s.weights[i]
				}
			}
		}
		current = s.cost(pressure)
	}
	s.undo(0)
}

func (s *search) cost(weights []int) int {
	total := 0
	for i := range s.tasks {
		total += s.tasks[i].missing * weights[i]
	}
	return total
}

// shake is false if no task that is short has any window.
func (s *search) shake() bool {
	if s.findShort(); len(s.short) == 0 {
		return false
	}
	mark := len(s.journal)
	s.emptied = s.emptied[:0]
	t := s.short[s.random.IntN(len(s.short))]
	for range 1 + s.random.IntN(3) {
		w := s.windowFor(t)
		s.empty(w)
		if day := s.days[s.windows[w].day]; s.random.IntN(3) == 0 {
			s.empty(day.from + s.random.IntN(day.to-day.from))
		}
		if lifted := s.journal[mark:]; len(lifted) > 0 {
			t = lifted[s.random.IntN(len(lifted))].task
		}
	}
	for _, c := range s.journal[mark:] {
		s.note(c.window) // A tail may have been lifted from elsewhere.
	}
	s.refill()
	return true
}

func (s *search) findShort() {
	s.short = s.short[:0]
	for i := range s.tasks {
		if t := &s.tasks[i]; t.missing > 0 && t.from < t.to {
			s.short = append(s.short, t)
		}
	}
}

// windowFor leans towards windows with time to spare.
func (s *search) windowFor(t *task) int {
	spare := func(w int) int { return min(s.windows[w].length()-s.windows[w].used, s.capLeft(w)) }
	w := t.from + s.random.IntN(t.to-t.from)
	for range s.random.IntN(4) {
		if other := t.from + s.random.IntN(t.to-t.from); spare(other) > spare(w) {
			w = other
		}
	}
	return w
}

func (s *search) empty(w int) {
	s.note(w)
	s.lift(w, func(*task) bool { return true })
}

func (s *search) note(w int) {
	if !slices.Contains(s.emptied, w) {
		s.emptied = append(s.emptied, w)
	}
}

func (s *search) refill() {
	s.findShort()
	s.random.Shuffle(len(s.short), func(i, j int) { s.short[i], s.short[j] = s.short[j], s.short[i] })
	s.random.Shuffle(len(s.emptied), func(i, j int) { s.emptied[i], s.emptied[j] = s.emptied[j], s.emptied[i] })
	for _, t := range s.short {
		for _, w := range s.emptied {
			if !t.reaches(w) {
				continue
			}
			limit := unlimited
			if s.random.IntN(3) == 0 {
				limit = t.least + roundDown(s.random.IntN(t.most-t.least+1), t.step)
			}
			s.pour(t, w, limit)
		}
	}
	for _, t := range s.short {
		for _, w := range s.emptied {
			if t.reaches(w) {
				s.topUp(t, w)
			}
		}
	}
}
