package main

import (
	"fmt"
	"net"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"dayloom/internal/testkit/mailtest"
	"dayloom/internal/testkit/pgtest"
	"dayloom/internal/testkit/process"

	. "dayloom/internal/testkit/apptest"
)

func TestTwoProcessesOnOneDatabase(t *testing.T) {
	t.Parallel()
	database, smtp := pgtest.Empty(t), mailtest.Start(t)
	run := onDatabase(database, "DAYLOOM_RATE_LIMITS=on", "DAYLOOM_SMTP_URL="+smtp.URL)
	servers := AtOnce(2, func(int) *process.Process { return run.Serve(t) }) // Both find the database empty.
	worlds := []*World{Attach(t, database), Attach(t, database)}
	worlds[0].URL, worlds[1].URL = servers[0].URL, servers[1].URL
	c := worlds[0].Club("home")
	event := c.Event(Class("Class", inDays(2)).With(JSON{"max_participants": 5}))
	date := event.Dates()[0]
	week := "/embed/home?date=" + date.Start.Format("2006-01-02")
	var crowd []*Person
	for i := range 30 {
		crowd = append(crowd, c.Member(fmt.Sprint("Member ", i)).On(worlds[i%2]))
	}
	worlds[1].Visitor().Open(week).Shows("5 places left")

	Equal(t, "replies", Tally(AtOnce(30, func(i int) *Reply { return crowd[i].TryToBook(date) })), map[string]int{"201": 5, "409 FULL": 25})
	worlds[1].Visitor().Open(week).Shows("Full")
	c.Owner.API("PATCH", event.API, JSON{"title": "Renamed"}).Want(200)
	worlds[1].Visitor().Open(week).Shows("Renamed")
	Eventually(t, "the mail", func() bool {
		return worlds[0].Count("SELECT count(*) FROM river_job WHERE kind = 'send_mail' AND state = 'completed'") == 5
	})
	mails := 0
	for _, p := range crowd {
		mails += len(smtp.To(p.Email))
	}
	Equal(t, "mails", mails, 5)

	c.Owner.Open("/").Shows("Hello")
	worlds[0].URL = servers[1].URL // A cookie goes to every port of its host.
	c.Owner.Open("/").Shows("Hello")
	worlds[0].URL = servers[0].URL
	guesses := AtOnce(14, func(i int) *Reply {
		return worlds[i%2].Visitor().API("POST", "/auth/v1/token?grant_type=password", JSON{"email": c.Owner.Email, "password": "a wrong guess"})
	})
	Equal(t, "guesses", Tally(guesses), map[string]int{"400": 10, "429": 4})
}

// startPgBouncer returns the URL of the same database through a pooler in transaction mode.
func startPgBouncer(t *testing.T, database string) string {
	binary, err := exec.LookPath("pgbouncer")
	if err != nil {
		binary, err = exec.LookPath("/usr/sbin/pgbouncer")
	}
	if err != nil && os.Getenv("DAYLOOM_TEST_STRICT") != "1" {
		t.Skip("PgBouncer is not installed")
	}
	target, err := pgx.ParseConfig(database)
	if err != nil {
		t.Fatal(err)
	}
	free := httptest.NewServer(nil)
	free.Close()
	host, port, _ := net.SplitHostPort(free.Listener.Addr().String())
	config := filepath.Join(pgtest.DataDir(t), "pgbouncer.ini")
	settings := fmt.Sprintf("[databases]\nclub = host=%s port=%d dbname=%s user=%s\n[pgbouncer]\nlisten_addr = %s\nlisten_port = %s\n"+
		"unix_socket_dir =\nauth_type = any\npool_mode = transaction\ndefault_pool_size = 4\n", target.Host, target.Port, target.Database, target.User, host, port)
	if os.Geteuid() == 0 {
		settings += "user = postgres\n"
	}
	if err := os.WriteFile(config, []byte(settings), 0o644); err != nil {
		t.Fatal(err)
	}
	pooler := exec.CommandContext(t.Context(), binary, "-q", config)
	if err := pooler.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = pooler.Wait() })
	url := "postgres://" + target.User + "@" + host + ":" + port + "/club?sslmode=disable&default_query_exec_mode=cache_describe"
	Eventually(t, "PgBouncer to listen", func() bool {
		conn, err := pgx.Connect(t.Context(), url)
		return err == nil && conn.Close(t.Context()) == nil
	})
	return url
}

func TestTheMainJobThroughPgBouncer(t *testing.T) {
	t.Parallel()
	smtp := mailtest.Start(t)
	server := onDatabase(startPgBouncer(t, pgtest.Empty(t)), "DAYLOOM_SMTP_URL="+smtp.URL).Serve(t, "--demo")
	mainJob(t, server).Open("/plans").Want(200)
	Eventually(t, "the jobs to send her two mails", func() bool { return len(smtp.To("vera@example.org")) == 2 })
	if strings.Contains(server.Output(), `"level":"ERROR"`) {
		t.Errorf("errors were logged:\n%s", server.Output())
	}
}
