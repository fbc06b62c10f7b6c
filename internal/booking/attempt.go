package booking

import (
	"context"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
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
	hasMembership   bool
	hiresHeld       int
	// wasGranted means that they had this place before, so the booking window does not apply again.
	wasGranted bool

	item      pricing.Item
	batches   []credit.Batch
	forfeited *order.Order // still stands from a late cancellation of this same place
	quote     pricing.Result
}

// newAttempt reads the facts. It takes no lock, so pages call it too.
func newAttempt(ctx context.Context, q *sqlc.Queries, terms Terms, req Request, now time.Time) (*attempt, error) {
	a := &attempt{Request: req, Terms: terms, now: now, needsMembership: terms.Source.MembersOnly, mayJoin: terms.Actor.Club.IsOpen}
	if req.Party.AttendeeID != uuid.Nil && terms.Type != calendar.Block {
		for _, read := range []func(context.Context, *sqlc.Queries) error{a.readRegistrations, a.readClubPlace, a.readMembership, a.readCredits} {
			if err := read(ctx, q); err != nil {
				return nil, err
			}
		}
	}
	return a, a.readQuote(ctx, q)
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

func (a *attempt) joinsLine() bool { return a.Waitlist && !a.hasPlace() }

func (a *attempt) readRegistrations(ctx context.Context, q *sqlc.Queries) error {
	if a.Hire != nil {
		return a.readHires(ctx, q)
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
	forfeited, err := q.OrderGetForfeited(ctx, cancelled)
	if db.NoRows(err) {
		return nil
	}
	a.forfeited = &forfeited
	return fault.During("look for a forfeited order", err)
}

// readClubPlace settles mayJoin. Only people themselves can join a club by booking.
func (a *attempt) readClubPlace(ctx context.Context, q *sqlc.Queries) (err error) {
	if a.isOwn() {
		a.mayJoin, err = club.MayJoin(ctx, q, a.Actor, a.now)
		return fault.During("look for an invitation", err)
	}
	_, err = q.MemberGet(ctx, a.ClubID, a.Party.AttendeeID)
	a.mayJoin = err == nil
	if db.NoRows(err) {
		return nil
	}
	return fault.During("find the attendee in the club", err)
}

// readMembership judges on the event's date, not on today's. A league is judged on its next date.
func (a *attempt) readMembership(ctx context.Context, q *sqlc.Queries) (err error) {
	if a.needsMembership && len(a.Dates) > 0 {
		params := sqlc.MembershipCoversParams{UserID: a.Party.AttendeeID, ClubID: a.ClubID, At: a.Dates[0].StartsAt}
		a.hasMembership, err = q.MembershipCovers(ctx, params)
	}
	return fault.During("look for a membership", err)
}

func (a *attempt) readCredits(ctx context.Context, q *sqlc.Queries) (err error) {
	if a.Source.CreditCost != nil {
		a.batches, err = q.CreditBatchList(ctx, a.Party.AttendeeID, a.ClubID)
	}
	return fault.During("list the attendee's credits", err)
}
