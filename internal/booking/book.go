package booking

import (
	"context"
	"errors"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/account"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/pricing"
)

// Request asks for one place.
type Request struct {
	Party Party

	// Exactly one of these says which place.
	OccurrenceID uuid.UUID      // a date, or the league that it belongs to
	OfferID      uuid.UUID      // a registration that has been offered a place
	Hire         *calendar.Hire // a court or a room

	Waitlist bool // join the line if there is no place
	MakeUp   bool // book only this date of a course, with a make-up
	Expected pricing.Expected
	Company        // on a hire
	Desk     *Desk // set when whoever runs the date books somebody in

	move *move // set when the place is taken in exchange for another
}

// Desk marks a booking made by staff or by the date's coach. They may override some rules, and what they book is never
// sent to a checkout.
type Desk struct {
	Guest  *Guest // the attendee, if the party does not name them
	WalkIn bool   // the attendee is here, so check them in too
}

// Guest is somebody whom the desk knows by their address, or only by their name.
type Guest struct {
	Name, Email string
}

// Book gives a place, and is the only way to get one. In one transaction it asks the rules, gets the quote, takes the
// place and writes the order. Booking in an open club brings a visitor into it.
func (s *Service) Book(ctx context.Context, req Request) (Registration, error) {
	r, err := db.Get(ctx, s.db, func(tx *db.Tx) (Registration, error) { return s.book(ctx, tx, req, lockLate) })
	if wasOvertaken(err) {
		r, err = db.Get(ctx, s.db, func(tx *db.Tx) (Registration, error) { return s.book(ctx, tx, req, lockFirst) })
	}
	return r, fault.During("book", err)
}

func (s *Service) book(ctx context.Context, tx *db.Tx, req Request, when lockTime) (Registration, error) {
	if req.Desk != nil && req.Desk.Guest != nil {
		guest, err := admitGuest(ctx, tx, req)
		if err != nil {
			return Registration{}, err
		}
		req.Party = OnBehalf(req.Party.Actor, guest.ID)
	}
	if req.OfferID != uuid.Nil {
		party, err := partyOfOffer(ctx, tx, req)
		if err != nil {
			return Registration{}, err
		}
		req.Party = party
	}
	company, err := req.checkedCompany(req.Party.AttendeeID)
	if err != nil {
		return Registration{}, err
	}
	req.Company = company
	if err := tx.KeepPlans(ctx); err != nil {
		return Registration{}, err
	}
	// One person's bookings take turns. That keeps their limits exact, and keeps a double click from deadlocking.
	if err := AwaitTurns(ctx, tx, req.playerIDs()...); err != nil {
		return Registration{}, err
	}
	inv, err := s.inventoryFor(ctx, tx, req, when)
	if err != nil {
		return Registration{}, err
	}
	if err := inv.admit(ctx, req.Party); err != nil {
		return Registration{}, err
	}
	if err := inv.admitPartners(ctx, req); err != nil {
		return Registration{}, err
	}
	a, err := inv.attempt(ctx, req)
	if err != nil {
		return Registration{}, err
	}
	if !inv.isLocked && !a.canLockLate() {
		if inv, err = s.lockAndTidy(ctx, tx, req.Party.Actor, inv.ID); err != nil {
			return Registration{}, err
		}
		if a, err = inv.attempt(ctx, req); err != nil {
			return Registration{}, err
		}
	}
	inv.move = req.move
	r, err := inv.book(ctx, a)
	if err != nil {
		return r, err
	}
	if req.Desk != nil && req.Desk.WalkIn {
		if err := s.mark(ctx, tx, inv.Detail, r, new(true)); err != nil {
			return r, err
		}
	}
	return r, inv.finish(ctx)
}

// inventoryFor finds the places that a request is about, and checks that its actor may ask for one.
func (s *Service) inventoryFor(ctx context.Context, tx *db.Tx, req Request, when lockTime) (*inventory, error) {
	switch {
	case req.Hire != nil:
		return s.reserve(ctx, tx, req)
	case req.OfferID != uuid.Nil:
		return s.lockOffer(ctx, tx, req)
	}
	seen, err := calendar.LoadUnmasked(ctx, tx.Queries, req.Party.Actor, req.OccurrenceID)
	if err != nil {
		return nil, err
	}
	if err := checkAccess(seen, req); err != nil {
		return nil, err
	}
	if req.MakeUp {
		seen = seen.AsOneDate()
	}
	if when == lockLate && req.Desk == nil && mayLockLate(seen) {
		return s.unlockedInventory(ctx, tx, seen)
	}
	inv, err := s.lockInventory(ctx, tx, seen)
	if err != nil {
		return nil, err
	}
	return inv, inv.dropLapsed(ctx)
}

func checkAccess(d calendar.Detail, req Request) error {
	if req.Desk != nil {
		return requireRunner(d)
	}
	seen, visible := d.AsSeen()
	switch {
	case !visible:
		return fault.ErrNotFound
	case seen.Reserved:
		return ErrNotBookable
	}
	return nil
}

// book does the four steps for one attendee.
func (inv *inventory) book(ctx context.Context, a *attempt) (Registration, error) {
	// 1. May they?
	overridden, err := a.judge()
	if err != nil {
		return Registration{}, err
	}

	// 2. What does it cost? The attempt has its quote already, because two of the rules depend on it.
	if err := a.Expected.Check(a.quote); err != nil {
		return Registration{}, err
	}

	// 3. Take the place.
	r, err := inv.takePlace(ctx, a, overridden)
	if err != nil || r.Status == Waitlisted {
		return r, fault.During("take the place", err)
	}

	// 4. Write the order.
	if err := inv.writeOrder(ctx, a, r); err != nil {
		return r, fault.During("write the order", err)
	}
	return r, inv.addPartners(ctx, a, r)
}

// admit brings a visitor or a dependant into the club with their first booking. It comes before the rules, because the club may be
// holding a membership or credits for their address. If the rules refuse, it is rolled back with the rest.
func (inv *inventory) admit(ctx context.Context, party Party) error {
	isInAlready := party.AttendeeID == party.Actor.ID && inv.Actor.Is(club.Member)
	if isInAlready || !account.ActsFor(party.Actor, party.AttendeeID) {
		return nil
	}
	admitted, err := club.AdmitFor(ctx, inv.tx, inv.Actor, party.AttendeeID)
	if errors.Is(err, club.ErrInvitationOnly) { // The rules say so in their turn.
		return nil
	}
	inv.Actor = admitted
	return fault.During("join the club", err)
}

// takePlace stores the registration. The place is the attendee's at once, unless it is held for a checkout or they
// can only join the line.
func (inv *inventory) takePlace(ctx context.Context, a *attempt, overridden []RuleName) (Registration, error) {
	r := inv.newRegistration(a.Party.AttendeeID)
	switch {
	case a.own == nil:
	case a.own.Status == Held: // The desk takes over from a checkout, whose order is given up.
		if err := inv.cancel(ctx, a.own, PaymentFailed); err != nil {
			return r, err
		}
	default:
		r = *a.own
	}
	r.NeedsMembership = a.needsMembership && a.hasMembership()
	r.Guests = a.Guests
	switch {
	case a.joinsLine():
		return r, inv.transition(ctx, &r, step{to: Waitlisted})
	case a.quote.NeedsCheckout:
		holdEnd := inv.tx.Now.Add(minutes(inv.Actor.Club.HoldMin))
		return r, inv.transition(ctx, &r, step{to: Held, expiresAt: &holdEnd})
	}
	return r, inv.confirm(ctx, &r, overridden)
}
