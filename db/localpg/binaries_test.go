package localpg_test

import (
	"context"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	embeddedpostgres "github.com/fergusstrange/embedded-postgres/v2"

	"dayloom/db/localpg"
	"dayloom/internal/testkit/pgtest"
)

var offline = embeddedpostgres.ProviderFunc(func(context.Context, embeddedpostgres.BinaryRequest) (*embeddedpostgres.Installation, error) {
	return nil, errors.New("offline")
})

func writeScript(path, body string, mode os.FileMode) error {
	syscall.ForkLock.RLock() // a fork during the write would make the file busy
	defer syscall.ForkLock.RUnlock()
	return os.WriteFile(path, []byte("#!/bin/sh\n"+body+"\n"), mode)
}

// fakeInstall returns a folder of programs that can only print a version.
func fakeInstall(t *testing.T, version string, programs ...string) string {
	t.Helper()
	dir := pgtest.DataDir(t)
	must(t, os.Chmod(dir, 0o755))
	for _, name := range programs {
		must(t, writeScript(filepath.Join(dir, name), "echo 'postgres (PostgreSQL) "+version+"'", 0o755))
	}
	return dir
}

func TestChoiceOfBinaries(t *testing.T) {
	t.Parallel()
	opts := localpg.Options{DataDir: pgtest.DataDir(t), NoSync: true}
	first := start(t, opts.DataDir)
	major := query(t, first.URL(), "SELECT current_setting('server_version_num')::int / 10000")
	must(t, first.Close())

	unfit := []string{fakeInstall(t, major+".1", "postgres"), fakeInstall(t, "14.9", "postgres", "initdb")}
	_, err := localpg.StartWith(t.Context(), localpg.Options{DataDir: pgtest.DataDir(t)}, unfit, offline)
	wantOneLine(t, err, "PostgreSQL 15 or later is not installed", "install it")

	unfit = append(unfit, fakeInstall(t, "99.1", "postgres", "initdb"))
	_, err = localpg.StartWith(t.Context(), opts, unfit, offline)
	wantOneLine(t, err, "needs PostgreSQL "+major, "install it")

	server, err := localpg.StartWith(t.Context(), opts, append(unfit, first.BinDir()), offline)
	must(t, err)
	closeLater(t, server)
	if server.BinDir() != first.BinDir() {
		t.Errorf("chose %s, want %s", server.BinDir(), first.BinDir())
	}
}

func TestBadMirror(t *testing.T) {
	t.Parallel()
	for want, status := range map[string]int{"404": http.StatusNotFound, "SHA-256 mismatch": http.StatusOK} {
		t.Run(want, func(t *testing.T) {
			t.Parallel()
			mirror := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
				if !strings.HasSuffix(r.URL.Path, ".tar.gz") {
					t.Errorf("asked for %s", r.URL.Path)
				}
				w.WriteHeader(status)
				_, _ = io.WriteString(w, "not the pinned archive")
			}))
			defer mirror.Close()

			_, err := localpg.StartWith(t.Context(), localpg.Options{DataDir: pgtest.DataDir(t), MirrorURL: mirror.URL}, nil, nil)
			wantOneLine(t, err, "could not be downloaded", want, "install it")
		})
	}
}

// The real provider accepts only the archives whose checksums it pins, so this
// one stands in for it and, like it, unpacks for the current user alone.
func TestDownloadedBinariesRun(t *testing.T) {
	t.Parallel()
	installed := start(t, pgtest.DataDir(t)).BinDir()
	dir := pgtest.DataDir(t)
	unpacked := filepath.Join(dir, "postgres", "binaries", "release")
	provider := embeddedpostgres.ProviderFunc(func(context.Context, embeddedpostgres.BinaryRequest) (*embeddedpostgres.Installation, error) {
		err := os.MkdirAll(filepath.Join(unpacked, "bin"), 0o700)
		for _, name := range []string{"postgres", "initdb"} {
			err = errors.Join(err, writeScript(filepath.Join(unpacked, "bin", name), `exec "`+filepath.Join(installed, name)+`" "$@"`, 0o700))
		}
		return &embeddedpostgres.Installation{Dir: unpacked}, err
	})

	server, err := localpg.StartWith(t.Context(), localpg.Options{DataDir: dir, NoSync: true}, nil, provider)
	must(t, err)
	closeLater(t, server)
	writeNote(t, server.URL())
}

func TestInstallAdvice(t *testing.T) {
	t.Parallel()
	for _, tc := range []struct {
		osRelease string
		major     int
		want      string
	}{
		{"ID=ubuntu\nID_LIKE=debian\n", 0, "sudo apt-get install postgresql"},
		{"ID=debian\n", 16, "sudo apt-get install postgresql-16"},
		{"ID=\"rocky\"\nID_LIKE=\"rhel centos fedora\"\n", 15, "sudo dnf module install postgresql:15/server && sudo dnf install postgresql-contrib"},
		{"ID=alpine\n", 17, "sudo apk add postgresql17 postgresql17-contrib"},
		{"ID=arch\n", 15, "put its initdb on PATH"},
		{"ID=other\n", 0, "put its initdb on PATH"},
	} {
		if got := localpg.InstallAdvice(tc.osRelease, tc.major); !strings.HasSuffix(got, tc.want) {
			t.Errorf("%q, version %d: got %q, want %q", tc.osRelease, tc.major, got, tc.want)
		}
	}
}
