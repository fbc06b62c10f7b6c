package billing

import (
	"context"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/membership"
	"dayloom/internal/order"
	"dayloom/internal/span"
)

// A bill is an order that is due at the desk. An order has one checkout at most, so paying a bill online makes a second
// order, which takes the bill's place once it is paid.

// OpenBill is a bill that has not been paid, with its order.
type OpenBill = sqlc.BillListOpenOfHolderRow

// OpenBills lists those for a person's memberships.
func (s *Service) OpenBills(ctx context.Context, actor club.Actor, userID uuid.UUID) ([]OpenBill, error) {
	if err := actor.RequireSelfOr(club.Staff, userID); err != nil {
		return nil, err
	}
	bills, err := s.db.BillListOpenOfHolder(ctx, actor.Club.ID, userID)
	return bills, fault.During("list the open bills", err)
}

// MayPayOnline reports whether the reader can pay the order at the club's provider.
func (r Receipt) MayPayOnline() bool {
	isFamilys := r.IsMine() || r.ForUserID != nil && account.ActsFor(r.Actor.User, *r.ForUserID)
	return isFamilys && r.Bill != nil && r.Status == order.Due && order.IsOnline(r.Actor.Club.PaymentProvider)
}

var errNotPayableOnline = fault.New(fault.Conflict, "NOT_PAYABLE_ONLINE", i18n.T("dues.not_payable_online"))

// PayOnline starts a checkout for a bill, and returns the order that has it.
func (s *Service) PayOnline(ctx context.Context, receipt Receipt) (order.Order, error) {
	if !receipt.MayPayOnline() {
		return order.Order{}, errNotPayableOnline
	}
	payer := receipt.Actor.User
	o, err := db.Get(ctx, s.db, func(tx *db.Tx) (order.Order, error) {
		bill, err := s.lockOrder(ctx, tx, receipt.ID)
		if err != nil {
			return order.Order{}, err
		}
		if bill.Status != order.Due {
			return order.Order{}, errNotDue
		}
		earlier, err := tx.OrderListOfItem(ctx, *bill.ForUserID, *bill.TierID)
		if err != nil {
			return order.Order{}, fault.During("list the earlier orders", err)
		}
		for _, other := range earlier {
			if other.Status == order.Pending && other.CheckoutURL != "" && isBuyer(other, payer) && standsFor(other, *bill) {
				return other, nil
			}
		}
		o := order.Order{
			ClubID: bill.ClubID, UserID: &payer.ID, ForUserID: bill.ForUserID, TierID: bill.TierID, MembershipID: bill.MembershipID,
			Title: bill.Title, Amount: bill.Amount, Currency: bill.Currency, TaxPercent: bill.TaxPercent,
			Method: receipt.Actor.Club.PaymentProvider,
		}
		err = openWithTerms(ctx, tx, &o)
		return o, err
	})
	if err != nil || o.CheckoutURL != "" {
		return o, err
	}
	return s.startCheckout(ctx, payer, o)
}

func standsFor(online, bill order.Order) bool {
	return online.MembershipID != nil && *online.MembershipID == *bill.MembershipID && *online.TierID == *bill.TierID &&
		online.Amount == bill.Amount && online.Currency == bill.Currency
}

// settleBill gives the period that a bill asked for, however late it is paid. An online payment of a bill that has been
// paid or withdrawn meanwhile goes back.
func (s *Service) settleBill(ctx context.Context, tx *db.Tx, o *order.Order) error {
	held, err := membership.Lock(ctx, tx, o.ClubID, *o.MembershipID)
	if err != nil {
		return fault.During("lock the membership", err)
	}
	if order.IsOnline(o.Method) {
		if err := takeBillsPlace(ctx, tx, o); err != nil {
			return err
		}
	}
	bill, err := tx.BillGetOfOrder(ctx, o.ID)
	if db.NoRows(err) {
		return s.giveBack(ctx, tx, o, "dues.no_longer_due_body")
	}
	if err != nil {
		return fault.During("read the bill", err)
	}
	tier, err := tx.TierGet(ctx, o.ClubID, *o.TierID)
	if err != nil {
		return fault.During("read the membership type", err)
	}
	if held, err = membership.Continue(ctx, tx, held, tier, span.Span{Start: bill.StartsAt, End: bill.EndsAt}, o.ID); err != nil {
		return fault.During("add the period", err)
	}
	o.MembershipID = &held.Membership.ID
	if err := order.Save(ctx, tx, o); err != nil {
		return fault.During("store the order", err)
	}
	return s.notices.Send(ctx, tx, orderNotice(o, "notice.renewed_subject", "notice.bought_body", o.Amount))
}

func takeBillsPlace(ctx context.Context, tx *db.Tx, paid *order.Order) error {
	open, err := tx.BillListOpenOfHolder(ctx, paid.ClubID, *paid.ForUserID)
	if err != nil {
		return fault.During("list the open bills", err)
	}
	for _, bill := range open {
		if !standsFor(*paid, bill.Order) {
			continue
		}
		due, err := tx.OrderLock(ctx, bill.Order.ID)
		if err != nil || due.Status != order.Due {
			return fault.During("lock the bill", err)
		}
		if err := order.Void(ctx, tx, &due); err != nil {
			return fault.During("cancel the bill's order", err)
		}
		return fault.During("move the bill", tx.BillMove(ctx, paid.ID, due.ID))
	}
	return nil
}

// declineBill cancels a bill for good, by setting its membership to end. Otherwise the upkeep would send another.
func declineBill(ctx context.Context, tx *db.Tx, o *order.Order, reason string) error {
	held, err := membership.Lock(ctx, tx, o.ClubID, *o.MembershipID)
	if err != nil {
		return fault.During("lock the membership", err)
	}
	return membership.SetRenewal(ctx, tx, held, false, reason)
}

// openBillFor finds the bill that a purchase of a tier should pay, rather than asking for the same period twice.
func openBillFor(ctx context.Context, tx *db.Tx, wanted order.Order, tierID uuid.UUID) (*order.Order, error) {
	open, err := tx.BillListOpenOfHolder(ctx, wanted.ClubID, *wanted.ForUserID)
	for _, bill := range open {
		if *bill.Order.TierID == tierID && bill.MembershipBill.EndsAt.After(tx.Now) {
			return &bill.Order, nil
		}
	}
	return nil, fault.During("list the open bills", err)
}

// soldUntil is the end of the part of the club's year that an order bought. It is nil for any other order.
func soldUntil(ctx context.Context, q *sqlc.Queries, o order.Order) (*time.Time, error) {
	if o.TierID == nil {
		return nil, nil
	}
	terms, err := q.OrderTermsGet(ctx, o.ID)
	return terms.PeriodEndsAt, fault.During("read the order's terms", err)
}
