// Package backup copies a whole database to a file and back, with nothing but a connection. It needs no pg_dump, and
// its files load into any supported PostgreSQL version.
//
// A file is gzip around lines of text: a header in JSON; then for each table its name and columns in JSON, its rows in
// COPY's text format, and a line with only `\.`.
package backup

import (
	"compress/gzip"
	"context"
	"encoding/json"
	"io"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"

	"dayloom/db"
)

const (
	formatVersion = 1
	endOfRows     = "\\.\n"
)

// Header says what a file holds.
type Header struct {
	Format   int         `json:"dayloom_backup"`
	Made     time.Time   `json:"made"`
	Versions db.Versions `json:"versions"`
	Tables   int         `json:"tables"`
	// KeyCheck tells whether an instance has the secret that the file's sealed values need. It gives nothing away.
	KeyCheck string `json:"key_check"`
}

type table struct {
	Name    string   `json:"table"`
	Columns []string `json:"columns"`
}

func (t table) sql() (name, columns string) {
	quoted := make([]string, len(t.Columns))
	for i, column := range t.Columns {
		quoted[i] = pgx.Identifier{column}.Sanitize()
	}
	return pgx.Identifier{t.Name}.Sanitize(), strings.Join(quoted, ", ")
}

// listTables leaves out what migrations fill, and what is only about the processes that are running. An id is
// unique only within its catalog: after pg_upgrade, a table and an extension's function may well share one.
const listTables = `
SELECT c.relname::text, array_agg(a.attname::text ORDER BY a.attnum)
FROM pg_class c JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped AND a.attgenerated = ''
WHERE c.relnamespace = current_schema()::regnamespace AND c.relkind = 'r'
  AND c.relname <> 'goose_db_version' AND (c.relname NOT LIKE 'river\_%' OR c.relname = 'river_job')
  AND NOT EXISTS (SELECT FROM pg_depend d WHERE d.classid = 'pg_class'::regclass AND d.objid = c.oid AND d.deptype = 'e')
GROUP BY c.relname ORDER BY c.relname`

// Write copies the database as it was at one moment, while it goes on being used.
func Write(ctx context.Context, database *db.DB, keyCheck string, out io.Writer) error {
	versions, err := database.Versions(ctx)
	if err != nil {
		return err
	}
	zipped := gzip.NewWriter(out)
	lines := json.NewEncoder(zipped)
	snapshot := pgx.TxOptions{IsoLevel: pgx.RepeatableRead, AccessMode: pgx.ReadOnly}
	err = pgx.BeginTxFunc(ctx, database.Pool, snapshot, func(tx pgx.Tx) error {
		// Without the first setting, row-level security would quietly leave out everyone's plans.
		if _, err := tx.Exec(ctx, "SET LOCAL dayloom.all_users = 'on'; SET LOCAL DateStyle = ISO; SET LOCAL TimeZone = UTC"); err != nil {
			return err
		}
		rows, _ := tx.Query(ctx, listTables)
		tables, err := pgx.CollectRows(rows, pgx.RowToStructByPos[table])
		if err != nil {
			return err
		}
		if err := lines.Encode(Header{formatVersion, database.Now(), versions, len(tables), keyCheck}); err != nil {
			return err
		}
		for _, t := range tables {
			if err := lines.Encode(t); err != nil {
				return err
			}
			name, columns := t.sql()
			if _, err := tx.Conn().PgConn().CopyTo(ctx, zipped, "COPY (SELECT "+columns+" FROM "+name+") TO STDOUT"); err != nil {
				return err
			}
			if _, err := io.WriteString(zipped, endOfRows); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	return zipped.Close()
}
