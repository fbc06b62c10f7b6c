package demo

import (
	"errors"

	"github.com/google/uuid"

	"dayloom/internal/account"
	"dayloom/internal/calendar"
	"dayloom/internal/coaching"
	"dayloom/internal/placement"
	"dayloom/internal/plan"
	"dayloom/internal/workout"
)

// share makes somebody share their plan with the club.
func (st *stage) share(user account.User) {
	st.do(func() error { return st.Coaching.Share(st.ctx, user, st.owner.Club.ID, user.ID, true) })
}

// shareEvenings gives a parent's children plans with no goals of their own, free each evening until these times.
func (st *stage) shareEvenings(mailbox string, until ...string) {
	st.do(func() error {
		parent, err := st.DB.UserGet(st.ctx, st.cast[mailbox].User.ID)
		if err != nil {
			return err
		}
		children, err := st.Family.Dependants(st.ctx, parent)
		for i, child := range children {
			st.do(func() error { return st.Coaching.StartPlan(st.ctx, child, between("21:00", until[i])) })
			st.share(child)
		}
		return errors.Join(err, st.err)
	})
}

// assign has the class's coach set it some work, and keep that as a template.
func (st *stage) assign(coach string, class calendar.Event, goal placement.GoalInput, dueInDays int) {
	st.do(func() error {
		goal.Due = st.today.AddDays(dueInDays).String()
		in := coaching.Input{Work: coaching.Work{GoalInput: goal}, EventID: &class.ID, IsTemplate: true}
		_, err := st.Coaching.Save(st.ctx, st.cast[coach], uuid.Nil, in)
		return err
	})
}

// startAssignments has a parent's children do the first session of what was set.
func (st *stage) startAssignments(mailbox string) {
	st.do(func() error {
		parent, err := st.DB.UserGet(st.ctx, st.cast[mailbox].User.ID)
		for _, id := range parent.DependantIDs {
			current, err := st.Plans.Current(st.ctx, id)
			if err != nil || len(current.Sessions) == 0 {
				return err
			}
			if _, err := st.Plans.ChangeSession(st.ctx, id, current.Sessions[0].ID, plan.Change{Status: new(plan.Done)}); err != nil {
				return err
			}
		}
		return err
	})
}

// countAs marks a class for its people's plans.
func (st *stage) countAs(class calendar.Event, kind workout.ClassKind) {
	st.do(func() error { return st.Coaching.MarkClass(st.ctx, st.owner, class.ID, coaching.ClassMark{Kind: kind}) })
}
