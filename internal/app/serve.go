package app

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"os"
	"runtime/debug"
	"syscall"
	"time"
)

const (
	drainTimeout   = 25 * time.Second
	maxHeaderBytes = 64 << 10
)

// Listen comes before Open, so that a taken port is reported at once.
func Listen(ctx context.Context, addr, flag string) (net.Listener, error) {
	listener, err := (&net.ListenConfig{}).Listen(ctx, "tcp", addr)
	switch {
	case errors.Is(err, syscall.EADDRINUSE):
		return nil, fmt.Errorf("the address %s is already in use: stop what listens there, or choose another port with %s", addr, flag)
	case errors.Is(err, syscall.EACCES):
		return nil, fmt.Errorf("this account may not listen on %s (%s): run as root, or allow it with sudo setcap cap_net_bind_service=+ep on the dayloom binary", addr, flag)
	case err != nil:
		return nil, fmt.Errorf("cannot listen on %q, which must be like 127.0.0.1:8080 (%s): %w", addr, flag, err)
	}
	return listener, nil
}

// gcPercent trades a few megabytes for speed. The heap is so small that Go's default collects every few requests.
const gcPercent = 200

// Serve answers requests and works jobs until ctx ends, and then lets those under way finish.
func (a *App) Serve(ctx context.Context, listener net.Listener) error {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(gcPercent)
	}
	jobs, err := a.Jobs(true)
	if err != nil {
		return err
	}
	if err := jobs.Start(context.WithoutCancel(ctx)); err != nil {
		return err
	}
	server := &http.Server{
		Handler:           a.Router(),
		ReadHeaderTimeout: 10 * time.Second,
		ReadTimeout:       30 * time.Second, // Uploads are given longer.
		WriteTimeout:      6 * time.Minute,
		IdleTimeout:       2 * time.Minute,
		MaxHeaderBytes:    maxHeaderBytes,
		ErrorLog:          slog.NewLogLogger(a.Logger.Handler(), slog.LevelWarn),
	}
	go debug.FreeOSMemory() // Starting leaves much garbage, which an idle site would keep for minutes.
	go a.watchDatabase(ctx)
	go a.Notices.WatchMailServer(ctx)
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err = <-failed:
	case <-ctx.Done():
	}

	drain, cancel := context.WithTimeout(context.WithoutCancel(ctx), drainTimeout)
	defer cancel()
	if server.Shutdown(drain) != nil {
		a.Logger.Warn("cutting off requests that did not finish in time")
		err = errors.Join(err, server.Close())
	}
	if jobs.Stop(drain) != nil {
		a.Logger.Warn("interrupting jobs that did not finish in time; they will run again")
		last, cancel := context.WithTimeout(context.WithoutCancel(ctx), 3*time.Second)
		defer cancel()
		err = errors.Join(err, jobs.StopAndCancel(last))
	}
	return err
}
