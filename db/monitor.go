package db

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
)

const (
	checkEvery    = time.Second
	recheckEvery  = 200 * time.Millisecond
	checkPatience = 3 * time.Second
)

// ErrAway is why work is refused, or cut short, while the server does not answer.
var ErrAway = errors.New("the database is not answering")

// spell is a stretch of time in which the server has been answering. Its context ends with it.
type spell struct {
	ctx context.Context
	end context.CancelCauseFunc
}

func newSpell() *spell {
	ctx, end := context.WithCancelCause(context.Background())
	return &spell{ctx, end}
}

type monitor struct {
	current atomic.Pointer[spell]
}

func newMonitor() *monitor {
	m := &monitor{}
	m.current.Store(newSpell())
	return m
}

// WhileUp returns a context that also ends, with ErrAway as its cause, when the server stops answering. A server that
// hangs would otherwise hold every request until the network gave up.
func (d *DB) WhileUp(parent context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(parent)
	up := d.monitor.current.Load().ctx
	if up.Err() != nil {
		cancel(ErrAway)
	}
	stop := context.AfterFunc(up, func() { cancel(ErrAway) })
	return ctx, func() {
		stop()
		cancel(nil)
	}
}

// Monitor checks the server until ctx ends, and reports how long it has been away after each check that fails, and
// zero when it is back. It has a connection of its own, so that a busy pool is not taken for an outage.
func (d *DB) Monitor(ctx context.Context, report func(away time.Duration)) {
	var conn *pgconn.PgConn
	defer func() {
		if conn != nil {
			_ = conn.Close(context.WithoutCancel(ctx))
		}
	}()
	var lostAt time.Time
	for {
		wait, started := checkEvery, time.Now()
		err := d.check(ctx, &conn)
		switch {
		case ctx.Err() != nil:
			return
		case err != nil:
			if lostAt.IsZero() {
				lostAt = started
				d.monitor.current.Load().end(ErrAway)
				d.Pool.Reset()
			}
			wait = recheckEvery
			report(time.Since(lostAt))
		case !lostAt.IsZero():
			lostAt = time.Time{}
			d.monitor.current.Store(newSpell())
			report(0)
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(wait):
		}
	}
}

// check connects again if it must: one lost connection is no outage, and nor is a server that is merely full.
func (d *DB) check(ctx context.Context, conn **pgconn.PgConn) (err error) {
	ctx, cancel := context.WithTimeout(ctx, checkPatience)
	defer cancel()
	if *conn != nil {
		if (*conn).Ping(ctx) == nil {
			return nil
		}
		_ = (*conn).Close(ctx)
	}
	*conn, err = pgconn.ConnectConfig(ctx, &d.Pool.Config().ConnConfig.Config)
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok && refusal.Code == "53300" {
		return nil
	}
	return err
}
