package plan

import (
	"context"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/account"
	"dayloom/internal/availability"
	"dayloom/internal/fault"
	"dayloom/internal/span"
)

// Estimate is what can be said of an input at once, even while parts of it are wrong.
type Estimate struct {
	Refusal      *fault.Error
	Schedule     *availability.Schedule
	Needed, Free int          // minutes of work still to do, and of free time still to come
	FirstDay     span.Date    // the first that is not past
	Commitments  []Commitment // in the seven days from then
	ClassClashes []ClassClash
}

// Estimate places nothing, so it is quick enough to run as someone types. id is the plan being edited, or nil.
func (s *Service) Estimate(ctx context.Context, user account.User, id uuid.UUID, in Input) (Estimate, error) {
	in = in.withDefaults(user)
	sp, err := in.check()
	e := Estimate{Refusal: fault.As(err), Schedule: sp.schedule, Needed: sp.work(in)}
	if sp.schedule.First.IsZero() {
		return e, nil
	}
	err = s.db.AsUser(ctx, user.ID, func(tx *db.Tx) error {
		ahead, err := commitmentsAhead(ctx, tx, user.ID, sp.study)
		if err != nil {
			return err
		}
		zone, past := sp.schedule.Zone, span.Span{Start: sp.period().Start, End: tx.Now}
		e.Free = availability.StudyMinutes(sp.schedule.Days(append(sp.busyTime(ahead, min(max(in.TravelBuffer, 0), maxTravelBuffer)), past)))
		e.FirstDay, e.Commitments = max(sp.schedule.First, span.DateOf(tx.Now.In(zone))), nil
		e.ClassClashes = classClashes(sp.schedule, ahead, tx.Now)
		for _, c := range ahead {
			if c.Overlaps(span.Span{Start: e.FirstDay.In(zone).Start, End: e.FirstDay.AddDays(6).In(zone).End}) {
				e.Commitments = append(e.Commitments, c)
			}
		}
		done, err := tx.PlanSessionDoneMinutes(ctx, user.ID, id)
		e.Needed = max(e.Needed-done, 0)
		return err
	})
	return e, err
}

// work is the minutes asked for, leaving out amounts that are beyond belief.
func (sp spec) work(in Input) (total int) {
	const most = availability.MaxDays * 24 * 60
	add := func(n int) {
		if 0 < n && n <= most {
			total += n
		}
	}
	for _, goal := range sp.goals {
		add(goal.Minutes)
		if goal.IsEndless() {
			add(goal.Daily * (goal.LastStudyDay(sp.schedule.Last).Sub(max(goal.StartsOn, sp.schedule.First)) + 1))
		}
	}
	if t := in.Training; t != nil {
		add(sp.trainingMinutes(*t))
	}
	return total
}
