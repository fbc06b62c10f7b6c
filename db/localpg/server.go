// Package localpg runs a private, durable PostgreSQL cluster in a data
// directory, on Linux and macOS.
//
// Any number of processes may use one directory at once. They agree through
// three file locks, which the kernel releases however a process ends:
//
//   - control.lock is held while joining, leaving, starting or stopping.
//   - users.lock is shared by every open [Server], so whoever can take it
//     exclusively is alone.
//   - server.lock is inherited by PostgreSQL's processes, so it is held exactly
//     while one of them lives. A process id could not tell that: ids are reused.
package localpg

import (
	"context"
	"errors"
	"log/slog"
	"sync"
)

// Options configures [Start]. Only DataDir is required.
type Options struct {
	// DataDir is created if missing. The cluster lives in its "postgres" folder.
	DataDir string
	// Logger hears of slow steps and restarts. Nil discards them.
	Logger *slog.Logger
	// Settings are server parameters, applied when this process starts the server.
	Settings map[string]string
	// Follow moves the data to the installed PostgreSQL if that is a newer major
	// version, unless another process is using the cluster.
	Follow bool
	// NoSync gives up durability for speed. It is for throwaway clusters.
	NoSync bool
	// DownloadDir keeps the binaries that are downloaded when none are
	// installed. The default is a folder in DataDir.
	DownloadDir string
	// MirrorURL replaces the download's origin. It serves /VERSION/ASSET.tar.gz.
	MirrorURL string
}

// Server is one process's hold on the cluster, which runs until the last hold
// is closed.
type Server struct {
	cluster *cluster
	users   *fileLock

	stopWatching context.CancelFunc
	watcher      sync.WaitGroup
	closeOnce    sync.Once
	closeErr     error
}

// Start returns once the cluster accepts connections, having created or started
// it if need be. Until Close, a server that dies is started again. The context
// bounds only the start.
func Start(ctx context.Context, opts Options) (*Server, error) {
	c, err := newCluster(ctx, opts)
	if err != nil {
		return nil, err
	}
	return start(ctx, c)
}

func start(ctx context.Context, c *cluster) (*Server, error) {
	control, err := waitForLock(ctx, c.path(controlLock), exclusive)
	if err != nil {
		return nil, err
	}
	defer control.release()

	// A server without users was left by a killed process. Replacing it, rather
	// than adopting it, also ends that process's transactions and locks.
	if err := c.stopIfUnused(ctx); err != nil {
		return nil, err
	}
	if err := c.settleUpgrade(); err != nil {
		return nil, err
	}
	if c.opts.Follow {
		if err := c.follow(ctx); err != nil {
			return nil, err
		}
	}
	users, err := waitForLock(ctx, c.path(usersLock), shared)
	if err != nil {
		return nil, err
	}
	if err := c.open(ctx); err != nil {
		users.release()
		if stopErr := c.stopIfUnused(context.WithoutCancel(ctx)); stopErr != nil {
			c.log.Warn("could not stop PostgreSQL after a failed start", "error", stopErr)
		}
		return nil, err
	}

	watchCtx, cancel := context.WithCancel(context.WithoutCancel(ctx))
	s := &Server{cluster: c, users: users, stopWatching: cancel}
	s.watcher.Go(func() { c.watch(watchCtx) })
	return s, nil
}

// URL connects to the database "dayloom" as a superuser. It stays the same
// across restarts.
func (s *Server) URL() string { return s.cluster.url(databaseName) }

// BinDir is the folder of the programs that match the cluster, such as pg_dump.
func (s *Server) BinDir() string { return s.cluster.binDir }

// Close gives up this hold, and stops the server if it was the last. Later
// calls do nothing.
func (s *Server) Close() error {
	s.closeOnce.Do(func() { s.closeErr = s.leave() })
	return s.closeErr
}

func (s *Server) leave() error {
	s.stopWatching()
	s.watcher.Wait()

	ctx, cancel := context.WithTimeoutCause(context.Background(), startTimeout,
		errors.New("another process is still starting or stopping PostgreSQL"))
	defer cancel()
	control, err := waitForLock(ctx, s.cluster.path(controlLock), exclusive)
	s.users.release()
	if err != nil {
		return err
	}
	defer control.release()
	return s.cluster.stopIfUnused(ctx)
}
