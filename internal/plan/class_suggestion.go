package plan

import (
	"context"
	"slices"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/fault"
	"dayloom/internal/placement"
	"dayloom/internal/span"
	"dayloom/internal/workout"
)

const (
	classesLookedAt  = 200
	classesTried     = 20
	classesSuggested = 5
)

// suggestClasses lists, by start, dates in the person's clubs that would take this workout's place if they were booked,
// and that would cost the plan nothing else.
func (l *layout) suggestClasses(ctx context.Context, tx *db.Tx, s Session) ([]ClubClass, error) {
	if !l.IsRunning() || s.Kind != placement.Training || !s.counts() || !s.mayMove(l.Now) {
		return nil, nil
	}
	first, last := l.datesFor(s)
	search := sqlc.ClassMarkListOpenParams{
		UserID: l.UserID, RangeStart: l.schedule.Whole(first).Start, RangeEnd: l.schedule.Whole(last).End, RowLimit: classesLookedAt,
	}
	if search.RangeStart.Before(l.Now) {
		search.RangeStart = l.Now
	}
	for _, kind := range workout.ClassKinds {
		if kind.Replaces(l.training.programme.Workouts[s.Item].Focus) {
			search.Kinds = append(search.Kinds, string(kind))
		}
	}
	rows, err := tx.ClassMarkListOpen(ctx, search)
	if err != nil {
		return nil, fault.During("list the classes that could replace a workout", err)
	}
	var suggested []ClubClass
	taken, tried := l.fixedTime(first, last), 0
	for _, row := range rows {
		c := ClubClass(row)
		away := c.Span().Widen(minutes(l.Input.TravelBuffer))
		if replaced, _ := l.workoutFor(c, nil); replaced.ID != s.ID || span.OverlapsAny(taken, away) {
			continue
		}
		if l.wouldReplace(c, away, s) {
			suggested = append(suggested, c)
		}
		tried++
		if tried == classesTried || len(suggested) == classesSuggested {
			break
		}
	}
	return suggested, nil
}

// fixedTime is what a booking could not push aside on these dates: commitments, the plan's own classes, days off and the
// sessions that do not move.
func (l *layout) fixedTime(first, last span.Date) []span.Span {
	taken := l.schedule.TimeAway(first-1, last+1)
	for _, c := range l.commitments {
		taken = append(taken, c.Span)
	}
	for _, f := range l.schedule.Fixtures(first, last) {
		if f.Exclusion != "" {
			taken = append(taken, f.Span)
		}
	}
	for _, s := range l.Sessions {
		if s.Status == Planned && !s.mayMove(l.Now) {
			taken = append(taken, s.Span())
		}
	}
	return span.Merge(taken)
}

// wouldReplace books the class in a copy of the plan, and sees what comes of it.
func (l *layout) wouldReplace(c ClubClass, away span.Span, s Session) bool {
	other := l.fork()
	other.classes = append(slices.Clone(l.classes), c)
	other.busy = span.Merge(append(slices.Clone(l.busy), away))
	other.isMending = true
	other.place(other.takeDisplaced(), byRun)
	after := other.find(s.ID)
	if after == nil || after.Class == nil || other.checkRecovery(*after, after.StartsAt) != nil {
		return false
	}
	return other.UnplacedWorkouts() <= l.UnplacedWorkouts() && other.missingMinutes() <= l.missingMinutes()
}
