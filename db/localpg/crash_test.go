package localpg_test

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"dayloom/internal/testkit/pgtest"
)

func TestStartAfterKill(t *testing.T) {
	t.Parallel()
	for name, killServer := range map[string]bool{"app": false, "app and server": true} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := pgtest.DataDir(t)
			a := launchApp(t, dir)
			writeNote(t, a.url(t))
			a.kill(t)
			if killServer {
				must(t, syscall.Kill(postmaster(t, dir), syscall.SIGKILL))
			}

			server := start(t, dir)
			wantNote(t, server.URL())
			must(t, server.Close())
			wantStopped(t, dir)
		})
	}
}

func TestDeadServerIsStartedAgain(t *testing.T) {
	t.Parallel()
	dir := pgtest.DataDir(t)
	starter := launchApp(t, dir)
	writeNote(t, starter.url(t))
	server := start(t, dir)
	starter.kill(t)

	// First a server that another process started, then one of our own.
	for range 2 {
		before := query(t, server.URL(), "SELECT pg_postmaster_start_time()")
		must(t, syscall.Kill(postmaster(t, dir), syscall.SIGKILL))
		eventually(t, "a new server answers", func() bool {
			after, err := tryQuery(t.Context(), server.URL(), "SELECT pg_postmaster_start_time()")
			return err == nil && after != before
		})
		wantNote(t, server.URL())
	}
}

// After a power cut, the id in the pid file may belong to any other program.
func TestReusedProcessIDIsLeftAlone(t *testing.T) {
	t.Parallel()
	dir := pgtest.DataDir(t)
	server := start(t, dir)
	writeNote(t, server.URL())
	old, err := os.ReadFile(pidFile(dir))
	must(t, err)
	info, err := os.Stat(pidFile(dir))
	must(t, err)
	owner := info.Sys().(*syscall.Stat_t)
	must(t, server.Close())

	bystander := exec.CommandContext(t.Context(), "cat")
	if os.Geteuid() == 0 {
		bystander.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: owner.Uid, Gid: owner.Gid}}
	}
	input, err := bystander.StdinPipe()
	must(t, err)
	must(t, bystander.Start())
	_, rest, _ := strings.Cut(string(old), "\n")
	must(t, os.WriteFile(pidFile(dir), []byte(strconv.Itoa(bystander.Process.Pid)+"\n"+rest), 0o600))
	must(t, os.Chown(pidFile(dir), int(owner.Uid), -1))

	server = start(t, dir)
	wantNote(t, server.URL())
	must(t, server.Close())
	must(t, input.Close())
	if err := bystander.Wait(); err != nil {
		t.Errorf("the bystander was disturbed: %v", err)
	}
}

func TestInterruptedCreation(t *testing.T) {
	t.Parallel()
	waitForInitdb := func(t *testing.T, dir string) {
		eventually(t, "initdb is under way", func() bool {
			return exists(filepath.Join(dir, "postgres", "data.new", "PG_VERSION"))
		})
	}

	t.Run("cancelled", func(t *testing.T) {
		t.Parallel()
		dir := pgtest.DataDir(t)
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		result := make(chan error, 1)
		go func() { result <- useOnce(ctx, dir) }()
		waitForInitdb(t, dir)
		cancel()

		if err := <-result; !errors.Is(err, context.Canceled) {
			t.Fatalf("got %v, want a cancellation", err)
		}
		if left, _ := filepath.Glob(filepath.Join(dir, "postgres", "data*")); len(left) > 0 {
			t.Errorf("left behind: %v", left)
		}
		writeNote(t, start(t, dir).URL())
	})

	t.Run("killed", func(t *testing.T) {
		t.Parallel()
		dir := pgtest.DataDir(t)
		a := launchApp(t, dir)
		waitForInitdb(t, dir)
		a.kill(t)
		writeNote(t, start(t, dir).URL())
	})
}
