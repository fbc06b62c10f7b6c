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
	"dayloom/internal/credit"
	"dayloom/internal/fault"
	"dayloom/internal/order"
	"dayloom/internal/pricing"
)

// attempt is a request together with every fact that the rules and the quote need.
type attempt struct {
	Request
	Terms
	now time.Time

	own             *Registration // the attendee's live registration here
	hasHistory      bool          // they have or had a registration here
	mayJoin         bool          // they are in the club, or may come in by booking
	needsMembership bool
	memberships     map[uuid.UUID][]pricing.Held // of the attendee and their partners, where those matter
	partners        []Partner
	fairUse         fairUse
	hasHadOffer     bool // the product is sold once to each person, and they have had it
	hiresHeld       int
	paperwork       sqlc.PaperworkLackingRow
	mustConfirm     bool // the desk knows their address as somebody else, and they have not shown it to be theirs
	isInCourse      bool // they have a place in the course of which this is one date
	mustWait        bool // the rest of their group has no room
	// wasGranted means that they had this place before, so the booking window does not apply again.
	wasGranted bool

	item      pricing.Item
	product   sqlc.Product // zero if the item has none
	uses      []pricing.Use
	cancelled []uuid.UUID // their earlier registrations for this same place
	batches   []credit.Batch
	forfeited *order.Order // still stands from a late cancellation of this same place
	quote     pricing.Result

	forfeitedExtra int64 // what stands of the forfeited order's supplements
}

// newAttempt reads the facts. It takes no lock, so pages call it too.
func newAttempt(ctx context.Context, q *sqlc.Queries, terms Terms, req Request, now time.Time) (*attempt, error) {
	a := &attempt{Request: req, Terms: terms, now: now, mayJoin: terms.Actor.Club.IsOpen}
	a.needsMembership = terms.Source.MembersOnly || terms.IsHire && terms.Actor.Club.HireMembersOnly
	if err := a.readItem(ctx, q); err != nil {
		return nil, err
	}
	if req.Party.AttendeeID != uuid.Nil && terms.Type != calendar.Block {
		for _, read := range []func(context.Context, *sqlc.Queries) error{
			a.readRegistrations, a.readClubPlace, a.readAddress, a.readPartners, a.readMemberships, a.readFairUse, a.readPaperwork,
			a.readCredits, a.readOffer,
		} {
			if err := read(ctx, q); err != nil {
				return nil, err
			}
		}
	}
	a.price()
	return a, nil
}

// renew judges the attempt as the renewal of a place that the attendee was given before.
func (a *attempt) renew(earlier Registration) {
	a.wasGranted = true
	a.needsMembership = a.needsMembership && earlier.NeedsMembership
}

// isOwn reports whether the attendee is booking for themselves.
func (a *attempt) isOwn() bool { return a.Party.AttendeeID == a.Actor.User.ID }

// hasPlace reports whether there is a place for the attendee: a free one, or one that is being kept for them.
func (a *attempt) hasPlace() bool { return !a.IsFull() || a.own != nil && TakesPlace(a.own.Status) }

func (a *attempt) joinsLine() bool { return a.Waitlist && (!a.hasPlace() || a.mustWait) }

func (a *attempt) readRegistrations(ctx context.Context, q *sqlc.Queries) error {
	if a.Hire != nil {
		return a.readHires(ctx, q)
	}
	if a.IsOneDateOfCourse() {
		inCourse, err := q.RegistrationListOfAttendee(ctx, sqlc.RegistrationListOfAttendeeParams{UserID: a.Party.AttendeeID, RootID: a.RootID})
		if err != nil {
			return fault.During("list the attendee's places in the course", err)
		}
		a.isInCourse = slices.ContainsFunc(inCourse, func(r Registration) bool { return TakesPlace(StatusAt(r, a.now)) })
	}
	registrations, err := q.RegistrationListOfAttendee(ctx, sqlc.RegistrationListOfAttendeeParams{
		UserID: a.Party.AttendeeID, RootID: a.RootID, OccurrenceID: a.registeredDate(),
	})
	if err != nil {
		return fault.During("list the attendee's registrations", err)
	}
	a.hasHistory = len(registrations) > 0
	var cancelled []uuid.UUID
	for _, r := range registrations {
		if StatusAt(r, a.now) == Cancelled {
			cancelled = append(cancelled, r.ID)
		} else {
			a.own = &r
		}
	}
	return a.readForfeited(ctx, q, cancelled)
}

// readHires stands in for readRegistrations, because a hire's date is new and has none.
func (a *attempt) readHires(ctx context.Context, q *sqlc.Queries) (err error) {
	a.hiresHeld, err = q.RegistrationCountHires(ctx, sqlc.RegistrationCountHiresParams{UserID: a.Party.AttendeeID, ClubID: a.ClubID, Now: a.now})
	if err != nil {
		return fault.During("count the hires", err)
	}
	cancelled, err := q.RegistrationListCancelledHires(ctx, sqlc.RegistrationListCancelledHiresParams{
		UserID: a.Party.AttendeeID, StartsAt: a.StartsAt, EndsAt: a.EndsAt, ResourceIDs: a.ResourceIDs,
	})
	if err != nil {
		return fault.During("list the cancelled hires", err)
	}
	return a.readForfeited(ctx, q, cancelled)
}

func (a *attempt) readForfeited(ctx context.Context, q *sqlc.Queries, cancelled []uuid.UUID) error {
	if len(cancelled) == 0 {
		return nil
	}
	a.cancelled = cancelled
	forfeited, err := q.OrderGetForfeited(ctx, cancelled)
	if db.NoRows(err) {
		return nil
	}
	if err != nil {
		return fault.During("look for a forfeited order", err)
	}
	a.forfeited = &forfeited
	a.forfeitedExtra, err = q.OrderSumSupplements(ctx, *forfeited.RegistrationID)
	return fault.During("add up its supplements", err)
}

// readClubPlace settles mayJoin, and who pays. Only people themselves and their guardians can join a club by booking.
func (a *attempt) readClubPlace(ctx context.Context, q *sqlc.Queries) (err error) {
	a.mayJoin = false
	if !a.isOwn() {
		attendee, err := q.MemberGet(ctx, a.ClubID, a.Party.AttendeeID)
		if err != nil && !db.NoRows(err) {
			return fault.During("find the attendee in the club", err)
		}
		a.mayJoin = err == nil
		a.Party.PayerID = cmp.Or(a.Party.PayerID, account.PayerOf(attendee.User))
	}
	a.Party.PayerID = cmp.Or(a.Party.PayerID, a.Party.AttendeeID)
	if !a.mayJoin && account.ActsFor(a.Actor.User, a.Party.AttendeeID) {
		a.mayJoin, err = club.MayJoin(ctx, q, a.Actor, a.now)
	}
	return fault.During("look for an invitation", err)
}

func (a *attempt) readAddress(ctx context.Context, q *sqlc.Queries) (err error) {
	if actor := a.Party.Actor; a.Desk == nil && actor.ID == a.Party.PayerID && actor.VerifiedAt == nil && account.HasSignIn(actor) {
		a.mustConfirm, err = q.StandInIsKnownAtDesk(ctx, actor.Email, a.ClubID)
	}
	return fault.During("look for a walk-in with the address", err)
}

func (a *attempt) readPaperwork(ctx context.Context, q *sqlc.Queries) (err error) {
	if a.Actor.Club.HasPaperwork || a.HasAgeRange() {
		a.paperwork, err = q.PaperworkLacking(ctx, a.ClubID, a.Party.AttendeeID)
	}
	return fault.During("read what the club knows of the attendee", err)
}

func (a *attempt) readCredits(ctx context.Context, q *sqlc.Queries) (err error) {
	if a.Source.CreditCost != nil || a.Actor.Club.HasMakeUps {
		a.batches, err = q.CreditBatchListUsable(ctx, a.Party.AttendeeID, a.ClubID)
	}
	return fault.During("list the attendee's credits", err)
}
