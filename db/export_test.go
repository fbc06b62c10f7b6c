package db

import "github.com/jackc/pgx/v5"

// Raw lets a test run a query that the app would never have.
func (tx *Tx) Raw() pgx.Tx { return tx.conn.tx }
