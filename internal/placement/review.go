package placement

import (
	"slices"

	"dayloom/internal/span"
)

// reviewShare is how many minutes of study take one minute to review.
const reviewShare = 4

// Room is the time that a request's fixed sessions leave. Reviews go there: they come on top of a goal's minutes, so
// one that finds no room is not a shortfall.
type Room struct {
	problem
	free *timeline
}

func NewRoom(r Request) Room {
	p := problem{r, r.Schedule.Days(nil)}
	return Room{p, p.freeTime()}
}

// Take finds time on a date for a review of a goal, and keeps it.
func (r Room) Take(goal int, date span.Date, minutes int) (review Session, found bool) {
	day := date.Sub(r.free.first)
	if day < 0 || day >= len(r.free.days) {
		return review, false
	}
	review = Session{Kind: Review, Index: goal}
	if review.Span, found = r.free.roomPreferring(day, minutes, r.Goals[goal].Preferred); found {
		r.free.reserve(review)
	}
	return review, found
}

// FillReviewDays gives each goal studied since the last review day one block on the next, as far as they fit. Goals
// with spaced review, and habits without an amount, get none.
func (r Room) FillReviewDays() []Session {
	if r.Pacing.Reviews.IsZero() {
		return nil
	}
	history := slices.SortedFunc(slices.Values(r.Fixed), byStart)
	studied := make([]int, len(r.Goals))
	var reviews []Session
	for day := range r.free.days {
		for ; len(history) > 0 && r.free.dayOf(history[0].Start) <= day; history = history[1:] {
			if history[0].isOf(Study, len(studied)) {
				studied[history[0].Index] += history[0].Minutes()
			}
		}
		if r.free.days[day].isReview {
			reviews = append(reviews, r.fillReviewDay(r.free, day, studied)...)
			clear(studied)
		}
	}
	return reviews
}

func (p problem) fillReviewDay(free *timeline, day int, studied []int) []Session {
	// A review that was moved by hand to another day before the next review day still serves for this one.
	next := day + 1
	for next < len(free.days) && !free.days[next].isReview {
		next++
	}
	var goals []int
	for i, goal := range p.Goals {
		isReviewed := func(s Session) bool {
			return s.Kind == Review && s.Index == i && day <= free.dayOf(s.Start) && free.dayOf(s.Start) < next
		}
		if goal.IsSpaced || goal.IsEndless() {
			continue
		}
		if studied[i] > 0 && goal.allows(free.first.AddDays(day)) && !slices.ContainsFunc(p.Fixed, isReviewed) {
			goals = append(goals, i)
		}
	}
	slices.SortStableFunc(goals, func(x, y int) int {
		if p.Goals[x].Priority != p.Goals[y].Priority {
			return p.Goals[y].Priority - p.Goals[x].Priority
		}
		return studied[y] - studied[x]
	})

	room := 0
	for _, part := range free.days[day].free {
		room += part.length() + p.Pacing.Break
	}
	var reviews []Session
	for _, goal := range goals {
		fairShare := roundDown(min(room/len(goals)-p.Pacing.Break, free.days[day].capLeft/(len(goals)-len(reviews))), roundMinutes)
		wanted := min(roundUp(studied[goal]/reviewShare, roundMinutes), fairShare, p.Pacing.MaxBlock)
		for _, minutes := range []int{max(wanted, p.Pacing.MinBlock), p.Pacing.MinBlock} {
			if room, found := free.roomPreferring(day, minutes, p.Goals[goal].Preferred); found {
				review := Session{Span: room, Kind: Review, Index: goal}
				reviews = append(reviews, review)
				free.reserve(review)
				break
			}
		}
	}
	return reviews
}
