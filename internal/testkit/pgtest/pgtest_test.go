package pgtest_test

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"dayloom/internal/testkit/pgtest"
)

func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }

func connect(t *testing.T, url string) *pgx.Conn {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), url)
	if err != nil {
		t.Fatal(err)
	}
	return conn
}

func value[T any](t *testing.T, conn *pgx.Conn, sql string, args ...any) T {
	t.Helper()
	var v T
	if err := conn.QueryRow(t.Context(), sql, args...).Scan(&v); err != nil {
		t.Fatal(err)
	}
	return v
}

func TestEmptyIsDroppedWithConnectionsOpen(t *testing.T) {
	var name string
	t.Run("use", func(t *testing.T) {
		conn := connect(t, pgtest.Empty(t))
		name = value[string](t, conn, "SELECT current_database()")
		if n := value[int](t, conn, "SELECT count(*) FROM pg_stat_user_tables"); n != 0 {
			t.Errorf("the database has %d tables", n)
		}
	})
	if value[bool](t, connect(t, pgtest.Empty(t)), "SELECT EXISTS (SELECT FROM pg_database WHERE datname = $1)", name) {
		t.Errorf("%s outlived its test", name)
	}
}

var preparations atomic.Int32

// prepare leaves its connection open, which must not hold up the copies.
func prepare(ctx context.Context, url string) error {
	preparations.Add(1)
	conn, err := pgx.Connect(ctx, url)
	if err != nil {
		return err
	}
	_, err = conn.Exec(ctx, "CREATE TABLE counter AS SELECT 0 AS n")
	return err
}

func TestPreparedCopiesAreIndependent(t *testing.T) {
	for i := range 8 {
		t.Run(strconv.Itoa(i), func(t *testing.T) {
			t.Parallel()
			conn := connect(t, pgtest.Prepared(t, prepare))
			if n := value[int](t, conn, "UPDATE counter SET n = n + 1 RETURNING n"); n != 1 {
				t.Errorf("counter = %d, want 1", n)
			}
			if n := preparations.Load(); n != 1 {
				t.Errorf("prepared %d times, want once", n)
			}
		})
	}
}

func TestClusterDiesWithAKilledProcess(t *testing.T) {
	const childVariable = "PGTEST_CHILD"
	if os.Getenv(childVariable) != "" {
		url := pgtest.Empty(t)
		fmt.Printf("%s %s\n", url, value[string](t, connect(t, url), "SHOW data_directory"))
		_, _ = io.Copy(io.Discard, os.Stdin)
		return
	}

	child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	child.Env = append(os.Environ(), childVariable+"=1")
	if _, err := child.StdinPipe(); err != nil {
		t.Fatal(err)
	}
	output, err := child.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := child.Start(); err != nil {
		t.Fatal(err)
	}
	line, err := bufio.NewReader(output).ReadString('\n')
	if err != nil {
		t.Fatal(err)
	}
	url, dir, _ := strings.Cut(strings.TrimSpace(line), " ")
	conn := connect(t, url)

	if err := child.Process.Kill(); err != nil {
		t.Fatal(err)
	}
	_ = child.Wait()

	// The deadline is only there so that a broken test ends.
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(10 * time.Millisecond) {
		_, statErr := os.Stat(dir)
		pingErr := conn.Ping(t.Context())
		if statErr != nil && pingErr != nil {
			return
		}
		if time.Now().After(deadline) {
			t.Fatalf("folder removed: %t, server stopped: %t", statErr != nil, pingErr != nil)
		}
	}
}
