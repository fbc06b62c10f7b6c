package localpg

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// noCluster stands for the major version of a cluster that does not exist yet.
const noCluster = 0

// locales are tried in order. C.UTF-8 folds case beyond ASCII, and its order
// does not shift under the indexes when the C library is upgraded. Plain C
// folds only ASCII, but exists everywhere.
var locales = []string{"C.UTF-8", "en_US.UTF-8", "C"}

func (c *cluster) majorVersion() (int, error) {
	data := c.path(dataFolder)
	if _, err := os.Lstat(data); errors.Is(err, fs.ErrNotExist) {
		return noCluster, nil
	}
	text, err := os.ReadFile(filepath.Join(data, "PG_VERSION"))
	if err != nil {
		return 0, fmt.Errorf("cannot read the database: %w", err)
	}
	major, err := strconv.Atoi(strings.TrimSpace(string(text)))
	if err != nil || major < minMajor {
		return 0, fmt.Errorf("%s is not a cluster of PostgreSQL %d or later", data, minMajor)
	}
	return major, nil
}

// create builds the cluster aside and renames it into place, so that it exists
// whole or not at all.
func (c *cluster) create(ctx context.Context) error {
	c.log.Info("creating the database", "dir", c.dir)
	staging := c.path(stagingFolder)
	defer os.RemoveAll(staging)

	err := c.stage(ctx)
	if err == nil {
		err = renameDurably(staging, c.path(dataFolder))
	}
	if err != nil {
		return fmt.Errorf("cannot create the database in %s: %w", c.dir, err)
	}
	return nil
}

// stage makes an empty cluster in the staging folder.
func (c *cluster) stage(ctx context.Context) (err error) {
	for _, locale := range locales {
		if err = c.initdb(ctx, c.path(stagingFolder), locale); !errors.Is(err, errUnknownLocale) {
			break
		}
	}
	return err
}

var errUnknownLocale = errors.New("the system has no usable locale")

func (c *cluster) initdb(ctx context.Context, dir, locale string) error {
	// An initdb that outlives us keeps this lock, and the next start waits for it.
	lock, err := waitForLock(ctx, c.path(serverLock), exclusive)
	if err != nil {
		return err
	}
	defer lock.release()

	if err := os.RemoveAll(dir); err != nil {
		return err
	}
	if err := c.account.makePrivateDir(dir); err != nil {
		return err
	}
	// Trust is safe: the only way in is a socket in a private folder.
	args := []string{
		"--pgdata", dir, "--username", superuser, "--auth-local=trust", "--auth-host=reject",
		"--encoding=UTF8", "--locale", locale, "--lc-messages=C", "--data-checksums",
	}
	if c.opts.NoSync {
		args = append(args, "--no-sync")
	}
	cmd := c.account.command(ctx, filepath.Join(c.binDir, "initdb"), args...)
	cmd.ExtraFiles = []*os.File{lock.file}
	out, err := cmd.CombinedOutput()
	switch {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	case bytes.Contains(out, []byte("invalid locale")):
		return errUnknownLocale
	default:
		return errors.New(failureLine(out, err.Error()))
	}
}

func renameDurably(from, to string) error {
	if err := os.Rename(from, to); err != nil {
		return err
	}
	parent, err := os.Open(filepath.Dir(to))
	if err != nil {
		return err
	}
	defer parent.Close()
	return parent.Sync()
}
