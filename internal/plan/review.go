package plan

import (
	"slices"
	"time"

	"dayloom/internal/placement"
)

// planReviews makes the reviews follow the study sessions, which must be sorted and numbered. Reviews that still have
// something to go over stay where they are.
func (l *layout) planReviews() {
	l.dropUnfoundedReviews()
	hasSpaced := slices.ContainsFunc(l.goals, func(g placement.Goal) bool { return g.IsSpaced }) ||
		slices.ContainsFunc(l.Sessions, func(s Session) bool { return s.WasHard })
	if l.pacing.Reviews.IsZero() && !hasSpaced {
		return
	}
	room := placement.NewRoom(l.baseRequest())
	for _, block := range room.FillReviewDays() {
		l.Sessions = append(l.Sessions, l.newSession(block))
	}
	l.sort()
	l.coverReviewDays()
	if hasSpaced {
		l.spaceReviews(room)
	}
}

// dropUnfoundedReviews removes those of work that is not done and no longer planned before them.
func (l *layout) dropUnfoundedReviews() {
	l.coverReviewDays()
	l.relinkReviews()
}

// coverReviewDays gives the review of a review day what was studied since the goal's review before, and removes one
// that has nothing to go over.
func (l *layout) coverReviewDays() {
	all, recent := make([][]placement.Work, len(l.goals)), make([][]placement.Work, len(l.goals))
	for i := range l.Sessions {
		s := &l.Sessions[i]
		switch {
		case s.Goal() == nil || s.Status == Skipped || s.ReviewRound != reviewDayRound:
		case s.Kind == placement.Study:
			all[s.Item], recent[s.Item] = append(all[s.Item], s.work()), append(recent[s.Item], s.work())
		default:
			if s.Status == Planned {
				s.setWork(reviewOf(l.goals[s.Item], recent[s.Item], all[s.Item]))
			}
			recent[s.Item] = nil
		}
	}
	l.take(func(s Session) bool { return s.isOpenReview() && s.ReviewRound == reviewDayRound && s.work().IsEmpty() })
}

// reviewOf is one stretch for as much of the recent work as can be named without a unit that was never studied.
func reviewOf(goal placement.Goal, recent, all []placement.Work) (best placement.Work) {
	if len(recent) == 0 {
		return best
	}
	bounds := recent[0]
	for _, w := range recent {
		bounds = placement.Work{From: min(bounds.From, w.From), To: max(bounds.To, w.To)}
		best.To += w.Seconds()
	}
	if !goal.HasUnits() {
		return best
	}
	best = placement.Work{}
	slices.SortFunc(all, func(a, b placement.Work) int { return a.From - b.From })
	unbroken := all[0]
	for _, w := range all {
		if w.From > unbroken.To {
			unbroken.From = w.From
		}
		unbroken.To = max(unbroken.To, w.To)
		if part := unbroken.Clip(bounds); part.Seconds() > best.Seconds() {
			best = part
		}
	}
	return best
}

func (s Session) isOpenReview() bool {
	return s.Kind == placement.Review && s.Status == Planned && s.Item != removed
}

// followsItsStudy reports whether a review that began at this time would have something to go over.
func (l *layout) followsItsStudy(review Session, start time.Time) bool {
	for _, s := range l.Sessions {
		if !s.StartsAt.Before(start) {
			break
		}
		isItsOwn := review.ReviewRound == reviewDayRound && s.isStudy() && s.Item == review.Item
		if isItsOwn || slices.Contains(review.Revisits, s.ID) {
			return true
		}
	}
	return false
}
