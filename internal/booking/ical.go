package booking

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/family"
	"dayloom/internal/fileformat/ical"
	"dayloom/internal/notify"
	"dayloom/internal/span"
)

// maxAttachedDates keeps the mail about an endless league small.
const maxAttachedDates = 120

type bookedDate sqlc.FeedListBookedDatesRow

func (d *bookedDate) event(notices *notify.Service) ical.Event {
	r, o := &d.Registration, &d.Occurrence
	event := ical.Event{UID: r.ID.String() + "@dayloom", Sequence: d.Revision, Modified: r.CreatedAt, Details: ical.Details{
		Title: d.Title, Description: d.Description, Location: strings.Join(append(d.Resources, d.ClubName), ", "),
		URL:    notices.URL(calendar.OccurrencePath(club.Club{ShortName: d.ClubShortName}, o.ID)),
		AllDay: o.AllDay, Zone: span.Zone(d.Timezone), Start: o.StartsAt, End: o.EndsAt, Status: ical.Confirmed,
	}}
	if d.UpdatedAt.After(event.Modified) {
		event.Modified = d.UpdatedAt
	}
	if r.Status != Confirmed {
		event.Status = ical.Tentative
	}
	return event
}

// CalendarEvents are the dates since then for which the person has a place, each as an event of its own.
func (s *Service) CalendarEvents(ctx context.Context, user account.User, since time.Time) ([]ical.Event, error) {
	ids, err := s.db.FeedListRegistrationIDs(ctx, user.ID, s.db.Now())
	if err != nil {
		return nil, err
	}
	rows, err := s.db.FeedListBookedDates(ctx, since, ids)
	var events []ical.Event
	for _, row := range rows {
		if row.Occurrence.CancelledAt != nil {
			continue
		}
		event := (*bookedDate)(&row).event(s.notices)
		if row.Registration.OccurrenceID == nil {
			event.UID = row.Occurrence.ID.String() + "." + event.UID
		}
		events = append(events, event)
	}
	return events, err
}

// calendarFiles attaches each registration as it stands when the notice is sent. All mail about one registration has
// one UID, so a calendar program adds, moves and removes a single entry.
func (s *Service) calendarFiles(tx *db.Tx, registrations ...Registration) notify.Attach {
	return func(ctx context.Context, reader account.User) ([]notify.Attachment, error) {
		var files []notify.Attachment
		var done []uuid.UUID
		for _, r := range registrations {
			if r.ConfirmedAt == nil || slices.Contains(done, r.ID) { // Someone in line was never sent an entry.
				continue
			}
			done = append(done, r.ID)
			booked, err := s.bookingAsCalendar(ctx, tx, r, reader)
			if err != nil {
				return nil, err
			}
			if len(booked.Events) == 0 {
				continue
			}
			content, err := ical.Write(booked)
			if err != nil {
				return nil, err
			}
			files = append(files, notify.Attachment{Name: "booking.ics", Type: ical.ContentType + "; method=" + string(booked.Method), Content: content})
		}
		return files, nil
	}
}

func (s *Service) bookingAsCalendar(ctx context.Context, tx *db.Tx, r Registration, reader account.User) (ical.Calendar, error) {
	rows, err := tx.FeedListBookedDates(ctx, r.CreatedAt.AddDate(-1, 0, 0), []uuid.UUID{r.ID})
	if err != nil || len(rows) == 0 {
		return ical.Calendar{}, err
	}
	method := ical.Request
	live := slices.DeleteFunc(slices.Clone(rows), func(row sqlc.FeedListBookedDatesRow) bool { return row.Occurrence.CancelledAt != nil })
	if len(live) == 0 || rows[0].Registration.Status == Cancelled {
		method, live = ical.Cancel, rows[:1]
	}
	event := (*bookedDate)(&live[0]).event(s.notices)
	if r.UserID != nil && *r.UserID != reader.ID {
		attendee, err := tx.UserGet(ctx, *r.UserID)
		if err != nil {
			return ical.Calendar{}, err
		}
		for i := range live {
			live[i].Title = family.Mark(attendee, live[i].Title)
		}
		event.Title = live[0].Title
	}
	event.Modified = tx.Now
	event.Organizer = ical.Person{Name: live[0].ClubName, Email: s.notices.Sender()}
	event.Attendees = []ical.Person{{Name: reader.Name, Email: reader.Email}}
	if r.OccurrenceID == nil {
		var dates []ical.Details
		for _, row := range live[:min(len(live), maxAttachedDates)] {
			dates = append(dates, (*bookedDate)(&row).event(s.notices).Details)
		}
		repeatOn(&event, dates)
		// The first date may be in a part of the series that the change did not touch.
		revision, err := tx.FeedSeriesRevision(ctx, r.RootID)
		if err != nil {
			return ical.Calendar{}, err
		}
		event.Sequence = revision + live[0].Changes
	}
	return ical.Calendar{Method: method, Events: []ical.Event{event}}, nil
}
