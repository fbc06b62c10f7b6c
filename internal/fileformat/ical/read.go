package ical

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"
	"time"

	"dayloom/internal/fault"
	"dayloom/internal/fileformat/textfile"
	"dayloom/internal/i18n"
)

const (
	// MaxEvents is the most events that a file may hold, counting each changed or added date as one.
	MaxEvents = 50_000

	maxWarnings = 200
)

var (
	ErrNotACalendar  = fault.New(fault.Invalid, "NOT_A_CALENDAR", i18n.T("ical.not_a_calendar"))
	ErrTooManyEvents = fault.New(fault.TooLarge, "TOO_MANY_EVENTS", i18n.N("ical.too_many_events", MaxEvents))
)

// Options settle what a file leaves open.
type Options struct {
	// Zone is for floating and all-day times, and for single events that are given in UTC. Nil means UTC.
	Zone *time.Location
	// Now matters only to an endless series whose dates must be written out, which is done for five years.
	Now time.Time
	// DefaultLength is given, with a warning, to events that take no time. If it is zero, they keep End equal to Start.
	DefaultLength time.Duration
	// Untitled is the title of events that have none.
	Untitled string
	// CodePage is for a file that is not Unicode. If it is empty, one is guessed, with a warning.
	CodePage textfile.Encoding
}

// File is what Read found.
type File struct {
	Name      string   // the calendar's own, if it has one
	Events    []Event  // each with a UID of its own, which is the same whenever the file is read
	Cancelled []string // UIDs of whole events that the file calls off; they are not among Events
	Skipped   int      // events and changed dates that could not be read; each has a warning
	IsCutOff  bool     // the file ends early, so a refresh should keep its last good copy
	Warnings  []Warning
}

// Warning is something that was left out or assumed. Its text names the event and the line.
type Warning struct {
	Line int // 0 for the file as a whole
	Text i18n.Text
}

// Read parses an iCalendar file. Text is tidied and cut to the calendar's limits, and cancelled dates become exdates.
// An event that cannot be read is skipped with a warning. The error is a refusal of the whole file, or that of ctx,
// whose deadline bounds the work that a hostile file can cause.
func Read(ctx context.Context, data []byte, options Options) (File, error) {
	if len(data) > textfile.MaxBytes {
		return File{}, textfile.ErrTooLarge
	}
	options.Zone = cmp.Or(options.Zone, time.UTC)
	text := decode(data, options.CodePage)
	doc, err := parse(text.Content)
	if err != nil {
		return File{}, err
	}
	r := &reader{Options: options, zones: newZones(doc, options.Zone), room: MaxEvents - len(doc.events)}
	r.file.Name, r.file.IsCutOff = singleLine(doc.calendar.text("X-WR-CALNAME")), doc.isCutOff
	if text.Guess != nil {
		r.add(Warning{Text: text.Guess})
	}
	if doc.isCutOff {
		r.add(Warning{Text: i18n.T("ical.cut_off")})
	}
	for _, group := range r.group(doc.events) {
		if err := ctx.Err(); err != nil {
			return File{}, err
		}
		if r.readGroup(group, doc.calendar.keyword("METHOD") == string(Cancel)); r.room < 0 {
			return File{}, ErrTooManyEvents
		}
	}
	slices.SortStableFunc(r.file.Warnings, func(a, b Warning) int { return a.Line - b.Line })
	if r.unlisted > 0 {
		r.file.Warnings = append(r.file.Warnings, Warning{Text: i18n.N("ical.more_warnings", r.unlisted)})
	}
	return r.file, nil
}

type reader struct {
	Options
	zones    *zones
	file     File
	room     int // for dates that are written out
	unlisted int // warnings beyond maxWarnings
}

func (r *reader) add(warning Warning) {
	if len(r.file.Warnings) == maxWarnings {
		r.unlisted++
		return
	}
	r.file.Warnings = append(r.file.Warnings, warning)
}

func (r *reader) warn(event *component, line int, note i18n.Text) {
	r.report("ical.note", event, line, note)
}

func (r *reader) skip(event *component, err error) {
	cause := &problem{line: event.line, text: i18n.T("ical.unreadable")}
	errors.As(err, &cause)
	r.file.Skipped++
	r.report("ical.skipped", event, cause.line, cause.text)
}

func (r *reader) report(key string, event *component, line int, note i18n.Text) {
	title := textfile.Excerpt(cmp.Or(event.text("SUMMARY"), event.text("UID")))
	r.add(Warning{line, func(l *i18n.Locale) string {
		return l.T(key, "title", cmp.Or(title, l.T("ical.untitled")), "line", strconv.Itoa(line), "note", note(l))
	}})
}

// problem is why an event cannot be read.
type problem struct {
	line int
	text i18n.Text
}

func (p *problem) Error() string { return p.text(i18n.English) }

func badValue(p property, value string) error {
	return &problem{p.line, i18n.T("ical.bad_value", "property", p.name, "value", textfile.Excerpt(value))}
}
