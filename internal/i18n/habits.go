package i18n

import (
	_ "embed"
	"fmt"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"
	"golang.org/x/text/language"
)

// habits are what differs between two readers of one language.
type habits struct {
	kind           string // of the club whose page or mail they are reading
	hasTwelveHours bool
	isMonthFirst   bool
}

// Variant tells apart all the locales that word something differently.
func (l *Locale) Variant() string { return fmt.Sprint(l.Code, l.habits) }

// InLanguageOf keeps the reader's habits in another language.
func (l *Locale) InLanguageOf(other *Locale) *Locale { return other.with(l.habits) }

// WithWordsOf says "teacher" for "coach", and so on, as this kind of club does.
func (l *Locale) WithWordsOf(kind string) *Locale {
	wanted := l.habits
	wanted.kind = kind
	return l.with(wanted)
}

// WithTwelveHours chooses between "5:30 PM" and "17:30".
func (l *Locale) WithTwelveHours(hasTwelveHours bool) *Locale {
	wanted := l.habits
	wanted.hasTwelveHours = hasTwelveHours
	return l.with(wanted)
}

// WithMonthFirst chooses between "Jun 21" and "21 Jun". Only English has both.
func (l *Locale) WithMonthFirst(isMonthFirst bool) *Locale {
	wanted := l.habits
	wanted.isMonthFirst = isMonthFirst
	return l.with(wanted)
}

var monthFirst = strings.NewReplacer(
	"{wd} ", "{wd}, ",
	"{weekday} ", "{weekday}, ",
	"{day} {mon} {year}", "{mon} {day}, {year}",
	"{day} {month} {year}", "{month} {day}, {year}",
	"{day} {mon}", "{mon} {day}",
	"{last} {year}", "{last}, {year}",
)

// datePattern is one of the [format] messages, not yet filled in.
func (l *Locale) datePattern(key string) string {
	if l.isMonthFirst && l.Code == English.Code {
		return monthFirst.Replace(l.texts[key])
	}
	return l.texts[key]
}

func (l *Locale) with(wanted habits) *Locale {
	if l.habits == wanted {
		return l
	}
	changed := *l
	changed.habits = wanted
	return &changed
}

// The places whose printed timetables use the twelve-hour clock, by country and by the start of a time zone's name.
// Some of them also put the month before the day.
var (
	twelveHourCountries = strings.Fields("US CA AU NZ IN PH PR")
	monthFirstCountries = strings.Fields("US CA PH PR")
	twelveHourZones     = strings.Fields(`
		America/New_York America/Detroit America/Kentucky/ America/Indiana America/Chicago America/Menominee America/North_Dakota/
		America/Denver America/Boise America/Phoenix America/Los_Angeles America/Anchorage America/Juneau America/Puerto_Rico
		America/Toronto America/Halifax America/St_Johns America/Winnipeg America/Regina America/Edmonton America/Vancouver
		Pacific/Honolulu Pacific/Auckland Australia/ Asia/Kolkata Asia/Calcutta Asia/Manila`)
)

// WithHabitsOfBrowser goes by the country that a browser's first language names, as in "en-US".
func (l *Locale) WithHabitsOfBrowser(acceptLanguage string) *Locale {
	var country string
	if tags, _, _ := language.ParseAcceptLanguage(acceptLanguage); len(tags) > 0 && tags[0] != language.CanadianFrench {
		if region, confidence := tags[0].Region(); confidence == language.Exact {
			country = region.String()
		}
	}
	return l.WithTwelveHours(slices.Contains(twelveHourCountries, country)).WithMonthFirst(slices.Contains(monthFirstCountries, country))
}

// WithHabitsOfZone is for mail, where no browser can be asked.
func (l *Locale) WithHabitsOfZone(zone string) *Locale {
	isIn := func(starts ...string) bool {
		return slices.ContainsFunc(starts, func(start string) bool { return strings.HasPrefix(zone, start) })
	}
	hasTwelveHours := isIn(twelveHourZones...)
	return l.WithTwelveHours(hasTwelveHours).WithMonthFirst(hasTwelveHours && isIn("America/", "Pacific/Honolulu", "Asia/Manila"))
}

//go:embed words.toml
var wordsFile string

// glossary is the words that some kinds of club use in one language.
type glossary struct {
	Kinds    []string
	Language string
	Words    [][2]string // the usual phrase, and theirs
}

type glossaryKey struct{ kind, language string }

// rewordings panics on a malformed file, which is embedded and so cannot get past the tests.
var rewordings = func() map[glossaryKey]*strings.Replacer {
	var file struct{ Glossary []glossary }
	if _, err := toml.Decode(wordsFile, &file); err != nil {
		panic(err)
	}
	phrases := map[glossaryKey][]string{}
	for _, g := range file.Glossary {
		for _, kind := range g.Kinds {
			key := glossaryKey{kind, g.Language}
			for _, pair := range g.Words {
				phrases[key] = append(phrases[key], pair[0], pair[1])
			}
		}
	}
	replacers := map[glossaryKey]*strings.Replacer{}
	for key, pairs := range phrases {
		replacers[key] = strings.NewReplacer(pairs...)
	}
	return replacers
}()

// reword works on a message before it is filled in, so what people have typed stays as it is.
func (l *Locale) reword(message string) string {
	if replacer := rewordings[glossaryKey{l.kind, l.Code}]; replacer != nil {
		return replacer.Replace(message)
	}
	return message
}
