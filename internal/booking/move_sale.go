package booking

import (
	"context"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/calendar"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/order"
	"dayloom/internal/pricing"
)

// This file decides what becomes of the order of a booking that is moved. Where the new place is paid in the same way,
// the order goes with it, and only the difference is charged or returned. Otherwise it is undone, and the new place has
// an order of its own.

// noteOldCost notes what the old place cost. Credits that the new one cannot take go back at once, so that its quote sees them.
func (inv *inventory) noteOldCost(ctx context.Context, req Request, target calendar.Detail) error {
	m, tx, from := req.move, inv.tx, inv.Detail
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
	if err != nil {
		return fault.During("lock the supplements", err)
	}
	var givenBack int64
	for _, o := range append(supplements, *sale) {
		givenBack += o.Refunded
		if order.Stands(o) {
			m.Amount += o.Amount - o.Refunded
		} else if o.Kind == order.Supplement && o.WrittenOffAt != nil {
			givenBack += o.Amount
		}
	}
	if sale.Status == order.Cancelled { // What staff have waived stays waived.
		m.Amount += sale.Amount
	}
	if givenBack == 0 {
		return nil
	}
	// Money also goes back when the price falls, as after an earlier move. Only what leaves them paying less than the
	// old place's price was a favour.
	old, err := inv.attempt(ctx, Request{Party: req.Party, Company: req.Company, Desk: req.Desk, move: m})
	if err != nil {
		return err
	}
	m.forgiven = min(givenBack, max(0, old.quote.Amount-m.Amount))
	return nil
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
		switch {
		case m.Amount == 0:
			m.difference, m.differenceIn = quote.Amount, quote.Currency
		case quote.Amount == 0:
			m.difference, m.differenceIn = -m.Amount, m.Currency
		}
		if m.sale == nil {
			return false, nil
		}
		return false, m.undo(ctx, tx)
	}
	m.Amount += min(m.forgiven, max(0, quote.Amount-m.Amount))
	m.difference, m.differenceIn = quote.Amount-m.Amount, m.Currency
	sale, difference := m.sale, m.difference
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

// withDifference adds to a notice what the move has done to the price. That is known only once the order is written,
// which is before the notice is worded.
func (m *move) withDifference(body i18n.Text) i18n.Text {
	return func(l *i18n.Locale) string {
		switch {
		case m.difference > 0:
			return body(l) + "\n" + l.T("notice.move_price_up", "amount", l.Money(m.difference, m.differenceIn))
		case m.difference < 0:
			return body(l) + "\n" + l.T("notice.move_price_down", "amount", l.Money(-m.difference, m.differenceIn))
		}
		return body(l)
	}
}
