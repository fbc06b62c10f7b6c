package importer

import (
	"context"
	"strconv"
	"strings"

	"dayloom/db"
	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/fileformat/ical"
	"dayloom/internal/fileformat/textfile"
	"dayloom/internal/i18n"
)

type EventOptions struct {
	calendar.ImportChoices
	Encoding textfile.Encoding `json:"encoding"` // of a file that is not Unicode; empty guesses
	DryRun   bool              `json:"dry_run"`
}

// EventReport is what a calendar file did, or would do.
type EventReport struct {
	Tally
	Cancelled int // those of Updated that the file calls off
	Events    []calendar.Imported
	Affected  []booking.Affected
}

// Events imports an iCalendar file. Times without a zone, and whole days, are the club's.
func (s *Service) Events(ctx context.Context, actor club.Actor, data []byte, options EventOptions) (EventReport, error) {
	if err := actor.Require(club.Staff); err != nil {
		return EventReport{}, err
	}
	if err := checkEncoding(options.Encoding); err != nil {
		return EventReport{}, err
	}
	file, err := ical.ReadInTime(ctx, data, ical.Options{
		Zone: actor.Zone(), Now: s.db.Now(), Untitled: i18n.For(actor.User.Language).T("ical.untitled"), CodePage: options.Encoding,
	})
	if err != nil {
		return EventReport{}, err
	}
	var report EventReport
	err = s.inTx(ctx, options.DryRun, func(tx *db.Tx) (err error) {
		report.Events, report.Affected, err = s.bookings.ImportEvents(ctx, tx, actor, file, options.ImportChoices)
		return err
	})
	if err != nil {
		return EventReport{}, err
	}
	report.count(file, actor, options.IsPublic)
	return report, nil
}

func checkEncoding(encoding textfile.Encoding) error {
	var check fault.Check
	if encoding != "" {
		fault.OneOf(&check, "encoding", encoding, textfile.CodePages...)
	}
	return check.Err()
}

func (r *EventReport) count(file ical.File, actor club.Actor, isPublic bool) {
	r.Skipped = file.Skipped
	if isPublic { // This comes first, so that it is not lost among many warnings.
		r.notePrivate(file.Events)
	}
	for _, warning := range file.Warnings {
		r.Warnings = append(r.Warnings, warning.Text)
	}
	for i, imported := range r.Events {
		if r.add(imported.Action); imported.Action == Cancelled { // These come last, and are not among the file's events.
			r.Cancelled++
			continue
		}
		if imported.Action == Skipped {
			r.warn("ical.skipped", file.Events[i], imported.Refusal.Text)
		}
		if taken := imported.Skipped; len(taken) > 0 {
			r.warn("ical.note", file.Events[i], func(l *i18n.Locale) string {
				return l.N("import.dates_taken", len(taken), "when", l.DateTime(taken[0].Start, actor.Zone()))
			})
		}
	}
	if unknown := len(file.Cancelled) - r.Cancelled; unknown > 0 {
		r.Skipped += unknown
		r.Warnings = append(r.Warnings, i18n.N("import.cancelled_in_file", unknown))
	}
	r.trimWarnings()
}

func (r *EventReport) notePrivate(events []ical.Event) {
	const mostNamed = 5
	var titles []string
	for _, event := range events {
		if event.HasPrivateDates() {
			titles = append(titles, "“"+textfile.Excerpt(event.Title)+"”")
		}
	}
	count := len(titles)
	if count > mostNamed {
		titles = append(titles[:mostNamed], "…")
	}
	if count > 0 {
		r.Warnings = append(r.Warnings, i18n.N("import.stay_private", count, "titles", strings.Join(titles, ", ")))
	}
}

func (r *EventReport) warn(key string, event ical.Event, note i18n.Text) {
	r.Warnings = append(r.Warnings, func(l *i18n.Locale) string {
		return l.T(key, "title", textfile.Excerpt(event.Title), "line", strconv.Itoa(event.Line), "note", note(l))
	})
}
