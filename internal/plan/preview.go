package plan

import (
	"context"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/availability"
	"dayloom/internal/fault"
	"dayloom/internal/placement"
	"dayloom/internal/span"
)

// Estimate is what can be said of an input at once, even while parts of it are wrong.
type Estimate struct {
	Refusal      *fault.Error
	Schedule     *availability.Schedule
	Needed, Free int          // minutes of work still to do, and of free time still to come
	FirstDay     span.Date    // the first that is not past
	Commitments  []Commitment // in the seven days from then
}

// Estimate places nothing, so it is quick enough to run as someone types. id is the plan being edited, or nil.
func (s *Service) Estimate(ctx context.Context, user account.User, id uuid.UUID, in Input) (Estimate, error) {
	in = in.withDefaults(user)
	sp, err := in.check()
	e := Estimate{Refusal: fault.As(err), Schedule: sp.schedule, Needed: in.work()}
	if sp.schedule.First.IsZero() {
		return e, nil
	}
	err = s.db.AsUser(ctx, user.ID, func(tx *db.Tx) error {
		ahead, err := commitmentsAhead(ctx, tx, user.ID, sp)
		if err != nil {
			return err
		}
		zone, past := sp.schedule.Zone, span.Span{Start: sp.period().Start, End: tx.Now}
		e.Free = availability.StudyMinutes(sp.schedule.Days(append(busyTime(ahead, min(max(in.TravelBuffer, 0), maxTravelBuffer)), past)))
		e.FirstDay, e.Commitments = max(sp.schedule.First, span.DateOf(tx.Now.In(zone))), nil
		for _, c := range ahead {
			if c.Overlaps(span.Span{Start: e.FirstDay.In(zone).Start, End: e.FirstDay.AddDays(6).In(zone).End}) {
				e.Commitments = append(e.Commitments, c)
			}
		}
		done, err := tx.PlanSessionDoneMinutes(ctx, user.ID, id)
		e.Needed = max(in.work()-done, 0)
		return err
	})
	return e, err
}

// work is the minutes asked for, leaving out amounts that are beyond belief.
func (in Input) work() (total int) {
	const most = availability.MaxDays * 24 * 60
	add := func(n int) {
		if 0 < n && n <= most {
			total += n
		}
	}
	for _, goal := range in.Goals {
		add(goal.Minutes())
	}
	if t := in.Training; t != nil {
		add(t.Weeks * t.DaysPerWeek * t.Minutes)
	}
	return total
}

// Trial is a plan that has been laid out but not stored, with cures for what does not fit.
type Trial struct {
	*Plan
	Advice []placement.Advice
}

// Try shows what Create, or with an id Edit, would make of an input. It can take seconds when the work does not fit.
func (s *Service) Try(ctx context.Context, user account.User, id uuid.UUID, in Input) (Trial, error) {
	in = in.withDefaults(user)
	l, err := db.GetAs(ctx, s.db, user.ID, func(tx *db.Tx) (*layout, error) {
		if id == uuid.Nil {
			sp, err := in.check()
			if err != nil {
				return nil, err
			}
			return newLayout(ctx, tx, &Plan{UserPlan: sqlc.UserPlan{UserID: user.ID}, Input: in.tidied(sp), Now: tx.Now}, sp)
		}
		p, err := load(ctx, tx, user.ID, id)
		if err != nil {
			return nil, err
		}
		l, _, err := revise(ctx, tx, p, in)
		return l, err
	})
	if err != nil {
		return Trial{}, err
	}
	return Trial{l.Plan, placement.Advise(l.placeAfresh())}, nil
}

// Advise is Try for a plan as it stands. With no advice, CatchUp would make everything fit.
func (s *Service) Advise(ctx context.Context, user account.User, id uuid.UUID) (Trial, error) {
	p, err := s.Outline(ctx, user.ID, id)
	if err != nil {
		return Trial{}, err
	}
	return s.Try(ctx, user, id, p.Input)
}
