package main

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"dayloom/db"
	"dayloom/db/backup"
	"dayloom/internal/testkit/acmetest"
	"dayloom/internal/testkit/mailtest"
	"dayloom/internal/testkit/pgtest"
	"dayloom/internal/testkit/process"

	. "dayloom/internal/testkit/apptest"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// releasedDatabase holds the first release's demo, not yet migrated.
func releasedDatabase(t *testing.T) string {
	url := pgtest.Empty(t)
	database, err := db.Open(t.Context(), url, db.Options{})
	check(t, err)
	defer database.Close()
	file, err := os.Open("testdata/demo-00009.backup")
	check(t, err)
	defer file.Close()
	check(t, backup.Restore(t.Context(), database, file))
	return url
}

func TestAnUpgradeWaitsForItsBackup(t *testing.T) {
	t.Parallel()
	alerts := make(chan string, 5)
	telegram := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		alerts <- string(body)
		fmt.Fprint(w, `{"ok":true}`)
	}))
	defer telegram.Close()
	database, dir := releasedDatabase(t), filepath.Join(t.TempDir(), "backups")
	run := onDatabase(database, "DAYLOOM_BACKUP_DIR="+dir, "DAYLOOM_BACKUP_KEEP=1",
		"DAYLOOM_TELEGRAM_BASE_URL="+telegram.URL, "TELEGRAM_BOT_KEY=1:key", "TELEGRAM_CHAT_ID=7")
	check(t, os.WriteFile(dir, nil, 0o600))
	mustContain(t, run.Run(t, 1, "serve", "--addr", "127.0.0.1:0"), "was not upgraded", "cannot write in "+dir)
	mustContain(t, <-alerts, "could not be backed up")

	check(t, os.Remove(dir))
	mustContain(t, run.Run(t, 0, "doctor"), "has not run on it yet")
	run.Run(t, 0, "maintain")
	run.Run(t, 0, "maintain")
	files, err := backup.Folder{Dir: dir}.List()
	check(t, err)
	if len(files) != 2 || files[1].UpgradeFrom != 9 {
		t.Fatalf("want a daily backup and one from before the upgrade, got %v", files)
	}
	restored := pgtest.Empty(t)
	onDatabase(restored).Run(t, 0, "restore", files[1].Path)
	const users = "SELECT count(*) FROM users"
	Equal(t, "users", Attach(t, restored).Count(users), Attach(t, database).Count(users))
	mustContain(t, run.Run(t, 0, "doctor"), "ok      Backups", "advice  Mail")

	check(t, os.RemoveAll(dir))
	check(t, os.WriteFile(dir, nil, 0o600))
	run.Run(t, 1, "maintain")
	mustContain(t, <-alerts, "back up: cannot write in")
	mustContain(t, run.Run(t, 1, "doctor"), "BROKEN  Backups")
	mustContain(t, onDatabase(database+"&dbname=missing").Run(t, 1, "doctor"), "BROKEN  Database", "DATABASE_URL")
}

func TestEveryProcessTakesUpTheMailServer(t *testing.T) {
	t.Parallel()
	w, smtp := Attach(t, New(t).DatabaseURL), mailtest.Start(t)
	admin := w.Admin("Ada")
	visitor := visitorOf(t, onDatabase(w.DatabaseURL).Serve(t))
	asksForAddress := func() bool { return visitor.Open("/forgot").Find("main [name=email]").Length() > 0 }
	Equal(t, "it offers mail at first", asksForAddress(), false)
	admin.Open("/admin/mail").Press("Test and save", smtp.Form())
	Eventually(t, "the other process to offer mail", asksForAddress)
	visitor.Open("/forgot").Submit("/forgot", Fields("email", admin.Email))
	Eventually(t, "its mail", func() bool { return len(smtp.To(admin.Email)) == 2 })
}

func fetch(t *testing.T, transport *http.Transport, url string) *http.Response {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, url, nil)
	check(t, err)
	reply, err := transport.RoundTrip(request)
	check(t, err)
	check(t, reply.Body.Close())
	return reply
}

//nolint:bodyclose // fetch closes it.
func TestServingADomain(t *testing.T) {
	t.Parallel()
	authority := acmetest.Start(t, acmetest.StartDNS(t, "club.test"), 90*24*time.Hour)
	first, second, secondHTTP := acmetest.FreeAddr(), acmetest.FreeAddr(), acmetest.FreeAddr()
	run := onDatabase(New(t).DatabaseURL, "DAYLOOM_ACME_URL="+authority.URL, "SSL_CERT_FILE="+authority.RootsFile,
		"DAYLOOM_HTTPS_ADDR="+first, "DAYLOOM_HTTP_ADDR="+authority.HTTPAddr)
	refuses := func(run process.Options, domain, want string) {
		t.Helper()
		output := run.Run(t, 1, "serve", "--domain", domain)
		if !strings.Contains(output, want) || strings.Count(output, "\n") != 1 {
			t.Errorf("want one line with %q, got:\n%s", want, output)
		}
	}
	refuses(run, "elsewhere.test", "elsewhere.test does not point to this machine")
	refuses(run, "club.test:443", "--domain must be a name")
	refuses(process.Options{Env: append([]string{"DAYLOOM_BASE_URL=http://club.test"}, run.Env...)}, "club.test", "remove the variable")

	server := run.Serve(t, "--domain", "Club.test")
	mustContain(t, server.Output(), "https://club.test/setup/")
	refuses(run, "club.test", first+" is already in use")
	page := fetch(t, authority.Visitors(first), "https://club.test/signin")
	Equal(t, "the page", []string{page.Status, page.Proto}, []string{"200 OK", "HTTP/2.0"})
	Equal(t, "a secure cookie", page.Cookies()[0].Secure, true)
	redirect := fetch(t, authority.Visitors(authority.HTTPAddr), "http://other.test/c/home?view=list")
	Equal(t, "the redirect", redirect.Header.Get("Location"), "https://club.test/c/home?view=list")

	// Another process needs nothing of the authority.
	visitors := authority.Visitors(second)
	authority.Stop()
	Equal(t, "exit code", server.Signal(syscall.SIGTERM).Wait(), 0)
	run.Serve(t, "--domain", "club.test", "--https-addr", second, "--http-addr", secondHTTP)
	shared := fetch(t, visitors, "https://club.test/readyz")
	Equal(t, "the same certificate", shared.TLS.PeerCertificates[0].Equal(page.TLS.PeerCertificates[0]), true)
}
