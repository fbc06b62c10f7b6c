package plan

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/placement"
	"dayloom/internal/span"
)

// layout is a plan whose sessions are being changed in memory. Its save writes the difference.
type layout struct {
	*Plan
	spec
	commitments []Commitment
	busy        []span.Span // the commitments with their travel, merged
	stored      map[uuid.UUID]Session

	cause  Cause     // why it is being planned again, if it is
	focus  uuid.UUID // the session that the person has just changed
	spared span.Span // a day that gets no more work if there is room elsewhere

	givesWay *int // a goal that gets only the room that the others leave

	isMending  bool
	hasNewData bool // the input, or the times kept free, have changed

	training training
}

func newLayout(ctx context.Context, tx *db.Tx, p *Plan, sp spec) (*layout, error) {
	ahead, err := commitmentsAhead(ctx, tx, p.UserID, sp.study)
	if err != nil {
		return nil, err
	}
	l := &layout{Plan: p, spec: sp, commitments: ahead, busy: sp.busyTime(ahead, p.Input.TravelBuffer)}
	l.stored = make(map[uuid.UUID]Session, len(p.Sessions))
	for _, s := range p.Sessions {
		l.stored[s.ID] = s
	}
	if err := p.loadClasses(ctx, tx); err != nil {
		return nil, err
	}
	return l, l.loadTraining(ctx, tx)
}

// layoutOf is newLayout for a plan whose input stays as it is.
func layoutOf(ctx context.Context, tx *db.Tx, p *Plan) (*layout, error) {
	sp, err := p.Input.check()
	if err != nil {
		return nil, err
	}
	return newLayout(ctx, tx, p, sp)
}

// loadToChange takes the owner's lock, and refuses a plan that is only there to be read.
func loadToChange(ctx context.Context, tx *db.Tx, userID, id uuid.UUID) (*Plan, error) {
	if err := tx.PlanLockOwner(ctx, userID); err != nil {
		return nil, err
	}
	p, err := load(ctx, tx, userID, id)
	if err == nil && !p.IsRunning() {
		return nil, ErrInactive
	}
	return p, err
}

// take removes the sessions that match, and returns them.
func (l *layout) take(matches func(Session) bool) []Session {
	first := slices.IndexFunc(l.Sessions, matches)
	if first < 0 {
		return nil
	}
	kept := append(make([]Session, 0, len(l.Sessions)), l.Sessions[:first]...)
	taken := []Session{l.Sessions[first]}
	for _, s := range l.Sessions[first+1:] {
		if matches(s) {
			taken = append(taken, s)
		} else {
			kept = append(kept, s)
		}
	}
	l.Sessions = kept
	return taken
}

// makeUp frees the work of the matching sessions that are owed. They stay, as the record of a day that was missed.
func (l *layout) makeUp(matches func(Session) bool) {
	for i, s := range l.Sessions {
		if s.isOwed(l.Now) && l.mayMakeUp(s) && matches(s) {
			l.Sessions[i].Status, l.Sessions[i].IsMadeUp, l.Sessions[i].TimerStartedAt = Skipped, true, nil
		}
	}
}

// fork is a copy whose sessions can be changed to try something out.
func (l *layout) fork() *layout {
	copied, p := *l, *l.Plan
	p.Sessions = slices.Clone(p.Sessions)
	copied.Plan = &p
	return &copied
}

func (l *layout) sort() {
	slices.SortStableFunc(l.Sessions, func(a, b Session) int { return a.StartsAt.Compare(b.StartsAt) })
}

func (l *layout) newSession(block placement.Session) Session {
	return Session{
		ID: db.NewID(), UserID: l.UserID, PlanID: l.ID, Kind: block.Kind, Item: block.Index, Status: Planned,
		StartsAt: block.Start.UTC(), EndsAt: block.End.UTC(),
	}
}

// describe sorts the sessions and brings what they say up to date, along with the reviews that follow from them.
func (l *layout) describe() {
	l.number()
	l.planReviews()
	l.describeWorkouts()
	l.label()
}

// label never changes the units that a done session names.
func (l *layout) label() {
	for i := range l.Sessions {
		s := &l.Sessions[i]
		s.Clashes = s.Status == Planned && s.Class == nil && s.EndsAt.After(l.Now) && span.OverlapsAny(l.busy, s.Span())
		l.markAssigned(s)
		if s.Goal() == nil {
			continue
		}
		goal := l.goals[s.Item]
		s.Title = goal.Title
		switch {
		case s.Status == Skipped:
			s.setPortion(placement.Portion{})
		case s.Status == Planned || s.Unit == "":
			s.setPortion(goal.Portion(s.work()))
		}
	}
}
