package pgtest

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"

	"dayloom/db/localpg"
)

const (
	blankTemplate    = "template0"
	preparedTemplate = "prepared"
)

type cluster struct {
	dir       *scratchDir
	server    *localpg.Server
	databases atomic.Int64

	prepare    sync.Once
	prepareErr error
}

func startCluster(ctx context.Context) (*cluster, error) {
	dir, err := newScratchDir()
	if err != nil {
		return nil, err
	}
	server, err := localpg.Start(ctx, localpg.Options{
		DataDir:     dir.path,
		DownloadDir: downloadDir(),
		NoSync:      true,
		Settings: map[string]string{
			"max_connections": "300",
			// Several test processes run at once, and containers have a small /dev/shm.
			"shared_buffers":             "32MB",
			"dynamic_shared_memory_type": "mmap",
			"wal_level":                  "minimal",
			"max_wal_senders":            "0",
		},
	})
	if err != nil {
		return nil, errors.Join(err, dir.remove())
	}
	return &cluster{dir: dir, server: server}, nil
}

// downloadDir lets test processes share one download where PostgreSQL is not
// installed. Root's own cache is out of reach of PostgreSQL's account.
func downloadDir() string {
	if os.Geteuid() == 0 {
		return "/var/cache/dayloom-test-postgres"
	}
	cache, err := os.UserCacheDir()
	if err != nil {
		return ""
	}
	return filepath.Join(cache, "dayloom-test-postgres")
}

func (c *cluster) close() error {
	return errors.Join(c.server.Close(), c.dir.remove())
}

func (c *cluster) url(database string) string {
	return strings.Replace(c.server.URL(), "/dayloom?", "/"+database+"?", 1)
}

// copyFor returns the URL of a copy of template that lasts as long as the test.
func (c *cluster) copyFor(t testing.TB, template string) string {
	t.Helper()
	// The test's own context has ended by the time that cleanups run.
	ctx := context.WithoutCancel(t.Context())
	name := fmt.Sprintf("test_%d", c.databases.Add(1))
	if err := c.create(ctx, name, template); err != nil {
		t.Fatalf("pgtest: create a database: %v", err)
	}
	t.Cleanup(func() {
		if err := c.exec(ctx, "DROP DATABASE "+name+" WITH (FORCE)"); err != nil {
			t.Errorf("pgtest: drop the database: %v", err)
		}
	})
	return c.url(name)
}

func (c *cluster) prepareOnce(prepare func(ctx context.Context, url string) error) error {
	c.prepare.Do(func() {
		// Stands if prepare ends its goroutine, as t.Fatal does.
		c.prepareErr = errors.New("an earlier attempt did not finish")
		c.prepareErr = c.fillTemplate(context.Background(), prepare)
	})
	return c.prepareErr
}

func (c *cluster) fillTemplate(ctx context.Context, prepare func(ctx context.Context, url string) error) error {
	if err := c.create(ctx, preparedTemplate, blankTemplate); err != nil {
		return err
	}
	if err := prepare(ctx, c.url(preparedTemplate)); err != nil {
		return err
	}
	// A database cannot be copied while anyone is connected to it.
	if err := c.exec(ctx, "ALTER DATABASE "+preparedTemplate+" ALLOW_CONNECTIONS false"); err != nil {
		return err
	}
	return c.exec(ctx, "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '"+preparedTemplate+"'")
}

func (c *cluster) create(ctx context.Context, name, template string) error {
	// Without fsync, copying files beats the default of copying through the WAL.
	return c.exec(ctx, "CREATE DATABASE "+name+" TEMPLATE "+template+" STRATEGY FILE_COPY")
}

func (c *cluster) exec(ctx context.Context, sql string) error {
	conn, err := pgconn.Connect(ctx, c.server.URL())
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	return conn.Exec(ctx, sql).Close()
}
