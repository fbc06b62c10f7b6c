package localpg

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strconv"
	"syscall"
)

// account is the system user that PostgreSQL runs as.
type account struct {
	name     string
	uid, gid int
}

// chooseAccount returns the current user, unless that is root, which PostgreSQL
// refuses. Root keeps to the owner of an existing cluster, so that neither sudo
// nor a postgres account that appears later locks anyone out.
func chooseAccount(clusterData string) (account, error) {
	if uid := os.Geteuid(); uid != 0 {
		return lookupID(uid, os.Getegid()), nil
	}
	if info, err := os.Stat(clusterData); err == nil {
		uid, gid := owner(info)
		if uid == 0 {
			return account{}, fmt.Errorf("%s belongs to root, which PostgreSQL refuses: give it to an ordinary account with chown -R", clusterData)
		}
		return lookupID(uid, gid), nil
	}
	for _, name := range []string{"postgres", "nobody"} {
		u, err := user.Lookup(name)
		if err != nil {
			continue
		}
		uid, uidErr := strconv.Atoi(u.Uid)
		gid, gidErr := strconv.Atoi(u.Gid)
		if uidErr == nil && gidErr == nil {
			return account{name: name, uid: uid, gid: gid}, nil
		}
	}
	return account{}, errors.New("PostgreSQL cannot run as root, and there is no postgres or nobody account: run Dayloom as an ordinary user")
}

func lookupID(uid, gid int) account {
	a := account{name: strconv.Itoa(uid), uid: uid, gid: gid}
	if u, err := user.LookupId(a.name); err == nil {
		a.name = u.Username
	}
	return a
}

func owner(info fs.FileInfo) (uid, gid int) {
	stat := info.Sys().(*syscall.Stat_t)
	return int(stat.Uid), int(stat.Gid)
}

func (a account) isCurrent() bool { return a.uid == os.Geteuid() }

// command prepares a program to run as the account. It gets a session of its
// own, out of reach of the terminal's Ctrl-C, and sees neither the
// application's secrets nor PG* variables meant for some other server.
func (a account) command(ctx context.Context, program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir = "/"
	cmd.Env = []string{"LC_ALL=C", "TZ=UTC"}
	for _, name := range []string{"PATH", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH"} {
		if value, ok := os.LookupEnv(name); ok {
			cmd.Env = append(cmd.Env, name+"="+value)
		}
	}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	if !a.isCurrent() {
		cmd.SysProcAttr.Credential = &syscall.Credential{Uid: uint32(a.uid), Gid: uint32(a.gid)} //nolint:gosec // The ids came from the system.
	}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	return cmd
}

// admit lets the account pass through the given nested folders, outermost
// first. Those above them are not ours to change, so one that blocks is named.
func (a account) admit(ctx context.Context, dirs ...string) error {
	if a.isCurrent() || a.enter(ctx, dirs[len(dirs)-1]) == nil {
		return nil
	}
	if err := a.enter(ctx, "/"); err != nil {
		return fmt.Errorf("cannot run PostgreSQL as %s: %w", a.name, err)
	}
	var blocked string
	for dir := filepath.Dir(dirs[0]); dir != "/" && a.enter(ctx, dir) != nil; dir = filepath.Dir(dir) {
		blocked = dir
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if blocked != "" {
		return fmt.Errorf("PostgreSQL runs as %s, who cannot enter %s: choose a data directory outside it, or run chmod o+x %q", a.name, blocked, blocked)
	}
	for _, dir := range dirs {
		if a.enter(ctx, dir) == nil {
			continue
		}
		if err := a.allowEntry(dir); err != nil {
			return fmt.Errorf("cannot let %s into the data directory: %w", a.name, err)
		}
	}
	return nil
}

// enter tries for real, since mode bits say nothing of access control lists.
func (a account) enter(ctx context.Context, dir string) error {
	cmd := a.command(ctx, "/bin/sh", "-c", ":")
	cmd.Dir = dir
	return cmd.Run()
}

// allowEntry grants passage but no listing: to the account's group alone,
// unless another group already has rights that this would take away.
func (a account) allowEntry(dir string) error {
	info, err := os.Stat(dir)
	if err != nil {
		return err
	}
	if _, gid := owner(info); gid != a.gid && info.Mode()&0o060 != 0 {
		return os.Chmod(dir, info.Mode()|0o001)
	}
	if err := os.Chown(dir, -1, a.gid); err != nil {
		return err
	}
	return os.Chmod(dir, info.Mode()|0o010)
}

// makePrivateDir makes sure that dir exists and is open to the account alone.
func (a account) makePrivateDir(dir string) error {
	if err := os.Mkdir(dir, 0o700); err != nil && !errors.Is(err, fs.ErrExist) {
		return err
	}
	// The folder may be in /tmp, where anyone could have put something first.
	file, err := os.OpenFile(dir, os.O_RDONLY|syscall.O_DIRECTORY|syscall.O_NOFOLLOW, 0)
	if err != nil {
		return err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	if uid, _ := owner(info); uid != a.uid {
		if uid != os.Geteuid() {
			return fmt.Errorf("%s belongs to another user: remove it", dir)
		}
		if err := file.Chown(a.uid, a.gid); err != nil {
			return err
		}
	}
	return file.Chmod(0o700)
}
