package booking

import (
	"cmp"
	"context"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
)

// Party is the people in one booking.
type Party struct {
	AttendeeID uuid.UUID    // whose place it is
	PayerID    uuid.UUID    // whose order it is; uuid.Nil leaves it to whoever pays for the attendee
	Actor      account.User // who is doing it; zero when Dayloom acts by itself
}

// Self is the party of somebody who books and pays for themselves.
func Self(user account.User) Party { return ForFamily(user, user.ID) }

// ForFamily is the party in which the actor books and pays, for themselves or for a dependant.
func ForFamily(actor account.User, attendeeID uuid.UUID) Party {
	return Party{AttendeeID: attendeeID, PayerID: actor.ID, Actor: actor}
}

// OnBehalf is the party in which the actor books for somebody, whose guardian pays or else who pays for themselves.
func OnBehalf(actor account.User, attendeeID uuid.UUID) Party {
	return Party{AttendeeID: attendeeID, Actor: actor}
}

// RequestFor starts a request in which the actor names the attendee. A guardian may name a dependant. Staff may name
// anybody in their club, and that is a booking at the desk. uuid.Nil is the actor themselves.
func (s *Service) RequestFor(ctx context.Context, actor club.Actor, attendeeID uuid.UUID) (Request, error) {
	return requestFor(ctx, s.db.Queries, actor, attendeeID)
}

func requestFor(ctx context.Context, q *sqlc.Queries, actor club.Actor, attendeeID uuid.UUID) (Request, error) {
	if attendeeID == uuid.Nil || account.ActsFor(actor.User, attendeeID) {
		return Request{Party: ForFamily(actor.User, cmp.Or(attendeeID, actor.User.ID))}, nil
	}
	_, err := club.Subject(ctx, q, actor, attendeeID)
	return Request{Party: OnBehalf(actor.User, attendeeID), Desk: &Desk{}}, err
}

// RequestOn is RequestFor for a date, in whichever club that is.
func (s *Service) RequestOn(ctx context.Context, user account.User, occurrenceID, attendeeID uuid.UUID) (req Request, err error) {
	date := calendar.Detail{Actor: club.Actor{User: user}}
	if attendeeID != uuid.Nil { // Only then can their role matter.
		if date, err = calendar.LoadUnmasked(ctx, s.db.Queries, user, occurrenceID); err != nil {
			return Request{}, err
		}
	}
	req, err = s.RequestFor(ctx, date.Actor, attendeeID)
	req.OccurrenceID = occurrenceID
	return req, err
}

// partyOfOffer is that of somebody who takes up an offer for themselves or for a dependant.
func partyOfOffer(ctx context.Context, tx *db.Tx, req Request) (Party, error) {
	r, err := db.Found(tx.RegistrationGet(ctx, req.OfferID))
	if err != nil {
		return Party{}, fault.During("read the offer", err)
	}
	if !isInFamily(r, req.Party.Actor) {
		return Party{}, fault.ErrNotFound
	}
	return ForFamily(req.Party.Actor, *r.UserID), nil
}
