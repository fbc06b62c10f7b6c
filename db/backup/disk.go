package backup

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"syscall"
)

// Save writes beside path, reads the file back and then renames it, so that path never holds a broken backup. Only the
// file's owner can read it.
func Save(path string, write func(io.Writer) error) error {
	dir := filepath.Dir(path)
	partial, err := os.CreateTemp(dir, partialPattern)
	if err != nil {
		return cannotWrite(dir, err)
	}
	defer os.Remove(partial.Name())
	defer partial.Close()
	if err = write(partial); err == nil {
		err = partial.Sync()
	}
	if errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) {
		return fmt.Errorf("the disk of %s is full, so no backup was written; the earlier ones are whole", dir)
	}
	if err != nil {
		return err
	}
	if _, err := Check(partial); err != nil {
		return fmt.Errorf("the backup in %s did not read back: %w", dir, err)
	}
	if err := os.Rename(partial.Name(), path); err != nil {
		return err
	}
	if folder, err := os.Open(dir); err == nil { // Not every file system can sync a folder.
		_ = errors.Join(folder.Sync(), folder.Close())
	}
	return nil
}

func cannotWrite(dir string, err error) error {
	return fmt.Errorf("cannot write in %s: %w", dir, errors.Unwrap(err))
}

// inheritOwner gives what root has made to the owner of its folder, who is the one that serves the site.
func inheritOwner(path string) {
	var parent syscall.Stat_t
	if os.Geteuid() == 0 && syscall.Stat(filepath.Dir(path), &parent) == nil {
		_ = os.Lchown(path, int(parent.Uid), int(parent.Gid))
	}
}

// Disk is the file system that a path is on.
type Disk struct {
	ID   string
	Free int64 // in bytes, for an account that is not root
}

// DiskOf takes the nearest folder above a path that does not exist yet.
func DiskOf(path string) (Disk, error) {
	var file syscall.Stat_t
	err := syscall.Stat(path, &file)
	if errors.Is(err, syscall.ENOENT) && filepath.Dir(path) != path {
		return DiskOf(filepath.Dir(path))
	}
	var disk syscall.Statfs_t
	if err == nil {
		err = syscall.Statfs(path, &disk)
	}
	// The types of these fields differ between systems.
	return Disk{ID: fmt.Sprint(file.Dev), Free: int64(disk.Bavail) * int64(disk.Bsize)}, err //nolint:gosec,unconvert // As above.
}

func (f Folder) leavingReserve(out io.Writer) io.Writer {
	disk, err := DiskOf(f.Dir)
	if f.Reserve == 0 || err != nil {
		return out
	}
	return &boundedWriter{out: out, room: disk.Free - f.Reserve}
}

// boundedWriter acts as a full disk once its room is used up.
type boundedWriter struct {
	out  io.Writer
	room int64
}

func (w *boundedWriter) Write(data []byte) (int, error) {
	w.room -= int64(len(data))
	if w.room < 0 {
		return 0, syscall.ENOSPC
	}
	return w.out.Write(data)
}
