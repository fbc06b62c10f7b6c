package placement

import "slices"

// layOut gives every block its time: as early as it can be, on a round minute where that leaves room for the rest.
func (b *board) layOut() []Session {
	var sessions []Session
	var previous *task
	clearFrom := always.start
	for i := range b.windows {
		w := &b.windows[i]
		if len(w.blocks) == 0 {
			continue
		}
		latest := b.latestEnd(i) - w.used + b.pacing.Break
		for waiting := slices.Clone(w.blocks); len(waiting) > 0; {
			next := b.nextInLine(waiting, previous)
			blk := waiting[next]
			start := roundStart(max(w.start, clearFrom), latest)
			sessions = append(sessions, Session{Span: spanFrom(start, blk.minutes), Kind: Study, Index: blk.task.goal})
			clearFrom, latest = start+blk.minutes+b.pacing.Break, latest+blk.minutes+b.pacing.Break
			previous, waiting = blk.task, slices.Delete(waiting, next, next+1)
		}
	}
	return sessions
}

// nextInLine changes subject where it can, and keeps a tail behind the rest of its task.
func (b *board) nextInLine(waiting []block, previous *task) int {
	mayGo := func(blk block) bool {
		return !b.isTail(blk) || !slices.ContainsFunc(waiting, func(other block) bool { return other.task == blk.task && other != blk })
	}
	if i := slices.IndexFunc(waiting, func(blk block) bool { return blk.task != previous && mayGo(blk) }); i >= 0 {
		return i
	}
	return slices.IndexFunc(waiting, mayGo)
}
