package hosting_test

import (
	"bytes"
	"errors"
	"math"
	"net/http"
	"net/netip"
	"os"
	"path/filepath"
	"testing"
	"time"

	"dayloom/db/backup"
	"dayloom/internal/fault"
	"dayloom/internal/hosting"

	. "dayloom/internal/testkit/apptest"
)

func TestTheUpkeepBacksUpAndAnAdminDownloads(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	w := New(t, Env("DAYLOOM_DATA_DIR", dir, "DAYLOOM_BACKUP_KEEP", "2"))
	admin := w.Admin("Ada")
	admin.Open("/admin").Follow("Backups").Shows("There is no backup yet.").Press("Back up now", nil).Shows("reads back", "4 Jan")
	for range 2 {
		w.Clock.Advance(24 * time.Hour)
		_, err := w.Upkeep.Run(t.Context())
		w.Must(err)
	}
	files, _ := filepath.Glob(filepath.Join(dir, "backups", "*"))
	Equal(t, "files", len(files), 2)

	page := admin.Open("/admin/backups").Shows("6 Jan")
	page.Press("Download", Fields("password", "a wrong one")).Want(http.StatusBadRequest)
	for range 2 {
		download := page.Press("Download", Fields("password", Password))
		header, err := backup.Check(bytes.NewReader(download.Body))
		w.Must(err)
		Equal(t, "made", header.Made, w.Clock.Now())
	}
	_, err := w.Hosting.OpenLatestBackup(t.Context(), w.User("Bo").User, Password, netip.IPv6Loopback())
	Equal(t, "refused to others", errors.Is(err, fault.ErrForbidden), true)
}

func TestTheDoctorFollowsTheBackups(t *testing.T) {
	t.Parallel()
	w := New(t, Env("DAYLOOM_BACKUP_DIR", t.TempDir()))
	w.AllowErrors = true
	wantFinding(w, hosting.Backups, hosting.Advice, "none yet")
	w.Must(w.Hosting.BackUp(t.Context()))
	wantFinding(w, hosting.Backups, hosting.Fine, "reads back")
	w.Clock.Advance(72 * time.Hour)
	wantFinding(w, hosting.Backups, hosting.Broken, "dayloom maintain")

	w.Hosting.Backups.Reserve = math.MaxInt64 / 2
	_, err := w.Upkeep.Run(t.Context())
	Equal(t, "the upkeep fails", err != nil, true)
	wantFinding(w, hosting.Backups, hosting.Broken, "is full")
	w.Admin("Ada").Open("/admin/backups").Shows("is full", "4 Jan")

	w.Hosting.Backups.Reserve = 0
	w.Must(w.Hosting.BackUp(t.Context()))
	wantFinding(w, hosting.Backups, hosting.Fine, "7 Jan")
	files, err := w.Hosting.Backups.List()
	w.Must(err)
	w.Must(os.Truncate(files[0].Path, files[0].Bytes-1))
	wantFinding(w, hosting.Backups, hosting.Broken, "does not read back")
}

func TestWithoutAWritableDataFolderTheUpkeepGoesOn(t *testing.T) {
	t.Parallel()
	file := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(file, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	for _, setting := range []Setting{Env(), Env("DAYLOOM_DATA_DIR", file), Env("DAYLOOM_DATA_DIR", t.TempDir(), "DAYLOOM_BACKUP_DIR", "off")} {
		w := New(t, setting)
		_, err := w.Upkeep.Run(t.Context())
		w.Must(err)
		wantFinding(w, hosting.Backups, hosting.Advice, "Set DAYLOOM_BACKUP_DIR")
	}
}

// pg_upgrade keeps the ids of tables, and numbers the parts of extensions anew.
func TestATableThatSharesItsIDWithAnExtensionsFunctionIsBackedUp(t *testing.T) {
	t.Parallel()
	w := New(t)
	countTables := func() int {
		var file bytes.Buffer
		w.Must(backup.Write(t.Context(), w.DB, "", &file))
		header, err := backup.Check(bytes.NewReader(file.Bytes()))
		w.Must(err)
		return header.Tables
	}
	before := countTables()
	w.Exec(`INSERT INTO pg_depend SELECT 'pg_proc'::regclass, 'passwords'::regclass, 0, 'pg_extension'::regclass, oid, 0, 'e'
		FROM pg_extension WHERE extname = 'btree_gist'`)
	Equal(t, "tables", countTables(), before)
}
