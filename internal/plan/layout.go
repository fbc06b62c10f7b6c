package plan

import (
	"context"
	"maps"
	"reflect"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/placement"
	"dayloom/internal/span"
)

// layout is a plan whose sessions are being changed in memory. Its save writes the difference.
type layout struct {
	*Plan
	spec
	busy   []span.Span // merged
	stored map[uuid.UUID]Session

	training training
}

func newLayout(ctx context.Context, tx *db.Tx, p *Plan, sp spec) (*layout, error) {
	ahead, err := commitmentsAhead(ctx, tx, p.UserID, sp)
	if err != nil {
		return nil, err
	}
	l := &layout{Plan: p, spec: sp, busy: busyTime(ahead, p.Input.TravelBuffer), stored: make(map[uuid.UUID]Session, len(p.Sessions))}
	for _, s := range p.Sessions {
		l.stored[s.ID] = s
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
	var kept, taken []Session
	for _, s := range l.Sessions {
		if matches(s) {
			taken = append(taken, s)
		} else {
			kept = append(kept, s)
		}
	}
	l.Sessions = kept
	return taken
}

func (l *layout) request(displaced []Session) placement.Request {
	r := placement.Request{Schedule: l.schedule, Busy: l.busy, Now: l.Now, Goals: l.goals, Pacing: l.pacing, Workouts: l.workoutsToPlace()}
	for _, s := range l.Sessions {
		if !s.IsMadeUp {
			r.Fixed = append(r.Fixed, s.forEngine())
		}
	}
	for _, s := range displaced {
		r.Displaced = append(r.Displaced, s.forEngine())
	}
	return r
}

// place keeps the sessions that there are, and adds the displaced ones and whatever work they all leave over.
func (l *layout) place(displaced []Session) (placement.Request, placement.Plan) {
	request := l.request(displaced)
	placed := placement.Place(request)
	for _, block := range placed.Sessions {
		s := Session{ID: db.NewID(), UserID: l.UserID, PlanID: l.ID, Kind: block.Kind, Item: block.Index, Status: Planned}
		if id, err := uuid.Parse(block.ID); err == nil {
			s.ID = id
		}
		s.StartsAt, s.EndsAt = block.Start.UTC(), block.End.UTC()
		l.Sessions = append(l.Sessions, s)
	}
	l.describe()
	return request, placed
}

// placeDisplaced moves only the sessions that something now lies on, and returns them as they were.
func (l *layout) placeDisplaced() []Session {
	displaced := l.take(func(s Session) bool { return s.mayMove(l.Now) && span.OverlapsAny(l.busy, s.Span()) })
	if len(displaced) > 0 || len(l.Unplaced()) > 0 || l.UnplacedWorkouts() > 0 {
		l.place(displaced)
	} else {
		l.describe()
	}
	return displaced
}

// placeAfresh lays out again everything that is not done, pinned or under way. Missed study is made up on the way.
func (l *layout) placeAfresh() (placement.Request, placement.Plan) {
	l.take(func(s Session) bool { return s.mayMove(l.Now) })
	l.makeUp(func(s Session) bool { return s.Kind == placement.Study })
	return l.place(nil)
}

// makeUp frees the work of the matching sessions that are owed. They stay, as the record of a day that was missed.
func (l *layout) makeUp(matches func(Session) bool) {
	for i, s := range l.Sessions {
		if s.isOwed(l.Now) && matches(s) {
			l.Sessions[i].Status, l.Sessions[i].IsMadeUp = Skipped, true
		}
	}
}

// describe sorts the sessions and brings what they say up to date. Skipped pages pass to the next session.
func (l *layout) describe() {
	slices.SortStableFunc(l.Sessions, func(a, b Session) int { return a.StartsAt.Compare(b.StartsAt) })
	l.describeWorkouts()
	blocks := make([]placement.Session, len(l.Sessions))
	for i, s := range l.Sessions {
		if s.Status != Skipped {
			blocks[i] = s.forEngine()
		}
	}
	for i, portion := range placement.Number(l.goals, blocks) {
		s := &l.Sessions[i]
		s.Clashes = s.Status == Planned && s.EndsAt.After(l.Now) && span.OverlapsAny(l.busy, s.Span())
		if s.Goal() != nil {
			s.Title, s.Unit, s.FirstUnit, s.LastUnit = l.goals[s.Item].Title, portion.Unit, portion.First, portion.Last
		}
	}
}

func (l *layout) save(ctx context.Context, tx *db.Tx) error {
	gone := maps.Clone(l.stored)
	var rows []sqlc.PlanSessionUpsertParams
	for i := range l.Sessions {
		s := &l.Sessions[i]
		stored := gone[s.ID]
		delete(gone, s.ID)
		s.Version, s.RemindAt = stored.Version, nil
		if s.Status == Planned && !l.Input.NoReminders && !s.StartsAt.Before(l.Now) {
			s.RemindAt = new(s.StartsAt.Add(-minutes(*l.Input.RemindBefore))) // If it has been sent, it is not sent again.
		}
		if stored.RemindAt = s.RemindAt; !reflect.DeepEqual(stored, *s) {
			s.Version++
		} else if reflect.DeepEqual(l.stored[s.ID], *s) {
			continue
		}
		rows = append(rows, sqlc.PlanSessionUpsertParams(*s))
	}
	if len(gone) > 0 {
		if err := tx.PlanSessionDelete(ctx, l.UserID, slices.Collect(maps.Keys(gone))); err != nil {
			return err
		}
	}
	if len(rows) == 0 {
		return nil
	}
	return tx.PlanSessionUpsert(ctx, rows).Close()
}
