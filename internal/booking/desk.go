package booking

import (
	"context"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/account"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/pricing"
)

// Addition is whom staff put on a roster: a person by id, or else anyone by address, or a guest by name alone.
type Addition struct {
	UserID uuid.UUID `json:"user_id"`
	Name   string    `json:"name"`
	Email  string    `json:"email"`
	WalkIn bool      `json:"walk_in"` // they are here, so check them in too
	pricing.Expected
}

// Request is the booking that the addition asks for.
func (in Addition) Request(actor account.User, occurrenceID uuid.UUID) Request {
	desk := &Desk{WalkIn: in.WalkIn}
	if in.UserID == uuid.Nil {
		desk.Guest = &Guest{Name: in.Name, Email: in.Email}
	}
	return Request{Party: OnBehalf(actor, in.UserID), OccurrenceID: occurrenceID, Expected: in.Expected, Desk: desk}
}

// admitGuest finds the request's guest in the club, or adds them to it.
func admitGuest(ctx context.Context, tx *db.Tx, req Request) (account.User, error) {
	d, err := calendar.LoadUnmasked(ctx, tx.Queries, req.Party.Actor, req.OccurrenceID)
	if err != nil {
		return account.User{}, err
	}
	if err := requireRunner(d); err != nil {
		return account.User{}, err
	}
	guest, err := club.AdmitGuest(ctx, tx, d.Actor, req.Desk.Guest.Name, req.Desk.Guest.Email)
	return guest, fault.During("add the guest", err)
}
