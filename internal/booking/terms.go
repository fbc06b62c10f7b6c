package booking

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db/sqlc"
	"dayloom/internal/calendar"
	"dayloom/internal/credit"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/order"
	"dayloom/internal/span"
)

// Terms are the conditions on which a date or a league is booked. A league's count back from its first date.
type Terms struct {
	calendar.Detail
	Dates           []calendar.Occurrence // what a place covers: the date, or the league's dates to come
	OpensAt         time.Time             // zero if it is open from the first
	ClosesAt        time.Time             // zero if it is open until the start
	FreeCancelUntil time.Time
}

func termsOf(ctx context.Context, q *sqlc.Queries, d calendar.Detail, dates []calendar.Occurrence) (Terms, error) {
	start := d.StartsAt
	if d.RegistrationType == calendar.PerSeries && len(dates) > 0 {
		first, err := q.OccurrenceFirstOfSeries(ctx, d.RootID)
		if err != nil {
			return Terms{}, err
		}
		start = first.StartsAt
	}
	terms := Terms{Detail: d, Dates: dates, FreeCancelUntil: start.Add(-minutes(*cmp.Or(d.Source.FreeCancelMin, &d.Actor.Club.FreeCancelMin)))}
	if before := d.Source.OpensBeforeMin; before != nil {
		terms.OpensAt = start.Add(-minutes(*before))
	}
	if before := d.Source.ClosesBeforeMin; before != nil {
		terms.ClosesAt = start.Add(-minutes(*before))
	}
	return terms, nil
}

func (t *Terms) IsLeague() bool { return t.RegistrationType == calendar.PerSeries }
func (t *Terms) IsFull() bool   { return placesLeft(t.Dates) <= 0 }

// Left is the places that a newcomer could have, or nil if there is no limit.
func (t *Terms) Left() *int {
	if left := placesLeft(t.Dates); left != math.MaxInt {
		return &left
	}
	return nil
}

// Refusal is why a member cannot book or join the line now, or nil.
func (t *Terms) Refusal(now time.Time) error {
	switch {
	case t.Type == calendar.Block:
		return ErrNotBookable
	case t.CancelledAt != nil:
		return ErrCancelled
	case !t.StartsAt.After(now):
		return ErrPast
	case t.Unavailable:
		return calendar.ErrSlotLost
	case now.Before(t.OpensAt):
		return fault.New(fault.Conflict, "REGISTRATION_NOT_OPEN", func(l *i18n.Locale) string {
			return l.T("booking.not_open", "when", l.DateTime(t.OpensAt, t.Actor.Zone()))
		})
	case !t.ClosesAt.IsZero() && !now.Before(t.ClosesAt):
		return ErrClosed
	}
	return nil
}

// Standing is where one person stands with a date or a league.
type Standing struct {
	Terms
	Mine     *Registration
	Position int    // in the line, from 1
	Waiting  int    // the length of the line
	Overlaps []Date // their other bookings at the same time

	Price           Price
	Balance         int // of the credits that this price takes
	NeedsMembership bool
	Order           *order.Order // Mine's
}

// Standing is for the reader of d, who may be signed out.
func (s *Service) Standing(ctx context.Context, d calendar.Detail) (standing Standing, err error) {
	dates := []calendar.Occurrence{d.Occurrence}
	if d.RegistrationType == calendar.PerSeries {
		if dates, err = s.db.OccurrenceListToCome(ctx, d.RootID, s.db.Now()); err != nil {
			return Standing{}, err
		}
	}
	if standing.Terms, err = termsOf(ctx, s.db.Queries, d, dates); err != nil {
		return Standing{}, err
	}
	if standing.Price, err = priceOf(ctx, s.db.Queries, d); err != nil || !d.Actor.SignedIn() || d.Type == calendar.Block {
		return standing, err
	}
	if standing.Mine, err = liveRegistration(ctx, s.db.Queries, &d.Entry, d.Actor.User.ID); err != nil {
		return Standing{}, err
	}
	if standing.Mine != nil && StatusAt(*standing.Mine, s.db.Now()) == Cancelled {
		standing.Mine = nil
	}
	if err := s.addMoney(ctx, &standing); err != nil {
		return Standing{}, err
	}
	line, err := s.db.RegistrationListWaiting(ctx, spotID(&d.Entry))
	if err != nil {
		return Standing{}, err
	}
	standing.Waiting = len(line)
	standing.Position = 1 + slices.IndexFunc(line, func(r Registration) bool { return belongsTo(r, d.Actor.User.ID) })
	standing.Overlaps, err = s.overlaps(ctx, d.Actor.User.ID, dates)
	return standing, err
}

func (s *Service) addMoney(ctx context.Context, standing *Standing) error {
	userID := standing.Actor.User.ID
	err := standing.checkMembership(ctx, s.db.Queries, userID)
	if standing.NeedsMembership = errors.Is(err, ErrMembersOnly); err != nil && !standing.NeedsMembership {
		return err
	}
	if standing.Price.Credits > 0 {
		batches, err := s.db.CreditBatchList(ctx, userID, standing.ClubID)
		if err != nil {
			return err
		}
		standing.Balance = credit.Balance(batches, standing.Price.PackID, s.db.Now())
	}
	if standing.Mine == nil || standing.Mine.Status != Confirmed && standing.Mine.Status != Held {
		return nil
	}
	sale, err := s.db.OrderGetOfRegistration(ctx, standing.Mine.ID)
	standing.Order = &sale
	return err
}

func (s *Service) overlaps(ctx context.Context, userID uuid.UUID, dates []calendar.Occurrence) ([]Date, error) {
	if len(dates) == 0 {
		return nil, nil
	}
	booked, err := s.Dates(ctx, userID, span.Span{Start: dates[0].StartsAt, End: dates[len(dates)-1].EndsAt})
	return slices.DeleteFunc(booked, func(other Date) bool {
		return !TakesPlace(other.Registration.Status) || !slices.ContainsFunc(dates, func(date calendar.Occurrence) bool {
			return date.ID != other.Occurrence.ID && calendar.SpanOf(date).Overlaps(other.Span())
		})
	}), err
}
