package backup_test

import (
	"compress/gzip"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"dayloom/db/backup"
)

func day(n int) time.Time { return time.Date(2027, 1, n, 0, 5, 0, 0, time.UTC) }

func writeEmpty(out io.Writer) error {
	zipped := gzip.NewWriter(out)
	_, err := io.WriteString(zipped, `{"dayloom_backup":1}`+"\n")
	return errors.Join(err, zipped.Close())
}

func add(t *testing.T, folder backup.Folder, now time.Time, upgradeFrom int64) {
	t.Helper()
	if _, err := folder.Add(now, upgradeFrom, writeEmpty); err != nil {
		t.Fatal(err)
	}
}

func wantFiles(t *testing.T, folder backup.Folder, want ...string) {
	t.Helper()
	entries, _ := os.ReadDir(folder.Dir)
	var got []string
	for _, entry := range entries {
		got = append(got, strings.NewReplacer("dayloom-2027", "", "T000500.000Z", "", ".gz", "").Replace(entry.Name()))
	}
	if !slices.Equal(got, want) {
		t.Errorf("the folder has %v, want %v", got, want)
	}
}

func TestWhatAFolderKeeps(t *testing.T) {
	t.Parallel()
	folder := backup.Folder{Dir: filepath.Join(t.TempDir(), "new"), Keep: 2}
	add(t, folder, day(1), 0)
	for _, name := range []string{"mine", ".dayloom-backup-killed"} {
		path := filepath.Join(folder.Dir, name)
		if err := errors.Join(os.WriteFile(path, nil, 0o600), os.Chtimes(path, time.Time{}, time.Now().Add(-2*time.Hour))); err != nil {
			t.Fatal(err)
		}
	}
	add(t, folder, day(2), 0)
	add(t, folder, day(3), 9)
	add(t, folder, day(4), 9)
	wantFiles(t, folder, "0101", "0102", "0104-schema-9", "mine")
	add(t, folder, day(5), 0)
	add(t, folder, day(6), 0)
	wantFiles(t, folder, "0104-schema-9", "0105", "0106", "mine")
	add(t, folder, day(40), 0)
	wantFiles(t, folder, "0106", "0209", "mine")
	add(t, folder, day(1), 0) // The clock was set back.
	wantFiles(t, folder, "0101", "0209", "mine")
}

func TestAFailureLeavesTheEarlierBackups(t *testing.T) {
	t.Parallel()
	for _, test := range []struct {
		want    string
		reserve int64
		write   func(io.Writer) error
	}{
		{"is full", 0, func(out io.Writer) error { return errors.Join(writeEmpty(out), syscall.ENOSPC) }},
		{"is full", math.MaxInt64 / 2, writeEmpty},
		{"did not read back", 0, func(out io.Writer) error { return gzip.NewWriter(out).Flush() }},
	} {
		folder := backup.Folder{Dir: t.TempDir(), Keep: 1}
		add(t, folder, day(1), 0)
		folder.Reserve = test.reserve
		if _, err := folder.Add(day(2), 0, test.write); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want %q", err, test.want)
		}
		wantFiles(t, folder, "0101")
	}
}
