// Package db connects to PostgreSQL, migrates it, and runs transactions. The queries are generated into db/sqlc.
package db

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"

	"dayloom/db/sqlc"
)

const (
	defaultPoolSize = 16
	connectTimeout  = 5 * time.Second
	oldestServer    = 15
)

// DB runs single queries directly, and anything that must hold together through InTx.
type DB struct {
	*sqlc.Queries
	Pool *pgxpool.Pool

	clock   func() time.Time
	monitor *monitor
	jobs    *river.Client[pgx.Tx]
	account account
}

// Options are what tests replace.
type Options struct {
	Clock  func() time.Time // time.Now when nil
	Tracer pgx.QueryTracer
}

// Open connects and checks that the server answers. Its errors never quote the URL, which may hold a password.
func Open(ctx context.Context, url string, opts Options) (*DB, error) {
	config, err := poolConfig(url)
	if err != nil {
		return nil, err
	}
	config.ConnConfig.Tracer = opts.Tracer
	pool, err := pgxpool.NewWithConfig(ctx, config)
	if err != nil {
		return nil, err
	}
	if err := checkServer(ctx, pool); err != nil {
		pool.Close()
		return nil, err
	}
	account, err := readAccount(ctx, pool)
	if err != nil {
		pool.Close()
		return nil, err
	}
	jobs, err := river.NewClient(riverpgxv5.New(pool), &river.Config{Logger: slog.New(slog.DiscardHandler)})
	if err != nil {
		pool.Close()
		return nil, err
	}
	if opts.Clock == nil {
		opts.Clock = time.Now
	}
	return &DB{Queries: sqlc.New(pool), Pool: pool, clock: opts.Clock, monitor: newMonitor(), jobs: jobs, account: account}, nil
}

func poolConfig(url string) (*pgxpool.Config, error) {
	config, err := pgxpool.ParseConfig(url)
	if err != nil {
		return nil, errors.New("DATABASE_URL must look like postgres://user:password@host:5432/database")
	}
	if !strings.Contains(url, "pool_max_conns") {
		config.MaxConns = defaultPoolSize
	}
	if config.ConnConfig.ConnectTimeout == 0 {
		config.ConnConfig.ConnectTimeout = connectTimeout
	}
	config.AfterConnect = func(_ context.Context, conn *pgx.Conn) error {
		registerTypes(conn.TypeMap())
		return nil
	}
	return config, nil
}

func checkServer(ctx context.Context, pool *pgxpool.Pool) error {
	var major int
	if err := pool.QueryRow(ctx, "SELECT current_setting('server_version_num')::int / 10000").Scan(&major); err != nil {
		target := pool.Config().ConnConfig
		return fmt.Errorf("cannot reach the database %q at %s:%d: %w", target.Database, target.Host, target.Port, rootCause(err))
	}
	if major < oldestServer {
		return fmt.Errorf("the database runs PostgreSQL %d; Dayloom needs %d or later", major, oldestServer)
	}
	return nil
}

func (d *DB) Close() { d.Pool.Close() }

// Now reads the clock, in UTC and to the microsecond, so that it comes back from PostgreSQL unchanged.
func (d *DB) Now() time.Time { return d.clock().UTC().Truncate(time.Microsecond) }

// At is the same database with its clock stopped.
func (d *DB) At(now time.Time) *DB {
	stopped := *d
	stopped.clock = func() time.Time { return now }
	return &stopped
}

// NewID makes a UUID that sorts by creation, which keeps indexes compact and gives lists a stable order.
func NewID() uuid.UUID { return uuid.Must(uuid.NewV7()) }

// IsBehindPooler reports whether the URL turns prepared statements off, as a transaction pooler needs. Such a pooler
// passes on no notifications either.
func (d *DB) IsBehindPooler() bool {
	return d.Pool.Config().ConnConfig.DefaultQueryExecMode != pgx.QueryExecModeCacheStatement
}
