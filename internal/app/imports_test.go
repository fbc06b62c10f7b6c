package app_test

import (
	"os"
	"os/exec"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// documentedLayers is the packages of the table in docs/architecture.md, from the top down.
func documentedLayers(t *testing.T) (layers [][]string) {
	t.Helper()
	doc, err := os.ReadFile("../../docs/architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	_, table, _ := strings.Cut(string(doc), "| Layer | Packages | Job |\n|---|---|---|\n")
	table, _, _ = strings.Cut(table, "\n\n")
	for row := range strings.Lines(table) {
		var packages []string
		for _, name := range regexp.MustCompile("`(.+?)`").FindAllStringSubmatch(strings.Split(row, "|")[2], -1) {
			packages = append(packages, name[1])
		}
		layers = append(layers, packages)
	}
	return layers
}

// A folder that spanned two layers would have imports running both up and down.
func TestAFolderLiesInOneLayer(t *testing.T) {
	t.Parallel()
	layerOfFolder := map[string]int{}
	for layer, packages := range documentedLayers(t) {
		for _, name := range packages {
			folder, _, _ := strings.Cut(name, "/")
			if other, seen := layerOfFolder[folder]; seen && other != layer {
				t.Errorf("%s is in another layer than the rest of %s", name, folder)
			}
			layerOfFolder[folder] = layer
		}
	}
}

// rank is the package's place in the order. One that is not listed takes its parent's.
func rank(order []string, importPath string) int {
	for name := strings.TrimPrefix(strings.TrimPrefix(importPath, "dayloom/"), "internal/"); name != "."; name = path.Dir(name) {
		if i := slices.Index(order, name); i >= 0 {
			return i
		}
	}
	return -1
}

func TestImportsRunDownTheDocumentedTable(t *testing.T) {
	t.Parallel()
	order := slices.Concat(documentedLayers(t)...)
	listing, err := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "dayloom/...").Output()
	if err != nil {
		t.Fatal(err)
	}
	// The lowest package that may import each of these.
	lowest := map[string]string{
		"github.com/labstack/echo": "web/request", "github.com/a-h/templ": "views", "github.com/jackc/pgx": "db/localpg",
	}
	for line := range strings.Lines(string(listing)) {
		from, imports := strings.Fields(line)[0], strings.Fields(line)[1:]
		if strings.Contains(from, "/testkit/") {
			continue
		}
		if rank(order, from) < 0 {
			t.Errorf("%s is not in the table", from)
		}
		for _, to := range imports {
			wrong := strings.HasPrefix(to, "dayloom/") && rank(order, to) < rank(order, from) ||
				strings.HasSuffix(to, "/rrule-go") && from != "dayloom/internal/recur"
			for library, limit := range lowest {
				wrong = wrong || strings.HasPrefix(to, library) && rank(order, from) > rank(order, limit)
			}
			if wrong {
				t.Errorf("%s must not import %s", from, to)
			}
		}
	}
}
