package db

import (
	"context"
	"embed"
	"fmt"
	"io/fs"
	"log/slog"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivermigrate"
)

//go:embed migrations/*.sql
var migrationFiles embed.FS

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

// MigrateTo is Migrate that stops at these versions. Jobs of 0 means River's newest.
func (d *DB) MigrateTo(ctx context.Context, target Versions) error {
	// The lock has a connection of its own, so that a pool of any size can do the work. It lasts for a transaction,
	// not a session, which also holds through a transaction pooler.
	conn, err := pgx.ConnectConfig(ctx, d.Pool.Config().ConnConfig)
	if err != nil {
		return err
	}
	defer func() { _ = conn.Close(context.WithoutCancel(ctx)) }()
	return pgx.BeginFunc(ctx, conn, func(lock pgx.Tx) error {
		if _, err := lock.Exec(ctx, "SELECT pg_advisory_xact_lock(hashtext('dayloom migrations'))"); err != nil {
			return err
		}
		if err := d.migrateTables(ctx, target.Schema); err != nil {
			return err
		}
		if err := d.migrateJobs(ctx, target.Jobs); err != nil {
			return err
		}
		return d.ensureRole(ctx)
	})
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
