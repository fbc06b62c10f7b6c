package localpg

import (
	"context"
	"time"
)

const (
	watchInterval    = 250 * time.Millisecond
	maxWatchInterval = 10 * time.Second
)

// watch starts the server again whenever it dies, until ctx ends. It polls
// because the server is often the child of some other process.
func (c *cluster) watch(ctx context.Context) {
	interval := watchInterval
	for sleep(ctx, interval) == nil {
		if err := c.tend(ctx); err != nil && ctx.Err() == nil {
			interval = min(2*interval, maxWatchInterval)
			c.log.Error("cannot keep PostgreSQL running", "error", err, "retry_in", interval)
			continue
		}
		interval = watchInterval
	}
}

func (c *cluster) tend(ctx context.Context) error {
	running, err := c.running()
	if err != nil {
		return err
	}
	if running && c.logSize() <= maxLogSize {
		return nil
	}

	control, err := waitForLock(ctx, c.path(controlLock), exclusive)
	if err != nil {
		return err
	}
	defer control.release()
	if running {
		return c.trimLog()
	}
	c.log.Warn("PostgreSQL stopped unexpectedly; starting it again", "log", c.path(logFile))
	return c.ensureRunning(ctx)
}
