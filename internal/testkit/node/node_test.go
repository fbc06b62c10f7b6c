package node_test

import (
	"testing"

	"dayloom/internal/testkit/node"
)

func TestScriptGetsModulesInputAndArguments(t *testing.T) {
	const script = `
		import { readFileSync } from "node:fs";
		for (const name of ["axe-core", "ical.js", "@supabase/supabase-js", "ws"]) await import(name);
		process.stdout.write([readFileSync(0, "utf8"), ...process.argv.slice(1)].join(" "));`
	if got := string(node.Run(t, script, []byte("in"), "one", "--two")); got != "in one --two" {
		t.Errorf("got %q", got)
	}
}
