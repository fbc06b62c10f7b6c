package localpg

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"
)

// follow moves the data to the PostgreSQL that a new cluster would get, if that
// is newer. pg_upgrade copies, so the old folder stays whole, and whatever goes
// wrong with the copy the old version goes on serving.
func (c *cluster) follow(ctx context.Context) error {
	from, err := c.majorVersion()
	if err != nil || from == noCluster {
		return err
	}
	newDir, to := c.installed(ctx, noCluster)
	if to <= from {
		return nil
	}
	users, err := tryLock(c.path(usersLock), exclusive)
	if errors.Is(err, errLocked) {
		return nil
	}
	if err != nil {
		return err
	}
	users.release() // Nobody can join while the control lock is held.
	oldDir, err := c.findBinaries(ctx, from)
	if err != nil {
		return err
	}

	c.log.Info("moving the database to a newer PostgreSQL", "from", from, "to", to)
	defer os.RemoveAll(c.path(stagingFolder))
	if err := c.copyForward(ctx, oldDir, newDir); err != nil {
		c.log.Warn("the database stays on its PostgreSQL, so keep that installed; moving it is tried again at the next start",
			"version", from, "error", err.Error())
		return ctx.Err()
	}
	kept := c.path(fmt.Sprintf("%s.%d.%s", dataFolder, from, time.Now().UTC().Format("20060102T150405")))
	if err := renameDurably(c.path(stagingFolder), c.path(upgradedFolder)); err != nil {
		return err
	}
	if err := renameDurably(c.path(dataFolder), kept); err != nil {
		return err
	}
	c.log.Info("the database has moved; its old copy can be deleted once the site works", "version", to, "old_copy", kept)
	return c.settleUpgrade()
}

// settleUpgrade puts a finished copy in place once the old folder has made way.
// After a crash before that, the old folder is the truth and the copy is dropped.
func (c *cluster) settleUpgrade() error {
	upgraded := c.path(upgradedFolder)
	if _, err := os.Lstat(upgraded); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	_, err := os.Lstat(c.path(dataFolder))
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return renameDurably(upgraded, c.path(dataFolder))
	case err != nil:
		return err
	}
	// Under this name a crash cannot leave half a copy that looks finished.
	staging := c.path(stagingFolder)
	if err := errors.Join(os.RemoveAll(staging), renameDurably(upgraded, staging)); err != nil {
		return err
	}
	return os.RemoveAll(staging)
}

// copyForward leaves the data in the staging folder, in the new version's form.
func (c *cluster) copyForward(ctx context.Context, oldDir, newDir string) error {
	// pg_upgrade takes only a cluster that was shut down cleanly.
	c.binDir = oldDir
	if err := errors.Join(c.ensureRunning(ctx), c.stopIfUnused(context.WithoutCancel(ctx))); err != nil {
		return err
	}
	c.binDir = newDir
	if err := errors.Join(c.stage(ctx), c.account.makePrivateDir(c.socketDir)); err != nil {
		return err
	}
	// A pg_upgrade that outlives us keeps this lock, and the next start waits for it.
	lock, err := waitForLock(ctx, c.path(serverLock), exclusive)
	if err != nil {
		return err
	}
	defer lock.release()

	staging := c.path(stagingFolder)
	args := []string{
		"--old-bindir", oldDir, "--old-datadir", c.path(dataFolder), "--new-bindir", newDir, "--new-datadir", staging,
		"--username", superuser, "--socketdir", c.socketDir,
	}
	if c.opts.NoSync {
		args = append(args, "--no-sync")
	}
	// Killing it would leave the servers that it starts running.
	cmd := c.account.command(context.WithoutCancel(ctx), filepath.Join(newDir, "pg_upgrade"), args...)
	cmd.Dir, cmd.ExtraFiles = staging, []*os.File{lock.file}
	if out, err := cmd.CombinedOutput(); err != nil {
		const lastWords = 60
		words := strings.Fields(string(out))
		return fmt.Errorf("pg_upgrade: %w: %s", err, strings.Join(words[max(len(words)-lastWords, 0):], " "))
	}
	// It suggests this script for deleting the old data, whose path is about to be the new data's.
	_ = os.Remove(filepath.Join(staging, "delete_old_cluster.sh"))
	return nil
}
