package i18n

import (
	"embed"
	"fmt"
	"io/fs"

	"github.com/BurntSushi/toml"
	goi18n "github.com/nicksnyder/go-i18n/v2/i18n"
	"golang.org/x/text/language"
)

// Each file holds one area's messages with the languages side by side, so that a change shows what else to change.
//
//go:embed messages/*.toml
var messageFiles embed.FS

// wording is one message in one language: a string, or a table of plural forms.
type wording struct {
	One, Other string
}

func (w *wording) UnmarshalTOML(value any) error {
	switch value := value.(type) {
	case string:
		w.Other = value
	case map[string]any:
		w.One, _ = value["one"].(string)
		w.Other, _ = value["other"].(string)
	default:
		return fmt.Errorf("want a string or plural forms, got %T", value)
	}
	return nil
}

// translations is one message by language code.
type translations map[string]wording

// readCatalog returns every message by its key, "section.name".
func readCatalog() (map[string]translations, error) {
	paths, err := fs.Glob(messageFiles, "messages/*.toml")
	if err != nil {
		return nil, err
	}
	catalog := map[string]translations{}
	for _, path := range paths {
		var sections map[string]map[string]translations
		if _, err := toml.DecodeFS(messageFiles, path, &sections); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		for section, messages := range sections {
			for name, message := range messages {
				key := section + "." + name
				if _, taken := catalog[key]; taken {
					return nil, fmt.Errorf("%s: %s is defined twice", path, key)
				}
				catalog[key] = message
			}
		}
	}
	return catalog, nil
}

// mustLoadLocale panics on a malformed catalogue, which is embedded and so cannot get past the tests.
func mustLoadLocale(code, name string) *Locale {
	tag := language.MustParse(code)
	bundle := goi18n.NewBundle(tag)
	locale := &Locale{Code: code, Name: name, tag: tag, texts: map[string]string{}}
	for key, message := range catalog {
		w := message[code]
		locale.texts[key] = w.Other
		if w.One != "" {
			bundle.MustAddMessages(tag, &goi18n.Message{ID: key, One: w.One, Many: w.Other, Other: w.Other})
		}
	}
	locale.plurals = goi18n.NewLocalizer(bundle, code)
	return locale
}

var catalog = func() map[string]translations {
	catalog, err := readCatalog()
	if err != nil {
		panic(err)
	}
	return catalog
}()
