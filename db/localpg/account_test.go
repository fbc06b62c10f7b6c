package localpg_test

import (
	"os"
	"os/user"
	"path/filepath"
	"strconv"
	"syscall"
	"testing"

	"dayloom/db/localpg"
	"dayloom/internal/testkit/pgtest"
)

func TestBlockedAncestorIsNamed(t *testing.T) {
	t.Parallel()
	needRoot(t)
	private, err := filepath.EvalSymlinks(pgtest.DataDir(t))
	must(t, err)
	_, err = localpg.Start(t.Context(), localpg.Options{DataDir: filepath.Join(private, "a", "b")})
	wantOneLine(t, err, "cannot enter "+private+":")

	info, err := os.Stat(private)
	must(t, err)
	if mode := info.Mode().Perm(); mode != 0o700 {
		t.Errorf("the ancestor's mode became %o", mode)
	}
}

// As when an operator runs a subcommand with sudo beside an unprivileged service.
func TestRootSharesAnOrdinaryUsersCluster(t *testing.T) {
	t.Parallel()
	needRoot(t)
	nobody, err := user.Lookup("nobody")
	must(t, err)
	uid, err := strconv.Atoi(nobody.Uid)
	must(t, err)
	gid, err := strconv.Atoi(nobody.Gid)
	must(t, err)
	credential := &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}

	dir := pgtest.DataDir(t)
	must(t, os.Chown(dir, uid, gid))
	// The test binary itself is in a folder that only root may enter.
	self, err := os.Executable()
	must(t, err)
	binary, err := os.ReadFile(self)
	must(t, err)
	program := filepath.Join(dir, "app")
	syscall.ForkLock.RLock() // a fork during the write would make the file busy
	err = os.WriteFile(program, binary, 0o755)
	syscall.ForkLock.RUnlock()
	must(t, err)

	service := launchAppAs(t, program, dir, credential)
	writeNote(t, service.url(t))
	service.quit(t)

	root := start(t, dir)
	service = launchAppAs(t, program, dir, credential)
	wantNote(t, service.url(t))
	must(t, root.Close())
	service.quit(t)
	wantStopped(t, dir)
}
