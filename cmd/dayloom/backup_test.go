package main

import (
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"dayloom/internal/demo"
	"dayloom/internal/testkit/fakepay"
	"dayloom/internal/testkit/pgtest"
	"dayloom/internal/testkit/process"

	. "dayloom/internal/testkit/apptest"
)

// contents is a digest of each table's rows, and of the schema's constraints, policies and triggers.
func contents(w *World) map[string]string {
	ctx := w.T.Context()
	rows, _ := w.DB.Pool.Query(ctx, `SELECT tablename FROM pg_tables WHERE schemaname = 'public'
		AND tablename <> 'goose_db_version' AND (tablename NOT LIKE 'river%' OR tablename = 'river_job')`)
	tables, err := pgx.CollectRows(rows, pgx.RowTo[string])
	w.Must(err)
	sources := map[string]string{
		"constraints": "(SELECT conname, pg_get_constraintdef(oid), convalidated FROM pg_constraint WHERE connamespace = 'public'::regnamespace)",
		"forced":      "(SELECT relname FROM pg_class WHERE relforcerowsecurity)",
		"triggers":    "(SELECT tgname, tgenabled FROM pg_trigger WHERE NOT tgisinternal)",
	}
	for _, table := range tables {
		sources[table] = table
	}
	digests := map[string]string{}
	for name, source := range sources {
		var digest string
		w.Must(w.DB.Pool.QueryRow(ctx, "SELECT count(*) || ' ' || coalesce(md5(string_agg(t::text, '' ORDER BY t::text)), '') FROM "+source+" t").Scan(&digest))
		digests[name] = digest
	}
	return digests
}

// asOwner is the database's URL for an ordinary account that owns it, as at a hosting service.
func asOwner(t *testing.T, database string) string {
	conn, err := pgx.Connect(t.Context(), database)
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close(t.Context())
	name := conn.Config().Database
	if _, err := conn.Exec(t.Context(), "CREATE ROLE owner_"+name+" LOGIN; ALTER DATABASE "+name+" OWNER TO owner_"+name); err != nil {
		t.Fatal(err)
	}
	address, _ := url.Parse(database)
	query := address.Query()
	query.Set("user", "owner_"+name)
	address.RawQuery = query.Encode()
	return address.String()
}

func TestARestoredBackupIsTheSameData(t *testing.T) {
	t.Parallel()
	file := filepath.Join(t.TempDir(), "club.backup")
	source := Attach(t, pgtest.Empty(t))
	_, err := source.Demo.Load(t.Context())
	source.Must(err)
	source.Club("odd").Event(Class("\\.\t\\N 한글", inDays(1)).With(JSON{"description": "one\n\\.\ntwo"}))
	onDatabase(source.DatabaseURL).Run(t, 0, "backup", file)

	// Twice through an account that is no superuser, which row-level security binds.
	middle, last := pgtest.Empty(t), pgtest.Empty(t)
	run := onDatabase(asOwner(t, middle))
	run.Run(t, 0, "restore", file)
	mustContain(t, run.Run(t, 1, "restore", file), "never overwrites")
	run.Run(t, 0, "backup", file)
	mustContain(t, onDatabase(last, "DAYLOOM_SECRET=another").Run(t, 0, "restore", file), "DAYLOOM_SECRET is not what it was")
	want, got := contents(source), contents(Attach(t, last))
	for name := range want {
		Equal(t, name, got[name], want[name])
	}
	if strings.HasPrefix(want["user_plans"], "0 ") {
		t.Error("the demo has no plan, so this says nothing of private rows")
	}

	whole, err := os.ReadFile(file)
	source.Must(err)
	source.Must(os.WriteFile(file, whole[:len(whole)-5], 0o600))
	mustContain(t, onDatabase(pgtest.Empty(t)).Run(t, 1, "restore", file), "is damaged")
}

func TestABackupUnderLoadRestoresElsewhere(t *testing.T) {
	t.Parallel()
	file, pay := filepath.Join(t.TempDir(), "club.backup"), fakepay.Start(t, fakepay.Stripe)
	env := []string{"DAYLOOM_STRIPE_BASE_URL=" + pay.BaseURL, "DAYLOOM_SECRET=ours"}
	w := Attach(t, pgtest.Empty(t), Env("DAYLOOM_SECRET", "ours"))
	run := onDatabase(w.DatabaseURL, env...)
	w.URL = run.Serve(t).URL
	r := newRush(w, pay)
	var before []string
	r.during(1, func() {
		r.mu.Lock()
		before = append(before, r.kept...)
		r.mu.Unlock()
		run.Run(t, 0, "backup", file)
	})

	dir := pgtest.DataDir(t)
	elsewhere := process.Options{Env: append(env, "DAYLOOM_DATA_DIR="+dir)}
	elsewhere.Run(t, 0, "restore", file)
	restored := Attach(t, startPostgres(t, dir).URL(), Env("DAYLOOM_SECRET", "ours"))
	restored.CheckInvariants()
	Equal(t, "bookings from before it", restored.Count("SELECT count(*) FROM registrations WHERE id = ANY($1::uuid[])", before), len(before))

	w.URL = elsewhere.Serve(t).URL // The owner's token, and the club's sealed keys, were made before the backup.
	price := Items[struct{ ID string }](r.club.Owner.API("GET", r.club.API+"/products", nil))[0].ID
	paid := r.club.Event(Class("After", inDays(1)).With(JSON{"product_id": price})).Dates()[0]
	pay.Pay(fakepay.CheckoutID(r.club.Owner.Book(paid).CheckoutURL))
	r.deliver()
	r.club.Owner.Open(r.club.PageOf(paid)).Shows("You have a place")
}

// Each demo file in testdata is a backup of the demo at one schema. Never change one; add another.
func TestEveryStoredBackupStillOpens(t *testing.T) {
	t.Parallel()
	paths, _ := filepath.Glob("testdata/demo-*.backup")
	if len(paths) == 0 {
		t.Fatal("there is no stored backup")
	}
	for _, path := range paths {
		w := openBackup(t, path)
		w.CheckInvariants()
		signIns, err := w.Demo.Load(t.Context())
		w.Must(err)
		as := func(email string) *Person {
			at := slices.IndexFunc(signIns, func(s demo.SignIn) bool { return strings.HasPrefix(s.Email, email) })
			p := w.Visitor()
			p.Open("/signin").Submit("/signin", Fields("email", signIns[at].Email, "password", signIns[at].Password)).Want(200)
			return p
		}
		owner, member, student := as("owner@riverside"), as("member@riverside"), as("student@hanbit")
		owner.Open("/c/riverside?view=list").Shows("Footwork and core").Follow("Doubles league").Follow("Roster").Shows("Maya Patel")
		owner.Open("/c/riverside/orders?q=Maya").Shows("Full year", "Video review")
		member.Open("/c/riverside/me").Shows("Full year", "5 credits")
		Equal(t, "memberships that reports count",
			w.Count("SELECT count(DISTINCT membership_id) FROM membership_spells"), w.Count("SELECT count(*) FROM memberships"))
		member.Open("/bookings").Shows("Club night", "On the waitlist")
		student.Open("/calendar?view=list").Shows("고1 수학 심화")
		Equal(t, "plans and routines", []bool{w.Count("SELECT count(*) FROM plan_sessions") > 0, w.Count("SELECT count(*) FROM study_plan_rules") > 0}, []bool{true, true})
	}
}

func TestOrdersFromBeforeTermsWereStoredGetTheirs(t *testing.T) {
	t.Parallel()
	w := openBackup(t, "testdata/demo-00009.backup")
	Equal(t, "orders that are not for their payer", w.Count("SELECT count(*) FROM orders WHERE for_user_id IS DISTINCT FROM user_id"), 0)
	const bookings = "FROM orders o JOIN clubs c ON c.id = o.club_id WHERE c.short_name = 'riverside' AND o.registration_id IS NOT NULL"
	Equal(t, "the shortest and the longest notice",
		[]int{w.Count("SELECT min(o.free_cancel_min) " + bookings), w.Count("SELECT max(o.free_cancel_min) " + bookings)}, []int{720, 720})
	Equal(t, "hires of an hour, at the price that was paid",
		w.Count("SELECT count(*) FROM orders WHERE hire_minutes = 60 AND hourly_amount = amount AND amount > 0"), 2)
}
