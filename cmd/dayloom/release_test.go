package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"dayloom/internal/app"
	"dayloom/internal/testkit/process"
	"dayloom/web/api"

	. "dayloom/internal/testkit/apptest"
)

// A release is a folder of testdata/releases, named for its schema. It records what that release offered to programs,
// all of which every later version must still offer. Its files are never changed; see TestRecordARelease.
type release string

const (
	releasesFolder = "testdata/releases"

	openAPIFile   = "openapi.json"
	addressesFile = "addresses.txt"
	commandsFile  = "commands.txt"
	variablesFile = "variables.txt"
	answersFile   = "answers.jsonl"
)

func forEachRelease(t *testing.T, test func(t *testing.T, r release)) {
	t.Helper()
	folders, err := os.ReadDir(releasesFolder)
	if err != nil || len(folders) == 0 {
		t.Fatalf("no release is recorded: %v", err)
	}
	for _, folder := range folders {
		t.Run(folder.Name(), func(t *testing.T) { test(t, release(folder.Name())) })
	}
}

func (r release) path(file string) string { return filepath.Join(releasesFolder, string(r), file) }

func (r release) backup() string { return "testdata/demo-" + string(r) + ".backup" }

func (r release) read(t *testing.T, file string) []byte {
	t.Helper()
	content, err := os.ReadFile(r.path(file))
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func (r release) lines(t *testing.T, file string) []string {
	t.Helper()
	return strings.Split(strings.TrimSpace(string(r.read(t, file))), "\n")
}

// gone lists the released lines that today's lack.
func gone(released, today []string) []string {
	return slices.DeleteFunc(slices.Clone(released), func(line string) bool { return slices.Contains(today, line) })
}

func sorted(lines []string) []string {
	slices.Sort(lines)
	return slices.Compact(lines)
}

var pathParameter = regexp.MustCompile(`:\w+|\{\w+\}`)

// addresses lists the routes that the OpenAPI file leaves out: pages, forms, feeds, webhooks and the Supabase routes.
// The name of a parameter is no part of an address.
func addresses(w *World) []string {
	var lines []string
	for _, route := range w.Router().Routes() {
		if !strings.HasPrefix(route.Path, api.Prefix+"/") {
			lines = append(lines, route.Method+" "+pathParameter.ReplaceAllString(route.Path, "*"))
		}
	}
	return sorted(lines)
}

// helpTexts is what each command of the real binary prints for --help.
func helpTexts(t *testing.T) map[string]string {
	t.Helper()
	texts := map[string]string{}
	for _, c := range commands {
		texts[c.name] = process.Options{}.Run(t, 0, append(strings.Fields(c.name), "--help")...)
	}
	return texts
}

var (
	flagHelp     = regexp.MustCompile(`(?m)^  -(\S+)( \S+)?\n\s+(.*)$`)
	flagVariable = regexp.MustCompile(`\(([A-Z_]+)\)`)
	flagDefault  = regexp.MustCompile(`\(default (.*)\)$`)
)

// commandLines has a line for each command, each of its flags, and each flag's variable and default.
func commandLines(helpTexts map[string]string) []string {
	var lines []string
	for name, help := range helpTexts {
		lines = append(lines, name)
		for _, match := range flagHelp.FindAllStringSubmatch(help, -1) {
			usage, takesValue, description := name+" --"+match[1], match[2] != "", match[3]
			if takesValue {
				usage += " VALUE"
			}
			lines = append(lines, usage)
			if variable := flagVariable.FindStringSubmatch(description); variable != nil {
				lines = append(lines, usage+", or "+variable[1])
			}
			if fallback := flagDefault.FindStringSubmatch(description); fallback != nil {
				lines = append(lines, usage+", by default "+fallback[1])
			}
		}
	}
	return sorted(lines)
}

// variables lists what the configuration asks of the environment. The sender is only read once there is a mail server.
func variables(t *testing.T) []string {
	t.Helper()
	var asked []string
	_, err := app.ReadConfig(func(name string) string {
		asked = append(asked, name)
		if name == "DAYLOOM_SMTP_URL" {
			return "smtp://mail.example.org"
		}
		return ""
	})
	if err != nil {
		t.Fatal(err)
	}
	return sorted(asked)
}

func TestReleasedAddressesCommandsAndVariablesStay(t *testing.T) {
	t.Parallel()
	today := map[string][]string{
		addressesFile: addresses(New(t)),
		commandsFile:  commandLines(helpTexts(t)),
		variablesFile: variables(t),
	}
	forEachRelease(t, func(t *testing.T, r release) {
		for file, lines := range today {
			for _, line := range gone(r.lines(t, file), lines) {
				t.Errorf("%s promises %q, which is gone", r.path(file), line)
			}
		}
	})
}

func TestALostAddressOrVariableIsCaught(t *testing.T) {
	t.Parallel()
	for file, test := range map[string]struct {
		today []string
		lost  string
	}{
		addressesFile: {addresses(New(t)), "GET /feeds/*/calendar.ics"},
		variablesFile: {variables(t), "DAYLOOM_MAIL_FROM"},
	} {
		renamed := slices.Clone(test.today)
		renamed[slices.Index(renamed, test.lost)] += "2"
		Equal(t, file, gone(release("00009").lines(t, file), renamed), []string{test.lost})
	}
}

func TestAChangedCommandIsCaught(t *testing.T) {
	t.Parallel()
	released, texts := release("00009").lines(t, commandsFile), helpTexts(t)
	help := texts["serve"]
	for _, test := range []struct{ change, from, to, caught string }{
		{"a renamed flag", "-addr address", "-listen address", "serve --addr VALUE"},
		{"a switch that now needs a value", "-demo\n", "-demo name\n", "serve --demo"},
		{"a renamed variable", "DAYLOOM_DEMO", "DAYLOOM_SAMPLE", "serve --demo, or DAYLOOM_DEMO"},
		{"another default", ":8080", ":80", `serve --addr VALUE, by default "127.0.0.1:8080"`},
	} {
		texts["serve"] = strings.ReplaceAll(help, test.from, test.to)
		if !slices.Contains(gone(released, commandLines(texts)), test.caught) {
			t.Errorf("%s passed", test.change)
		}
	}
	texts["serve"] = help
	delete(texts, "version")
	Equal(t, "a lost command", gone(released, commandLines(texts)), []string{"version"})
}
