package db

import (
	"errors"
	"io"
	"net"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"dayloom/internal/fault"
)

// NoRows reports whether a query for one row found none.
func NoRows(err error) bool { return errors.Is(err, pgx.ErrNoRows) }

// Found turns a missing row into fault.ErrNotFound: db.Found(q.ClubGet(ctx, id)).
func Found[T any](row T, err error) (T, error) {
	if NoRows(err) {
		return row, fault.ErrNotFound
	}
	return row, err
}

// Changed is Found for a statement that returns how many rows it changed.
func Changed(rows int64, err error) error {
	if err == nil && rows == 0 {
		return fault.ErrNotFound
	}
	return err
}

// Violates reports whether err comes from the named constraint or unique index.
func Violates(err error, constraint string) bool {
	pgErr, ok := errors.AsType[*pgconn.PgError](err)
	return ok && pgErr.ConstraintName == constraint
}

// lostRace covers deadlocks, serialization failures and exclusion violations. On the next attempt the rules see the
// winner's rows, and refuse in their own words.
func lostRace(err error) bool {
	pgErr, ok := errors.AsType[*pgconn.PgError](err)
	return ok && (pgErr.Code == "40P01" || pgErr.Code == "40001" || pgErr.Code == "23P01")
}

// Unreachable reports whether err means that the server is away, rather than that a query is wrong.
func Unreachable(err error) bool {
	if pgErr, ok := errors.AsType[*pgconn.PgError](err); ok {
		return strings.HasPrefix(pgErr.Code, "57P") || strings.HasPrefix(pgErr.Code, "08") || pgErr.Code == "53300"
	}
	var (
		connect *pgconn.ConnectError
		network *net.OpError
	)
	return errors.Is(err, ErrAway) || errors.As(err, &connect) || errors.As(err, &network) ||
		errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, pgconn.ErrConnClosed)
}

// rootCause digs the last reason out of pgx's several-line report of every address that it tried.
func rootCause(err error) error {
	for {
		switch wrapper := err.(type) { //nolint:errorlint // This is the unwrapping.
		case interface{ Unwrap() []error }:
			all := wrapper.Unwrap()
			err = all[len(all)-1]
		case interface{ Unwrap() error }:
			if wrapper.Unwrap() == nil {
				return err
			}
			err = wrapper.Unwrap()
		default:
			return err
		}
	}
}
