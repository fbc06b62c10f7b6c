package coaching

import (
	"cmp"
	"context"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/span"
)

// maxDelay is how many days after the due date a trial looks for one that suits everybody.
const maxDelay = 90

// Fit is whether an assignment has room in one person's plan.
type Fit struct {
	Student
	IsKnown bool // They share, and have a running plan.
	Missing int  // minutes
}

// Trial is what saving an assignment would come to.
type Trial struct {
	Work   Work // as it would be stored
	People []Fit

	// FirstDue is the first date, from the one asked for, by which a goal fits everybody whose plan is known. It is zero
	// if there is none within maxDelay days.
	FirstDue span.Date
}

// Try lays an assignment out in each shared plan, as Save would, and stores nothing.
func (s *Service) Try(ctx context.Context, actor club.Actor, id uuid.UUID, in Input) (trial Trial, err error) {
	p, err := s.propose(ctx, actor, id, in)
	if err != nil {
		return trial, err
	}
	err = s.db.AsCoach(ctx, actor.User.ID, func(tx *db.Tx) error {
		trial = Trial{Work: p.Task, People: make([]Fit, len(p.students)), FirstDue: p.Due}
		for i, student := range p.students {
			trial.People[i].Student = student
			if !student.IsShared {
				continue
			}
			if err := trial.add(ctx, tx, p.Assignment, &trial.People[i]); err != nil {
				return err
			}
		}
		return nil
	})
	return trial, err
}

// add fills in one person's fit, and moves FirstDue on if they need longer.
func (t *Trial) add(ctx context.Context, tx *db.Tx, a Assignment, fit *Fit) error {
	running, err := sharedPlan(ctx, tx, a.ClubID, fit.ID)
	if err != nil || running == nil {
		return err
	}
	work, isLeft, err := a.leftFor(ctx, tx, running, "")
	fit.IsKnown = true
	if err != nil || !isLeft {
		return err
	}
	lacks := func(due span.Date) (int, error) {
		work.Goal.Due = due.String()
		missing, err := running.Lacks(ctx, tx, work)
		if fault.As(err) != nil || running.TrainsOtherwise(work) {
			return a.Task.wholeMinutes(), nil //nolint:nilerr // The plan's reason for refusing could name something private.
		}
		return missing, err
	}
	if fit.Missing, err = lacks(a.Due); err != nil || fit.Missing == 0 || t.FirstDue.IsZero() {
		return err
	}
	if work.Training != nil {
		t.FirstDue = 0
		return nil
	}
	t.FirstDue, err = firstFitting(t.FirstDue, a.Due.AddDays(maxDelay), lacks)
	return err
}

// firstFitting returns the first date from first to last on which nothing lacks, or zero. The answer is usually near, so
// it looks ahead in growing steps before it halves the range.
func firstFitting(first, last span.Date, lacks func(span.Date) (int, error)) (span.Date, error) {
	var found span.Date
	for step := 0; first <= last; step = 2*step + 1 {
		date := min(first.AddDays(step), last)
		if !found.IsZero() {
			date = first.AddDays(last.Sub(first) / 2)
		}
		missing, err := lacks(date)
		if err != nil {
			return 0, err
		}
		if missing == 0 {
			found, last = date, date-1
		} else {
			first = date + 1
		}
	}
	return found, nil
}

// wholeMinutes is an estimate for a programme, and one day of a habit without an amount.
func (w Work) wholeMinutes() int {
	if t := w.Training; t != nil {
		return t.Weeks * t.DaysPerWeek * t.Minutes
	}
	goal, _ := w.goal()
	return cmp.Or(goal.Minutes, goal.Daily)
}
