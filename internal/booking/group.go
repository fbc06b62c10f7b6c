package booking

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/calendar"
	"dayloom/internal/family"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/order"
	"dayloom/internal/pricing"
)

// maxGroup is a guardian with all the dependants that they may have.
const maxGroup = family.MaxDependants + 1

// Group asks for a place on one date, or in one league, for each of several people.
type Group struct {
	UserIDs          []uuid.UUID `json:"user_ids"`
	Waitlist         bool        `json:"waitlist"` // all join the line unless there is room for all
	pricing.Expected             // the sum
}

func (g Group) check() error {
	switch sorted := sortedIDs(g.UserIDs); {
	case len(sorted) == 0 || slices.Contains(sorted, uuid.Nil):
		return fault.BadField("user_ids", i18n.T("booking.choose_somebody"))
	case len(sorted) > maxGroup:
		return fault.BadField("user_ids", i18n.N("invalid.too_many", maxGroup))
	case len(sorted) < len(g.UserIDs):
		return fault.BadField("user_ids", i18n.T("booking.named_twice"))
	}
	return nil
}

func sortedIDs(ids []uuid.UUID) []uuid.UUID {
	return slices.Compact(slices.SortedFunc(slices.Values(ids), func(a, b uuid.UUID) int { return bytes.Compare(a[:], b[:]) }))
}

// AwaitTurns keeps these people from any other booking until the transaction ends. It comes before all other locks, and
// goes in one order, so that two groups cannot deadlock.
func AwaitTurns(ctx context.Context, tx *db.Tx, userIDs ...uuid.UUID) error {
	return tx.Piped.RegistrationAwaitTurns(ctx, userIDs)
}

// BookGroup is Book for all of a group or none of it. Places that are held share one checkout.
func (s *Service) BookGroup(ctx context.Context, actor account.User, occurrenceID uuid.UUID, group Group) ([]Registration, error) {
	if err := group.check(); err != nil {
		return nil, err
	}
	places, err := db.Get(ctx, s.db, func(tx *db.Tx) ([]Registration, error) {
		requests, err := group.requests(ctx, tx, actor, occurrenceID)
		if err != nil {
			return nil, err
		}
		if err := AwaitTurns(ctx, tx, group.UserIDs...); err != nil {
			return nil, err
		}
		inv, err := s.inventoryFor(ctx, tx, requests[0], lockFirst)
		if err != nil {
			return nil, err
		}
		places, err := inv.bookAll(ctx, requests, group.Expected)
		if err != nil {
			return nil, err
		}
		return places, inv.finish(ctx)
	})
	return places, fault.During("book a group", err)
}

func (g Group) requests(ctx context.Context, tx *db.Tx, actor account.User, occurrenceID uuid.UUID) ([]Request, error) {
	date, err := calendar.LoadUnmasked(ctx, tx.Queries, actor, occurrenceID)
	if err != nil {
		return nil, err
	}
	requests := make([]Request, len(g.UserIDs))
	for i, id := range g.UserIDs {
		if requests[i], err = requestFor(ctx, tx.Queries, date.Actor, id); err != nil {
			return nil, err
		}
		requests[i].OccurrenceID, requests[i].Waitlist = occurrenceID, g.Waitlist
	}
	return requests, nil
}

// bookAll books one after the other, so that each quote sees what those before it have used.
func (inv *inventory) bookAll(ctx context.Context, requests []Request, expected pricing.Expected) ([]Registration, error) {
	isRoomForAll := placesLeft(inv.Dates) >= len(requests)
	var places []Registration
	var quotes []pricing.Result
	for _, req := range requests {
		if err := inv.admit(ctx, req.Party); err != nil {
			return nil, err
		}
		a, err := inv.attempt(ctx, req)
		if err != nil {
			return nil, err
		}
		a.mustWait = !isRoomForAll
		r, err := inv.book(ctx, a)
		if err != nil {
			return nil, inv.nameInRefusal(ctx, err, req.Party.AttendeeID, len(requests))
		}
		places, quotes = append(places, r), append(quotes, a.quote)
	}
	if err := expected.Check(pricing.Sum(quotes)); err != nil {
		return nil, err
	}
	return places, inv.shareCheckout(ctx, places)
}

// nameInRefusal says whom a rule refused.
func (inv *inventory) nameInRefusal(ctx context.Context, err error, userID uuid.UUID, groupSize int) error {
	refusal := fault.As(err)
	switch {
	case refusal == nil || groupSize == 1:
		return err
	case errors.Is(err, ErrFull):
		return fault.New(ErrFull.Kind, ErrFull.Code, i18n.N("booking.no_room_for_all", groupSize))
	}
	person, err := inv.tx.UserGet(ctx, userID)
	if err != nil {
		return fault.During("read who was refused", err)
	}
	return fault.New(refusal.Kind, refusal.Code, func(l *i18n.Locale) string {
		return l.T("notice.for_family", "names", person.Name, "text", refusal.Text(l))
	})
}

// shareCheckout makes the first held place's order the lead of the others, those that need no payment included.
func (inv *inventory) shareCheckout(ctx context.Context, places []Registration) error {
	at := slices.IndexFunc(places, func(r Registration) bool { return r.Status == Held })
	if at < 0 || len(places) == 1 {
		return nil
	}
	lead, err := inv.tx.OrderGetSale(ctx, places[at].ID)
	if err != nil {
		return fault.During("read the first order", err)
	}
	followers := sqlc.OrderSetLeadParams{LeadOrderID: lead.ID, Now: inv.tx.Now}
	for _, r := range places {
		followers.RegistrationIds = append(followers.RegistrationIds, r.ID)
	}
	return fault.During("join the orders", inv.tx.OrderSetLead(ctx, followers))
}

// release ends a place that was not paid for in time. Those of its group that needed no payment go with it.
func (inv *inventory) release(ctx context.Context, r *Registration, reason Reason, notice noticeKind) error {
	wasHeld := r.Status == Held
	if err := inv.cancelAndTell(ctx, r, reason, notice); err != nil || !wasHeld {
		return err
	}
	sale, err := inv.tx.OrderGetSale(ctx, r.ID)
	if err != nil {
		return fault.During("read the order", err)
	}
	followers, err := inv.tx.OrderListFollowers(ctx, *cmp.Or(sale.LeadOrderID, &sale.ID))
	if err != nil {
		return fault.During("list the group's orders", err)
	}
	for _, o := range followers {
		other, err := inv.tx.RegistrationGet(ctx, *o.RegistrationID)
		if err == nil && other.Status == Confirmed && !order.IsOnline(o.Method) && inv.isToCome() {
			err = inv.cancelAndTell(ctx, &other, PaymentFailed, notice)
		}
		if err != nil {
			return fault.During("release the rest of the group", err)
		}
	}
	return nil
}

// QuoteGroup is what places for these of the reader's family would cost together.
func (s *Service) QuoteGroup(ctx context.Context, d calendar.Detail, userIDs []uuid.UUID) (pricing.Result, error) {
	quotes := make([]pricing.Result, len(userIDs))
	var earlier []*attempt
	for i, id := range userIDs {
		a, err := s.rehearse(ctx, d, Request{Party: ForFamily(d.Actor.User, id)})
		if err != nil {
			return pricing.Result{}, err
		}
		a.priceAfter(earlier)
		quotes[i], earlier = a.quote, append(earlier, a)
	}
	return pricing.Sum(quotes), nil
}
