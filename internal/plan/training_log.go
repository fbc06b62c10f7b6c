package plan

import (
	"context"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/calendar"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/workout"
)

// The training log changes a plan through the functions here, in its own transaction and under the owner's lock.

var (
	ErrNotAWorkout    = fault.New(fault.Conflict, "NOT_A_WORKOUT", i18n.T("exercise.not_a_workout"))
	ErrWorkoutSettled = fault.New(fault.Conflict, "SESSION_DONE", i18n.T("exercise.settled"))
)

// WorkoutDetail is a training session with its plan.
type WorkoutDetail struct {
	Session   Session
	Workout   workout.Workout
	Plan      *Plan
	Programme workout.Programme
}

// CheckOpen refuses a session that can no longer be done.
func (d WorkoutDetail) CheckOpen() error {
	switch {
	case !d.Plan.IsRunning():
		return ErrInactive
	case d.Session.IsMadeUp:
		return ErrMadeUp
	}
	return nil
}

func (d WorkoutDetail) MaySwap() bool { return d.CheckOpen() == nil && d.Session.maySwap() }

// maySwap is false for a workout that was left over from a programme which the plan no longer has.
func (s Session) maySwap() bool { return s.Status == Planned && s.counts() && s.Class == nil }

func OpenWorkout(ctx context.Context, tx *db.Tx, userID, sessionID uuid.UUID) (WorkoutDetail, error) {
	l, s, err := openSession(ctx, tx, userID, sessionID, load)
	if err != nil {
		return WorkoutDetail{}, err
	}
	if s.Exercises() == nil {
		return WorkoutDetail{}, ErrNotAWorkout
	}
	return WorkoutDetail{Session: *s, Workout: *s.Exercises(), Plan: l.Plan, Programme: l.training.programme}, nil
}

// RunningProgramme is the person's running plan with its programme, or nil if they have none that trains.
func RunningProgramme(ctx context.Context, tx *db.Tx, userID uuid.UUID) (*Plan, workout.Programme, error) {
	l, err := trainingLayout(ctx, tx, userID)
	if l == nil {
		return nil, workout.Programme{}, err
	}
	return l.Plan, l.training.programme, err
}

func trainingLayout(ctx context.Context, tx *db.Tx, userID uuid.UUID) (*layout, error) {
	p, err := loadCurrent(ctx, tx, userID)
	if err != nil || p == nil || !p.IsRunning() || p.Input.Training == nil {
		return nil, err
	}
	return layoutOf(ctx, tx, p)
}

// FollowLog works the doses of the person's running plan out again, after a change to their log or their preferences.
func FollowLog(ctx context.Context, tx *db.Tx, userID uuid.UUID) error {
	l, err := trainingLayout(ctx, tx, userID)
	if l == nil || err != nil {
		return err
	}
	l.describe()
	return l.save(ctx, tx)
}

// MarkWorkout is FollowLog that first marks a session, as its log has just been written or deleted.
func MarkWorkout(ctx context.Context, tx *db.Tx, userID, sessionID uuid.UUID, status Status) error {
	l, s, err := openSession(ctx, tx, userID, sessionID, load)
	if err != nil {
		return err
	}
	if !l.IsRunning() || s.IsMadeUp {
		return FollowLog(ctx, tx, userID)
	}
	s.Status = status
	l.describe()
	if err := l.save(ctx, tx); err != nil || status == Done {
		return err
	}
	return calendar.BusyTimeChanged(ctx, tx, userID) // Something may have been booked over it while it was done.
}

// SwapExercise is FollowLog that also puts an exercise in the place of the programme's in one session, or with none, takes
// such a swap back. The session is written again even if its time has passed, since people start late.
func SwapExercise(ctx context.Context, tx *db.Tx, userID, sessionID uuid.UUID, planned, instead string) error {
	l, s, err := openSession(ctx, tx, userID, sessionID, loadToChange)
	if err != nil {
		return err
	}
	if !s.maySwap() {
		return ErrWorkoutSettled
	}
	before := *s
	l.training.written[s.Item].Swap(planned, instead)
	l.setWorkout(s, l.training.programme.Follow(l.course())[s.Item])
	if instead != "" {
		if err := l.checkSwap(before, *s); err != nil {
			return err
		}
	}
	l.describe()
	return l.save(ctx, tx)
}

// checkSwap holds a swapped workout to the limits on sets, and to recovery from the days around it.
func (l *layout) checkSwap(before, after Session) error {
	swapped := after.Exercises()
	var week []workout.Workout
	for _, other := range l.Sessions {
		if w := other.Exercises(); w != nil && w.Week == swapped.Week && other.ID != after.ID && other.takesPlace(l.Now) {
			week = append(week, *w)
		}
	}
	if limit := workout.BrokenLimit(l.Input.Training.Level, *before.Exercises(), *swapped, week); limit != "" {
		return fault.New(fault.Conflict, "NEEDS_RECOVERY", limit.Text)
	}
	problem := fault.As(l.checkRecovery(after, after.StartsAt))
	hadRecovered := l.checkRecovery(before, before.StartsAt) == nil
	if problem != nil && hadRecovered {
		return fault.New(fault.Conflict, "NEEDS_RECOVERY", problem.Text)
	}
	return nil
}
