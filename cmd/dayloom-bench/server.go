package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"time"
)

// server is a child process that answers /healthz.
type server struct {
	url       string
	startedIn time.Duration
	cmd       *exec.Cmd
}

// startServer runs command with a free address as its last argument.
func startServer(ctx context.Context, env []string, command ...string) (*server, error) {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", "127.0.0.1:0")
	if err != nil {
		return nil, err
	}
	addr := listener.Addr().String()
	if err := listener.Close(); err != nil {
		return nil, err
	}
	s := &server{url: "http://" + addr, cmd: exec.CommandContext(ctx, command[0], append(command[1:], addr)...)} //nolint:gosec // The binary under test.
	s.cmd.Env = append([]string{"PATH=" + os.Getenv("PATH")}, env...)
	started := time.Now()
	if err := s.cmd.Start(); err != nil {
		return nil, err
	}
	for probe := newClient(); time.Since(started) < time.Minute && ctx.Err() == nil; time.Sleep(5 * time.Millisecond) {
		if probe.expect(ctx, s.url+"/healthz", "ok") == nil {
			s.startedIn = time.Since(started)
			return s, nil
		}
	}
	s.stop()
	return nil, fmt.Errorf("%s did not start", command[0])
}

func (s *server) stop() {
	_ = s.cmd.Process.Signal(os.Interrupt) // It may have ended already.
	_ = s.cmd.Wait()
}

// megabytes reads VmRSS or its peak, VmHWM, which only Linux offers.
func (s *server) megabytes(field string) (float64, error) {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", s.cmd.Process.Pid))
	if err != nil {
		return 0, err
	}
	found := regexp.MustCompile(field + `:\s+(\d+) kB`).FindSubmatch(status)
	if found == nil {
		return 0, errors.New("the process's status has no " + field)
	}
	kilobytes, err := strconv.ParseFloat(string(found[1]), 64)
	return kilobytes / 1024, err
}
