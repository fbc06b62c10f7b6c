package db_test

import (
	"crypto/rand"
	"net/url"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/testkit/apptest"
	"dayloom/internal/testkit/pgtest"
)

func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }

// privateTables lists every table under row-level security.
var privateTables = []string{
	"appointments", "courses", "plan_busy_times", "plan_changes", "plan_drafts", "plan_sessions", "study_plan_rules", "study_plans",
	"training_drafts", "training_logs", "training_preferences", "user_plans",
}

// ownedBy returns the URL of an empty database as a new account with these attributes, which owns it.
func ownedBy(t *testing.T, attributes string) string {
	address, err := url.Parse(pgtest.Empty(t))
	if err != nil {
		t.Fatal(err)
	}
	admin, err := db.Open(t.Context(), address.String(), db.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer admin.Close()
	name := "owner_" + strings.ToLower(rand.Text())
	if _, err := admin.Pool.Exec(t.Context(), "CREATE ROLE "+name+" LOGIN "+attributes+"; ALTER DATABASE "+address.Path[1:]+" OWNER TO "+name); err != nil {
		t.Fatal(err)
	}
	query := address.Query()
	query.Set("user", name)
	address.RawQuery = query.Encode()
	return address.String()
}

func TestAQueryWithoutItsFilterSeesNobodyElsesRows(t *testing.T) {
	t.Parallel()
	for _, attributes := range []string{"SUPERUSER", "NOCREATEROLE", "CREATEROLE", "CREATEROLE BYPASSRLS"} {
		t.Run(attributes, func(t *testing.T) {
			t.Parallel()
			w := apptest.On(t, ownedBy(t, attributes)).SecondProcess()
			ana, ben := w.User("Ana"), w.User("Ben")
			for _, p := range []*apptest.Person{ana, ben} {
				fillPrivateTables(w, p)
			}
			var secured []string
			w.Must(w.DB.Pool.QueryRow(t.Context(), "SELECT array_agg(relname ORDER BY relname) FROM pg_class WHERE relrowsecurity AND relforcerowsecurity").Scan(&secured))
			apptest.Equal(t, "secured tables", secured, privateTables)

			for _, table := range privateTables {
				owners := func(want ...uuid.UUID) func(*db.Tx) error {
					return func(tx *db.Tx) error {
						var got []uuid.UUID
						err := tx.Raw().QueryRow(t.Context(), "SELECT array_agg(DISTINCT user_id) FROM "+table).Scan(&got)
						apptest.Equal(t, "owners in "+table, got, want)
						return err
					}
				}
				w.Must(w.DB.AcrossUsers(t.Context(), owners(ana.ID, ben.ID)))
				w.Must(w.DB.AsUser(t.Context(), ana.ID, owners(ana.ID)))
				w.Must(w.DB.AsUser(t.Context(), uuid.New(), owners()))
			}
			err := w.DB.AsUser(t.Context(), ana.ID, func(tx *db.Tx) error {
				return tx.PlanDraftSave(t.Context(), sqlc.PlanDraftSaveParams{UserID: ben.ID, PlanID: uuid.New(), Form: []byte{}})
			})
			if err == nil || !strings.Contains(err.Error(), "row-level security") {
				t.Errorf("writing somebody else's row gave %v", err)
			}

			w.Clock.Set(apptest.At("2027-01-04T17:55:00Z"))
			w.Must(w.Tick(t.Context()))
			w.RunJobs()
			apptest.Equal(t, "reminders", w.Count("SELECT count(*) FROM notices WHERE topic = 'reminder'"), 4)
		})
	}
}

func fillPrivateTables(w *apptest.World, p *apptest.Person) {
	p.API("POST", "/api/v1/courses", apptest.JSON{"title": "Maths"})
	p.MakeRoutine("Maths", apptest.Daily("17:55").With(apptest.JSON{"remind_before_min": 0, "duration_min": 5}))
	p.MakeAppointment("Dentist", p.MakePlan(apptest.Evenings(600)).Sessions[3].Start, time.Hour)
	w.Must(w.Plans.SaveDraft(w.T.Context(), p.ID, uuid.Nil, []byte("draft")))
	w.Must(w.DB.AsUser(w.T.Context(), p.ID, func(tx *db.Tx) error {
		_, err := tx.Raw().Exec(w.T.Context(), `
			WITH draft AS (INSERT INTO training_drafts VALUES ($1, $1, '', now())),
			preferences AS (INSERT INTO training_preferences VALUES ($1, 'kg', '{}', '{}'))
			INSERT INTO training_logs VALUES ($1, $1, NULL, '', '2027-01-04', 0, '', '[]', now())`, p.ID)
		return err
	}))
}

func TestAnAccountThatCannotBeConfinedIsRefused(t *testing.T) {
	t.Parallel()
	database, err := db.Open(t.Context(), ownedBy(t, "BYPASSRLS"), db.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer database.Close()
	if err := database.Migrate(t.Context()); err == nil || !strings.Contains(err.Error(), "NOBYPASSRLS") {
		t.Errorf("got %v, want advice", err)
	}
}
