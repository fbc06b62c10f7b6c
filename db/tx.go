package db

import (
	"context"
	"errors"
	"math/rand/v2"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"

	"dayloom/db/sqlc"
)

const maxAttempts = 5

// Tx is one transaction. Now is read once at its start, so that all its rules judge the same moment.
type Tx struct {
	*sqlc.Queries
	Now time.Time

	// Piped is for :exec statements where round trips matter: under a lock that others wait for, or by the thousand.
	// Each travels with the next statement, and it is that one, or the commit, which reports its failure.
	Piped *sqlc.Queries

	conn *pipeline
	jobs *river.Client[pgx.Tx]
}

// InTx commits what work did unless it returns an error. After losing a race that PostgreSQL settles by aborting one
// side, it runs work again, so work must have no effect outside the transaction.
func (d *DB) InTx(ctx context.Context, work func(tx *Tx) error) error {
	for attempt := 1; ; attempt++ {
		err := d.attempt(ctx, work)
		if attempt == maxAttempts || !lostRace(err) {
			return err
		}
		pause := rand.N(time.Duration(attempt) * 20 * time.Millisecond) //nolint:gosec // Only jitter.
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pause):
		}
	}
}

// Get is InTx for work that has a result.
func Get[T any](ctx context.Context, d *DB, work func(tx *Tx) (T, error)) (T, error) {
	var result T
	err := d.InTx(ctx, func(tx *Tx) (err error) {
		result, err = work(tx)
		return err
	})
	return result, err
}

func (d *DB) attempt(ctx context.Context, work func(tx *Tx) error) error {
	held, err := d.Pool.Acquire(ctx)
	if err != nil {
		return err
	}
	defer held.Release()
	raw, err := held.Begin(ctx)
	if err != nil {
		return err
	}
	conn := &pipeline{tx: raw}
	defer conn.rollBackIfOpen(ctx)
	if err := work(&Tx{Queries: sqlc.New(conn), Piped: sqlc.New(postponed{conn}), Now: d.Now(), conn: conn, jobs: d.jobs}); err != nil {
		return err
	}
	return conn.commit(ctx)
}

// Try runs work in a savepoint: if it fails, only its own changes are undone and the transaction can go on.
func (tx *Tx) Try(ctx context.Context, work func() error) error {
	raw, err := tx.conn.flush(ctx)
	if err != nil {
		return err
	}
	savepoint, err := raw.Begin(ctx)
	if err != nil {
		return err
	}
	if err = work(); err == nil {
		_, err = tx.conn.flush(ctx)
	}
	if err != nil {
		tx.conn.waiting = nil
		if undoErr := savepoint.Rollback(ctx); undoErr != nil {
			return errors.Join(undoErr, err)
		}
		return err
	}
	return savepoint.Commit(ctx)
}

// ExpectBulk comes before work that may make small tables large. A connection keeps the plans of its statements and of
// its foreign key checks, and one that reads a small table whole would go on doing so for every row that is added.
func (tx *Tx) ExpectBulk(ctx context.Context) error {
	// A scan that cannot be avoided now looks costly enough to be compiled, which takes longer than running it.
	_, err := tx.conn.Exec(ctx, "SET LOCAL enable_seqscan = off; SET LOCAL jit = off; DISCARD PLANS")
	return err
}

// KeepPlans is for a transaction that runs often and finds its rows by their keys. PostgreSQL plans a statement that takes
// an array again on every call, which costs several times as much as running it.
func (tx *Tx) KeepPlans(ctx context.Context) error {
	_, err := postponed{tx.conn}.Exec(ctx, "SET LOCAL plan_cache_mode = force_generic_plan")
	return err
}

// Enqueue adds jobs that run only if the transaction commits.
func (tx *Tx) Enqueue(ctx context.Context, jobs ...river.JobArgs) error {
	if len(jobs) == 0 {
		return nil
	}
	params := make([]river.InsertManyParams, len(jobs))
	for i, job := range jobs {
		params[i].Args = job
	}
	raw, err := tx.conn.flush(ctx)
	if err != nil {
		return err
	}
	_, err = tx.jobs.InsertManyTx(ctx, raw, params)
	return err
}
