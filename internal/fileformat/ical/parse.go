package ical

import (
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	ics "github.com/arran4/golang-ical"
	"golang.org/x/text/unicode/norm"

	"dayloom/internal/fault"
	"dayloom/internal/fileformat/textfile"
)

// document is a file's structure. The library parses single lines for it; its parser of whole files gives no line
// numbers, and gives up at the first fault.
type document struct {
	calendar      component
	events, zones []*component
	isCutOff      bool
}

type component struct {
	name       string
	line       int
	properties []property
	children   []*component
	strayLine  int // the first line that is no property, or 0
	isCutOff   bool
}

// property is a content line, unfolded.
type property struct {
	name    string // in capitals
	line    int
	content string
}

// decode allows for programs that fold a line in the middle of a character, which is UTF-8 only once unfolded.
func decode(data []byte, codePage textfile.Encoding) textfile.Text {
	if !utf8.Valid(data) {
		content := textfile.Tidy(data)
		if !strings.Contains(content, "\x00") && utf8.ValidString(strings.NewReplacer("\n ", "", "\n\t", "").Replace(content)) {
			return textfile.Text{Content: content, Encoding: textfile.UTF8}
		}
	}
	return textfile.Decode(data, codePage)
}

// unfold yields each content line with the number of the line that it starts on.
func unfold(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		var parts []string
		start, number := 0, 0
		// Spaces before a fold are text, unless something has added the same to every line.
		first, _, _ := strings.Cut(strings.TrimSpace(text), "\n")
		padding := first[len(strings.TrimRight(first, " \t")):]
		for line := range strings.SplitSeq(text, "\n") {
			number++
			line = strings.TrimSuffix(line, padding)
			switch {
			case len(parts) > 0 && strings.HasSuffix(parts[len(parts)-1], "=") && isSoftBreak(parts[0], line):
				parts[len(parts)-1] = strings.TrimSuffix(parts[len(parts)-1], "=")
				parts = append(parts, line)
			case line == "":
			case (line[0] == ' ' || line[0] == '\t') && len(parts) > 0:
				parts = append(parts, line[1:])
			case len(parts) > 0 && !yield(start, strings.Join(parts, "")):
				return
			default:
				parts, start = append(parts[:0], line), number
			}
		}
		if len(parts) > 0 {
			yield(start, strings.Join(parts, ""))
		}
	}
}

// isSoftBreak reports whether next goes on with a quoted-printable value whose last line ended in "=". A line that starts
// with a space does too, unless it was merely folded in the middle of an escape such as =C3.
func isSoftBreak(firstLine, next string) bool {
	const longestHead = 200
	return quotedPrintable.MatchString(firstLine[:min(len(firstLine), longestHead)]) && !foldedEscape.MatchString(next)
}

var foldedEscape = regexp.MustCompile(`^[ \t][0-9A-F]{2}`)

func parse(text string) (*document, error) {
	const maxDepth, maxLines = 8, 20 * MaxEvents
	doc := &document{}
	var open []*component // innermost last
	closeFrom := func(name string) {
		if i := slices.IndexFunc(open, func(c *component) bool { return c.name == name }); i >= 0 {
			open = open[:i]
		}
	}
	lines := 0
	for number, content := range unfold(text) {
		if lines++; lines > maxLines {
			return nil, ErrTooManyEvents
		}
		p, isProperty := newProperty(number, strings.TrimSpace(content))
		switch {
		case p.name == "BEGIN":
			c := &component{name: strings.ToUpper(p.text()), line: number}
			closeFrom(c.name) // Nothing nests in its own kind, so an END is missing.
			if c = doc.place(c, open); len(doc.events) > MaxEvents {
				return nil, ErrTooManyEvents
			}
			open = append(open[:min(len(open), maxDepth)], c)
		case p.name == "END":
			closeFrom(strings.ToUpper(p.text()))
		case len(open) == 0:
		case isProperty:
			innermost := open[len(open)-1]
			innermost.properties = append(innermost.properties, p)
		case strings.TrimSpace(content) != "" && open[len(open)-1].strayLine == 0:
			open[len(open)-1].strayLine = number
		}
	}
	if doc.calendar.line == 0 && len(doc.events) == 0 {
		return nil, ErrNotACalendar
	}
	for _, c := range open {
		c.isCutOff, doc.isCutOff = true, true
	}
	return doc, nil
}

// place files a new component, and returns the one that its properties go to. Several calendars count as one.
func (d *document) place(c *component, open []*component) *component {
	switch {
	case c.name == "VCALENDAR":
		d.calendar.name, d.calendar.line = c.name, c.line
		return &d.calendar
	case c.name == "VEVENT":
		d.events = append(d.events, c)
	case c.name == "VTIMEZONE":
		d.zones = append(d.zones, c)
	case len(open) > 0:
		parent := open[len(open)-1]
		parent.children = append(parent.children, c)
	}
	return c
}

var propertyName = regexp.MustCompile(`^([A-Za-z0-9-]+)[ \t]*([:;])`)

func newProperty(line int, content string) (property, bool) {
	match := propertyName.FindStringSubmatchIndex(content)
	if match == nil {
		return property{}, false
	}
	name, rest := strings.ToUpper(content[:match[3]]), content[match[4]:]
	return property{name: name, line: line, content: name + rest}, true
}

// text is the property's value, unescaped and trimmed.
func (p property) text() string {
	if text, isEncoded := p.decoded(); isEncoded {
		return strings.TrimSpace(ics.FromText(text))
	}
	// The library allocates the whole line again for each parameter, so a hostile line is kept from it.
	const maxParameters = 20
	if strings.Count(p.content, "=")+strings.Count(p.content, ",") <= maxParameters {
		if parsed, err := ics.ParseProperty(ics.ContentLine(p.content)); err == nil && parsed != nil {
			return strings.TrimSpace(parsed.Value)
		}
	}
	return strings.TrimSpace(ics.FromText(p.rawValue()))
}

func (p property) rawValue() string { return p.content[len(propertyHead.FindString(p.content)):] }

// propertyHead runs to the first colon outside quotes, or failing that to the first colon or the end.
var propertyHead = regexp.MustCompile(`^(?:(?:[^":]|"[^"]*")*:|[^:]*:?)`)

func (c *component) all(name string) []property {
	var found []property
	for _, p := range c.properties {
		if p.name == name {
			found = append(found, p)
		}
	}
	return found
}

// find returns the first property of this name that has a value.
func (c *component) find(name string) (property, bool) {
	for _, p := range c.properties {
		if p.name == name && p.text() != "" {
			return p, true
		}
	}
	return property{}, false
}

// text is empty if there is no such property.
func (c *component) text(name string) string {
	if p, exists := c.find(name); exists {
		return plainText(p.text())
	}
	return ""
}

func (c *component) keyword(name string) string { return strings.ToUpper(c.text(name)) }

// plainText is valid, composed, trimmed, and free of control characters but for line feeds and tabs.
func plainText(text string) string {
	return norm.NFC.String(strings.TrimSpace(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return -1
		}
		return r
	}, text)))
}

// singleLine is empty for text that would show as nothing.
func singleLine(text string) string {
	if fault.IsBlank(text) {
		return ""
	}
	return strings.Join(strings.Fields(plainText(text)), " ")
}
