package db

import (
	"cmp"
	"context"
	"slices"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

// pipeline is a transaction in which statements can wait, to be sent ahead of whichever comes next.
type pipeline struct {
	tx      pgx.Tx
	waiting *pgx.Batch
}

// flush sends what is waiting, and returns the transaction for direct use.
func (p *pipeline) flush(ctx context.Context) (pgx.Tx, error) {
	batch := p.waiting
	if p.waiting = nil; batch == nil {
		return p.tx, nil
	}
	return p.tx, p.tx.SendBatch(ctx, batch).Close()
}

// commit goes in the same round trip as what is waiting, so a lock that this takes is held for none.
func (p *pipeline) commit(ctx context.Context) error {
	if p.waiting == nil {
		return p.tx.Commit(ctx)
	}
	p.waiting.Queue("COMMIT")
	_, err := p.flush(ctx)
	return err
}

// rollBackIfOpen must survive a cancelled request, or the connection would be thrown away.
func (p *pipeline) rollBackIfOpen(ctx context.Context) {
	const idle = 'I'
	if p.tx.Conn().PgConn().TxStatus() != idle {
		_ = p.tx.Rollback(context.WithoutCancel(ctx))
	}
}

func (p *pipeline) Exec(ctx context.Context, sql string, args ...any) (pgconn.CommandTag, error) {
	if _, err := p.flush(ctx); err != nil {
		return pgconn.CommandTag{}, err
	}
	return p.tx.Exec(ctx, sql, args...)
}

// SendBatch goes in the same round trip as what is waiting.
func (p *pipeline) SendBatch(ctx context.Context, batch *pgx.Batch) pgx.BatchResults {
	ahead := cmp.Or(p.waiting, &pgx.Batch{}).QueuedQueries
	p.waiting = nil
	results := p.tx.SendBatch(ctx, &pgx.Batch{QueuedQueries: slices.Concat(ahead, batch.QueuedQueries)})
	for range ahead {
		_, _ = results.Exec() // A failure stays with the results, and comes out of the next read.
	}
	return results
}

func (p *pipeline) Query(ctx context.Context, sql string, args ...any) (pgx.Rows, error) {
	if p.waiting == nil {
		return p.tx.Query(ctx, sql, args...)
	}
	var batch pgx.Batch
	batch.Queue(sql, args...)
	results := p.SendBatch(ctx, &batch)
	rows, err := results.Query()
	if err != nil {
		return nil, cmp.Or(results.Close(), err)
	}
	return lastRows{rows, results}, nil
}

// lastRows end their batch when they are closed.
type lastRows struct {
	pgx.Rows
	batch pgx.BatchResults
}

func (r lastRows) Close() {
	r.Rows.Close()
	_ = r.batch.Close() // Err reports the rows' failure, and a lost connection fails the commit.
}

func (p *pipeline) QueryRow(ctx context.Context, sql string, args ...any) pgx.Row {
	if p.waiting == nil {
		return p.tx.QueryRow(ctx, sql, args...)
	}
	var batch pgx.Batch
	batch.Queue(sql, args...)
	return lastRow{p.SendBatch(ctx, &batch)}
}

// lastRow ends its batch when it is read.
type lastRow struct{ batch pgx.BatchResults }

func (r lastRow) Scan(into ...any) error {
	err := r.batch.QueryRow().Scan(into...)
	return cmp.Or(r.batch.Close(), err)
}

func (p *pipeline) CopyFrom(ctx context.Context, table pgx.Identifier, columns []string, rows pgx.CopyFromSource) (int64, error) {
	if _, err := p.flush(ctx); err != nil {
		return 0, err
	}
	return p.tx.CopyFrom(ctx, table, columns, rows)
}

// postponed is a pipeline whose Exec waits.
type postponed struct{ *pipeline }

func (p postponed) Exec(_ context.Context, sql string, args ...any) (pgconn.CommandTag, error) {
	if p.waiting == nil {
		p.waiting = &pgx.Batch{}
	}
	p.waiting.Queue(sql, args...)
	return pgconn.CommandTag{}, nil
}
