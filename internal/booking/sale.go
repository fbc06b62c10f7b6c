package booking

import (
	"context"

	"dayloom/db"
	"dayloom/internal/club"
	"dayloom/internal/order"
	"dayloom/internal/pricing"
)

// writeOrder keeps the quote and the cancellation terms for good.
func (inv *inventory) writeOrder(ctx context.Context, a *attempt, r Registration) error {
	if inv.Actor.Club.FeeCurrency != "" {
		if err := undoLateFees(ctx, inv.tx, a.cancelled); err != nil {
			return err
		}
	}
	sale := inv.newSale(a, r)
	if m := a.move; m != nil {
		m.To, m.Quote, m.Fees = inv.Detail, a.quote, a.fees()
		if isCarried, err := m.carryOrder(ctx, inv.tx, sale, a.quote); isCarried || err != nil {
			return err
		}
	}
	if a.forfeited != nil {
		return inv.reuseOrder(ctx, a, r)
	}
	if err := order.Open(ctx, inv.tx, &sale); err != nil || sale.Method != order.Credits {
		return err
	}
	return inv.spend(ctx, a.batches, a.charge(sale.ID))
}

func (inv *inventory) newSale(a *attempt, r Registration) order.Order {
	sale := order.Order{
		ID: db.NewID(), ClubID: inv.ClubID, UserID: &a.Party.PayerID, ForUserID: &a.Party.AttendeeID, RegistrationID: &r.ID,
		Title: inv.Title, ProductID: a.quote.ProductID, Amount: a.quote.Amount, Currency: a.quote.Currency, Credits: a.quote.Credits,
		Method: methodOf(a.quote, inv.Actor.Club), FreeCancelMin: a.freeCancelMin, HireMinutes: a.item.HireMinutes,
	}
	sale.PricedAt = &a.item.Start
	if inv.IsHire {
		sale.HourlyAmount, sale.HireRates = a.quote.Tariff.Base, a.quote.Tariff.Rates
	}
	if inv.IsLeague() {
		sale.RefundScale = a.product.RefundScale
	}
	if a.quote.IsIncluded() {
		sale.CoveredByID = &a.quote.Cover.MembershipID
	}
	if fees := a.fees(); fees.Apply() {
		sale.LateCancelFee, sale.NoShowFee, sale.Currency = fees.LateCancel, fees.NoShow, fees.Currency
	}
	return sale
}

// reuseOrder lets the order of a late cancellation pay for the same place again, so that one place is owed once.
func (inv *inventory) reuseOrder(ctx context.Context, a *attempt, r Registration) error {
	sale, err := inv.tx.OrderLock(ctx, a.forfeited.ID)
	if err != nil {
		return err
	}
	if err := order.MoveTo(ctx, inv.tx, &sale, r.ID); err != nil {
		return err
	}
	if a.quote.Amount > 0 { // This time the hire has more guests.
		if err := openSupplement(ctx, inv.tx, sale, a.quote.Amount); err != nil {
			return err
		}
	}
	return SettleChanges(ctx, inv.tx, &sale)
}

func methodOf(quote pricing.Result, c club.Club) order.Method {
	switch {
	case quote.NeedsCheckout:
		return c.PaymentProvider
	case quote.PaysWith == pricing.Credits:
		return order.Credits
	case quote.PaysWith == pricing.Money:
		return order.Desk
	}
	return order.Free
}
