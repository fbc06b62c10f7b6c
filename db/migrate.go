package db

import (
	"context"
	"embed"
	"fmt"
	"io/fs"
	"log/slog"

	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivermigrate"
)

//go:embed migrations/*.sql
var migrationFiles embed.FS

const migrationLock = "dayloom migrations"

// Versions are how far a database has been migrated: our tables, and River's.
type Versions struct {
	Schema int64 `json:"schema"`
	Jobs   int   `json:"jobs"`
}

// NewestSchema is the version of this binary's last migration.
func NewestSchema() int64 {
	files, _ := migrationFiles.ReadDir("migrations")
	version, _ := goose.NumericComponent(files[len(files)-1].Name())
	return version
}

func (d *DB) Versions(ctx context.Context) (v Versions, err error) {
	const query = "SELECT (SELECT max(version_id) FROM goose_db_version), (SELECT max(version) FROM river_migration WHERE line = 'main')"
	err = d.Pool.QueryRow(ctx, query).Scan(&v.Schema, &v.Jobs)
	return v, err
}

// Migrate brings the schema up to date. Processes that start together take turns.
func (d *DB) Migrate(ctx context.Context) error {
	return d.MigrateTo(ctx, Versions{Schema: NewestSchema()})
}

// MigrateAfter is Migrate that first calls prepare, if the database has been used and is about to change. No other
// process migrates in between.
func (d *DB) MigrateAfter(ctx context.Context, prepare func(from Versions) error) error {
	release, err := d.Hold(ctx, migrationLock)
	if err != nil {
		return err
	}
	defer release()
	from, err := d.VersionsInUse(ctx)
	if err != nil {
		return err
	}
	if from.AreBehind() {
		if err := prepare(from); err != nil {
			return err
		}
	}
	return d.migrate(ctx, Versions{Schema: NewestSchema()})
}

// VersionsInUse is zero for a database on which Dayloom has never run.
func (d *DB) VersionsInUse(ctx context.Context) (Versions, error) {
	var isUsed bool
	err := d.Pool.QueryRow(ctx, "SELECT to_regclass('instance') IS NOT NULL AND to_regclass('river_migration') IS NOT NULL").Scan(&isUsed)
	if err == nil && isUsed {
		err = d.Pool.QueryRow(ctx, "SELECT EXISTS (SELECT FROM instance)").Scan(&isUsed)
	}
	if err != nil || !isUsed {
		return Versions{}, err
	}
	return d.Versions(ctx)
}

// AreBehind reports whether a database that is in use has migrations to come.
func (v Versions) AreBehind() bool {
	if v.Schema == 0 || v.Schema > NewestSchema() {
		return false
	}
	migrator, err := rivermigrate.New(riverpgxv5.New(nil), nil)
	return v.Schema < NewestSchema() || err == nil && v.Jobs < len(migrator.AllVersions())
}

// MigrateTo is Migrate that stops at these versions. Jobs of 0 means River's newest.
func (d *DB) MigrateTo(ctx context.Context, target Versions) error {
	release, err := d.Hold(ctx, migrationLock)
	if err != nil {
		return err
	}
	defer release()
	return d.migrate(ctx, target)
}

func (d *DB) migrate(ctx context.Context, target Versions) error {
	if err := d.migrateTables(ctx, target.Schema); err != nil {
		return err
	}
	if err := d.migrateJobs(ctx, target.Jobs); err != nil {
		return err
	}
	return d.ensureRole(ctx)
}

func (d *DB) migrateTables(ctx context.Context, target int64) error {
	files, err := fs.Sub(migrationFiles, "migrations")
	if err != nil {
		return err
	}
	provider, err := goose.NewProvider(goose.DialectPostgres, stdlib.OpenDBFromPool(d.Pool), files)
	if err != nil {
		return err
	}
	defer func() { _ = provider.Close() }()
	current, err := provider.GetDBVersion(ctx)
	if err != nil {
		return fmt.Errorf("read the schema version: %w", err)
	}
	if current > NewestSchema() {
		return fmt.Errorf("the database has schema %d but this Dayloom knows only %d: run a newer Dayloom", current, NewestSchema())
	}
	if _, err := provider.UpTo(ctx, target); err != nil {
		return fmt.Errorf("migrate the database: %w", err)
	}
	return nil
}

func (d *DB) migrateJobs(ctx context.Context, target int) error {
	migrator, err := rivermigrate.New(riverpgxv5.New(d.Pool), &rivermigrate.Config{Logger: slog.New(slog.DiscardHandler)})
	if err != nil {
		return err
	}
	if _, err := migrator.Migrate(ctx, rivermigrate.DirectionUp, &rivermigrate.MigrateOpts{TargetVersion: target}); err != nil {
		return fmt.Errorf("migrate the job queue: %w", err)
	}
	return nil
}
