package billing

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/booking"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/membership"
	"dayloom/internal/pricing"
)

func (s *Service) fillRates(ctx context.Context, tx *db.Tx, c club.Club, in ProductInput, p *Product, check *fault.Check) error {
	p.Rates = nil
	if len(in.Rates) > pricing.MaxRates {
		check.Fail("rates", i18n.N("invalid.too_many", pricing.MaxRates))
		return nil
	}
	tierIDs, err := tx.TierListIDs(ctx, c.ID)
	for i, rate := range in.Rates {
		prefix := fmt.Sprintf("rates[%d].", i)
		p.Rates = append(p.Rates, rate.Checked(check, prefix, p.Currency, tierIDs))
		if p.IsActive {
			s.checkMinimum(check, prefix+"price_in_cents", c, rate.PriceInCents, p.Currency)
		}
	}
	return fault.During("list the membership types", err)
}

// checkCurrencyChange refuses amounts that would be carried into another currency without anybody having retyped them.
func checkCurrencyChange(check *fault.Check, before, after Product) {
	if before.Currency == "" || before.Currency == after.Currency {
		return
	}
	isSameAmount := func(a, b pricing.Rate) bool { return a.PriceInCents == b.PriceInCents }
	costsMoney := func(r pricing.Rate) bool { return r.PriceInCents > 0 }
	keepsRates := slices.ContainsFunc(after.Rates, costsMoney) && slices.EqualFunc(before.Rates, after.Rates, isSameAmount)
	keepsGuestFee := after.GuestFeeInCents > 0 && after.GuestFeeInCents == before.GuestFeeInCents
	if keepsRates || keepsGuestFee {
		check.Fail("currency", i18n.T("rate.other_currency"))
	}
}

// priceNow is what something without a date costs a person at this moment.
func priceNow(ctx context.Context, q *sqlc.Queries, p Product, userID uuid.UUID, now time.Time) (int64, error) {
	if len(p.Rates) == 0 {
		return p.PriceInCents, nil
	}
	c, err := q.ClubGet(ctx, p.ClubID)
	if err != nil {
		return 0, fault.During("read the club", err)
	}
	held, err := membership.InForce(ctx, q, p.ClubID, now, userID)
	return booking.PriceOf(p).Tariff(pricing.TierIDs(held[userID])).At(now.In(club.Zone(c))), err
}

// ShelfFor is Products with the prices that one person would pay now for those that have no date.
func (s *Service) ShelfFor(ctx context.Context, actor club.Actor, userID uuid.UUID) ([]Product, error) {
	products, err := s.Products(ctx, actor)
	for i, p := range products {
		if err == nil && !membership.CanInclude(p) {
			products[i].PriceInCents, err = priceNow(ctx, s.db.Queries, p, userID, s.db.Now())
		}
	}
	return products, err
}

// PlainPrice finds or makes the product for a price that was typed into another form.
func (s *Service) PlainPrice(ctx context.Context, actor club.Actor, category Category, amount int64, l *i18n.Locale) (Product, error) {
	in := NewProductInput()
	in.Category, in.PriceInCents, in.Name = category, amount, l.T("product_category."+strings.ToLower(string(category)))+" "+l.Money(amount, actor.Club.Currency)
	products, err := s.Products(ctx, actor)
	if err != nil {
		return Product{}, err
	}
	for _, p := range products {
		isPlain := len(p.Rates) == 0 && !p.OncePerPerson && p.GuestFeeInCents == 0
		if isPlain && p.Name == in.Name && p.PriceInCents == amount && p.Category == category && p.IsActive && MayEdit(actor, p) {
			return p, nil
		}
	}
	return s.SaveProduct(ctx, actor, uuid.Nil, in)
}
