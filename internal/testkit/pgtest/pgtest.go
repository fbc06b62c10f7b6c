// Package pgtest gives tests databases on a real PostgreSQL server. Each test
// process starts its own throwaway cluster on first use.
package pgtest

import (
	"context"
	"fmt"
	"os"
	"sync"
	"testing"
)

var process struct {
	start   sync.Once
	cluster *cluster
	err     error
}

// Main runs the tests, then removes the cluster. Call it from TestMain:
//
//	func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }
func Main(m *testing.M) int {
	code := m.Run()
	if process.cluster == nil {
		return code
	}
	if err := process.cluster.close(); err != nil {
		fmt.Fprintln(os.Stderr, "pgtest:", err)
		return max(code, 1)
	}
	return code
}

// Empty returns the URL of a new empty database, dropped when the test ends.
func Empty(t testing.TB) string {
	t.Helper()
	return sharedCluster(t).copyFor(t, blankTemplate)
}

// Prepared returns the URL of a fresh copy of a template database, dropped when
// the test ends. The first call fills the template by running prepare. A process
// has one template, so all its calls must pass the same preparation.
func Prepared(t testing.TB, prepare func(ctx context.Context, url string) error) string {
	t.Helper()
	c := sharedCluster(t)
	if err := c.prepareOnce(prepare); err != nil {
		t.Fatalf("pgtest: prepare the template database: %v", err)
	}
	return c.copyFor(t, preparedTemplate)
}

// DataDir returns an empty data directory that PostgreSQL's account can reach,
// which t.TempDir is not under root. When the test ends, any server left
// running in it is stopped and the directory is removed.
func DataDir(t testing.TB) string {
	t.Helper()
	dir, err := newScratchDir()
	if err != nil {
		t.Fatalf("pgtest: %v", err)
	}
	t.Cleanup(func() {
		if err := dir.remove(); err != nil {
			t.Errorf("pgtest: %v", err)
		}
	})
	return dir.path
}

func sharedCluster(t testing.TB) *cluster {
	t.Helper()
	process.start.Do(func() { process.cluster, process.err = startCluster(context.Background()) })
	if process.err != nil {
		t.Fatalf("pgtest: %v", process.err)
	}
	return process.cluster
}
