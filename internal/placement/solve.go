package placement

// solve places what is left of each goal in free, which it leaves as it is.
func solve(free *timeline, goals []Goal, left []remainder) *board {
	empty := newBoard(free, goals, left)
	if empty.isComplete() {
		return empty
	}
	forecast := empty.forecast(empty.likelyCapacity)
	shares, load := empty.shares(forecast)

	// Days hold less than forecast when blocks do not divide them well, so each try trusts the future less.
	var best *board
	for _, trust := range []int{95, 85, 65} {
		b := newBoard(free, goals, left)
		reachedForecast := newFiller(b, forecast, shares, load, trust).fill()
		if best == nil || b.missing() < best.missing() {
			best = b
		}
		if reachedForecast {
			break
		}
	}
	if !best.isComplete() {
		best.repair(!free.isQuick && (forecast.allFits || empty.forecast(empty.hopefulCapacity).allFits), free.isQuick)
	}
	return best
}
