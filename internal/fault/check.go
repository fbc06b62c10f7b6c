package fault

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

// The years that a date or an instant in a request may have.
const (
	FirstYear = 1900
	LastYear  = 2200
)

// Check gathers everything that is wrong with a request, so that it all comes back together. Its methods return the
// tidied value. The zero Check is ready to use.
type Check struct {
	fields []Field
	code   string
}

// BadField refuses a request for one bad input.
func BadField(path string, text i18n.Text) error {
	var check Check
	check.Fail(path, text)
	return check.Err()
}

// Fail records a problem. Only the first at each path is kept, since later ones tend to follow from it.
func (c *Check) Fail(path string, text i18n.Text) {
	if !c.Failed(path) {
		c.fields = append(c.fields, Field{path, text})
	}
}

// Include records a refusal from elsewhere at path, and takes on its code.
func (c *Check) Include(path string, refusal *Error) {
	c.Fail(path, refusal.Text)
	c.code = refusal.Code
}

// Nest records the field messages of err, if it has any, under prefix.
func (c *Check) Nest(prefix string, err error) {
	if refusal := As(err); refusal != nil {
		for _, field := range refusal.Fields {
			c.Fail(prefix+"."+field.Path, field.Text)
		}
	}
}

func (c *Check) Failed(path string) bool {
	return slices.ContainsFunc(c.fields, func(f Field) bool { return f.Path == path })
}

// Err is nil when nothing failed.
func (c *Check) Err() error {
	if len(c.fields) == 0 {
		return nil
	}
	refusal := &Error{Kind: Invalid, Code: "INVALID", Text: i18n.T("invalid.summary"), Fields: c.fields}
	if c.code != "" {
		refusal.Code = c.code
	}
	if len(c.fields) == 1 {
		refusal.Text = c.fields[0].Text
	}
	return refusal
}

// Line checks a required single line of at most limit characters.
func (c *Check) Line(path, value string, limit int) string {
	value = c.OptionalLine(path, value, limit)
	if value == "" {
		c.Fail(path, i18n.T("invalid.required"))
	}
	return value
}

// OptionalLine is Line for a value that may be empty. Line breaks become spaces.
func (c *Check) OptionalLine(path, value string, limit int) string {
	return strings.NewReplacer("\n", " ", "\t", " ").Replace(c.Paragraphs(path, value, limit))
}

// Paragraphs checks optional text of at most limit characters. Text that shows as nothing is empty.
func (c *Check) Paragraphs(path, value string, limit int) string {
	value = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(trimPadding(value))
	isControl := func(r rune) bool { return unicode.IsControl(r) && r != '\n' && r != '\t' }
	if !utf8.ValidString(value) || strings.ContainsFunc(value, isControl) {
		c.Fail(path, i18n.T("invalid.characters"))
		return ""
	}
	if IsBlank(value) {
		return ""
	}
	value = norm.NFC.String(value)
	if utf8.RuneCountInString(value) > limit {
		c.Fail(path, i18n.N("invalid.too_long", limit))
	}
	return value
}

// Between checks that low <= value <= high.
func (c *Check) Between(path string, value, low, high int) int {
	if value < low || value > high {
		c.Fail(path, func(l *i18n.Locale) string {
			return l.T("invalid.between", "low", l.Number(low), "high", l.Number(high))
		})
	}
	return value
}

// Int reads a whole number that a program or a page wrote. What people type goes through WholeNumber.
func (c *Check) Int(path, text string) int {
	n, err := strconv.Atoi(strings.TrimSpace(text))
	if err != nil {
		c.Fail(path, i18n.T("invalid.whole_number"))
	}
	return n
}

// Zone reads an IANA zone name. A bad one gives UTC, so that checking can go on.
func (c *Check) Zone(path, name string) *time.Location {
	zone, err := span.LoadZone(strings.TrimSpace(name))
	if err != nil {
		c.Fail(path, i18n.T("invalid.zone"))
		return time.UTC
	}
	return zone
}

// Date reads a required YYYY-MM-DD.
func (c *Check) Date(path, text string) span.Date {
	date, err := span.ParseDate(strings.TrimSpace(text))
	if err != nil {
		c.Fail(path, i18n.T("invalid.date"))
		return 0
	}
	c.Year(path, date.Year())
	return date
}

// TimeOfDay reads a required HH:MM, up to 24:00.
func (c *Check) TimeOfDay(path, text string) span.TimeOfDay {
	t, err := span.ParseTimeOfDay(strings.TrimSpace(text))
	if err != nil {
		c.Fail(path, i18n.T("invalid.time_of_day"))
	}
	return t
}

// Instant reads a required RFC 3339 time, and returns it in UTC.
func (c *Check) Instant(path, text string) time.Time {
	t, err := time.Parse(time.RFC3339, strings.TrimSpace(text))
	if err != nil {
		c.Fail(path, i18n.T("invalid.instant"))
		return time.Time{}
	}
	c.Year(path, t.Year())
	return t.UTC()
}

func (c *Check) Year(path string, year int) {
	if year < FirstYear || year > LastYear {
		c.Fail(path, i18n.T("invalid.year", "low", strconv.Itoa(FirstYear), "high", strconv.Itoa(LastYear)))
	}
}

var hexColor = regexp.MustCompile(`^#([0-9a-f]{3}){1,2}$`)

// Color checks an optional #rgb or #rrggbb and returns the long form. Nothing else may reach a style attribute.
func (c *Check) Color(path, value string) string {
	value = strings.ToLower(strings.TrimSpace(value))
	switch {
	case value != "" && !hexColor.MatchString(value):
		c.Fail(path, i18n.T("invalid.color"))
		return ""
	case len(value) == 4:
		return string([]byte{'#', value[1], value[1], value[2], value[2], value[3], value[3]})
	}
	return value
}

// OneOf checks that value is among allowed.
func OneOf[T ~string](c *Check, path string, value T, allowed ...T) T {
	if !slices.Contains(allowed, value) {
		names := make([]string, len(allowed))
		for i, name := range allowed {
			names[i] = string(name)
		}
		c.Fail(path, i18n.T("invalid.one_of", "choices", strings.Join(names, ", ")))
	}
	return value
}

// InstantOrDay is Instant that also takes a date, for the midnight in zone that is so many days after its start.
func (c *Check) InstantOrDay(path, text string, zone *time.Location, days int) time.Time {
	text = strings.TrimSpace(text)
	if date, err := span.ParseDate(text); err == nil {
		c.Year(path, date.Year())
		return date.AddDays(days).At(0, zone)
	}
	if _, err := time.Parse(time.RFC3339, text); err != nil {
		c.Fail(path, i18n.T("invalid.instant_or_date"))
		return time.Time{}
	}
	return c.Instant(path, text)
}
