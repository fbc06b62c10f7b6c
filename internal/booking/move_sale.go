package booking

import (
	"context"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/calendar"
	"dayloom/internal/fault"
	"dayloom/internal/order"
	"dayloom/internal/pricing"
)

// This file decides what becomes of the order of a booking that is moved. Where the new place is paid in the same way,
// the order goes with it, and only the difference is charged or returned. Otherwise it is undone, and the new place has
// an order of its own.

// noteOldCost notes what the old place cost. Credits that the new one cannot take go back at once, so that its quote sees them.
func (m *move) noteOldCost(ctx context.Context, tx *db.Tx, from, target calendar.Detail) error {
	sale := m.sale
	m.Currency = sale.Currency
	if sale.Method == order.Credits && sale.Status == order.Paid {
		m.Credits = sale.Credits
		cost, pack := target.Source.CreditCost, target.Source.CreditPackID
		takesThem := cost != nil && *cost == sale.Credits && (pack == nil || from.Source.CreditPackID != nil && *pack == *from.Source.CreditPackID)
		if takesThem && target.RegistrationType == calendar.PerInstance && from.RegistrationType == calendar.PerInstance {
			return nil
		}
		return m.undo(ctx, tx)
	}
	supplements, err := tx.OrderLockSupplements(ctx, *sale.RegistrationID)
	for _, o := range append(supplements, *sale) {
		if order.Stands(o) {
			m.Amount += o.Amount - o.Refunded
		}
	}
	if sale.Status == order.Cancelled { // What staff have waived stays waived.
		m.Amount += sale.Amount
	}
	return fault.During("lock the supplements", err)
}

func (m *move) undo(ctx context.Context, tx *db.Tx) error {
	sale, undo := m.sale, order.Undo
	if m.sale = nil; m.isOwn {
		undo = order.UndoByChoice
	}
	if err := undo(ctx, tx, sale); err != nil {
		return fault.During("undo the old order", err)
	}
	return undoSupplements(ctx, tx, *sale)
}

// keepWayOfPaying has the new place quoted in the way that the old one was paid, where the new one can be paid in that way.
func (m *move) keepWayOfPaying(buyer *pricing.Buyer, item pricing.Item) {
	switch {
	case m.sale == nil:
	case m.Credits > 0:
		buyer.Credits, buyer.MakeUps = buyer.Credits+m.Credits, 0
	case m.Amount > 0 && item.Product != nil:
		buyer.Credits, buyer.MakeUps = 0, 0
	}
}

func (m *move) paysFor(quote pricing.Result) bool {
	switch {
	case m.sale == nil || quote.AlreadyCharged:
		return false
	case m.Credits > 0:
		return quote.PaysWith == pricing.Credits
	}
	return m.Amount > 0 && quote.PaysWith == pricing.Money && quote.Currency == m.Currency
}

// carryOrder reports whether the old order now pays for the new place, for which fresh would otherwise be written.
func (m *move) carryOrder(ctx context.Context, tx *db.Tx, fresh order.Order, quote pricing.Result) (bool, error) {
	if !m.paysFor(quote) {
		if m.sale == nil {
			return false, nil
		}
		return false, m.undo(ctx, tx)
	}
	sale, difference := m.sale, quote.Amount-m.Amount
	sale.Title, sale.ProductID, sale.FreeCancelMin = fresh.Title, fresh.ProductID, fresh.FreeCancelMin
	err := tx.OrderSetPlace(ctx, sqlc.OrderSetPlaceParams{
		ID: sale.ID, Title: sale.Title, ProductID: sale.ProductID, FreeCancelMin: sale.FreeCancelMin,
		CoveredByID: fresh.CoveredByID, HourlyAmount: fresh.HourlyAmount, HireRates: fresh.HireRates,
	})
	if err != nil {
		return true, fault.During("describe the new place", err)
	}
	sale.PricedAt, sale.HireMinutes, sale.FreeCancelUntil = fresh.PricedAt, fresh.HireMinutes, nil
	if difference > 0 && sale.Status == order.Due {
		sale.Amount, difference = sale.Amount+difference, 0
	}
	if err := order.MoveTo(ctx, tx, sale, *fresh.RegistrationID); err != nil {
		return true, err
	}
	switch {
	case difference > 0:
		err = openSupplement(ctx, tx, *sale, difference)
	case difference < 0:
		_, err = reduceOrders(ctx, tx, sale, -difference)
	}
	return true, fault.During("settle the difference", err)
}
