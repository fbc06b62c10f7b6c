package backup

import (
	"bufio"
	"cmp"
	"compress/gzip"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/jackc/pgx/v5"

	"dayloom/db"
)

var (
	ErrNotEmpty   = errors.New("the database is not empty, and restoring never overwrites: use a new data directory or an empty database")
	errNotABackup = errors.New("the file is not a Dayloom backup, or is damaged")
)

type reader struct {
	*bufio.Reader
	Header
}

func open(file io.ReadSeeker) (*reader, error) {
	if _, err := file.Seek(0, io.SeekStart); err != nil {
		return nil, err
	}
	unzipped, err := gzip.NewReader(file)
	if err != nil {
		return nil, errNotABackup
	}
	r := &reader{Reader: bufio.NewReaderSize(unzipped, 1<<16)}
	line, err := r.ReadSlice('\n')
	switch {
	case err != nil || json.Unmarshal(line, &r.Header) != nil || r.Format == 0:
		return nil, errNotABackup
	case r.Format > formatVersion || r.Versions.Schema > db.NewestSchema():
		return nil, errors.New("the backup was made by a newer Dayloom: restore it with that version or a later one")
	}
	return r, nil
}

// Check reads a whole file, so that a damaged one is refused before anything is changed.
func Check(file io.ReadSeeker) (Header, error) {
	r, err := open(file)
	if err != nil {
		return Header{}, err
	}
	if _, err := io.Copy(io.Discard, r); err != nil {
		return Header{}, errNotABackup
	}
	return r.Header, nil
}

// Restore loads a file into an empty database, at the schema that it was made with; the next start migrates it. The
// rows arrive in one transaction, so a restore that fails can be run again.
func Restore(ctx context.Context, database *db.DB, file io.ReadSeeker) error {
	r, err := open(file)
	if err != nil {
		return err
	}
	if err := requireEmpty(ctx, database, r.Versions); err != nil {
		return err
	}
	if err := database.MigrateTo(ctx, r.Versions); err != nil {
		return err
	}
	err = pgx.BeginFunc(ctx, database.Pool, func(tx pgx.Tx) error {
		rows, _ := tx.Query(ctx, listSuspensions)
		suspensions, err := pgx.CollectRows(rows, pgx.RowToStructByPos[suspension])
		if err != nil {
			return err
		}
		for _, s := range suspensions {
			if _, err := tx.Exec(ctx, s.Before); err != nil {
				return err
			}
		}
		for range r.Tables {
			if err := r.loadTable(ctx, tx); err != nil {
				return err
			}
		}
		for _, s := range suspensions {
			if _, err := tx.Exec(ctx, s.After); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	_, err = database.Pool.Exec(ctx, "ANALYZE")
	return err
}

// requireEmpty also accepts what a failed restore of the same file leaves: its schema, on which no app has ever run.
func requireEmpty(ctx context.Context, database *db.DB, wanted db.Versions) error {
	var tables int
	var isOurs bool
	const count = "SELECT count(*), to_regclass('instance') IS NOT NULL FROM pg_tables WHERE schemaname = current_schema()"
	if err := database.Pool.QueryRow(ctx, count).Scan(&tables, &isOurs); err != nil || tables == 0 {
		return err
	}
	if !isOurs {
		return ErrNotEmpty
	}
	var hasRun bool
	if err := database.Pool.QueryRow(ctx, "SELECT EXISTS (SELECT FROM instance)").Scan(&hasRun); err != nil {
		return err
	}
	if found, err := database.Versions(ctx); err != nil || hasRun || found != wanted {
		return cmp.Or(err, ErrNotEmpty)
	}
	return nil
}

// suspension is a statement for before the rows are loaded, and the one that puts things back after.
type suspension struct {
	Before, After string
}

// Tables refer to each other in circles, so foreign keys come off and are checked again at the end. Any owner may do
// all this; none of it needs a superuser.
const listSuspensions = `
SELECT before, after FROM (
    SELECT 1 AS step, format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname) AS before,
           format('ALTER TABLE %s ADD CONSTRAINT %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)) AS after
    FROM pg_constraint WHERE contype = 'f' AND connamespace = current_schema()::regnamespace
    UNION ALL
    SELECT 2, format('ALTER TABLE %s DISABLE TRIGGER %I', tgrelid::regclass, tgname), format('ALTER TABLE %s ENABLE TRIGGER %I', tgrelid::regclass, tgname)
    FROM pg_trigger JOIN pg_class c ON c.oid = tgrelid WHERE NOT tgisinternal AND c.relnamespace = current_schema()::regnamespace
    UNION ALL
    SELECT 3, format('ALTER TABLE %s NO FORCE ROW LEVEL SECURITY', oid::regclass), format('ALTER TABLE %s FORCE ROW LEVEL SECURITY', oid::regclass)
    FROM pg_class WHERE relforcerowsecurity AND relnamespace = current_schema()::regnamespace
    UNION ALL
    SELECT 0, 'SET CONSTRAINTS ALL IMMEDIATE', format('SELECT setval(%L, max(%I)) FROM %I', sequence, column_name, table_name)
    FROM information_schema.columns, pg_get_serial_sequence(quote_ident(table_schema) || '.' || quote_ident(table_name), column_name) AS sequence
    WHERE table_schema = current_schema() AND sequence IS NOT NULL
) suspensions ORDER BY step`

func (r *reader) loadTable(ctx context.Context, tx pgx.Tx) error {
	var t table
	if line, err := r.ReadSlice('\n'); err != nil || json.Unmarshal(line, &t) != nil {
		return errNotABackup
	}
	name, columns := t.sql()
	if _, err := tx.Conn().PgConn().CopyFrom(ctx, &rowReader{from: r.Reader}, "COPY "+name+" ("+columns+") FROM STDIN"); err != nil {
		return fmt.Errorf("load %s: %w", t.Name, err)
	}
	return nil
}

// rowReader reads one table's rows, and stops at the line that ends them.
type rowReader struct {
	from    *bufio.Reader
	pending []byte
	isDone  bool
}

func (r *rowReader) Read(into []byte) (n int, err error) {
	for n < len(into) && !r.isDone {
		if len(r.pending) == 0 {
			if r.pending, err = r.from.ReadBytes('\n'); err != nil {
				return n, errNotABackup
			}
			if r.isDone = string(r.pending) == endOfRows; r.isDone {
				break
			}
		}
		copied := copy(into[n:], r.pending)
		n, r.pending = n+copied, r.pending[copied:]
	}
	if n == 0 {
		return 0, io.EOF
	}
	return n, nil
}
