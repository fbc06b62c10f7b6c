package backup

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"time"
)

const (
	stampLayout    = "20060102T150405.000Z"
	partialPattern = ".dayloom-backup-*"

	// A partial file that has not been written to for this long was left by a process that was killed.
	partialLife = time.Hour
	// A backup from before an upgrade is the way back from it, so daily ones do not push it out.
	upgradeLife = 30 * 24 * time.Hour
)

var namePattern = regexp.MustCompile(`^dayloom-(\d{8}T\d{6}\.\d{3}Z)(?:-schema-(\d+))?\.gz$`)

// Folder holds the backups that Dayloom takes by itself. It touches no file there that it did not name.
type Folder struct {
	Dir  string
	Keep int
	// Reserve is how many bytes a backup must leave free, for a database on the same disk.
	Reserve int64
}

// File is one backup in a Folder.
type File struct {
	Path  string
	Made  time.Time
	Bytes int64
	// UpgradeFrom is the schema that was about to be migrated, and 0 for a daily backup.
	UpgradeFrom int64
}

// List gives the newest first.
func (f Folder) List() ([]File, error) {
	entries, err := os.ReadDir(f.Dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	var files []File
	for _, entry := range slices.Backward(entries) {
		match := namePattern.FindStringSubmatch(entry.Name())
		if match == nil {
			continue
		}
		made, timeErr := time.Parse(stampLayout, match[1])
		info, statErr := entry.Info()
		if timeErr != nil || statErr != nil || !info.Mode().IsRegular() {
			continue
		}
		schema, _ := strconv.ParseInt(match[2], 10, 64)
		files = append(files, File{Path: filepath.Join(f.Dir, entry.Name()), Made: made, Bytes: info.Size(), UpgradeFrom: schema})
	}
	return files, err
}

// Add saves a backup, and only then removes those that it replaces. So a failure costs no earlier one.
func (f Folder) Add(now time.Time, upgradeFrom int64, write func(io.Writer) error) (File, error) {
	name := "dayloom-" + now.UTC().Format(stampLayout)
	if upgradeFrom != 0 {
		name += fmt.Sprintf("-schema-%d", upgradeFrom)
	}
	added := File{Path: filepath.Join(f.Dir, name+".gz"), Made: now, UpgradeFrom: upgradeFrom}
	if err := f.Prepare(); err != nil {
		return File{}, err
	}
	f.removePartials()
	err := Save(added.Path, func(out io.Writer) error { return write(f.leavingReserve(out)) })
	if err != nil {
		return File{}, err
	}
	inheritOwner(added.Path)
	return added, f.prune(added)
}

// Prepare makes the folder if it is missing, and checks that files can be made in it.
func (f Folder) Prepare() error {
	if _, err := os.Stat(f.Dir); err != nil {
		if err := os.MkdirAll(f.Dir, 0o700); err != nil {
			return cannotWrite(f.Dir, err)
		}
		inheritOwner(f.Dir)
	}
	probe, err := os.CreateTemp(f.Dir, partialPattern)
	if err != nil {
		return cannotWrite(f.Dir, err)
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}

func (f Folder) removePartials() {
	entries, _ := os.ReadDir(f.Dir)
	for _, entry := range entries {
		isPartial, _ := filepath.Match(partialPattern, entry.Name())
		if info, err := entry.Info(); isPartial && err == nil && time.Since(info.ModTime()) > partialLife {
			_ = os.Remove(filepath.Join(f.Dir, entry.Name()))
		}
	}
}

// prune never removes the backup that was just added, even if the clock has been set back.
func (f Folder) prune(added File) error {
	files, err := f.List()
	daily := 1
	for _, file := range files {
		var isSpare bool
		switch {
		case file.Path == added.Path:
		case added.UpgradeFrom != 0: // An upgrade that fails at every restart must not fill the disk.
			isSpare = file.UpgradeFrom == added.UpgradeFrom
		case file.UpgradeFrom != 0:
			isSpare = added.Made.Sub(file.Made) > upgradeLife
		default:
			daily++
			isSpare = daily > f.Keep
		}
		if !isSpare {
			continue
		}
		if removeErr := os.Remove(file.Path); !errors.Is(removeErr, fs.ErrNotExist) {
			err = errors.Join(err, removeErr)
		}
	}
	return err
}
