package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	. "dayloom/internal/testkit/apptest"
)

// Compose resolves its file in the same way for every command, and "config" is the one that needs no Docker engine.
func TestComposeTakesItsSettingsFromTheEnvFile(t *testing.T) {
	t.Parallel()
	program, err := exec.LookPath("docker-compose")
	if err != nil {
		t.Skip("docker-compose is not installed")
	}
	dir := t.TempDir()
	copyInto := func(name, source string, edit *strings.Replacer) {
		text, err := os.ReadFile(filepath.Join("../..", source))
		if err == nil {
			err = os.WriteFile(filepath.Join(dir, name), []byte(edit.Replace(string(text))), 0o600)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	settings := func(shell ...string) map[string]string {
		command := exec.CommandContext(t.Context(), program, "config", "--format", "json")
		command.Dir, command.Env = dir, append([]string{"HOME=" + dir}, shell...)
		output, err := command.Output()
		var config struct {
			Services map[string]struct{ Environment map[string]string }
		}
		if err != nil || json.Unmarshal(output, &config) != nil {
			return nil
		}
		return config.Services["dayloom"].Environment
	}
	copyInto("compose.yaml", "compose.yaml", strings.NewReplacer())
	Equal(t, "it runs without a password", settings() != nil, false)
	Equal(t, "a password from the shell", settings("POSTGRES_PASSWORD=typed")["PGPASSWORD"], "typed")

	filledIn := strings.NewReplacer("POSTGRES_PASSWORD=", "POSTGRES_PASSWORD=kept", "#DAYLOOM_SECRET=", "DAYLOOM_SECRET=ours")
	copyInto(".env", ".env.example", filledIn)
	got := settings()
	Equal(t, "from the file", []string{got["PGPASSWORD"], got["DAYLOOM_SECRET"]}, []string{"kept", "ours"})
}
