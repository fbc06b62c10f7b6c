package db_test

import (
	"errors"
	"testing"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/testkit/apptest"
)

func TestPipedStatementsKeepTheirOrderAndTheirErrors(t *testing.T) {
	t.Parallel()
	w, ctx := apptest.New(t), t.Context()
	add := func(tx *db.Tx, email string) uuid.UUID {
		id := db.NewID()
		w.Must(tx.Piped.UserInsert(ctx, sqlc.UserInsertParams{ID: id, Email: email}))
		return id
	}
	errUndo := errors.New("undo")
	w.Must(w.DB.InTx(ctx, func(tx *db.Tx) error {
		users, err := tx.UserListByID(ctx, []uuid.UUID{add(tx, "a"), add(tx, "b")})
		w.Must(err)
		apptest.Equal(t, "rows that the next query sees", len(users), 2)
		_, err = tx.UserGet(ctx, add(tx, "c"))
		w.Must(err)
		add(tx, "before the savepoint")
		err = tx.Try(ctx, func() error { add(tx, "undone"); return errUndo })
		apptest.Equal(t, "a savepoint's own error", errors.Is(err, errUndo), true)
		err = tx.Try(ctx, func() error { add(tx, "a"); return nil })
		apptest.Equal(t, "a failure stays in its savepoint", db.Violates(err, "users_email_key"), true)
		add(tx, "last")
		return nil
	}))
	apptest.Equal(t, "rows stored", w.Count("SELECT count(*) FROM users"), 5)

	err := w.DB.InTx(ctx, func(tx *db.Tx) error { add(tx, "lost with the next"); add(tx, "a"); return nil })
	apptest.Equal(t, "a failure beside the commit", db.Violates(err, "users_email_key"), true)
	apptest.Equal(t, "rows after it", w.Count("SELECT count(*) FROM users"), 5)

	for name, next := range map[string]func(*db.Tx) error{
		"the commit":   func(*db.Tx) error { return nil },
		"a list":       func(tx *db.Tx) error { _, err := tx.UserListByID(ctx, nil); return err },
		"a single row": func(tx *db.Tx) error { _, err := tx.UserGet(ctx, uuid.Nil); return err },
	} {
		err := w.DB.InTx(ctx, func(tx *db.Tx) error { add(tx, "a"); return next(tx) })
		apptest.Equal(t, "a failure reported by "+name, db.Violates(err, "users_email_key"), true)
	}
}
