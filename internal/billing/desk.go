package billing

import (
	"context"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/gateway"
	"dayloom/internal/i18n"
	"dayloom/internal/order"
	"dayloom/internal/span"
)

// PaidBy is how something is paid at the desk: one of order.Tenders, or for a booking WithCredits. It may be left unsaid.
type PaidBy string

const (
	WithCredits PaidBy = "credits"

	maxOrdersAtOnce = 200
)

// PaidBys lists them all.
var PaidBys = []PaidBy{PaidBy(sqlc.TenderCash), PaidBy(sqlc.TenderCard), PaidBy(sqlc.TenderTransfer), WithCredits}

// DeskPayment is one payment for several orders.
type DeskPayment struct {
	OrderIDs []uuid.UUID `json:"order_ids"`
	PaidBy   PaidBy      `json:"paid_by"`
}

// TakePayment records a payment at the desk, for all of its orders or none.
func (s *Service) TakePayment(ctx context.Context, actor club.Actor, in DeskPayment) error {
	if err := actor.Require(club.Staff); err != nil {
		return err
	}
	var check fault.Check
	if in.PaidBy != "" {
		fault.OneOf(&check, "paid_by", in.PaidBy, PaidBys...)
	}
	switch {
	case len(in.OrderIDs) == 0:
		check.Fail("order_ids", i18n.T("desk.choose_orders"))
	case len(in.OrderIDs) > maxOrdersAtOnce:
		check.Fail("order_ids", i18n.N("invalid.too_many", maxOrdersAtOnce))
	}
	if err := check.Err(); err != nil {
		return err
	}
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		for _, id := range in.OrderIDs {
			if err := s.payOrder(ctx, tx, actor, id, in.PaidBy); err != nil {
				return err
			}
		}
		return nil
	})
}

func (s *Service) payOrder(ctx context.Context, tx *db.Tx, actor club.Actor, id uuid.UUID, paidBy PaidBy) error {
	o, err := s.lockOrder(ctx, tx, id)
	switch {
	case err != nil:
		return err
	case o.ClubID != actor.Club.ID:
		return fault.ErrNotFound
	case o.Status != order.Due:
		return errNotDue
	case paidBy == WithCredits:
		return s.bookings.PayWithCredits(ctx, tx, o)
	}
	return s.markPaid(ctx, tx, o, paidBy)
}

func (s *Service) markPaid(ctx context.Context, tx *db.Tx, o *order.Order, paidBy PaidBy) error {
	o.Status, o.PaidAt = order.Paid, &tx.Now
	if paidBy != "" {
		o.PaidBy = new(order.Tender(paidBy))
	}
	return s.fulfil(ctx, tx, o, gateway.Payment{})
}

// Balance is what is open between a club and one payer, in one currency.
type Balance struct {
	Currency string `json:"currency"`
	Owed     int64  `json:"owed"`
	ToReturn int64  `json:"to_return"` // waits at the desk to be handed back
}

// Balances has the club's currency first, and then any other in which something is open.
func (s *Service) Balances(ctx context.Context, actor club.Actor, userID uuid.UUID) ([]Balance, error) {
	if _, err := club.Subject(ctx, s.db.Queries, actor, userID); err != nil {
		return nil, err
	}
	rows, err := s.db.OrderBalances(ctx, actor.Club.ID, userID)
	balances := []Balance{{Currency: actor.Club.Currency}}
	for _, row := range rows {
		switch {
		case row.Currency == actor.Club.Currency:
			balances[0] = Balance(row)
		case row.Owed > 0 || row.ToReturn > 0:
			balances = append(balances, Balance(row))
		}
	}
	return balances, fault.During("add up the orders", err)
}

// Due lists what is still to be paid by a person or for them, newest first.
func (s *Service) Due(ctx context.Context, actor club.Actor, userID uuid.UUID) ([]Listed, error) {
	return s.ordersOfPerson(ctx, actor, sqlc.OrderListOfPersonParams{UserID: userID, OnlyDue: true, RowLimit: maxOrdersAtOnce})
}

// AnyTakesCredits reports whether any of these orders is due for a booking that credits can pay for.
func (s *Service) AnyTakesCredits(ctx context.Context, orders []Listed) (bool, error) {
	ids := make([]uuid.UUID, len(orders))
	for i, row := range orders {
		ids[i] = row.Order.ID
	}
	take, err := s.db.OrderAnyTakesCredits(ctx, ids)
	return take, fault.During("look for a booking that takes credits", err)
}

// LatestOrders lists the newest that were bought by a person or for them.
func (s *Service) LatestOrders(ctx context.Context, actor club.Actor, userID uuid.UUID, limit int) ([]Listed, error) {
	return s.ordersOfPerson(ctx, actor, sqlc.OrderListOfPersonParams{UserID: userID, RowLimit: limit})
}

func (s *Service) ordersOfPerson(ctx context.Context, actor club.Actor, params sqlc.OrderListOfPersonParams) ([]Listed, error) {
	if err := actor.RequireSelfOr(club.Staff, params.UserID); err != nil {
		return nil, err
	}
	params.ClubID, params.Timezone = actor.Club.ID, actor.Club.Timezone
	rows, err := s.db.OrderListOfPerson(ctx, params)
	listed := make([]Listed, len(rows))
	for i, row := range rows {
		listed[i] = Listed(row)
	}
	return listed, fault.During("list the person's orders", err)
}

// Taking is what came in one way, less what went back. Way is a tender, a provider, or "desk" where staff did not say.
type Taking = sqlc.OrderTakingsRow

// Takings are those of today, on the club's calendar.
func (s *Service) Takings(ctx context.Context, actor club.Actor) ([]Taking, error) {
	if err := actor.Require(club.Staff); err != nil {
		return nil, err
	}
	today := span.DateOf(s.db.Now().In(actor.Zone())).In(actor.Zone())
	takings, err := s.db.OrderTakings(ctx, sqlc.OrderTakingsParams{ClubID: actor.Club.ID, Since: today.Start, Until: today.End})
	return takings, fault.During("add up the takings", err)
}
