package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"syscall"

	"dayloom/db"
	"dayloom/db/backup"
	"dayloom/internal/secret"
)

func keyCheck(keys *secret.Keys) string { return keys.Sign("backup", "") }

// BackUp writes a copy of the database. It migrates nothing, so a newer binary can take one before an upgrade.
func BackUp(ctx context.Context, cfg Config, out io.Writer) error {
	return withDatabase(ctx, cfg, func(a *App) error {
		return a.writeBackup(ctx, cfg, out)
	})
}

// writeBackup works at any schema.
func (a *App) writeBackup(ctx context.Context, cfg Config, out io.Writer) error {
	stored, err := a.DB.InstanceSecret(ctx)
	if err != nil {
		return fmt.Errorf("the database holds no Dayloom data: %w", err)
	}
	return backup.Write(ctx, a.DB, keyCheck(secret.NewKeys(stored, cfg.Secret)), out)
}

const (
	noBackups = "off"
	// databaseReserve is what a backup leaves free on the private database's disk, since PostgreSQL stops on a full one.
	databaseReserve = 64 << 20
)

// backupFolder is nil if no backups are to be taken.
func (a *App) backupFolder(cfg Config) *backup.Folder {
	dataDir := cmp.Or(a.dataDir, cfg.DataDir)
	if cfg.BackupDir == noBackups || cfg.BackupDir == "" && dataDir == "" {
		return nil
	}
	folder := &backup.Folder{Dir: cmp.Or(cfg.BackupDir, filepath.Join(dataDir, "backups")), Keep: cfg.BackupKeep}
	if cfg.BackupDir == "" && cannotBeMade(folder) { // A site that was never asked for backups must run without them.
		return nil
	}
	if a.dataDir == "" {
		return folder
	}
	ofBackups, _ := backup.DiskOf(folder.Dir)
	ofDatabase, _ := backup.DiskOf(a.dataDir)
	if ofBackups.ID == ofDatabase.ID {
		folder.Reserve = databaseReserve
	}
	return folder
}

// cannotBeMade reports whether a folder is missing and stays so, for another reason than a full disk.
func cannotBeMade(folder *backup.Folder) bool {
	if _, err := os.Stat(folder.Dir); err == nil {
		return false
	}
	err := folder.Prepare()
	return err != nil && !errors.Is(err, syscall.ENOSPC) && !errors.Is(err, syscall.EDQUOT)
}

// backUpBeforeUpgrade stops the upgrade if it fails, because the backup is the only way back.
func (a *App) backUpBeforeUpgrade(ctx context.Context, cfg Config, from db.Versions) error {
	folder := a.backupFolder(cfg)
	if folder == nil {
		return nil
	}
	file, err := folder.Add(a.DB.Now(), from.Schema, func(out io.Writer) error { return a.writeBackup(ctx, cfg, out) })
	if err != nil {
		err = fmt.Errorf("the database was not upgraded, because it could not be backed up first: %w. "+
			"Put that right, or set DAYLOOM_BACKUP_DIR to another folder or to off", err)
		Alert(ctx, cfg.Alerts, a.Logger, err.Error())
		return err
	}
	a.Logger.InfoContext(ctx, "backed up before the upgrade", "file", file.Path)
	return nil
}

// Restore loads a backup and migrates it. It reports whether DAYLOOM_SECRET is as it was when the backup was made.
func Restore(ctx context.Context, cfg Config, file io.ReadSeeker) (sameSecret bool, err error) {
	header, err := backup.Check(file)
	if err != nil {
		return false, err
	}
	err = withDatabase(ctx, cfg, func(a *App) error {
		if err := backup.Restore(ctx, a.DB, file); err != nil {
			return err
		}
		if err := a.DB.Migrate(ctx); err != nil {
			return err
		}
		stored, err := a.DB.InstanceSecret(ctx)
		sameSecret = keyCheck(secret.NewKeys(stored, cfg.Secret)) == header.KeyCheck
		return err
	})
	return sameSecret, err
}

// withDatabase connects, but neither migrates nor wires any service.
func withDatabase(ctx context.Context, cfg Config, work func(*App) error) error {
	a := newApp(cfg)
	err := a.connect(ctx, cfg)
	if err == nil {
		err = work(a)
	}
	return errors.Join(err, a.Close())
}
