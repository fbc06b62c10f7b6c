package plan

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/placement"
)

// Trial is a plan that has been laid out but not stored, with cures for what does not fit.
type Trial struct {
	*Plan
	Advice  []placement.Advice
	Changes Summary // what an edit, or catching up, would do to the sessions

	// Margins, which only Advise gives, has cures that would leave a tight goal some time to spare.
	Margins []placement.Advice
}

// Try shows what Create, or with an id Edit, would make of an input. It can take seconds when the work does not fit.
func (s *Service) Try(ctx context.Context, user account.User, id uuid.UUID, in Input) (Trial, error) {
	in = in.withDefaults(user)
	var layOut func()
	l, err := db.GetAs(ctx, s.db, user.ID, func(tx *db.Tx) (l *layout, err error) {
		if id == uuid.Nil {
			l, err = s.tryNew(ctx, tx, user, in)
			layOut = func() { l.placeAfresh() }
			return l, err
		}
		p, err := load(ctx, tx, user.ID, id)
		if err != nil {
			return nil, err
		}
		l, layOut, err = revise(ctx, tx, p, in)
		return l, err
	})
	if err != nil {
		return Trial{}, err
	}
	layOut()
	l.keepIdentities()
	l.lookAhead()
	changes, _ := l.compare()
	return Trial{Plan: l.Plan, Advice: l.advise(), Changes: changes}, nil
}

// tryNew gives someone who may not make a plan the terms that a membership would bring.
func (s *Service) tryNew(ctx context.Context, tx *db.Tx, user account.User, in Input) (*layout, error) {
	sp, err := in.check()
	if err != nil {
		return nil, err
	}
	allowance, err := s.allowance(ctx, tx, user)
	if err != nil {
		return nil, err
	}
	if allowance.Reason != "" {
		allowance = paidAllowance(tx.Now)
	}
	p := &Plan{UserPlan: sqlc.UserPlan{UserID: user.ID, PlanType: allowance.Type, ExpiresAt: allowance.ExpiresAt}, Now: tx.Now}
	p.setInput(in.tidied(sp))
	return newLayout(ctx, tx, p, sp)
}

// Advise shows what CatchUp would make of a plan as it stands. With no advice, that would make everything fit.
func (s *Service) Advise(ctx context.Context, user account.User, id uuid.UUID) (Trial, error) {
	l, err := db.GetAs(ctx, s.db, user.ID, func(tx *db.Tx) (*layout, error) {
		p, err := load(ctx, tx, user.ID, id)
		if err != nil {
			return nil, err
		}
		return layoutOf(ctx, tx, p)
	})
	if err != nil {
		return Trial{}, err
	}
	l.catchUp()
	l.keepIdentities()
	l.lookAhead()
	changes, _ := l.compare()
	return Trial{Plan: l.Plan, Changes: changes, Advice: l.advise(), Margins: l.adviseOnMargins()}, nil
}

// freshRequest asks for all the work that could be laid out again.
func (l *layout) freshRequest() placement.Request {
	other := l.fork()
	other.loosen(func(Session) bool { return true })
	request, _ := other.request(nil, byGoal)
	return request
}

// advise has an entry for each goal that is short.
func (l *layout) advise() (advice []placement.Advice) {
	unplaced := l.Unplaced()
	if len(unplaced) == 0 {
		return nil
	}
	request := l.freshRequest()
	cured := placement.Advise(request, placement.Place(request))
	for _, shortfall := range unplaced {
		entry := placement.Advice{Shortfall: shortfall, Cures: []placement.Cure{}}
		if i := slices.IndexFunc(cured, func(a placement.Advice) bool { return a.Goal == shortfall.Goal }); i >= 0 {
			entry.Cures = cured[i].Cures
		} else if !l.goals[shortfall.Goal].IsEndless() {
			entry.Cures = []placement.Cure{{Kind: placement.LayOutAgain}}
		}
		advice = append(advice, entry)
	}
	return advice
}

// adviseOnMargins asks what would let the tight goals fit if each were longer by a comfortable margin.
func (l *layout) adviseOnMargins() []placement.Advice {
	goals := l.GoalProgress()
	if !slices.ContainsFunc(goals, func(g GoalProgress) bool { return g.IsTight }) {
		return nil
	}
	request := l.freshRequest()
	for i, goal := range goals {
		if goal.IsTight {
			request.Goals[i].Minutes += comfortableMargin(goal.Minutes - goal.Done)
		}
	}
	return slices.DeleteFunc(placement.Advise(request, placement.Place(request)), func(a placement.Advice) bool { return !goals[a.Goal].IsTight })
}
