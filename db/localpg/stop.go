package localpg

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// stopTimeout is how long each way of stopping is given.
const stopTimeout = 30 * time.Second

// stopIfUnused stops the server unless some process has it open.
func (c *cluster) stopIfUnused(ctx context.Context) error {
	users, err := tryLock(c.path(usersLock), exclusive)
	if errors.Is(err, errLocked) {
		return nil
	}
	if err != nil {
		return err
	}
	defer users.release()

	// SIGINT is PostgreSQL's fast shutdown. SIGQUIT skips the last checkpoint,
	// which costs a recovery at the next start but no committed data.
	err = c.stopWith(ctx, syscall.SIGINT)
	if errors.Is(err, errStillRunning) {
		err = c.stopWith(ctx, syscall.SIGQUIT)
	}
	if err != nil {
		return fmt.Errorf("cannot stop PostgreSQL in %s: %w", c.dir, err)
	}
	_ = os.Remove(c.socketDir) // only tidiness: it may be in /tmp
	return nil
}

var errStillRunning = errors.New("its processes do not exit")

func (c *cluster) stopWith(ctx context.Context, signal syscall.Signal) error {
	ctx, cancel := context.WithTimeoutCause(ctx, stopTimeout, errStillRunning)
	defer cancel()

	var signalled int
	for {
		if running, err := c.running(); !running {
			return err
		}
		// Read each time: a server that is just starting has yet to write its id.
		if pid, ok := c.postmasterPID(); ok && pid != signalled {
			if err := syscall.Kill(pid, signal); err != nil && !errors.Is(err, syscall.ESRCH) {
				return err
			}
			signalled = pid
		}
		if err := sleep(ctx, pollInterval); err != nil {
			return err
		}
	}
}

// postmasterPID reads the server's pid file, which a crash leaves behind.
func (c *cluster) postmasterPID() (int, bool) {
	text, err := os.ReadFile(c.path(dataFolder, "postmaster.pid"))
	if err != nil {
		return 0, false
	}
	line, _, complete := strings.Cut(string(text), "\n")
	pid, err := strconv.Atoi(line)
	return pid, complete && err == nil && pid > 1
}
