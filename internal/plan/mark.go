package plan

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/placement"
	"dayloom/internal/span"
)

var (
	ErrMadeUp  = fault.New(fault.Conflict, "MADE_UP", i18n.T("plan.was_made_up"))
	ErrIsDone  = fault.New(fault.Conflict, "SESSION_DONE", i18n.T("plan.done_stays"))
	ErrNotFree = fault.New(fault.Conflict, "NOT_FREE", i18n.T("plan.not_free"))
)

const suggestionCount = 6

// Change is what a person can do to one session. Fields that are nil stay as they are.
type Change struct {
	Status   *Status    `json:"status"`
	IsPinned *bool      `json:"is_pinned"`
	Start    *time.Time `json:"start"`

	ReachedUnit  *int  `json:"reached_unit"` // the last unit that was finished
	MinutesSpent *int  `json:"minutes_spent"`
	WasHard      *bool `json:"was_hard"` // brings its units back soon
	TimerRuns    *bool `json:"timer_runs"`
}

// Detail is a session with its plan.
type Detail struct {
	Session
	Plan        *Plan
	Suggestions []time.Time // where it could move to, on the nearest days that have room
	Classes     []ClubClass // that could take a workout's place

	HasReplanned bool // a change to it has moved, added or removed sessions
}

func (s *Service) Session(ctx context.Context, userID, id uuid.UUID) (Detail, error) {
	return db.GetAs(ctx, s.db, userID, func(tx *db.Tx) (Detail, error) {
		l, session, err := openSession(ctx, tx, userID, id, load)
		if err != nil {
			return Detail{}, err
		}
		detail := Detail{Session: *session, Plan: l.Plan, Suggestions: l.suggest(*session)}
		detail.Classes, err = l.suggestClasses(ctx, tx, *session)
		return detail, err
	})
}

// ChangeSession marks, pins or moves a session. A move must lie in free time and within the goal's dates; breaks and the
// daily limit are the person's to waive.
func (s *Service) ChangeSession(ctx context.Context, userID, id uuid.UUID, change Change) (Detail, error) {
	return db.GetAs(ctx, s.db, userID, func(tx *db.Tx) (Detail, error) {
		l, _, err := openSession(ctx, tx, userID, id, loadToChange)
		if err != nil {
			return Detail{}, err
		}
		if err := l.changeSession(id, change); err != nil {
			return Detail{}, err
		}
		if err := l.save(ctx, tx); err != nil {
			return Detail{}, err
		}
		summary, _ := l.compare()
		detail := Detail{Plan: l.Plan, HasReplanned: summary.Count() > 0}
		if now := l.find(id); now != nil {
			detail.Session = *now
		}
		return detail, nil
	})
}

type loader func(ctx context.Context, tx *db.Tx, userID, planID uuid.UUID) (*Plan, error)

func openSession(ctx context.Context, tx *db.Tx, userID, id uuid.UUID, load loader) (*layout, *Session, error) {
	planID, err := db.Found(tx.PlanSessionPlanID(ctx, userID, id))
	if err != nil {
		return nil, nil, err
	}
	p, err := load(ctx, tx, userID, planID)
	if err != nil {
		return nil, nil, err
	}
	session := p.find(id)
	if session == nil { // It was planned away while we waited for the lock.
		return nil, nil, fault.ErrNotFound
	}
	l, err := layoutOf(ctx, tx, p)
	return l, session, err
}

func (p *Plan) find(id uuid.UUID) *Session {
	if i := slices.IndexFunc(p.Sessions, func(s Session) bool { return s.ID == id }); i >= 0 {
		return &p.Sessions[i]
	}
	return nil
}

func (l *layout) changeSession(id uuid.UUID, change Change) error {
	l.cause, l.focus = Marked, id
	session, err := l.resume(l.find(id), change)
	if err != nil {
		return err
	}
	if err := l.apply(session, change); err != nil {
		return err
	}
	l.follow(*session)
	return nil
}

func (l *layout) apply(s *Session, change Change) error {
	if change.Start != nil && !change.Start.Equal(s.StartsAt) {
		if err := l.move(s, change.Start.UTC().Truncate(time.Minute)); err != nil {
			return err
		}
	}
	if err := l.checkRestored(*s, change.Status); err != nil {
		return err
	}
	if change.IsPinned != nil {
		s.IsPinned = *change.IsPinned
	}
	var check fault.Check
	wasDone := s.Status == Done
	if change.Status != nil {
		s.Status = fault.OneOf(&check, "status", *change.Status, Planned, Done, Skipped)
	}
	if wasDone && s.Status != Done {
		l.forgetResult(s)
	}
	l.recordResult(&check, s, change)
	if s.Status == Skipped && s.isStudy() && l.mayMakeUp(*s) {
		s.IsMadeUp, s.MayResume = true, true
	}
	return check.Err()
}

// resume brings back a session that was skipped by hand, if the change is to do that. Its work was planned again at
// once, so it takes its turn among the others, and the end of the goal is cut by as much.
func (l *layout) resume(s *Session, change Change) (*Session, error) {
	switch {
	case !s.IsMadeUp:
		return s, nil
	case s.IsClosed() || s.Item == removed:
		return nil, ErrMadeUp
	case change.Start == nil && (change.Status == nil || *change.Status == Skipped):
		return s, nil
	}
	isInTheWay := func(other Session) bool { return !other.IsMadeUp && other.Span().Overlaps(s.Span()) }
	if change.Start == nil && slices.ContainsFunc(l.Sessions, isInTheWay) {
		return nil, ErrNotFree
	}
	s.Status, s.IsMadeUp, s.MayResume = Planned, false, false
	l.trim()
	l.number()
	l.label()
	if s = l.find(l.focus); s == nil { // Nothing is left of its goal.
		return nil, ErrMadeUp
	}
	return s, nil
}

// follow brings the rest of the plan in line with a session that the person has changed.
func (l *layout) follow(s Session) {
	was := l.stored[s.ID]
	wasDivided := len(l.Sessions) > len(l.stored)
	hasOtherWork := wasDivided || s.IsMadeUp != was.IsMadeUp || s.work().Seconds() != was.work().Seconds()
	if s.Kind == placement.Study && s.Item != removed && hasOtherWork {
		l.trim()
		l.dropUnfoundedReviews()
		l.spared = l.schedule.Whole(l.DateOf(s.StartsAt))
		l.mend(l.takeDisplaced())
		return
	}
	// Unpinning, or taking back a mark, can leave it on a booking.
	if s.mayMove(l.Now) && span.OverlapsAny(l.busy, s.Span()) {
		l.trim()
		l.placeDisplaced()
		return
	}
	l.trim()
	l.describe()
}

func (l *layout) move(s *Session, start time.Time) error {
	to := span.Span{Start: start, End: start.Add(s.Span().Duration())}
	switch first, last := l.datesFor(*s); {
	case s.Status == Done:
		return ErrIsDone
	case s.Class != nil:
		return ErrIsClass
	case start.Before(l.Now):
		return fault.BadField("start", i18n.T("plan.in_the_past"))
	case start.Before(l.schedule.Whole(first).Start) || !start.Before(l.schedule.Whole(last).End):
		return fault.BadField("start", func(loc *i18n.Locale) string { return loc.T("plan.outside_dates", "dates", loc.DateRange(first, last)) })
	case len(span.Subtract([]span.Span{to}, l.roomFor(*s, 0))) > 0:
		return ErrNotFree.At("start")
	}
	if s.Kind == placement.Review && !l.followsItsStudy(*s, start) {
		return fault.BadField("start", i18n.T("plan.review_too_early"))
	}
	if err := l.checkRecovery(*s, start); err != nil {
		return err
	}
	l.keptFree, l.hasNewData = append(l.keptFree, s.Span()), true
	s.StartsAt, s.EndsAt, s.Status, s.IsMoved = to.Start, to.End, Planned, true
	return nil
}

// datesFor is the first and the last day that a session may take.
func (l *layout) datesFor(s Session) (first, last span.Date) {
	first, last = l.schedule.First, l.schedule.Last
	switch {
	case s.Item == removed:
	case s.Goal() == nil:
		first, last = max(first, l.workouts[s.Item].First), min(last, l.workouts[s.Item].Last)
	default:
		goal := l.goals[s.Item]
		first, last = max(first, goal.StartsOn), goal.LastDay(last)
		if own := l.DateOf(s.StartsAt); goal.IsEndless() && s.Kind == placement.Study { // Every other day has its own.
			first, last = max(first, own), min(last, own)
		}
	}
	return first, last
}

// roomFor is the free time on the session's dates, with a gap left around each of the other sessions.
func (l *layout) roomFor(s Session, gap time.Duration) []span.Span {
	taken := slices.Clone(l.busy)
	for _, other := range l.Sessions {
		if other.ID != s.ID && !other.IsMadeUp {
			taken = append(taken, span.Span{Start: other.StartsAt.Add(-gap), End: other.EndsAt.Add(gap)})
		}
	}
	var room []span.Span
	first, last := l.datesFor(s)
	for _, day := range l.schedule.Days(taken) {
		if first <= day.Date && day.Date <= last {
			room = append(room, day.StudySpans...)
		}
	}
	return room
}

// suggest offers the first start of each day that has room, for the days nearest to the session's own.
func (l *layout) suggest(s Session) []time.Time {
	const step = 5 * time.Minute
	if s.Class != nil {
		return nil
	}
	var starts []time.Time
	for _, room := range l.roomToTrain(s, l.roomFor(s, minutes(l.pacing.Break))) {
		start := room.Start
		if start.Before(l.Now) {
			start = l.Now.Add(step).Truncate(step)
		}
		isNewDay := len(starts) == 0 || l.DateOf(starts[len(starts)-1]) != l.DateOf(start)
		if s.Kind == placement.Review && !l.followsItsStudy(s, start) {
			continue
		}
		if isNewDay && !start.Equal(s.StartsAt) && room.End.Sub(start) >= s.Span().Duration() {
			starts = append(starts, start)
		}
	}
	own, _ := slices.BinarySearchFunc(starts, s.StartsAt, time.Time.Compare)
	from := max(min(own-2, len(starts)-suggestionCount), 0)
	return starts[from:min(from+suggestionCount, len(starts))]
}
