package db

import (
	"context"

	"github.com/jackc/pgx/v5"
)

// Hold waits for a lock that all processes share, and keeps it until release is called or this process dies.
//
// The lock has a connection of its own, so that a pool of any size can do the work. It lasts for a transaction, not a
// session, which also holds through a transaction pooler.
func (d *DB) Hold(ctx context.Context, name string) (release func(), err error) {
	conn, err := pgx.ConnectConfig(ctx, d.Pool.Config().ConnConfig)
	if err != nil {
		return nil, err
	}
	release = func() { _ = conn.Close(context.WithoutCancel(ctx)) }
	if _, err = conn.Exec(ctx, "BEGIN"); err == nil {
		// The simple protocol leaves no portal open, whose snapshot would keep old rows from being vacuumed.
		_, err = conn.Exec(ctx, "SELECT pg_advisory_xact_lock(hashtext($1))", pgx.QueryExecModeSimpleProtocol, name)
	}
	if err != nil {
		release()
		return nil, err
	}
	return release, nil
}
