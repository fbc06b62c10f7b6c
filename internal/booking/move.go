package booking

import (
	"context"
	"errors"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/account"
	"dayloom/internal/calendar"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/order"
	"dayloom/internal/pricing"
)

// A booking is moved by giving up its place and booking the other in one transaction. So the new place passes every
// rule, the old one counts against no limit, and a refusal leaves all as it was.

var (
	ErrNotMovable    = fault.New(fault.Conflict, "NOT_MOVABLE", i18n.T("move.not_movable"))
	ErrTooLateToMove = fault.New(fault.Conflict, "TOO_LATE", i18n.T("move.too_late"))

	errOtherSort = fault.BadField("occurrence_id", i18n.T("move.other_sort"))
)

// Destination says where a booking is to go: to a date, or for a hire to a court and a time.
type Destination struct {
	OccurrenceID uuid.UUID
	ResourceID   uuid.UUID // uuid.Nil keeps the court
	Start        time.Time
	Expected     pricing.Expected // for the new place as a whole
}

// MoveResult is what came of a move.
type MoveResult struct {
	Registration Registration
	To           calendar.Detail
	Quote        pricing.Result // for the new place
	Fees         Fees

	// What the old place cost, which counts towards the new one or goes back.
	Amount   int64
	Currency string
	Credits  int
}

// move is a booking's old place, while its new one is being booked.
type move struct {
	MoveResult
	earlier map[uuid.UUID]Registration // by the attendee, and by each partner
	sale    *order.Order               // nil once it has been undone
	isOwn   bool                       // it is their own choice, and not that of staff

	forgiven     int64  // the part of the old place's price that staff have refunded or waived
	difference   int64  // how much more money the new place costs them, or less
	differenceIn string // its currency
}

// Reschedule is for the attendee and their guardians while they could cancel free, and for whoever runs the event at any time.
func (s *Service) Reschedule(ctx context.Context, user account.User, id uuid.UUID, to Destination) (MoveResult, error) {
	done, err := db.Get(ctx, s.db, func(tx *db.Tx) (MoveResult, error) { return s.reschedule(ctx, tx, user, id, to) })
	return done, fault.During("move the booking", err)
}

var errRehearsed = errors.New("the move was only tried")

// TryReschedule says what Reschedule would do. It does all of it and rolls back, so that the two cannot differ.
func (s *Service) TryReschedule(ctx context.Context, user account.User, id uuid.UUID, to Destination) (tried MoveResult, err error) {
	err = s.db.InTx(ctx, func(tx *db.Tx) (err error) {
		if tried, err = s.reschedule(ctx, tx, user, id, to); err != nil {
			return err
		}
		return errRehearsed
	})
	if errors.Is(err, errRehearsed) {
		return tried, nil
	}
	return tried, fault.During("try moving the booking", err)
}

// IsMovable reports whether a registration is of the sort that can be moved. A course is booked as a whole.
func IsMovable(r Registration) bool {
	return r.Status == Confirmed && r.OccurrenceID != nil && !r.IsPartner && r.UserID != nil
}

func (s *Service) reschedule(ctx context.Context, tx *db.Tx, user account.User, id uuid.UUID, to Destination) (MoveResult, error) {
	req, target, err := s.lockForMove(ctx, tx, user, id, to)
	if err != nil {
		return MoveResult{}, err
	}
	err = s.withRegistration(ctx, tx, user, id, func(inv *inventory, r *Registration) error { return inv.giveUp(ctx, r, &req, target) })
	if err != nil {
		return MoveResult{}, err
	}
	req.move.Registration, err = s.book(ctx, tx, req, lockFirst)
	return req.move.MoveResult, err
}

// lockForMove checks who may ask, and takes the locks of both places in the usual order. The target is zero for a hire.
func (s *Service) lockForMove(ctx context.Context, tx *db.Tx, user account.User, id uuid.UUID, to Destination) (req Request, target calendar.Detail, err error) {
	r, err := db.Found(tx.RegistrationGet(ctx, id))
	if err != nil {
		return req, target, fault.During("read the registration", err)
	}
	fromID, err := occurrenceOf(ctx, tx.Queries, r, tx.Now)
	if err != nil {
		return req, target, err
	}
	from, err := calendar.LoadUnmasked(ctx, tx.Queries, user, fromID)
	switch {
	case err != nil:
		return req, target, err
	case !isInFamily(r, user) && !from.RunsIt():
		return req, target, fault.ErrNotFound
	case !IsMovable(r):
		return req, target, ErrNotMovable
	}
	req = Request{Party: OnBehalf(user, *r.UserID), Expected: to.Expected, Company: Company{Guests: r.Guests}}
	if !isInFamily(r, user) {
		req.Desk = &Desk{}
	}
	if from.IsHire {
		err = req.aimAtCourt(ctx, tx, from, to)
	} else {
		target, err = req.aimAtDate(ctx, tx, from, to.OccurrenceID, r.IsMakeUp)
	}
	if err != nil {
		return req, target, err
	}
	if err := AwaitTurns(ctx, tx, req.playerIDs()...); err != nil {
		return req, target, err
	}
	return req, target, fault.During("lock both dates", lockBoth(ctx, tx, from, target))
}

func (req *Request) aimAtCourt(ctx context.Context, tx *db.Tx, from calendar.Detail, to Destination) error {
	if to.Start.IsZero() || len(from.ResourceIDs) == 0 {
		return fault.BadField("start", i18n.T("move.hire_needs_start"))
	}
	req.Hire = &calendar.Hire{ClubID: from.ClubID, ResourceID: to.ResourceID, Start: to.Start, Minutes: minutesOf(from.Occurrence)}
	if to.ResourceID == uuid.Nil {
		req.Hire.ResourceID = from.ResourceIDs[0]
	}
	players, err := tx.RegistrationListPlayers(ctx, from.RootID)
	for _, partner := range confirmedPartners(players) {
		req.PartnerIDs = append(req.PartnerIDs, *partner.UserID)
	}
	return fault.During("list the players", err)
}

func confirmedPartners(players []Player) (partners []*Registration) {
	for _, player := range players {
		if r := player.Registration; r.IsPartner && r.Status == Confirmed && r.UserID != nil {
			partners = append(partners, &r)
		}
	}
	return partners
}

func (req *Request) aimAtDate(ctx context.Context, tx *db.Tx, from calendar.Detail, id uuid.UUID, isMakeUp bool) (calendar.Detail, error) {
	if id == uuid.Nil {
		return calendar.Detail{}, fault.BadField("occurrence_id", i18n.T("move.choose_date"))
	}
	target, err := calendar.LoadUnmasked(ctx, tx.Queries, req.Party.Actor, id)
	if err != nil {
		return target, err
	}
	if target.ClubID != from.ClubID {
		return target, fault.ErrNotFound
	}
	if err := checkAccess(target, *req); err != nil {
		return target, err
	}
	isCourse := target.RegistrationType == calendar.PerSeries
	switch {
	case target.ID == from.ID:
		return target, ErrAlreadyRegistered
	case target.IsHire || isCourse && !isMakeUp:
		return target, errOtherSort
	}
	req.OccurrenceID, req.MakeUp = id, isCourse
	return target, nil
}

// lockBoth keeps two people who swap dates from each waiting for the other.
func lockBoth(ctx context.Context, tx *db.Tx, from, target calendar.Detail) error {
	if from.IsHire || from.Type == calendar.CoachingSlot || target.Type == calendar.CoachingSlot {
		if _, err := tx.ClubLock(ctx, from.ClubID); err != nil {
			return err
		}
	}
	for _, id := range sortedIDs([]uuid.UUID{from.ID, target.ID}) {
		if err := tx.Piped.OccurrenceAwait(ctx, id); err != nil {
			return err
		}
	}
	return nil
}

// giveUp ends the old place without settling its money, which req then carries to the new one.
func (inv *inventory) giveUp(ctx context.Context, r *Registration, req *Request, target calendar.Detail) error {
	if !IsMovable(*r) { // Another request has cancelled or moved it meanwhile.
		return ErrNotMovable
	}
	sale, err := inv.tx.OrderLockSale(ctx, r.ID)
	if err != nil {
		return fault.During("lock the order", err)
	}
	deadline := order.FreeCancelDeadline(sale, inv.start)
	if inv.HasNoCoach {
		deadline = inv.start
	}
	if !inv.RunsIt() && !inv.tx.Now.Before(deadline) {
		return ErrTooLateToMove
	}
	req.move = &move{earlier: map[uuid.UUID]Registration{}, sale: &sale, isOwn: req.Desk == nil && sale.FreeCancelUntil == nil}
	if sale.UserID != nil {
		req.Party.PayerID = *sale.UserID
	}
	players, err := inv.players(ctx)
	if err != nil {
		return err
	}
	for _, r := range append([]*Registration{r}, confirmedPartners(players)...) {
		r.CancelReason = string(Rescheduled)
		if err := inv.transition(ctx, r, step{to: Cancelled}); err != nil {
			return err
		}
		req.move.earlier[*r.UserID] = *r
	}
	if err := clearEarlyMarks(ctx, inv.tx, *r, &sale, false); err != nil {
		return err
	}
	return inv.noteOldCost(ctx, *req, target)
}
