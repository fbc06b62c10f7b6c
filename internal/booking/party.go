package booking

import (
	"context"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/account"
	"dayloom/internal/club"
	"dayloom/internal/fault"
)

// Party is the people in one booking.
type Party struct {
	AttendeeID uuid.UUID    // whose place it is
	PayerID    uuid.UUID    // whose order it is
	Actor      account.User // who is doing it; zero when Dayloom acts by itself
}

// Self is the party of somebody who books and pays for themselves.
func Self(user account.User) Party { return OnBehalf(user, user.ID) }

// OnBehalf is the party in which the actor books for somebody who pays for themselves.
func OnBehalf(actor account.User, attendeeID uuid.UUID) Party {
	return Party{AttendeeID: attendeeID, PayerID: attendeeID, Actor: actor}
}

// RequestFor starts a request in which the actor names the attendee. Staff may name anybody in their club, and that is
// a booking at the desk. uuid.Nil is the actor themselves.
func (s *Service) RequestFor(ctx context.Context, actor club.Actor, attendeeID uuid.UUID) (Request, error) {
	if attendeeID == uuid.Nil || attendeeID == actor.User.ID {
		return Request{Party: Self(actor.User)}, nil
	}
	if !actor.Is(club.Staff) {
		return Request{}, fault.ErrNotFound
	}
	_, err := db.Found(s.db.MemberGet(ctx, actor.Club.ID, attendeeID))
	return Request{Party: OnBehalf(actor.User, attendeeID), Desk: &Desk{}}, fault.During("find the attendee", err)
}
