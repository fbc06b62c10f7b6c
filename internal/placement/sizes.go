package placement

// roundMinutes is the step of a length that looks round.
const roundMinutes = 5

// sizes is the lengths that a goal's blocks may have, but for its last.
type sizes struct {
	shortest, longest int // the limits
	least, most       int // the lengths of whole grains within them
	grain             int // Every length is a multiple of it.
	step              int // a multiple of grain that looks round, where there is one
	gap               int // the break between blocks
}

// sizesFor is for work that can be cut at any minute.
func sizesFor(pacing Pacing) sizes { return Goal{}.sizes(pacing) }

// sizes keeps to whole units. Where no number of them makes an allowed block, a longest block that nobody asked for
// gives way. Failing that, the shortest gives way to a lesson or a chapter, and other units get blocks of any length.
func (g Goal) sizes(pacing Pacing) sizes {
	s := sizes{shortest: pacing.MinBlock, longest: pacing.MaxBlock, grain: g.grain(), gap: pacing.Break}
	unit := MinutesFor(g.UnitSeconds)
	switch {
	case g.Daily > 0:
		s.longest = max(roundDown(g.Daily, s.grain), s.grain, unit)
		s.shortest = s.longest
	case roundUp(s.shortest, s.grain) <= s.longest:
	case pacing.IsMaxDefault:
		s.longest = roundUp(s.shortest, s.grain)
	case g.Unit.IsNeverCut() && unit <= s.longest:
		s.shortest = roundDown(s.longest, s.grain)
	default:
		s.grain = 1
	}
	s.least, s.most, s.step = roundUp(s.shortest, s.grain), roundDown(s.longest, s.grain), s.grain
	if round := s.grain * roundMinutes; s.grain%roundMinutes != 0 && round <= s.most/2 {
		s.step = round
	}
	if unit <= s.longest {
		s.least = max(s.least, unit)
	} else if parts := ceilDiv(unit, s.longest); unit%parts == 0 {
		s.step = unit / parts // A unit that has to be cut falls into equal parts where there is time for that.
	}
	return s
}

// grain is the fewest minutes that hold a whole number of units. For an odd pace, such as 37 seconds, that would be
// too coarse, and blocks are of any length.
func (g Goal) grain() int {
	if g.UnitSeconds%60 == 0 {
		return max(g.UnitSeconds/60, 1)
	}
	for minutes := 1; minutes <= roundMinutes; minutes++ {
		if minutes*60%g.UnitSeconds == 0 {
			return minutes
		}
	}
	return 1
}

// relaxed is s for when there is time to spare, with blocks of middling length at most.
func (s sizes) relaxed() sizes {
	s.most = min(roundUp((s.least+s.most)/2, s.step), s.most)
	return s
}

// capacity is the most minutes, up to limit, that blocks can fill of an unbroken space.
func (s sizes) capacity(space, limit int) int {
	if min(space, limit) < s.least {
		return 0
	}
	best, fullBlocks := 0, (space+s.gap)/(s.most+s.gap)
	for blocks := fullBlocks; blocks <= fullBlocks+1; blocks++ {
		blocks := min(blocks, limit/s.least)
		if total := roundDown(min(blocks*s.most, space-(blocks-1)*s.gap, limit), s.grain); total >= blocks*s.least {
			best = max(best, total)
		}
	}
	return best
}

// firstOf is the first of the fewest, and about equal, blocks that make up a total given by capacity.
func (s sizes) firstOf(total int) int {
	if total == 0 {
		return 0
	}
	blocks := ceilDiv(total, s.most)
	return min(roundUp(ceilDiv(total, blocks), s.step), s.most, total-(blocks-1)*s.least)
}
