package apptest

import (
	"testing"

	"dayloom/db"
	"dayloom/internal/testkit/pgtest"
)

// releasedSchema is the schema of the first release.
const releasedSchema = 9

// Upgraded is a World whose database was filled by these statements at the released schema, and migrated since.
func Upgraded(t testing.TB, statements string) *World {
	t.Helper()
	url := pgtest.Empty(t)
	old, err := db.Open(t.Context(), url, db.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer old.Close()
	if err := old.MigrateTo(t.Context(), db.Versions{Schema: releasedSchema}); err != nil {
		t.Fatal(err)
	}
	if _, err := old.Pool.Exec(t.Context(), statements); err != nil {
		t.Fatal(err)
	}
	return On(t, url)
}
