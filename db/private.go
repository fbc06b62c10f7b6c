package db

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
)

// AsUser is InTx for one person's private tables, in which PostgreSQL then shows and accepts only that person's rows.
// Never query those tables outside AsUser, AsCoach or AcrossUsers: a superuser would see every row, and any other account none.
func (d *DB) AsUser(ctx context.Context, userID uuid.UUID, work func(tx *Tx) error) error {
	return d.confined(ctx, "dayloom.user_id", userID.String(), work)
}

// GetAs is AsUser for work that has a result.
func GetAs[T any](ctx context.Context, d *DB, userID uuid.UUID, work func(tx *Tx) (T, error)) (T, error) {
	var result T
	err := d.AsUser(ctx, userID, func(tx *Tx) (err error) {
		result, err = work(tx)
		return err
	})
	return result, err
}

// AcrossUsers is InTx with everybody's private rows in view, for jobs such as expiry and reminders.
func (d *DB) AcrossUsers(ctx context.Context, work func(tx *Tx) error) error {
	return d.confined(ctx, "dayloom.all_users", "on", work)
}

// AsCoach is InTx for a coach or a member of staff. Of the private tables, PostgreSQL then shows only the sessions and
// the logs of assignments, of people who share with a club in which this coach looks after them. It accepts no writes.
func (d *DB) AsCoach(ctx context.Context, coachID uuid.UUID, work func(tx *Tx) error) error {
	return d.confined(ctx, "dayloom.coach_id", coachID.String(), func(tx *Tx) error {
		const setClock = "SELECT set_config('dayloom.now', $1, true), set_config('transaction_read_only', 'on', true)"
		if _, err := tx.conn.Exec(ctx, setClock, tx.Now.Format(time.RFC3339)); err != nil {
			return err
		}
		return work(tx)
	})
}

// confined makes settings that end with the transaction, so they are safe behind a connection pooler.
func (d *DB) confined(ctx context.Context, setting, value string, work func(tx *Tx) error) error {
	return d.InTx(ctx, func(tx *Tx) error {
		const confine = "SELECT set_config('role', $1, true), set_config($2, $3, true)"
		if _, err := tx.conn.Exec(ctx, confine, d.account.confinedRole(), setting, value); err != nil {
			return err
		}
		return work(tx)
	})
}

// account is the PostgreSQL role that Dayloom connects as.
type account struct {
	name                     string
	isSuperuser, bypassesRLS bool
}

func readAccount(ctx context.Context, pool *pgxpool.Pool) (a account, err error) {
	const query = "SELECT rolname, rolsuper, rolbypassrls FROM pg_roles WHERE rolname = current_user"
	err = pool.QueryRow(ctx, query).Scan(&a.name, &a.isSuperuser, &a.bypassesRLS)
	return a, err
}

// confinedRole is a role that row-level security applies to. As it is forced, an ordinary owner is one already.
func (a account) confinedRole() string {
	switch {
	case a.isSuperuser:
		return "dayloom_confined"
	case a.bypassesRLS:
		return "dayloom_for_" + a.name
	}
	return a.name
}

// ensureRole runs at every start, because roles belong to the cluster and do not travel with a dump.
func (d *DB) ensureRole(ctx context.Context) error {
	name := d.account.confinedRole()
	if name == d.account.name {
		return nil
	}
	role := pgx.Identifier{name}.Sanitize()
	if d.account.isSuperuser {
		// With the built-in roles it needs no grants, so a dump never names it. Only a superuser can become it.
		return d.createRole(ctx, name, "CREATE ROLE "+role+" IN ROLE pg_read_all_data, pg_write_all_data")
	}
	if err := d.createRole(ctx, name, "CREATE ROLE "+role+"; GRANT "+role+" TO CURRENT_USER"); err != nil {
		return fmt.Errorf("the account %s bypasses row-level security, so it needs CREATEROLE, or else NOBYPASSRLS: %w", d.account.name, err)
	}
	var schema string
	if err := d.Pool.QueryRow(ctx, "SELECT quote_ident(current_schema())").Scan(&schema); err != nil {
		return err
	}
	_, err := d.Pool.Exec(ctx, fmt.Sprintf(`GRANT USAGE ON SCHEMA %[1]s TO %[2]s;
		GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA %[1]s TO %[2]s;
		GRANT USAGE ON ALL SEQUENCES IN SCHEMA %[1]s TO %[2]s`, schema, role))
	return err
}

func (d *DB) createRole(ctx context.Context, name, statement string) error {
	var exists bool
	if err := d.Pool.QueryRow(ctx, "SELECT EXISTS (SELECT FROM pg_roles WHERE rolname = $1::name)", name).Scan(&exists); err != nil || exists {
		return err
	}
	_, err := d.Pool.Exec(ctx, statement)
	if pgErr, ok := errors.AsType[*pgconn.PgError](err); ok && (pgErr.Code == "42710" || pgErr.Code == "23505") {
		return nil // The migration lock is per database, and a process on another one got there first.
	}
	return err
}
