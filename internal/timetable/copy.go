package timetable

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"
	"time"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/calendar"
	"dayloom/internal/fault"
	"dayloom/internal/fileformat/ical"
	"dayloom/internal/fileformat/textfile"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

const (
	// Dates are laid out this far around the present month, which covers the longest plan.
	monthsBack, monthsAhead = 1, 37

	maxWarnings = 20
	maxDates    = 100_000

	subscriptionInterval = 4 * time.Hour
	uploadInterval       = 30 * 24 * time.Hour // only to lay out further dates
)

var (
	errCutOff       = fault.New(fault.Invalid, "FILE_CUT_OFF", i18n.T("ical.cut_off"))
	errTooManyDates = fault.New(fault.Invalid, "TOO_MANY_DATES", i18n.N("ical.too_many_dates", maxDates))
)

// goodCopy is a calendar file that has been read.
type goodCopy struct {
	name     string
	content  []byte
	dates    []sqlc.TimetableDate // in the order of TimetableDatesOf
	warnings []string
}

// open refuses a file that is not whole, or of which nothing can be read.
func open(ctx context.Context, content []byte, zone *time.Location, l *i18n.Locale, now time.Time) (ical.File, error) {
	file, err := ical.ReadInTime(ctx, content, ical.Options{Zone: zone, Now: now, Untitled: l.T("ical.untitled")})
	switch {
	case err != nil:
		return file, err
	case file.IsCutOff:
		return file, errCutOff
	case len(file.Events) == 0 && file.Skipped > 0:
		return file, fault.New(fault.Invalid, "NOT_A_CALENDAR", file.Warnings[0].Text)
	}
	return file, nil
}

// read keeps the dates that take up time.
func read(ctx context.Context, t sqlc.Timetable, content []byte, l *i18n.Locale, now time.Time) (goodCopy, error) {
	file, err := open(ctx, content, span.Zone(t.Timezone), l, now)
	if err != nil {
		return goodCopy{}, err
	}
	c := goodCopy{name: file.Name, content: content, warnings: []string{}}
	for _, warning := range file.Warnings {
		c.warnings = append(c.warnings, warning.Text(l))
	}
	month := span.DateOf(now).StartOfMonth()
	window := span.Span{Start: month.AddMonths(-monthsBack).UTC(), End: month.AddMonths(monthsAhead).UTC()}
	examined := 0
	for _, event := range file.Events {
		dates, err := event.Dates(window)
		if refusal := fault.As(err); refusal != nil {
			c.warnings = append(c.warnings, l.T("ical.skipped", "title", textfile.Excerpt(event.Title), "line", strconv.Itoa(event.Line), "note", refusal.Text(l)))
			examined += maxDates / 10 // Finding that out was work too.
		} else if err != nil {
			return goodCopy{}, err
		}
		if examined += len(dates); examined > maxDates {
			return goodCopy{}, errTooManyDates
		}
		for _, d := range dates {
			if !d.Transparent && !d.Span().IsEmpty() {
				c.dates = append(c.dates, sqlc.TimetableDate{Title: d.Title, StartsAt: d.Start, EndsAt: d.End, AllDay: d.AllDay})
			}
		}
	}
	c.warnings = c.warnings[:min(len(c.warnings), maxWarnings)]
	slices.SortFunc(c.dates, compareDates)
	return c, nil
}

func compareDates(a, b sqlc.TimetableDate) int {
	return cmp.Or(a.StartsAt.Compare(b.StartsAt), a.EndsAt.Compare(b.EndsAt), strings.Compare(a.Title, b.Title))
}

func nextRefresh(t sqlc.Timetable, now time.Time) time.Time {
	if t.SealedURL == nil {
		return now.Add(uploadInterval)
	}
	return now.Add(subscriptionInterval)
}

// store makes this the timetable's copy. It leaves the dates, and so the plan, alone if they are the same.
func (c goodCopy) store(ctx context.Context, tx *db.Tx, t sqlc.Timetable) error {
	t.Warnings, t.Failure, t.ReadAt, t.RefreshAt = c.warnings, "", tx.Now, nextRefresh(t, tx.Now)
	if err := tx.TimetableUpsert(ctx, sqlc.TimetableUpsertParams(t)); err != nil {
		return err
	}
	if err := tx.TimetableFileUpsert(ctx, t.ID, c.content); err != nil {
		return err
	}
	stored, err := tx.TimetableDatesOf(ctx, t.ID)
	if err != nil || slices.CompareFunc(stored, c.dates, compareDates) == 0 {
		return err
	}
	if err := tx.TimetableDatesDelete(ctx, t.ID); err != nil {
		return err
	}
	rows := make([]sqlc.TimetableDatesInsertParams, len(c.dates))
	for i, date := range c.dates {
		date.UserID, date.TimetableID = t.UserID, t.ID
		rows[i] = sqlc.TimetableDatesInsertParams(date)
	}
	if _, err := tx.TimetableDatesInsert(ctx, rows); err != nil {
		return err
	}
	return calendar.BusyTimeChanged(ctx, tx, t.UserID)
}
