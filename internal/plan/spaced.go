package plan

import (
	"slices"

	"github.com/google/uuid"

	"dayloom/internal/availability"
	"dayloom/internal/placement"
	"dayloom/internal/span"
)

// A spaced review lists the sessions that it revisits, and takes its units from them. So when pages pass from one
// session to the next, the reviews follow without moving, and when a session is never done, its reviews go.

// The values of a review's round. Those from 1 to 4 are the growing intervals.
const (
	reviewDayRound = 0
	finalRound     = 5
	hardRound      = 6
)

// round says when a session comes back, in days after it.
type round struct {
	earliest, latest int
	batchDays        int // Sessions this many days apart may share a review.
	share            int // Its length is the study's, divided by this.
}

var rounds = [...]round{
	1:          {earliest: 1, latest: 3, share: 5},
	2:          {earliest: 3, latest: 6, batchDays: 1, share: 6},
	3:          {earliest: 7, latest: 10, batchDays: 1, share: 8},
	4:          {earliest: 14, latest: 18, batchDays: 2, share: 8},
	finalRound: {earliest: 1, batchDays: availability.MaxDays, share: 10},
	hardRound:  {earliest: 1, latest: 4, share: 4},
}

const (
	shortestReview = 10
	finalDays      = 7 // The final round lies within so many days at the goal's end,
	usualFinalDays = 4 // and is spread over at most so many of them while there is room.
)

// revisit is some work that has to come back in one round, with the days on which it may.
type revisit struct {
	sources     []uuid.UUID
	goal        int
	work        placement.Work
	studied     span.Date // the first of its sessions
	first, last span.Date
}

// revisitOf has the days that a round allows, whatever the other rounds do.
func (l *layout) revisitOf(source Session, number int) revisit {
	date, lastDay := l.DateOf(source.StartsAt), l.goals[source.Item].LastDay(l.schedule.Last)
	v := revisit{sources: []uuid.UUID{source.ID}, goal: source.Item, work: source.work(), studied: date}
	v.first, v.last = date.AddDays(rounds[number].earliest), min(date.AddDays(rounds[number].latest), lastDay)
	switch number {
	case finalRound:
		v.first, v.last = max(v.first, lastDay.AddDays(1-finalDays)), lastDay
	case hardRound:
		v.last = lastDay
	}
	return v
}

// isRevisited reports whether a session is to come back in a round.
func (l *layout) isRevisited(s Session, number int) bool {
	if number == hardRound {
		return s.WasHard && s.Status == Done && s.Goal() != nil
	}
	return s.isStudy() && s.Status != Skipped && l.goals[s.Item].IsSpaced
}

// joined is the stretch that covers both, if one range of units can name it.
func joined(goal placement.Goal, a, b placement.Work) (placement.Work, bool) {
	switch {
	case a.IsEmpty():
		return b, true
	case !goal.HasUnits():
		return placement.Work{From: a.From, To: a.To + b.Seconds()}, true
	}
	return placement.Work{From: min(a.From, b.From), To: max(a.To, b.To)}, a.To == b.From || b.To == a.From
}

// relinkReviews drops from each open review the sessions that it can no longer revisit, and removes it if none is left.
func (l *layout) relinkReviews() {
	byID := make(map[uuid.UUID]Session, len(l.Sessions))
	for _, s := range l.Sessions {
		byID[s.ID] = s
	}
	for i := range l.Sessions {
		review := &l.Sessions[i]
		if !review.isOpenReview() || review.ReviewRound == reviewDayRound {
			continue
		}
		linked, date := review.Revisits, l.DateOf(review.StartsAt)
		review.Revisits, review.WorkFrom, review.WorkTo = nil, 0, 0
		for _, id := range linked {
			source, exists := byID[id]
			if !exists || !l.isRevisited(source, review.ReviewRound) || !source.StartsAt.Before(review.StartsAt) {
				continue
			}
			v := l.revisitOf(source, review.ReviewRound)
			isTimely := v.first <= date && date <= v.last || !review.isLoose(l.Now)
			if work, fits := joined(l.goals[review.Item], review.work(), v.work); fits && isTimely {
				review.Revisits = append(review.Revisits, id)
				review.setWork(work)
			}
		}
	}
	l.take(func(s Session) bool {
		return s.isOpenReview() && s.ReviewRound != reviewDayRound && len(s.Revisits) == 0
	})
}

// spaceReviews finds a review for each session and round that has none, as far as there is room. One pass can leave
// a session that fits beside what that pass added, so it goes on until nothing is gained.
func (l *layout) spaceReviews(room placement.Room) {
	for isGaining := true; isGaining; {
		isGaining = false
		for _, number := range []int{finalRound, 1, 2, 3, 4, hardRound} {
			wanted := l.wantedRevisits(number)
			planned := l.reviewsToCome(number)
			left := slices.DeleteFunc(slices.Clone(wanted), func(v revisit) bool { return l.addToReview(v, planned[v.goal]) })
			count := len(l.Sessions)
			l.placeRevisits(room, l.batch(left, number), number)
			isGaining = isGaining || len(left) < len(wanted) || len(l.Sessions) > count
		}
	}
	l.sort()
}

// wantedRevisits lists, by goal and then by time, the sessions that lack this round and could still get it.
func (l *layout) wantedRevisits(number int) (wanted []revisit) {
	reviewed := map[uuid.UUID][len(rounds)]span.Date{}
	for _, review := range l.Sessions {
		for _, id := range review.Revisits {
			dates := reviewed[id]
			dates[review.ReviewRound] = l.DateOf(review.StartsAt)
			reviewed[id] = dates
		}
	}
	today := l.Today()
	for _, s := range l.Sessions {
		dates := reviewed[s.ID]
		if !l.isRevisited(s, number) || s.IsMissed(l.Now) || !dates[number].IsZero() {
			continue
		}
		v := l.revisitOf(s, number)
		v.first = max(v.first, today)
		switch number {
		case finalRound:
		case hardRound:
			l.narrowToSoon(&v)
		default:
			v.narrowToGrow(dates, number)
		}
		if v.first <= v.last {
			wanted = append(wanted, v)
		}
	}
	slices.SortStableFunc(wanted, func(a, b revisit) int { return a.goal - b.goal })
	return wanted
}

// narrowToGrow keeps a round no closer to the one before than that was to its own, and ahead of the later ones.
func (v *revisit) narrowToGrow(dates [len(rounds)]span.Date, number int) {
	previous := v.studied
	for other := 1; other <= finalRound; other++ {
		switch date := dates[other]; {
		case date.IsZero():
		case other < number:
			v.first, previous = max(v.first, date+date-previous), date
		default:
			v.last = min(v.last, date-1)
		}
	}
}

// narrowToSoon begins on the first day from tomorrow on which the work does not come back anyway.
func (l *layout) narrowToSoon(v *revisit) {
	v.first = max(v.first, l.Today()+1)
	v.last = min(v.last, v.first.AddDays(rounds[hardRound].latest-1))
	for slices.ContainsFunc(l.Sessions, func(s Session) bool {
		return s.isOpenReview() && slices.Contains(s.Revisits, v.sources[0]) && l.DateOf(s.StartsAt) == v.first
	}) {
		v.first++
	}
}

func reviewMinutes(work placement.Work, number int) int {
	const step = 5
	return (work.Minutes()/rounds[number].share + step - 1) / step * step
}

// reviewsToCome lists those of one round, by goal.
func (l *layout) reviewsToCome(number int) [][]*Session {
	reviews := make([][]*Session, len(l.goals))
	for i, s := range l.Sessions {
		if s.ReviewRound == number && s.isOpenReview() && !s.StartsAt.Before(l.Now) {
			reviews[s.Item] = append(reviews[s.Item], &l.Sessions[i])
		}
	}
	return reviews
}

// addToReview lets a review that is already planned take on half as much again as it has time for.
func (l *layout) addToReview(v revisit, reviews []*Session) bool {
	days := span.Span{Start: l.schedule.Whole(v.first).Start, End: l.schedule.Whole(v.last).End}
	for _, review := range reviews {
		if review.StartsAt.Before(days.Start) || !review.StartsAt.Before(days.End) {
			continue
		}
		work, fits := joined(l.goals[v.goal], review.work(), v.work)
		if fits && 2*reviewMinutes(work, review.ReviewRound) <= 3*review.Minutes() {
			review.Revisits = slices.Concat(review.Revisits, v.sources)
			review.setWork(work)
			return true
		}
	}
	return false
}

// batch joins neighbours that can share a review.
func (l *layout) batch(revisits []revisit, number int) (batches []revisit) {
	longest := min(l.pacing.MaxBlock, max(l.pacing.MinBlock, 45))
	for _, v := range revisits {
		if len(batches) > 0 && number != hardRound {
			b := &batches[len(batches)-1]
			work, fits := joined(l.goals[v.goal], b.work, v.work)
			isNear := b.goal == v.goal && v.studied.Sub(b.studied) <= rounds[number].batchDays && max(b.first, v.first) <= min(b.last, v.last)
			if fits && isNear && reviewMinutes(work, number) <= longest {
				b.sources, b.work, b.first, b.last = slices.Concat(b.sources, v.sources), work, max(b.first, v.first), min(b.last, v.last)
				continue
			}
		}
		batches = append(batches, v)
	}
	return batches
}

// placeRevisits gives each the best day that has room for it, at half its length if need be.
func (l *layout) placeRevisits(room placement.Room, batches []revisit, number int) {
	counts, seen := make([]int, len(l.goals)), make([]int, len(l.goals))
	for _, v := range batches {
		counts[v.goal]++
	}
	for _, v := range batches {
		days := l.daysFor(v, number, seen[v.goal], counts[v.goal])
		seen[v.goal]++
		full := min(max(reviewMinutes(v.work, number), shortestReview), l.pacing.MaxBlock)
		half := max(full/2, placement.ShortestBlock)
		for attempt := range 2 * len(days) {
			length := []int{full, half}[attempt%2]
			if block, found := room.Take(v.goal, days[attempt/2], length); found {
				review := l.newSession(block)
				review.ReviewRound, review.Revisits = number, v.sources
				review.setWork(v.work)
				l.Sessions = append(l.Sessions, review)
				break
			}
		}
	}
}

// daysFor lists a revisit's days, the best first. That is the earliest, but a goal's final reviews, of which this is
// the nth of count, are spread over the days before its last. They take the last itself, which may be that of the
// exam, only if they must.
func (l *layout) daysFor(v revisit, number, nth, count int) (days []span.Date) {
	for date := v.first; date <= v.last; date++ {
		days = append(days, date)
	}
	if number == finalRound {
		spread := min(max(l.goals[v.goal].Buffer-1, 1), usualFinalDays)
		best := v.last.AddDays(-1 - spread*(count-1-nth)/count)
		distance := func(date span.Date) int { return max(2*date.Sub(best), 2*best.Sub(date)+1) }
		slices.SortFunc(days[:len(days)-1], func(a, b span.Date) int { return distance(a) - distance(b) })
	}
	return days
}
