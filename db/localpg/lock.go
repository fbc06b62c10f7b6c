package localpg

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"golang.org/x/sys/unix"
)

const pollInterval = 10 * time.Millisecond

type lockMode int

const (
	shared    lockMode = unix.LOCK_SH
	exclusive lockMode = unix.LOCK_EX
)

var errLocked = errors.New("locked by another process")

// fileLock is a flock(2) lock. It belongs to the open file, so a child process
// that inherits the file holds the lock too.
type fileLock struct{ file *os.File }

// tryLock returns errLocked instead of waiting.
func tryLock(path string, mode lockMode) (*fileLock, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|unix.O_NOFOLLOW, 0o600)
	if err != nil {
		return nil, fmt.Errorf("cannot use the data directory: %w", err)
	}
	if err := unix.Flock(int(file.Fd()), int(mode)|unix.LOCK_NB); err != nil {
		_ = file.Close()
		if errors.Is(err, unix.EWOULDBLOCK) {
			return nil, errLocked
		}
		return nil, fmt.Errorf("cannot lock %s: %w", path, err)
	}
	return &fileLock{file: file}, nil
}

// waitForLock polls, because a blocking flock cannot be cancelled.
func waitForLock(ctx context.Context, path string, mode lockMode) (*fileLock, error) {
	for {
		lock, err := tryLock(path, mode)
		if !errors.Is(err, errLocked) {
			return lock, err
		}
		if err := sleep(ctx, pollInterval); err != nil {
			return nil, fmt.Errorf("gave up waiting for %s: %w", path, err)
		}
	}
}

// release unlocks explicitly: a child that another goroutine has forked but not
// yet executed shares the file, and would keep the lock past a mere close.
func (l *fileLock) release() {
	_ = unix.Flock(int(l.file.Fd()), unix.LOCK_UN)
	_ = l.file.Close()
}

// leaveToChildren lets the lock last as long as the processes that inherited it.
func (l *fileLock) leaveToChildren() { _ = l.file.Close() }

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
		return context.Cause(ctx)
	case <-time.After(d):
		return nil
	}
}
