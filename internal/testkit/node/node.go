// Package node lets tests check Dayloom against JavaScript libraries: axe-core, ical.js and supabase-js (with ws).
// `make node-modules` installs them. Without Node or the modules a test is skipped, or fails when
// DAYLOOM_TEST_STRICT=1.
package node

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
)

// Dir returns the folder that holds node_modules.
func Dir(t testing.TB) string {
	t.Helper()
	_, source, _, _ := runtime.Caller(0)
	dir := filepath.Dir(source)
	// npm writes this file last, so half an installation does not count.
	if _, err := os.Stat(filepath.Join(dir, "node_modules", ".package-lock.json")); err != nil {
		unavailable(t, "the Node modules are not installed: run make node-modules")
	}
	return dir
}

// Run runs script, the source text of an ES module, and returns its standard output. The script can import the pinned
// packages by name, and finds args at process.argv.slice(1). If it fails, so does the test.
func Run(t testing.TB, script string, stdin []byte, args ...string) []byte {
	t.Helper()
	program, err := exec.LookPath("node")
	if err != nil {
		unavailable(t, "Node is not installed")
	}
	command := exec.CommandContext(t.Context(), program,
		append([]string{"--input-type=module", "--eval", script, "--"}, args...)...)
	var stderr bytes.Buffer
	command.Dir, command.Stdin, command.Stderr = Dir(t), bytes.NewReader(stdin), &stderr
	stdout, err := command.Output()
	if err != nil {
		t.Fatalf("node: %v\n%s%s", err, stdout, &stderr)
	}
	return stdout
}

func unavailable(t testing.TB, reason string) {
	t.Helper()
	if os.Getenv("DAYLOOM_TEST_STRICT") == "1" {
		t.Fatal(reason)
	}
	t.Skip(reason)
}
