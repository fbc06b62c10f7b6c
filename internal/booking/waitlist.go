package booking

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/account"
	"dayloom/internal/calendar"
	"dayloom/internal/fault"
)

// offerFreePlaces holds each free place for the next in line who could take it. Whoever could not keeps their turn.
func (inv *inventory) offerFreePlaces(ctx context.Context) error {
	if !inv.mayHaveRoom || !inv.isToCome() || inv.IsFull() {
		return nil
	}
	line, err := inv.tx.RegistrationListWaiting(ctx, inventoryID(&inv.Entry))
	if err != nil || len(line) == 0 {
		return fault.During("read the waitlist", err)
	}
	if err := inv.lookAtNextDate(ctx); err != nil {
		return err
	}
	for _, r := range line {
		if inv.IsFull() {
			break
		}
		if err := inv.offerTo(ctx, r); err != nil {
			return err
		}
	}
	return nil
}

func (inv *inventory) offerTo(ctx context.Context, r Registration) error {
	if r.UserID == nil {
		return nil
	}
	a, err := inv.attempt(ctx, Request{Party: OnBehalf(account.User{}, *r.UserID)})
	if err != nil || !a.isAllowed() {
		return err
	}
	r.NeedsMembership = a.needsMembership
	if err := inv.transition(ctx, &r, step{to: Offered, expiresAt: new(inv.offerEnd())}); err != nil {
		return err
	}
	inv.tell(r, offeredNotice)
	return nil
}

// offerEnd is never after the start, or after booking closes.
func (inv *inventory) offerEnd() time.Time {
	ends := []time.Time{inv.tx.Now.Add(minutes(inv.Actor.Club.OfferMin)), inv.Dates[0].StartsAt}
	if !inv.ClosesAt.IsZero() {
		ends = append(ends, inv.ClosesAt)
	}
	return slices.MinFunc(ends, time.Time.Compare)
}

// lookAtNextDate makes the rules judge a league by its next date. It may have been reached by one that is over or
// cancelled.
func (inv *inventory) lookAtNextDate(ctx context.Context) error {
	if inv.Dates[0].ID == inv.ID {
		return nil
	}
	next, err := calendar.LoadUnmasked(ctx, inv.tx.Queries, inv.Actor.User, inv.Dates[0].ID)
	if err != nil {
		return err
	}
	inv.Terms, err = termsOf(ctx, inv.tx.Queries, next, inv.Dates)
	return err
}

// dropLapsed runs before anything else happens to an inventory, so that nothing depends on LapseJob being on time. The
// places go to the line first, and a newcomer cannot jump it. The spared registrations are left alone.
func (inv *inventory) dropLapsed(ctx context.Context, spared ...uuid.UUID) error {
	if !inv.hasLapsed {
		return nil
	}
	lapsed, err := inv.tx.RegistrationListLapsedOf(ctx, inventoryID(&inv.Entry), inv.tx.Now)
	if err != nil {
		return fault.During("list the lapsed places", err)
	}
	for _, r := range lapsed {
		if slices.Contains(spared, r.ID) {
			continue
		}
		if err := inv.release(ctx, &r, Lapsed, lapsedNotice); err != nil {
			return fault.During("drop a lapsed place", err)
		}
	}
	return inv.offerFreePlaces(ctx)
}

// Lapse ends every hold and offer whose time has run out.
func (s *Service) Lapse(ctx context.Context) error {
	lapsed, err := s.db.RegistrationListLapsed(ctx, s.db.Now())
	for _, r := range lapsed {
		// Locking the registration's places is what drops it.
		err = errors.Join(err, s.changeRegistration(ctx, account.User{}, r.ID, func(*inventory, *Registration) error { return nil }))
	}
	return fault.During("end the lapsed places", err)
}

// OfferFreePlaces looks again at each line that stands before a free place. Somebody who was passed over may have
// bought the credits or the membership since.
func (s *Service) OfferFreePlaces(ctx context.Context) error {
	waiting, err := s.db.RegistrationListWaitingWithRoom(ctx, s.db.Now())
	for _, id := range waiting {
		err = errors.Join(err, s.changeRegistration(ctx, account.User{}, id, func(inv *inventory, _ *Registration) error {
			inv.mayHaveRoom = true
			return nil
		}))
	}
	return fault.During("offer the free places", err)
}

// lockOffer finds the places that a request to take up an offer is about.
func (s *Service) lockOffer(ctx context.Context, tx *db.Tx, req Request) (*inventory, error) {
	inv, r, err := s.lockRegistration(ctx, tx, req.Party.Actor, req.OfferID)
	switch {
	case err != nil:
		return nil, err
	case !belongsTo(r, req.Party.AttendeeID):
		return nil, fault.ErrNotFound
	case StatusAt(r, tx.Now) != Offered || !inv.isToCome():
		return nil, ErrNoOffer
	}
	return inv, inv.dropLapsed(ctx)
}
