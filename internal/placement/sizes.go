package placement

// roundMinutes is the step of a length that looks round.
const roundMinutes = 5

// sizes is the lengths that a goal's blocks may have, but for its last.
type sizes struct {
	least, most int
	grain       int // Every length is a multiple of it.
	step        int // a multiple of grain that looks round, where there is one
	gap         int // the break between blocks
}

// sizesFor keeps to whole units, unless no number of them makes an allowed block.
func sizesFor(pacing Pacing, unitMinutes int) sizes {
	grain := max(unitMinutes, 1)
	if roundUp(pacing.MinBlock, grain) > pacing.MaxBlock {
		grain = 1
	}
	s := sizes{least: roundUp(pacing.MinBlock, grain), most: roundDown(pacing.MaxBlock, grain), grain: grain, step: grain, gap: pacing.Break}
	if round := grain * roundMinutes; grain%roundMinutes != 0 && round <= s.most/2 {
		s.step = round
	}
	return s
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
