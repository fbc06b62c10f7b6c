package ical

import (
	"slices"
	"strings"
	"testing"
	"time"

	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

var (
	seoul   = span.Zone("Asia/Seoul")
	in2027  = span.Span{Start: utc("2026-12-01 00:00"), End: utc("2028-01-01 00:00")}
	options = Options{Zone: seoul, Now: in2027.Start}
)

func utc(text string) time.Time {
	t, err := time.Parse("2006-01-02 15:04", text)
	if err != nil {
		panic(err)
	}
	return t
}

// vevent and vcalendar take lines that are separated by "|".
func vevent(lines string) string { return "BEGIN:VEVENT|UID:u|" + lines + "|END:VEVENT|" }

func vcalendar(lines string) []byte {
	return []byte(strings.ReplaceAll("BEGIN:VCALENDAR|"+lines+"END:VCALENDAR|", "|", "\r\n"))
}

func read(t *testing.T, data []byte, options Options) File {
	t.Helper()
	file, err := Read(t.Context(), data, options)
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func spansOf(t interface{ Fatal(...any) }, events []Event, window span.Span) []span.Span {
	var spans []span.Span
	for _, event := range events {
		dates, err := event.Dates(window)
		if err != nil {
			t.Fatal(err)
		}
		for _, date := range dates {
			spans = append(spans, date.Span())
		}
	}
	return sorted(spans)
}

func sorted(spans []span.Span) []span.Span {
	slices.SortFunc(spans, func(a, b span.Span) int {
		if a.Start.Equal(b.Start) {
			return a.End.Compare(b.End)
		}
		return a.Start.Compare(b.Start)
	})
	return spans
}

// brief writes spans as "01-13 09:00 1h", in UTC.
func brief(spans []span.Span) string {
	parts := make([]string, len(spans))
	for i, s := range spans {
		length := strings.Replace(strings.Replace(s.Duration().String(), "m0s", "m", 1), "h0m", "h", 1)
		parts[i] = s.Start.UTC().Format("01-02 15:04 ") + length
	}
	return strings.Join(parts, ", ")
}

func warningsOf(t *testing.T, file File) string {
	t.Helper()
	var texts []string
	for _, warning := range file.Warnings {
		for _, l := range i18n.Locales {
			if text := warning.Text(l); strings.Contains(text, i18n.MissingMark) {
				t.Errorf("incomplete message: %s", text)
			}
		}
		texts = append(texts, warning.Text(i18n.English))
	}
	return strings.Join(texts, "\n")
}
