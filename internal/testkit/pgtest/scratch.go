package pgtest

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
)

// janitorScript waits for its input to close, stops every server under the
// folder $1, and removes the folder. A pid file holds a negative id during initdb.
const janitorScript = `
read -r _
find "$1" -name postmaster.pid | while IFS= read -r file; do
	read -r pid <"$file" && kill -QUIT "${pid#-}" || continue
	tries=0
	while [ -e "$file" ] && [ $((tries += 1)) -le 250 ]; do sleep 0.02; done
done
rm -rf "$1" || { sleep 1; rm -rf "$1"; }
`

// scratchDir is a temporary folder with a janitor process. The janitor's input
// is a pipe from this process, so it cleans up even after a panic or a kill.
type scratchDir struct {
	path    string
	janitor *exec.Cmd
	input   io.Closer
}

func newScratchDir() (*scratchDir, error) {
	path, err := os.MkdirTemp(tempRoot(), "dayloom-test-")
	if err != nil {
		return nil, err
	}
	janitor := exec.CommandContext(context.Background(), "/bin/sh", "-c", janitorScript, "janitor", path)
	janitor.SysProcAttr = &syscall.SysProcAttr{Setsid: true} // must survive Ctrl-C
	input, err := janitor.StdinPipe()
	if err == nil {
		err = janitor.Start()
	}
	if err != nil {
		_ = os.Remove(path)
		return nil, fmt.Errorf("start the janitor: %w", err)
	}
	return &scratchDir{path: path, janitor: janitor, input: input}, nil
}

func (d *scratchDir) remove() error {
	_ = d.input.Close() // Wait reports what matters
	if err := d.janitor.Wait(); err != nil {
		return fmt.Errorf("remove %s: %w", d.path, err)
	}
	return nil
}

// tempRoot honours TMPDIR, unless PostgreSQL's account could not get there.
func tempRoot() string {
	root, err := filepath.Abs(os.TempDir())
	if err != nil {
		return "/tmp"
	}
	for dir := root; os.Geteuid() == 0 && dir != "/"; dir = filepath.Dir(dir) {
		if info, err := os.Stat(dir); err != nil || info.Mode()&0o001 == 0 {
			return "/tmp"
		}
	}
	return root
}
