package localpg

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
)

// startTimeout is long enough for crash recovery on a slow disk.
const startTimeout = 5 * time.Minute

// SQLSTATE codes.
const (
	cannotConnectNow   = "57P03"
	tooManyConnections = "53300"
	unknownDatabase    = "3D000"
)

// ensureRunning returns once the database accepts connections. It starts the
// server at most once, and only when no process of an earlier one is left.
func (c *cluster) ensureRunning(ctx context.Context) error {
	ctx, cancel := context.WithTimeoutCause(ctx, startTimeout, fmt.Errorf("no answer in %s", startTimeout))
	defer cancel()
	notice := time.AfterFunc(5*time.Second, func() {
		c.log.Info("waiting for PostgreSQL", "log", c.path(logFile))
	})
	defer notice.Stop()

	// Checked before connecting too, so that we never talk to a stranger's socket.
	if err := c.account.makePrivateDir(c.socketDir); err != nil {
		return fmt.Errorf("cannot make the folder for PostgreSQL's socket: %w", err)
	}
	logStart := c.logSize()
	launched := false
	for {
		running, err := c.running()
		switch {
		case err != nil:
			return err
		case running:
			if ready, err := c.ready(ctx); ready || err != nil {
				return err
			}
		case launched:
			return fmt.Errorf("PostgreSQL did not start: %s (see %s)", failureLine(c.logSince(logStart), "it exited"), c.path(logFile))
		default:
			if err := c.launch(ctx); err != nil {
				return fmt.Errorf("cannot start PostgreSQL: %w", err)
			}
			launched = true
		}
		if err := sleep(ctx, pollInterval); err != nil {
			return fmt.Errorf("gave up waiting for PostgreSQL: %w (see %s)", err, c.path(logFile))
		}
	}
}

// running reports whether any process of the server is alive.
func (c *cluster) running() (bool, error) {
	lock, err := tryLock(c.path(serverLock), shared)
	if errors.Is(err, errLocked) {
		return true, nil
	}
	if err != nil {
		return false, err
	}
	lock.release()
	return false, nil
}

func (c *cluster) launch(ctx context.Context) error {
	lock, err := waitForLock(ctx, c.path(serverLock), exclusive)
	if err != nil {
		return err
	}
	defer lock.leaveToChildren()
	output, err := c.openLog()
	if err != nil {
		return err
	}
	defer output.Close()
	if err := os.Remove(filepath.Join(c.socketDir, socketName+".lock")); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}

	// The server may outlive this process, let alone this context.
	cmd := c.account.command(context.WithoutCancel(ctx), filepath.Join(c.binDir, "postgres"), c.serverArgs()...)
	cmd.Stdout, cmd.Stderr = output, output
	cmd.ExtraFiles = []*os.File{lock.file}
	if pid, ok := c.postmasterPID(); ok {
		// The id in a leftover pid file may now be a zombie's or a stranger's.
		// This has PostgreSQL disregard it, but keep its shared memory check
		// against a live server that someone started by hand.
		cmd.Env = append(cmd.Env, "PG_GRANDPARENT_PID="+strconv.Itoa(pid))
	}
	if err := cmd.Start(); err != nil {
		return err
	}
	go func() { _ = cmd.Wait() }() // only reaps; the lock tells everyone of the exit
	return nil
}

func (c *cluster) serverArgs() []string {
	settings := map[string]string{
		// Refused bookings are routine errors, whose details hold personal data.
		"log_error_verbosity": "terse",
		"log_checkpoints":     "off",
	}
	if c.opts.NoSync {
		maps.Copy(settings, map[string]string{"fsync": "off", "synchronous_commit": "off", "full_page_writes": "off"})
	}
	maps.Copy(settings, c.opts.Settings)
	maps.Copy(settings, map[string]string{
		"listen_addresses":        "",
		"port":                    port,
		"unix_socket_directories": `"` + c.socketDir + `"`,
	})

	args := []string{"-D", c.path(dataFolder)}
	for name, value := range settings {
		args = append(args, "-c", name+"="+value)
	}
	return args
}

// ready reports whether the application's database answers, and creates it if
// it is missing. An error means that waiting will not help.
func (c *cluster) ready(ctx context.Context) (bool, error) {
	err := c.exec(ctx, databaseName, "SELECT")
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok && refusal.Code == unknownDatabase {
		err = c.exec(ctx, "postgres", "CREATE DATABASE "+databaseName)
	}
	if _, ok := errors.AsType[*pgconn.ParseConfigError](err); ok {
		return false, fmt.Errorf("a PG* environment variable is invalid: %w", err)
	}
	refusal, refused := errors.AsType[*pgconn.PgError](err)
	switch {
	case err == nil, refused && refusal.Code == tooManyConnections:
		return true, nil
	case refused && refusal.Code != cannotConnectNow:
		return false, fmt.Errorf("PostgreSQL refused: %w", refusal)
	default:
		return false, nil
	}
}

func (c *cluster) exec(ctx context.Context, database, sql string) error {
	conn, err := pgconn.Connect(ctx, c.url(database))
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	return conn.Exec(ctx, sql).Close()
}
