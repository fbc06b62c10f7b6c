package app

import (
	"context"
	"errors"
	"fmt"
	"io"

	"dayloom/db/backup"
	"dayloom/internal/secret"
)

func keyCheck(keys *secret.Keys) string { return keys.Sign("backup", "") }

// BackUp writes a copy of the database. It migrates nothing, so a newer binary can take one before an upgrade.
func BackUp(ctx context.Context, cfg Config, out io.Writer) error {
	return withDatabase(ctx, cfg, func(a *App) error {
		stored, err := a.DB.InstanceSecret(ctx)
		if err != nil {
			return fmt.Errorf("the database holds no Dayloom data: %w", err)
		}
		return backup.Write(ctx, a.DB, keyCheck(secret.NewKeys(stored, cfg.Secret)), out)
	})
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
	a := &App{}
	err := a.connect(ctx, cfg)
	if err == nil {
		err = work(a)
	}
	return errors.Join(err, a.Close())
}
