package feed

import (
	"context"
	"strconv"
	"strings"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/account"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/family"
	"dayloom/internal/fault"
	"dayloom/internal/fileformat/ical"
	"dayloom/internal/notify"
	"dayloom/internal/span"
)

const (
	tokenPurpose = "private feed"
	monthsKept   = 6
)

func signed(user account.User) string {
	return user.ID.String() + " " + strconv.Itoa(user.FeedGeneration)
}

// URL is the secret address of a person's feed. It is signed rather than stored, so it can be shown again.
func (s *Service) URL(user account.User) string {
	return s.notices.URL("/feeds/" + user.ID.String() + "." + s.keys.Sign(tokenPurpose, signed(user)) + "/calendar.ics")
}

// Reset ends the person's address, and returns the new one.
func (s *Service) Reset(ctx context.Context, userID uuid.UUID) (string, error) {
	user, err := s.db.FeedReset(ctx, userID)
	return s.URL(user), err
}

// Personal is the feed whose address has this token.
func (s *Service) Personal(ctx context.Context, token string) ([]byte, error) {
	text, signature, _ := strings.Cut(token, ".")
	id, err := uuid.Parse(text)
	if err != nil {
		return nil, fault.ErrNotFound
	}
	user, err := db.Found(s.db.UserGet(ctx, id))
	if err != nil {
		return nil, err
	}
	if !s.keys.Verify(tokenPurpose, signed(user), signature) {
		return nil, fault.ErrNotFound
	}
	// By the month, so that the feed and its ETag do not change each time a date grows old.
	since := span.DateOf(s.db.Now()).StartOfMonth().AddMonths(-monthsKept).UTC()
	feed := ical.Calendar{Name: "Dayloom · " + user.Name, Refresh: refreshInterval}
	dependants, err := account.ListInOrder(ctx, s.db.Queries, user.DependantIDs)
	if err != nil {
		return nil, err
	}
	for _, person := range append([]account.User{user}, dependants...) {
		for _, source := range []source{s.bookings.CalendarEvents, s.coaching, s.routineRules, s.planSessions, s.appointments} {
			events, err := source(ctx, person, since)
			if err != nil {
				return nil, err
			}
			if person.ID != user.ID {
				markAs(person, events)
			}
			feed.Events = append(feed.Events, events...)
		}
	}
	return ical.Write(feed)
}

func markAs(dependant account.User, events []ical.Event) {
	for i := range events {
		event := &events[i]
		event.Title = family.Mark(dependant, event.Title)
		event.URL = notify.PathFor(event.URL, dependant.ID)
		for j := range event.Overrides {
			event.Overrides[j].Title = family.Mark(dependant, event.Overrides[j].Title)
		}
	}
}

// source is one kind of thing in a person's feed.
type source func(ctx context.Context, user account.User, since time.Time) ([]ical.Event, error)

// coaching leaves out the slots that nobody has booked.
func (s *Service) coaching(ctx context.Context, user account.User, since time.Time) ([]ical.Event, error) {
	rows, err := s.db.FeedListCoachedDates(ctx, user.ID, since)
	events := make([]ical.Event, len(rows))
	for i, row := range rows {
		o := row.Occurrence
		events[i] = ical.Event{UID: "coach." + o.ID.String() + "@dayloom", Sequence: row.Revision, Modified: row.UpdatedAt, Details: ical.Details{
			Title: row.Title, Description: row.Description, Location: strings.Join(append(row.Resources, row.ClubName), ", "),
			URL:    s.notices.URL(calendar.OccurrencePath(club.Club{ShortName: row.ClubShortName}, o.ID)),
			AllDay: o.AllDay, Zone: span.Zone(row.Timezone), Start: o.StartsAt, End: o.EndsAt,
		}}
	}
	return events, err
}
