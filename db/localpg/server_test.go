package localpg_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"dayloom/db/localpg"
	"dayloom/internal/testkit/pgtest"
)

func TestClusterIsDurableAndPrivate(t *testing.T) {
	t.Parallel()
	dir := pgtest.DataDir(t)
	server, err := localpg.Start(t.Context(), localpg.Options{DataDir: dir})
	must(t, err)
	closeLater(t, server)

	url := server.URL()
	wantValue(t, url, "SELECT current_database()", "dayloom")
	wantValue(t, url, "SHOW fsync", "on")
	wantValue(t, url, "SHOW listen_addresses", "")
	wantValue(t, url, "SHOW server_encoding", "UTF8")
	wantValue(t, url, "SELECT lower('ÑANDÚ 한글')", "ñandú 한글")
	socketDir, err := os.Stat(strings.Trim(query(t, url, "SHOW unix_socket_directories"), `"`))
	must(t, err)
	if mode := socketDir.Mode().Perm(); mode != 0o700 {
		t.Errorf("the socket's folder has mode %o, want 700", mode)
	}
	dataDir, err := os.Stat(dir)
	must(t, err)
	if mode := dataDir.Mode().Perm(); mode&0o067 != 0 {
		t.Errorf("the data directory was opened up to mode %o", mode)
	}

	writeNote(t, url)
	must(t, server.Close())
	wantStopped(t, dir)
	wantNote(t, start(t, dir).URL())
}

func TestAwkwardPaths(t *testing.T) {
	t.Parallel()
	for name, folder := range map[string]string{
		"spaces":     "a club's 자료+%&",
		"separators": `a,"b"`,
		"too long":   strings.Repeat("long/", 30),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			parent := pgtest.DataDir(t)
			must(t, os.Chmod(parent, 0o711))
			dir, link := filepath.Join(parent, folder), filepath.Join(parent, "link")
			writeNote(t, start(t, dir).URL())

			must(t, os.Symlink(dir, link))
			wantNote(t, start(t, link).URL())
		})
	}
}

func TestLastToCloseStopsTheServer(t *testing.T) {
	t.Parallel()
	dir := pgtest.DataDir(t)
	apps := []*app{launchApp(t, dir), launchApp(t, dir), launchApp(t, dir)}
	for _, a := range apps {
		wantValue(t, a.url(t), "SELECT 1", "1")
	}
	pid := postmaster(t, dir)

	last := start(t, dir)
	for _, a := range apps {
		a.quit(t)
	}
	wantValue(t, last.URL(), "SELECT 1", "1")
	if postmaster(t, dir) != pid {
		t.Error("the server was restarted under its users")
	}
	must(t, last.Close())
	wantStopped(t, dir)
}

func TestComingAndGoingAtOnce(t *testing.T) {
	t.Parallel()
	dir := pgtest.DataDir(t)
	results := make(chan error)
	for range 4 {
		go func() {
			var err error
			for i := 0; i < 5 && err == nil; i++ {
				err = useOnce(t.Context(), dir)
			}
			results <- err
		}()
	}
	for range 4 {
		if err := <-results; err != nil {
			t.Error(err)
		}
	}
	wantStopped(t, dir)
}

func useOnce(ctx context.Context, dir string) error {
	server, err := localpg.Start(ctx, localpg.Options{DataDir: dir, NoSync: true})
	if err != nil {
		return err
	}
	_, err = tryQuery(ctx, server.URL(), "SELECT 1")
	return errors.Join(err, server.Close())
}

func TestCtrlCLetsTheAppDrain(t *testing.T) {
	t.Parallel()
	dir := pgtest.DataDir(t)
	a := launchApp(t, dir)
	a.url(t)

	must(t, syscall.Kill(-a.cmd.Process.Pid, syscall.SIGINT))
	must(t, a.cmd.Wait())
	wantStopped(t, dir)
}

func TestOvergrownLogIsTrimmed(t *testing.T) {
	t.Parallel()
	dir := pgtest.DataDir(t)
	start(t, dir)
	log := filepath.Join(dir, "postgres", "server.log")
	must(t, os.Truncate(log, localpg.MaxLogSize+1))
	eventually(t, "the log is trimmed", func() bool {
		info, err := os.Stat(log)
		return err == nil && info.Size() < localpg.MaxLogSize
	})
}

func TestFailuresAreOneLine(t *testing.T) {
	t.Parallel()
	dir := pgtest.DataDir(t)
	_, err := localpg.Start(t.Context(), localpg.Options{DataDir: dir, NoSync: true, Settings: map[string]string{"work_mem": "lots"}})
	wantOneLine(t, err, "PostgreSQL did not start", "work_mem", "server.log")

	file := filepath.Join(dir, "file")
	must(t, os.WriteFile(file, nil, 0o600))
	_, err = localpg.Start(t.Context(), localpg.Options{DataDir: file})
	wantOneLine(t, err, file, "not a directory")

	_, err = localpg.Start(t.Context(), localpg.Options{})
	wantOneLine(t, err, "data directory", "empty")

	// A damaged cluster must never be mistaken for a missing one and replaced.
	must(t, os.Remove(filepath.Join(dir, "postgres", "data", "PG_VERSION")))
	_, err = localpg.Start(t.Context(), localpg.Options{DataDir: dir})
	wantOneLine(t, err, "PG_VERSION")
}

func TestDefaultDataDir(t *testing.T) {
	t.Setenv("XDG_DATA_HOME", "/data")
	want := "/data/dayloom"
	if os.Geteuid() == 0 {
		want = "/var/lib/dayloom"
	}
	if got, err := localpg.DefaultDataDir(); got != want || err != nil {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}
