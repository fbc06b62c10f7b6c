package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"os/user"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"dayloom/internal/testkit/pgtest"
	"dayloom/internal/testkit/process"

	. "dayloom/internal/testkit/apptest"
)

func TestMain(m *testing.M) { os.Exit(process.Main(m)) }

func onDatabase(url string, env ...string) process.Options {
	return process.Options{Env: append([]string{"DATABASE_URL=" + url, "DAYLOOM_RATE_LIMITS=off"}, env...)}
}

// visitorOf knows nothing of a server but its address.
func visitorOf(t *testing.T, server *process.Process) *Person {
	return (&World{T: t, URL: server.URL, Clock: &Clock{}}).Visitor()
}

func mustContain(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from:\n%s", part, text)
		}
	}
}

// mainJob goes from the printed link to a name on the roster, through the pages.
func mainJob(t *testing.T, server *process.Process) (owner *Person) {
	t.Helper()
	owner = visitorOf(t, server)
	owner.Open(regexp.MustCompile(`/setup/\S+`).FindString(server.Output())).Press("Create my club", Fields(
		"name", "Olive", "email", "olive@example.org", "password", Password, "club.name", "Shuttle", "club.short_name", "shuttle", "club.timezone", "Europe/Madrid"))
	owner.Open("/c/shuttle/resources/new").Press("Save", Fields("title", "Court 1", "name", "Court")).Shows("Court 1 is saved.")
	day := time.Now().AddDate(0, 0, 3).Format(time.DateOnly)
	form := owner.Open("/c/shuttle/events/new?date=" + day)
	court := form.Find("[name=resource_ids]").AttrOr("value", "")
	form.Press("Save", Fields("title", "Evening class", "frequency", "weekly", "is_public", "true", "resource_ids", court)).Shows("Saved.")
	visitorOf(t, server).Open("/embed/shuttle?date="+day).Follow("Evening class").Follow("Sign up and book").
		Press("Sign up and book", Fields("name", "Vera Visitor", "email", "vera@example.org", "password", Password)).Shows("You have a place")
	owner.Open("/c/shuttle?date=" + day).Follow("Evening class").Follow("Roster").Shows("Vera Visitor")
	return owner
}

func TestTheMainJobOnAPrivateDatabase(t *testing.T) {
	t.Parallel()
	accounts := map[string]*syscall.Credential{"this user": nil}
	if nobody, err := user.Lookup("nobody"); err == nil && os.Geteuid() == 0 {
		uid, _ := strconv.ParseUint(nobody.Uid, 10, 32)
		gid, _ := strconv.ParseUint(nobody.Gid, 10, 32)
		accounts["an ordinary user"] = &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}
	}
	for name, account := range accounts {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := pgtest.DataDir(t)
			if account != nil {
				if err := os.Chown(dir, int(account.Uid), int(account.Gid)); err != nil {
					t.Fatal(err)
				}
			}
			run := process.Options{Env: []string{"DAYLOOM_DATA_DIR=" + dir}, As: account, Stdin: "another password\n"}
			server := run.Serve(t)
			mainJob(t, server)
			run.Run(t, 0, "user", "add", "--email", "Root@Example.org", "--name", "Root", "--admin", "--password-stdin")
			byVariables := run
			byVariables.Env = append([]string{"DAYLOOM_EMAIL=vera@example.org", "DAYLOOM_PASSWORD_STDIN=on"}, run.Env...)
			byVariables.Run(t, 0, "user", "reset-password")
			mustContain(t, run.Run(t, 0, "maintain"), "\n0 subscription(s) deactivated, 0 token batch(es) added.", "job=monthly_subscription_tasks")
			Equal(t, "exit code", server.Signal(syscall.SIGTERM).Wait(), 0)
			if _, err := os.Stat(dir + "/postgres/data/postmaster.pid"); err == nil {
				t.Error("PostgreSQL was left running")
			}

			again := run.Serve(t)
			if strings.Contains(again.Output(), "/setup/") {
				t.Error("the set-up link is printed again")
			}
			visitorOf(t, again).Open("/signin").Submit("/signin", Fields("email", "vera@example.org", "password", "another password")).Shows("Evening class")
		})
	}
}

func TestWhatCannotStartSaysWhyInOneLine(t *testing.T) {
	t.Parallel()
	taken := httptest.NewServer(nil)
	defer taken.Close()
	newer := New(t)
	newer.Exec("INSERT INTO goose_db_version (version_id, is_applied) VALUES (99999, true)")
	for want, c := range map[string]struct{ env, args string }{
		"is already in use":         {"", "serve --addr " + taken.Listener.Addr().String()},
		"cannot listen on":          {"DAYLOOM_ADDR=nowhere", "serve"},
		"cannot reach the database": {"DATABASE_URL=postgres://me:hunter2@127.0.0.1:1/club", "serve --addr 127.0.0.1:0"},
		"DATABASE_URL must look":    {"DATABASE_URL=postgres://me:hunter2@[", "serve --addr 127.0.0.1:0"},
		"run a newer Dayloom":       {"DATABASE_URL=" + newer.DatabaseURL, "serve --addr 127.0.0.1:0"},
		"DAYLOOM_SMTP_URL must":     {"DAYLOOM_SMTP_URL=http://me:hunter2@mail", "serve"},
		"DAYLOOM_BASE_URL must":     {"DAYLOOM_BASE_URL=club.example.org", "serve"},
		"DAYLOOM_SIGNUP must":       {"DAYLOOM_SIGNUP=closed", "serve"},
		"DAYLOOM_RATE_LIMITS must":  {"DAYLOOM_RATE_LIMITS=maybe", "serve"},
		"DAYLOOM_TRUSTED_PROXIES":   {"DAYLOOM_TRUSTED_PROXIES=nginx", "serve"},
		"not defined: -port":        {"", "serve --port 80"},
		"unknown command":           {"", "start"},
		"name the file":             {"", "backup"},
		"password: Use at least 8":  {"", "user add --email a@example.org --name A --password-stdin"},
	} {
		output := process.Options{Env: []string{c.env}}.Run(t, 1, strings.Fields(c.args)...)
		if !strings.Contains(output, want) || strings.Count(output, "\n") != 1 || strings.Contains(output, "hunter2") {
			t.Errorf("want one line with %q, got:\n%s", want, output)
		}
	}
}

func dial(t *testing.T, url string) net.Conn {
	conn, err := (&net.Dialer{}).DialContext(t.Context(), "tcp", strings.TrimPrefix(url, "http://"))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = conn.Close() })
	return conn
}

func TestSIGTERMLetsARequestFinish(t *testing.T) {
	t.Parallel()
	server := onDatabase(New(t).DatabaseURL).Serve(t)
	body := `{"email":"ana@example.org","password":"` + Password + `"}`
	conn := dial(t, server.URL)
	replies := bufio.NewReader(conn)
	fmt.Fprintf(conn, "POST /auth/v1/signup HTTP/1.1\r\nHost: dayloom\r\nExpect: 100-continue\r\nContent-Length: %d\r\n\r\n", len(body))
	if line, _ := replies.ReadString('\n'); !strings.Contains(line, "100") { // The handler is now reading.
		t.Fatalf("got %q", line)
	}
	server.Signal(syscall.SIGTERM)
	newcomer := (&World{T: t, URL: server.URL, MayBeDown: true}).Visitor()
	Eventually(t, "new requests to be refused", func() bool { return newcomer.API("GET", "/livez", nil).Status == 0 })
	fmt.Fprint(conn, body)
	rest, _ := io.ReadAll(replies)
	mustContain(t, string(rest), "200 OK", "access_token")
	Equal(t, "exit code", server.Wait(), 0)
}

func TestSlowClientsAreCutOff(t *testing.T) {
	t.Parallel()
	server := onDatabase(New(t).DatabaseURL).Serve(t)
	head, body := dial(t, server.URL), dial(t, server.URL)
	fmt.Fprint(head, "GET / HTTP/1.1\r\nHost: dayloom\r\n")
	fmt.Fprint(body, "POST /auth/v1/signup HTTP/1.1\r\nHost: dayloom\r\nContent-Length: 100\r\n\r\n{")
	for conn, want := range map[net.Conn]string{head: "", body: "took too long"} {
		_ = conn.SetReadDeadline(time.Now().Add(3 * time.Minute))
		reply, err := io.ReadAll(conn)
		if err != nil {
			t.Errorf("the server kept the connection: %v", err)
		}
		mustContain(t, string(reply), want)
	}
}

func TestLogsAndMetrics(t *testing.T) {
	t.Parallel()
	free := httptest.NewServer(nil)
	free.Close()
	server := onDatabase(New(t).DatabaseURL).Serve(t, "--metrics-addr", free.Listener.Addr().String())
	visitor := visitorOf(t, server)
	id := visitor.Open("/reset/a-secret-token").Header.Get("X-Request-Id")
	visitor.Open("/metrics").Want(404)
	Eventually(t, "the request's log line", func() bool { return strings.Contains(server.Output(), id) })
	for line := range strings.Lines(server.Output()) {
		if strings.Contains(line, "a-secret-token") || strings.Contains(line, id) && !json.Valid([]byte(line)) {
			t.Errorf("bad log line: %s", line)
		}
	}
	metrics := (&World{T: t, URL: free.URL}).Visitor().API("GET", "/metrics", nil).Want(200)
	mustContain(t, string(metrics.Body), `dayloom_http_request_duration_seconds_count{method="GET",route="/reset/:token",status="404"} 1`, "dayloom_database_up 1")
	mustContain(t, process.Options{}.Run(t, 0, "version"), "dayloom ", "schema ")
}

func TestMaintainAlertsWhenItCannotRun(t *testing.T) {
	t.Parallel()
	const botKey = "12345:very-secret"
	alerts := make(chan string, 3)
	telegram := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		alerts <- string(body)
		fmt.Fprint(w, `{"ok":true}`)
	}))
	env := []string{"DAYLOOM_TELEGRAM_BASE_URL=" + telegram.URL, "TELEGRAM_BOT_KEY=" + botKey, "TELEGRAM_CHAT_ID=7"}
	away := onDatabase("postgres://127.0.0.1:1/club", env...)
	away.Run(t, 1, "maintain")
	mustContain(t, <-alerts, "monthly_subscription_tasks failed", "cannot reach the database")
	process.Options{Env: append(env, "DAYLOOM_SMTP_URL=nonsense")}.Run(t, 1, "maintain")
	mustContain(t, <-alerts, "DAYLOOM_SMTP_URL")

	telegram.Close()
	output := away.Run(t, 1, "maintain")
	if mustContain(t, output, "an alert could not be sent"); strings.Contains(output, "very-secret") {
		t.Errorf("the bot key is in the log:\n%s", output)
	}
}
