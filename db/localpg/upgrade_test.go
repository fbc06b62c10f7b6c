package localpg_test

import (
	"os"
	"path/filepath"
	"testing"

	"dayloom/db/localpg"
	"dayloom/internal/testkit/pgtest"
)

const majorQuery = "SELECT current_setting('server_version_num')::int / 10000"

// withNote makes a stopped cluster that holds a note, and returns the folder of its programs and their version.
func withNote(t *testing.T) (opts localpg.Options, binDir, major string) {
	t.Helper()
	opts = localpg.Options{DataDir: pgtest.DataDir(t), NoSync: true, Follow: true}
	server := start(t, opts.DataDir)
	writeNote(t, server.URL())
	major = query(t, server.URL(), majorQuery)
	must(t, server.Close())
	return opts, server.BinDir(), major
}

func TestTheDataFollowsANewerPostgreSQL(t *testing.T) {
	t.Parallel()
	newer := os.Getenv("DAYLOOM_TEST_NEWER_POSTGRES")
	if newer == "" {
		t.Skip("DAYLOOM_TEST_NEWER_POSTGRES does not name the bin folder of a newer PostgreSQL than the system's")
	}
	opts, older, major := withNote(t)
	startWith := func(dirs ...string) *localpg.Server {
		server, err := localpg.StartWith(t.Context(), opts, dirs, offline)
		must(t, err)
		closeLater(t, server)
		wantNote(t, server.URL())
		return server
	}
	_, err := localpg.StartWith(t.Context(), opts, []string{newer}, offline)
	wantOneLine(t, err, "needs PostgreSQL "+major, "install it", "then run dayloom serve", "dayloom restore")

	busy := startWith(older)
	joined := startWith(newer, older)
	wantValue(t, joined.URL(), majorQuery, major)
	must(t, busy.Close())
	must(t, joined.Close())

	moved := startWith(newer, older)
	wantValue(t, moved.URL(), majorQuery+" > "+major, "t")
	must(t, moved.Close())
	if kept, _ := filepath.Glob(filepath.Join(opts.DataDir, "postgres", "data."+major+".*", "PG_VERSION")); len(kept) != 1 {
		t.Errorf("old copies: %v", kept)
	}
	startWith(newer)
}

func TestAMoveThatFailsLeavesTheOldVersionServing(t *testing.T) {
	t.Parallel()
	opts, older, major := withNote(t)
	server, err := localpg.StartWith(t.Context(), opts, []string{fakeInstall(t, "99.1", "postgres", "initdb"), older}, offline)
	must(t, err)
	closeLater(t, server)
	wantValue(t, server.URL(), majorQuery, major)
	wantNote(t, server.URL())
}

func TestACrashDuringTheSwapLosesNothing(t *testing.T) {
	t.Parallel()
	opts, _, _ := withNote(t)
	data, upgraded := filepath.Join(opts.DataDir, "postgres", "data"), filepath.Join(opts.DataDir, "postgres", "data.upgraded")
	for _, crash := range []func() error{
		func() error { return os.Mkdir(upgraded, 0o700) }, // before the old folder made way
		func() error { return os.Rename(data, upgraded) }, // after it
	} {
		must(t, crash())
		server := start(t, opts.DataDir)
		wantNote(t, server.URL())
		must(t, server.Close())
		if exists(upgraded) {
			t.Error("the copy is still there")
		}
	}
}
