package localpg

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"runtime"

	embeddedpostgres "github.com/fergusstrange/embedded-postgres/v2"
)

// The contents of the data directory's "postgres" folder.
const (
	controlLock    = "control.lock"
	usersLock      = "users.lock"
	serverLock     = "server.lock"
	logFile        = "server.log"
	dataFolder     = "data"
	stagingFolder  = "data.new"
	upgradedFolder = "data.upgraded"
	socketFolder   = "socket"
	downloadFolder = "binaries"
)

// cluster is the state on disk and the means to run it. Methods that change
// either need the control lock.
type cluster struct {
	opts       Options
	log        *slog.Logger
	dir        string
	socketDir  string
	account    account
	searchDirs []string
	provider   embeddedpostgres.BinaryProvider
	binDir     string // set by open
}

// DefaultDataDir is /var/lib/dayloom for root, whose home PostgreSQL's account
// cannot enter, and the system's place for application data for everyone else.
func DefaultDataDir() (string, error) {
	if os.Geteuid() == 0 {
		return "/var/lib/dayloom", nil
	}
	if dir := os.Getenv("XDG_DATA_HOME"); filepath.IsAbs(dir) {
		return filepath.Join(dir, "dayloom"), nil
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return "", fmt.Errorf("there is no default data directory, so name one: %w", err)
	}
	if runtime.GOOS == "darwin" {
		return filepath.Join(home, "Library", "Application Support", "dayloom"), nil
	}
	return filepath.Join(home, ".local", "share", "dayloom"), nil
}

func newCluster(ctx context.Context, opts Options) (*cluster, error) {
	dir, err := makeClusterDir(opts.DataDir)
	if err != nil {
		return nil, fmt.Errorf("cannot use the data directory: %w", err)
	}
	c := &cluster{opts: opts, log: opts.Logger, dir: dir, searchDirs: searchDirs()}
	if c.log == nil {
		c.log = slog.New(slog.DiscardHandler)
	}
	if c.opts.DownloadDir == "" {
		c.opts.DownloadDir = c.path(downloadFolder)
	}
	c.provider = embeddedpostgres.DownloadProvider{CacheDir: c.opts.DownloadDir, BaseURL: opts.MirrorURL}

	if c.account, err = chooseAccount(c.path(dataFolder)); err != nil {
		return nil, err
	}
	if err := c.account.admit(ctx, filepath.Dir(dir), dir); err != nil {
		return nil, err
	}
	c.socketDir = chooseSocketDir(dir, c.account)
	return c, nil
}

// makeClusterDir returns a canonical path, so that processes which spell the
// data directory differently still agree on the socket.
func makeClusterDir(dataDir string) (string, error) {
	if dataDir == "" {
		return "", errors.New("its path is empty")
	}
	dataDir, err := filepath.Abs(dataDir)
	if err != nil {
		return "", err
	}
	if err := os.MkdirAll(filepath.Dir(dataDir), 0o755); err != nil { //nolint:gosec // PostgreSQL's account must pass through.
		return "", err
	}
	if err := os.MkdirAll(filepath.Join(dataDir, "postgres"), 0o700); err != nil {
		return "", err
	}
	if dataDir, err = filepath.EvalSymlinks(dataDir); err != nil {
		return "", err
	}
	return filepath.Join(dataDir, "postgres"), nil
}

func (c *cluster) path(elem ...string) string {
	return filepath.Join(c.dir, filepath.Join(elem...))
}

// open takes the cluster from any state to accepting connections.
func (c *cluster) open(ctx context.Context) error {
	major, err := c.majorVersion()
	if err != nil {
		return err
	}
	if c.binDir, err = c.findBinaries(ctx, major); err != nil {
		return err
	}
	if major == noCluster {
		if err := c.create(ctx); err != nil {
			return err
		}
	}
	return c.ensureRunning(ctx)
}
