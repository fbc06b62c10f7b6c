package booking

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/family"
	"dayloom/internal/recur"
	"dayloom/internal/span"
)

// Date is a registration with one of its dates.
type Date sqlc.RegistrationListDatesRow

func (d *Date) Span() span.Span { return calendar.SpanOf(d.Occurrence) }
func (d *Date) IsLeague() bool  { return d.Registration.OccurrenceID == nil }

// Zone is the one in which to word the date: the club's, or an all-day event's own.
func (d *Date) Zone() *time.Location {
	if d.Occurrence.AllDay {
		return span.Zone(d.EventTimezone)
	}
	return span.Zone(d.ClubTimezone)
}

// SpanIn is Span for a reader in zone, for whom an all-day event fills its own dates.
func (d *Date) SpanIn(zone *time.Location) span.Span {
	if d.Occurrence.AllDay {
		return d.Span().SameDaysIn(d.Zone(), zone)
	}
	return d.Span()
}

func (d *Date) Path() string {
	return calendar.OccurrencePath(club.Club{ShortName: d.ClubShortName}, d.Occurrence.ID)
}

// Dates lists, by start, every date in the window that a person is registered or waiting for, in any club.
func (s *Service) Dates(ctx context.Context, userID uuid.UUID, window span.Span) ([]Date, error) {
	return DatesOf(ctx, s.db.Queries, userID, window, s.db.Now())
}

// DatesOf is Dates inside a transaction.
func DatesOf(ctx context.Context, q *sqlc.Queries, userID uuid.UUID, window span.Span, now time.Time) ([]Date, error) {
	return listDates(ctx, q, sqlc.RegistrationListDatesParams{
		UserID: userID, Now: now, RangeStart: window.Start, RangeEnd: window.End, RowLimit: recur.MaxDates, CourseLimit: recur.MaxDates,
	})
}

// Ahead says which dates to list.
type Ahead struct {
	From        time.Time // what has ended by then is left out
	Limit       int
	CourseLimit int // the most dates of one course
}

func (s *Service) upcoming(ctx context.Context, userID uuid.UUID, ahead Ahead) ([]Date, error) {
	return listDates(ctx, s.db.Queries, sqlc.RegistrationListDatesParams{
		UserID: userID, Now: s.db.Now(), RangeStart: ahead.From, RangeEnd: ahead.From.AddDate(100, 0, 0),
		RowLimit: ahead.Limit, CourseLimit: ahead.CourseLimit,
	})
}

// UpcomingOfFamily is the next few of Dates, for a person and their dependants. A dependant's dates have their name in the title.
func (s *Service) UpcomingOfFamily(ctx context.Context, user account.User, ahead Ahead) ([]Date, error) {
	all, err := s.upcoming(ctx, user.ID, ahead)
	if err != nil {
		return nil, err
	}
	dependants, err := account.ListInOrder(ctx, s.db.Queries, user.DependantIDs)
	for _, dependant := range dependants {
		dates, err := s.upcoming(ctx, dependant.ID, ahead)
		if err != nil {
			return nil, err
		}
		for _, date := range dates {
			date.Title = family.Mark(dependant, date.Title)
			all = append(all, date)
		}
	}
	slices.SortStableFunc(all, func(a, b Date) int { return a.Occurrence.StartsAt.Compare(b.Occurrence.StartsAt) })
	return all[:min(len(all), ahead.Limit)], err
}

func listDates(ctx context.Context, q *sqlc.Queries, params sqlc.RegistrationListDatesParams) ([]Date, error) {
	rows, err := q.RegistrationListDates(ctx, params)
	dates := make([]Date, len(rows))
	for i, row := range rows {
		dates[i] = Date(row)
	}
	return dates, err
}

// Registrations lists all of a person's registrations, cancelled ones too, the latest made first.
func (s *Service) Registrations(ctx context.Context, userID uuid.UUID, page db.Page) (db.Paged[Date], error) {
	return s.registrations(ctx, nil, userID, page)
}

// RegistrationsIn is Registrations in one club, for its staff.
func (s *Service) RegistrationsIn(ctx context.Context, actor club.Actor, userID uuid.UUID, page db.Page) (db.Paged[Date], error) {
	if err := actor.Require(club.Staff); err != nil {
		return db.Paged[Date]{}, err
	}
	return s.registrations(ctx, &actor.Club.ID, userID, page)
}

func (s *Service) registrations(ctx context.Context, clubID *uuid.UUID, userID uuid.UUID, page db.Page) (db.Paged[Date], error) {
	now := s.db.Now()
	rows, err := s.db.RegistrationListOfUser(ctx, sqlc.RegistrationListOfUserParams{
		ClubID: clubID, UserID: userID, Now: now, PageLimit: page.Limit(), PageOffset: page.Offset(),
	})
	dates := make([]Date, len(rows))
	for i, row := range rows {
		dates[i] = Date(row)
		dates[i].Registration.Status = StatusAt(row.Registration, now)
	}
	return db.PageOf(page, dates), err
}

// Marks are the live registrations of a person's family in one club, by occurrence or, for a league, by root.
type Marks map[uuid.UUID]Status

// On is the person's status on a date, or "".
func (m Marks) On(e *calendar.Entry) Status { return cmp.Or(m[inventoryID(e)], m[e.ID]) }

func (s *Service) Marks(ctx context.Context, actor club.Actor) (Marks, error) {
	if !actor.SignedIn() {
		return nil, nil
	}
	registrations, err := s.db.RegistrationListLiveOfUser(ctx, account.Household(actor.User), actor.Club.ID)
	marks, now := make(Marks, len(registrations)), s.db.Now()
	for _, r := range registrations {
		if status := StatusAt(r, now); status != Cancelled {
			marks[*cmp.Or(r.OccurrenceID, &r.RootID)] = status
		}
	}
	return marks, err
}
