package placement

// Work is a half-open stretch of a goal, in seconds at the goal's pace. Unit 1 begins at 0, whichever unit the goal
// begins with, so a stretch names the same pages however the goal's own range is edited.
type Work struct{ From, To int }

func (w Work) Seconds() int  { return max(w.To-w.From, 0) }
func (w Work) Minutes() int  { return MinutesFor(w.Seconds()) }
func (w Work) IsEmpty() bool { return w.To <= w.From }

// Clip is the part of w inside bounds, which may be empty.
func (w Work) Clip(bounds Work) Work { return Work{max(w.From, bounds.From), min(w.To, bounds.To)} }

// MinutesFor rounds up.
func MinutesFor(seconds int) int { return ceilDiv(seconds, 60) }

// Work is all of the goal.
func (g Goal) Work() Work {
	if !g.HasUnits() {
		return Work{0, g.Minutes * 60}
	}
	from := (g.FirstUnit - 1) * g.UnitSeconds
	return Work{from, from + g.Units*g.UnitSeconds}
}

// Portion is the units that a stretch finishes. A unit that is cut is also named by a stretch that finishes nothing.
func (g Goal) Portion(w Work) Portion {
	if !g.HasUnits() || w.IsEmpty() {
		return Portion{}
	}
	first := w.From/g.UnitSeconds + 1
	return Portion{g.Unit, first, max(first, w.To/g.UnitSeconds)}
}

// WorkIn is the seconds of work that so many minutes get through: whole units, unless the longest block cuts them.
func (g Goal) WorkIn(minutes int, pacing Pacing) int {
	if _, longest := g.Lengths(pacing); !g.HasUnits() || g.UnitSeconds > longest*60 {
		return minutes * 60
	}
	return roundDown(minutes*60, g.UnitSeconds)
}

// Lengths are those of its shortest and its longest block, in minutes. The block that completes it may be shorter.
func (g Goal) Lengths(pacing Pacing) (shortest, longest int) {
	s := g.sizes(pacing)
	return s.shortest, s.longest
}
