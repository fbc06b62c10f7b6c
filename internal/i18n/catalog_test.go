package i18n

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func placeholders(text string) []string {
	names := regexp.MustCompile(`\{\w+\}`).FindAllString(text, -1)
	slices.Sort(names)
	return slices.Compact(names)
}

func TestEveryMessageIsInEveryLanguage(t *testing.T) {
	for key, message := range catalog {
		want := placeholders(message["en"].Other)
		for _, l := range Locales {
			text := message[l.Code].Other
			if text == "" {
				t.Errorf("%s has no %s text", key, l.Code)
			} else if got := placeholders(text); !slices.Equal(got, want) {
				t.Errorf("%s in %s has placeholders %v, want %v", key, l.Code, got, want)
			}
		}
	}
}

// keysInSource finds string literals that name a message. One that ends in "." or "_" is the start of computed keys.
func keysInSource(t *testing.T) map[string]string {
	sections := map[string]bool{}
	for key := range catalog {
		section, _, _ := strings.Cut(key, ".")
		sections[section] = true
	}
	literal := regexp.MustCompile(`(\b[TN]\((?:ctx, )?)?"(([a-z_]+)\.\w*)"`)
	found := map[string]string{}
	root := os.DirFS("../..")
	err := fs.WalkDir(root, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if entry.IsDir() && slices.Contains([]string{"node_modules", ".git", "sqlc"}, entry.Name()) {
			return fs.SkipDir
		}
		generatedOrTest := strings.HasSuffix(path, "_templ.go") || strings.HasSuffix(path, "_test.go")
		if ext := filepath.Ext(path); generatedOrTest || ext != ".go" && ext != ".templ" {
			return nil
		}
		source, err := fs.ReadFile(root, path)
		for _, match := range literal.FindAllStringSubmatch(string(source), -1) {
			isFileName := slices.Contains([]string{".js", ".css", ".ics", ".pdf", ".csv", ".json", ".xlsx"}, filepath.Ext(match[2]))
			if match[1] != "" || sections[match[3]] && !isFileName {
				found[match[2]] = path
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func TestSourceAndCatalogHaveTheSameKeys(t *testing.T) {
	used := map[string]bool{}
	for literal, path := range keysInSource(t) {
		isPrefix := strings.HasSuffix(literal, ".") || strings.HasSuffix(literal, "_")
		matched := false
		for key := range catalog {
			if key == literal || isPrefix && strings.HasPrefix(key, literal) {
				used[key], matched = true, true
			}
		}
		if !matched {
			t.Errorf("%s uses %s, which has no message", path, literal)
		}
	}
	for key := range catalog {
		if !used[key] {
			t.Errorf("%s is not used", key)
		}
	}
}
