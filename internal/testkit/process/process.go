// Package process runs the real dayloom binary for tests. A package that uses it calls Main from its TestMain.
package process

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"

	"dayloom/internal/testkit/apptest"
	"dayloom/internal/testkit/pgtest"
)

var folder string

// Main is pgtest.Main that also clears the binary away.
func Main(m *testing.M) int {
	var err error
	if folder, err = os.MkdirTemp("", "dayloom-binary-"); err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 1
	}
	defer os.RemoveAll(folder)
	return pgtest.Main(m)
}

// install builds as `go install` does for a user, so the tests also show that the binary needs nothing beside it.
var install = sync.OnceValue(func() error {
	build := exec.CommandContext(context.Background(), "go", "install", "dayloom/cmd/dayloom")
	build.Env = append(os.Environ(), "CGO_ENABLED=0", "GOBIN="+folder)
	if output, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("%w: %s", err, output)
	}
	return os.Chmod(folder, 0o755) //nolint:gosec // One test runs it as another user.
})

// Process is one run of the binary, which is ended with the test if it is still going.
type Process struct {
	URL string // once it is serving

	t      testing.TB
	cmd    *exec.Cmd
	output lockedBuffer
	done   chan struct{}
}

type lockedBuffer struct {
	mu     sync.Mutex
	buffer bytes.Buffer
}

func (b *lockedBuffer) Write(data []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.buffer.Write(data)
}

// Options are how to run it. Nothing of the test's own environment is passed on but PATH.
type Options struct {
	Env   []string
	Stdin string
	As    *syscall.Credential
}

func (o Options) Start(t testing.TB, args ...string) *Process {
	t.Helper()
	o.requireLocalAuthority(t, args)
	if err := install(); err != nil {
		t.Fatal(err)
	}
	p := &Process{t: t, done: make(chan struct{})}
	p.cmd = exec.CommandContext(context.WithoutCancel(t.Context()), filepath.Join(folder, "dayloom"), args...)
	p.cmd.Dir, p.cmd.Env = os.TempDir(), append([]string{"PATH=" + os.Getenv("PATH")}, o.Env...)
	p.cmd.Stdin, p.cmd.Stdout, p.cmd.Stderr = strings.NewReader(o.Stdin), &p.output, &p.output
	p.cmd.SysProcAttr = &syscall.SysProcAttr{Credential: o.As}
	if err := p.cmd.Start(); err != nil {
		t.Fatal(err)
	}
	go func() {
		_ = p.cmd.Wait()
		close(p.done)
	}()
	t.Cleanup(func() { p.Signal(syscall.SIGTERM).Wait() })
	return p
}

// requireLocalAuthority keeps every test from a real certificate authority, which is the binary's default.
func (o Options) requireLocalAuthority(t testing.TB, args []string) {
	t.Helper()
	var authority string
	for _, variable := range o.Env {
		if value, isSet := strings.CutPrefix(variable, "DAYLOOM_ACME_URL="); isSet {
			authority = value
		}
	}
	given := strings.Join(slices.Concat(args, o.Env), " ")
	hasDomain := strings.Contains(given, "-domain") || strings.Contains(given, "DAYLOOM_DOMAIN=")
	if hasDomain && !strings.HasPrefix(authority, "https://127.0.0.1:") {
		t.Fatal("a test with a domain must set DAYLOOM_ACME_URL to an authority on 127.0.0.1: see acmetest")
	}
}

// Run waits for a command to end, and fails the test unless it exits with this code. It returns the output.
func (o Options) Run(t testing.TB, code int, args ...string) string {
	t.Helper()
	p := o.Start(t, args...)
	if got := p.Wait(); got != code {
		t.Fatalf("dayloom %v: exit code %d, want %d:\n%s", args, got, code, p.Output())
	}
	return p.Output()
}

var servingAt = regexp.MustCompile(`running at (\S+)\n`)

// Serve starts a server, on a free port unless args name one, and waits until it is up.
func (o Options) Serve(t testing.TB, args ...string) *Process {
	t.Helper()
	p := o.Start(t, append([]string{"serve", "--addr", "127.0.0.1:0"}, args...)...)
	apptest.Eventually(t, "the server to start", func() bool {
		select {
		case <-p.done:
			t.Fatalf("the server stopped:\n%s", p.Output())
		default:
		}
		return servingAt.MatchString(p.Output())
	})
	p.URL = servingAt.FindStringSubmatch(p.Output())[1]
	return p
}

// Output is what it has printed so far, on both streams.
func (p *Process) Output() string {
	p.output.mu.Lock()
	defer p.output.mu.Unlock()
	return p.output.buffer.String()
}

func (p *Process) Signal(signal syscall.Signal) *Process {
	_ = p.cmd.Process.Signal(signal) // It may have ended already.
	return p
}

// Wait returns the exit code.
func (p *Process) Wait() int {
	<-p.done
	return p.cmd.ProcessState.ExitCode()
}
