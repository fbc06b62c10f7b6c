package localpg_test

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"strings"
	"syscall"
	"testing"

	"github.com/jackc/pgx/v5"

	"dayloom/db/localpg"
)

const appDirVariable = "LOCALPG_TEST_APP_DIR"

func TestMain(m *testing.M) {
	dir := os.Getenv(appDirVariable)
	if dir == "" {
		os.Exit(m.Run())
	}
	if err := runApp(dir); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// runApp stands in for the application: it prints the URL, waits for Ctrl-C or
// the end of its input, and finishes some work on the connection it had open.
func runApp(dir string) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	go func() {
		_, _ = io.Copy(io.Discard, os.Stdin)
		stop()
	}()

	server, err := localpg.Start(ctx, localpg.Options{DataDir: dir, NoSync: true})
	if err != nil {
		return err
	}
	conn, err := pgx.Connect(ctx, server.URL())
	if err != nil {
		return err
	}
	fmt.Println(server.URL())
	<-ctx.Done()
	if _, err := conn.Exec(context.Background(), "SELECT pg_sleep(0.1)"); err != nil {
		return err
	}
	return server.Close()
}

// app is a separate process running runApp, in a process group of its own.
type app struct {
	cmd    *exec.Cmd
	input  io.Closer
	output *bufio.Reader
}

func launchApp(t *testing.T, dir string) *app {
	t.Helper()
	program, err := os.Executable()
	must(t, err)
	return launchAppAs(t, program, dir, nil)
}

func launchAppAs(t *testing.T, program, dir string, user *syscall.Credential) *app {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), program)
	cmd.Dir = "/"
	cmd.Env = append(os.Environ(), appDirVariable+"="+dir)
	cmd.Stderr = t.Output()
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Credential: user}
	input, err := cmd.StdinPipe()
	must(t, err)
	output, err := cmd.StdoutPipe()
	must(t, err)
	must(t, cmd.Start())
	t.Cleanup(func() { _ = cmd.Wait() })
	return &app{cmd: cmd, input: input, output: bufio.NewReader(output)}
}

// url waits until the app has its database.
func (a *app) url(t *testing.T) string {
	t.Helper()
	line, err := a.output.ReadString('\n')
	must(t, err)
	return strings.TrimSpace(line)
}

func (a *app) quit(t *testing.T) {
	t.Helper()
	must(t, a.input.Close())
	must(t, a.cmd.Wait())
}

func (a *app) kill(t *testing.T) {
	t.Helper()
	must(t, a.cmd.Process.Kill())
	_ = a.cmd.Wait()
}
