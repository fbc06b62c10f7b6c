// Package training keeps people's logs of workouts, and their choice of exercises. The doses of their plan follow both.
//
// All of it runs under row-level security. Every change takes the same lock on the person as a change to their plan.
package training

import (
	"bytes"
	"cmp"
	"context"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/plan"
	"dayloom/internal/span"
	"dayloom/internal/workout"
)

// MaxWorkouts is how many one person may log: more than one a day for twelve years.
const MaxWorkouts = 5000

var ErrLogFull = fault.New(fault.Conflict, "LOG_FULL", i18n.N("gym.log_full", MaxWorkouts))

type Service struct {
	db *db.DB
}

func New(database *db.DB) *Service { return &Service{db: database} }

// Log is one workout as it was done.
type Log sqlc.TrainingLog

func (g Log) Path() string { return "/training/workouts/" + g.ID.String() }

func (g Log) Title(l *i18n.Locale) string {
	if g.Focus == "" {
		return l.T("gym.unplanned")
	}
	return g.Focus.Name(l)
}

func logsOf(rows []sqlc.TrainingLog) []Log {
	logs := make([]Log, len(rows))
	for i, row := range rows {
		logs[i] = Log(row)
	}
	return logs
}

// Subject is what is being logged: a session of a plan, a workout that is in the log already, or with neither, a new one.
type Subject struct {
	sessionID, logID *uuid.UUID
}

func OfSession(id uuid.UUID) Subject { return Subject{sessionID: &id} }
func OfLog(id uuid.UUID) Subject     { return Subject{logID: &id} }

// ID is the nil UUID for a new workout.
func (s Subject) ID() uuid.UUID { return *cmp.Or(s.sessionID, s.logID, &uuid.Nil) }

// State is what is stored of a subject.
type State struct {
	Planned *plan.WorkoutDetail // for a session
	Log     *Log                // nil until it is logged
	Today   span.Date
}

func stateOf(ctx context.Context, tx *db.Tx, user account.User, subject Subject) (State, error) {
	state := State{Today: span.DateOf(tx.Now.In(span.Zone(user.Timezone)))}
	switch {
	case subject.logID != nil:
		row, err := db.Found(tx.TrainingLogGet(ctx, user.ID, *subject.logID))
		state.Log = new(Log(row))
		return state, err
	case subject.sessionID == nil:
		return state, nil
	}
	planned, err := plan.OpenWorkout(ctx, tx, user.ID, *subject.sessionID)
	if err != nil {
		return state, err
	}
	state.Planned, state.Today = &planned, planned.Plan.Today()
	row, err := tx.TrainingLogOfSession(ctx, user.ID, *subject.sessionID)
	if db.NoRows(err) {
		return state, nil
	}
	state.Log = new(Log(row))
	return state, err
}

// Save logs a workout, in the place of what was logged of it before. A session is then done, and the doses of the
// workouts to come are worked out again.
func (s *Service) Save(ctx context.Context, user account.User, subject Subject, in Input) (Log, error) {
	return db.GetAs(ctx, s.db, user.ID, func(tx *db.Tx) (Log, error) {
		if err := tx.PlanLockOwner(ctx, user.ID); err != nil {
			return Log{}, err
		}
		state, err := stateOf(ctx, tx, user, subject)
		if err != nil {
			return Log{}, err
		}
		logged, err := state.existingOrNew(ctx, tx, user.ID)
		if err != nil {
			return Log{}, err
		}
		if err := in.fill(&logged, state); err != nil {
			return Log{}, err
		}
		if err := tx.TrainingLogSave(ctx, sqlc.TrainingLogSaveParams(logged)); err != nil {
			return Log{}, fault.During("saving a workout", err)
		}
		if err := discardDrafts(ctx, tx, logged, subject.ID()); err != nil {
			return Log{}, err
		}
		if state.Planned != nil {
			return logged, plan.MarkWorkout(ctx, tx, user.ID, *logged.SessionID, plan.Done)
		}
		return logged, plan.FollowLog(ctx, tx, user.ID)
	})
}

func (state State) existingOrNew(ctx context.Context, tx *db.Tx, userID uuid.UUID) (Log, error) {
	if state.Log != nil {
		return *state.Log, nil
	}
	logged := Log{ID: db.NewID(), UserID: userID, Date: state.Today, CreatedAt: tx.Now}
	if planned := state.Planned; planned != nil {
		if err := planned.CheckOpen(); err != nil {
			return Log{}, err
		}
		logged.SessionID, logged.Focus = &planned.Session.ID, planned.Workout.Focus
	}
	count, err := tx.TrainingLogCount(ctx, userID)
	if err == nil && count >= MaxWorkouts {
		return Log{}, ErrLogFull
	}
	return logged, err
}

// Get is not found for a session that has not been logged.
func (s *Service) Get(ctx context.Context, user account.User, subject Subject) (Log, error) {
	return db.GetAs(ctx, s.db, user.ID, func(tx *db.Tx) (Log, error) { return get(ctx, tx, user, subject) })
}

func get(ctx context.Context, tx *db.Tx, user account.User, subject Subject) (Log, error) {
	state, err := stateOf(ctx, tx, user, subject)
	if err != nil {
		return Log{}, err
	}
	if state.Log == nil {
		return Log{}, fault.ErrNotFound
	}
	return *state.Log, nil
}

// Delete takes a workout out of the log. Its session, if its plan is running, is then no longer done.
func (s *Service) Delete(ctx context.Context, user account.User, id uuid.UUID) error {
	return s.db.AsUser(ctx, user.ID, func(tx *db.Tx) error {
		if err := tx.PlanLockOwner(ctx, user.ID); err != nil {
			return err
		}
		logged, err := get(ctx, tx, user, OfLog(id))
		if err != nil {
			return err
		}
		if err := tx.TrainingLogDelete(ctx, user.ID, id); err != nil {
			return fault.During("deleting a workout", err)
		}
		if err := discardDrafts(ctx, tx, logged, id); err != nil {
			return err
		}
		if logged.SessionID != nil {
			return plan.MarkWorkout(ctx, tx, user.ID, *logged.SessionID, plan.Planned)
		}
		return plan.FollowLog(ctx, tx, user.ID)
	})
}

// List gives the newest first.
func (s *Service) List(ctx context.Context, userID uuid.UUID, page db.Page) (db.Paged[Log], error) {
	return db.GetAs(ctx, s.db, userID, func(tx *db.Tx) (db.Paged[Log], error) {
		rows, err := tx.TrainingLogList(ctx, sqlc.TrainingLogListParams{UserID: userID, PageLimit: page.Limit(), PageOffset: page.Offset()})
		return db.PageOf(page, logsOf(rows)), err
	})
}

// latest is the person's last count workouts, the newest first.
func latest(ctx context.Context, tx *db.Tx, userID uuid.UUID, count int) ([]Log, error) {
	rows, err := tx.TrainingLogList(ctx, sqlc.TrainingLogListParams{UserID: userID, PageLimit: count})
	return logsOf(rows), fault.During("reading the training log", err)
}

// isBefore goes by the date, and within it by the order of logging.
func (g Log) isBefore(other Log) bool {
	return cmp.Or(g.Date.Sub(other.Date), bytes.Compare(g.ID[:], other.ID[:])) < 0
}

// Performance finds what was done of an exercise.
func (g Log) Performance(exercise string) (workout.Performance, bool) {
	i := slices.IndexFunc(g.Exercises, func(p workout.Performance) bool { return p.Exercise == exercise })
	if i < 0 {
		return workout.Performance{}, false
	}
	return g.Exercises[i], true
}
