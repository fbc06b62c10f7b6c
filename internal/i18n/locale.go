// Package i18n words messages, dates and numbers in English, Korean and Spanish.
package i18n

import (
	"context"
	"strings"

	goi18n "github.com/nicksnyder/go-i18n/v2/i18n"
	"github.com/nicksnyder/go-i18n/v2/i18n/template"
	"golang.org/x/text/language"
)

// Locale is one of the supported languages, with the habits of one reader.
type Locale struct {
	Code string
	Name string // in the language itself

	tag     language.Tag
	texts   map[string]string
	plurals *goi18n.Localizer
	habits
}

var (
	English = mustLoadLocale("en", "English")
	Korean  = mustLoadLocale("ko", "한국어")
	Spanish = mustLoadLocale("es", "Español")

	Locales = []*Locale{English, Korean, Spanish}
	matcher = language.NewMatcher([]language.Tag{English.tag, Korean.tag, Spanish.tag})
)

// MissingMark starts the text of a key that has no message, so that page tests can spot it.
const MissingMark = "⟦"

// Codes lists the supported language codes.
func Codes() []string {
	codes := make([]string, len(Locales))
	for i, l := range Locales {
		codes[i] = l.Code
	}
	return codes
}

// Find returns the locale with exactly this code.
func Find(code string) (*Locale, bool) {
	for _, l := range Locales {
		if l.Code == code {
			return l, true
		}
	}
	return English, false
}

// For returns the locale with this code, or English.
func For(code string) *Locale {
	l, _ := Find(code)
	return l
}

// Negotiate picks the best locale for an Accept-Language header.
func Negotiate(acceptLanguage string) *Locale {
	if acceptLanguage == "" {
		return English
	}
	_, index := language.MatchStrings(matcher, acceptLanguage)
	return Locales[index]
}

// T words the message with this key. Pairs are placeholder names and their values: "name", "Ana" fills {name}.
func (l *Locale) T(key string, pairs ...string) string {
	text := l.texts[key]
	if text == "" {
		return MissingMark + key + "⟧"
	}
	return fill(l.reword(text), pairs)
}

// N is T for a message that depends on a count, which fills {count}.
func (l *Locale) N(key string, count int, pairs ...string) string {
	pairs = append([]string{"count", l.Number(count)}, pairs...)
	text, err := l.plurals.Localize(&goi18n.LocalizeConfig{
		MessageID: key, PluralCount: count, TemplateParser: template.IdentityParser{},
	})
	if err != nil { // One wording serves every count.
		return l.T(key, pairs...)
	}
	return fill(l.reword(text), pairs)
}

// fill makes one pass, so a value that looks like a placeholder stays as it is.
func fill(text string, pairs []string) string {
	if len(pairs) == 0 {
		return text
	}
	var out strings.Builder
	for {
		before, rest, opened := strings.Cut(text, "{")
		name, after, closed := strings.Cut(rest, "}")
		if !opened || !closed {
			return out.String() + text
		}
		out.WriteString(before)
		value := valueOf(name, pairs)
		out.WriteString(value)
		text = withParticle(value, after)
	}
}

func valueOf(name string, pairs []string) string {
	for i := 0; i+1 < len(pairs); i += 2 {
		if pairs[i] == name {
			return pairs[i+1]
		}
	}
	return MissingMark + name + "⟧"
}

type contextKey struct{}

// NewContext carries the reader's locale.
func NewContext(ctx context.Context, l *Locale) context.Context {
	return context.WithValue(ctx, contextKey{}, l)
}

// From returns the reader's locale, or English.
func From(ctx context.Context) *Locale {
	if l, ok := ctx.Value(contextKey{}).(*Locale); ok {
		return l
	}
	return English
}

// Text is a message that is worded later, once its reader is known.
type Text func(*Locale) string

// T is the deferred form of Locale.T.
func T(key string, pairs ...string) Text {
	return func(l *Locale) string { return l.T(key, pairs...) }
}

// N is the deferred form of Locale.N.
func N(key string, count int, pairs ...string) Text {
	return func(l *Locale) string { return l.N(key, count, pairs...) }
}
