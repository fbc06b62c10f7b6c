package timetable

import (
	"cmp"
	"context"
	"slices"
	"time"

	"dayloom/internal/account"
	"dayloom/internal/fileformat/ical"
	"dayloom/internal/fileformat/textfile"
	"dayloom/internal/i18n"
	"dayloom/internal/safehttp"
	"dayloom/internal/span"
)

// Holiday is a run of whole days in a calendar.
type Holiday struct {
	First, Last span.Date
	Title       string
}

// HolidaySource is a calendar's address, or else the content of its file.
type HolidaySource struct {
	URL     string
	Content []byte
}

// Holidays lists, by date, the whole days that a calendar has from first to last. It stores nothing. Unlike a timetable,
// it counts events that are marked as free time, as those of holiday calendars mostly are.
func (s *Service) Holidays(ctx context.Context, user account.User, source HolidaySource, first, last span.Date) ([]Holiday, error) {
	if err := s.limiter.Take(ctx, readLimit.For(user.ID.String())); err != nil {
		return nil, err
	}
	if source.URL != "" {
		document, err := safehttp.Get(ctx, s.client, source.URL, safehttp.Version{})
		if err != nil {
			return nil, err
		}
		source.Content = document.Body
	}
	file, err := open(ctx, source.Content, time.UTC, i18n.For(user.Language), s.db.Now())
	if err != nil {
		return nil, err
	}
	return holidaysIn(file, first, last)
}

func holidaysIn(file ical.File, first, last span.Date) ([]Holiday, error) {
	var holidays []Holiday
	examined := 0
	for _, event := range file.Events {
		if !event.AllDay {
			continue
		}
		dates, err := event.Dates(span.WholeDays(first, last, time.UTC).Widen(span.MaxZoneGap))
		if err != nil {
			return nil, err
		}
		if examined += len(dates); examined > maxDates {
			return nil, errTooManyDates
		}
		for _, date := range dates {
			from, to := date.Span().Days(date.Zone)
			if from <= last && first <= to {
				holidays = append(holidays, Holiday{max(from, first), min(to, last), textfile.Excerpt(date.Title)})
			}
		}
	}
	slices.SortStableFunc(holidays, func(a, b Holiday) int { return cmp.Or(a.First.Sub(b.First), b.Last.Sub(a.Last)) })
	return holidays, nil
}
