package workout

import (
	"cmp"
	"maps"
	"slices"
)

// Preferences are what a person has said about exercises. They hold for every programme of theirs.
type Preferences struct {
	Unit  Unit
	Swaps Swaps
	Bans  []string
}

// Swaps lead from the id of an exercise to that of the one which takes its place.
type Swaps map[string]string

// chooser knows which exercises one person can and will do.
type chooser struct {
	Input
	Preferences
}

// allows leaves the level out, since a person may outgrow theirs or choose beyond it.
func (c chooser) allows(e *Exercise) bool {
	isAvoided := slices.ContainsFunc(e.Involves, func(a Avoidance) bool { return slices.Contains(c.Avoid, a) })
	isAtHand := e.Equipment == "" || slices.Contains(c.Equipment, e.Equipment)
	return isAtHand && !isAvoided && !slices.Contains(c.Bans, e.ID)
}

// swapFor is what the person does instead of e, or nil.
func (c chooser) swapFor(e *Exercise) *Exercise {
	if to := catalogueByID[c.Swaps[e.ID]]; to != nil && c.allows(to) {
		return to
	}
	return nil
}

func (c chooser) wasAskedFor(e *Exercise) bool {
	for _, to := range c.Swaps {
		if to == e.ID {
			return true
		}
	}
	return false
}

// suits is allows for the exercises that a programme picks unasked.
func (c chooser) suits(e *Exercise) bool {
	if e.ID == deadlift && c.Goal != Strength && c.Goal != Muscle {
		return false
	}
	return c.allows(e) && e.Level.rank() <= c.Level.rank() && e.ID != runWalk
}

// choices lists what the person can do for a movement, best first, with only one variant of each exercise.
func (c chooser) choices(movement Movement) []*Exercise {
	var found []*Exercise
	for _, e := range catalogue {
		if e.Movement != movement || !c.suits(e) {
			continue
		}
		e = c.afterSwaps(e)
		if !slices.ContainsFunc(found, e.IsVariantOf) {
			found = append(found, e)
		}
	}
	return found
}

// afterSwaps also follows a swap of a harder variant for something else, since the person has got that far.
func (c chooser) afterSwaps(e *Exercise) *Exercise {
	for variant := e.easiest(); variant != nil; variant = variant.harder {
		to := c.swapFor(variant)
		if to != nil && (variant == e || !to.IsVariantOf(e)) {
			return to
		}
	}
	return e
}

// variant is the next harder or easier one that the person can do, or nil. It passes over those that are ruled out. One
// that they swapped away ends the search, unless they swapped it for one that lies further on.
func (c chooser) variant(e *Exercise, next func(*Exercise) *Exercise) *Exercise {
	var wanted *Exercise
	for e = next(e); e != nil; e = next(e) {
		wanted = cmp.Or(wanted, c.swapFor(e))
		if e == wanted || wanted == nil && c.allows(e) {
			return e
		}
	}
	return nil
}

func (c chooser) harder(e *Exercise) *Exercise {
	return c.variant(e, func(e *Exercise) *Exercise { return e.harder })
}

func (c chooser) easier(e *Exercise) *Exercise {
	return c.variant(e, func(e *Exercise) *Exercise { return e.easier })
}

// Alternatives are the exercises of the same movement that could take the place of one in w. Beginners, who do no
// heavy sets, are not offered the deadlift.
func (p Programme) Alternatives(w Workout, id string) []*Exercise {
	var found []*Exercise
	for _, e := range catalogue {
		isNew := e.Movement == Find(id).Movement && !w.Has(e.ID) && e.ID != runWalk
		if isNew && p.chooser.allows(e) && (e.ID != deadlift || p.Level != Beginner) {
			found = append(found, e)
		}
	}
	return found
}

// WithSwap makes one exercise take another's place for good, also where that one had itself taken a place.
func (p Preferences) WithSwap(from, to string) Preferences {
	swaps := Swaps{standsFor(from): to}
	for old, chosen := range p.Swaps {
		if chosen == from {
			chosen = to
		}
		if old != standsFor(from) {
			swaps[old] = chosen
		}
	}
	delete(swaps, to)
	p.Swaps = swaps
	return p
}

// WithBan rules an exercise out, and with it any swap that leads to it.
func (p Preferences) WithBan(id string) Preferences {
	id = standsFor(id)
	p.Swaps = maps.Clone(p.Swaps)
	maps.DeleteFunc(p.Swaps, func(_, to string) bool { return to == id })
	if !slices.Contains(p.Bans, id) {
		p.Bans = append(slices.Clone(p.Bans), id)
	}
	return p
}

// standsFor treats running and walking in turns as the run that it leads up to.
func standsFor(id string) string {
	if id == runWalk {
		return easyRun
	}
	return id
}
