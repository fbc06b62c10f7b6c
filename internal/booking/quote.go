package booking

import (
	"context"
	"time"

	"github.com/google/uuid"

	"dayloom/db/sqlc"
	"dayloom/internal/calendar"
	"dayloom/internal/credit"
	"dayloom/internal/fault"
	"dayloom/internal/order"
	"dayloom/internal/pricing"
)

// readQuote hands pricing.Quote its facts.
func (a *attempt) readQuote(ctx context.Context, q *sqlc.Queries) (err error) {
	if a.item, err = itemOf(ctx, q, a.Detail); err != nil {
		return err
	}
	buyer := pricing.Buyer{Credits: credit.Balance(a.batches, a.Source.CreditPackID, a.now), IsAlreadyCharged: a.forfeited != nil}
	buyer.MakeUps = credit.Use{MakeUpOn: a.StartsAt}.Balance(a.batches, a.now)
	c := a.Actor.Club
	till := pricing.Till{
		IsOnline:      a.Desk == nil && order.IsOnline(c.PaymentProvider),
		ChecksOutFree: c.PaymentProvider == order.Polar && c.FreeCheckout,
	}
	a.quote = pricing.Quote(a.item, buyer, till)
	return nil
}

func itemOf(ctx context.Context, q *sqlc.Queries, d calendar.Detail) (pricing.Item, error) {
	item := pricing.Item{Title: d.Title, Currency: d.Actor.Club.Currency}
	if d.IsOneDateOfCourse() {
		item.NeedsMakeUp = true
		return item, nil
	}
	item.TakesMakeUp = d.Type == calendar.Bookable && !d.IsHire && d.RegistrationType == calendar.PerInstance
	if d.Source.CreditCost != nil {
		item.Credits = *d.Source.CreditCost
	}
	if d.IsHire {
		item.HireMinutes = minutesOf(d.Occurrence)
	}
	if d.Source.ProductID == nil {
		return item, nil
	}
	product, err := q.ProductGet(ctx, d.ClubID, *d.Source.ProductID)
	item.Product = &pricing.Product{ID: product.ID, Amount: product.PriceInCents, Currency: product.Currency, IsOnSale: product.IsActive}
	return item, fault.During("read the price", err)
}

// charge is what the quote takes from the attendee's credits.
func (a *attempt) charge(orderID uuid.UUID) credit.Charge {
	charge := credit.Charge{ClubID: a.ClubID, UserID: a.Party.AttendeeID, Credits: a.quote.Credits, Cause: credit.Cause{OrderID: &orderID}}
	charge.PackID = a.Source.CreditPackID
	if a.quote.UsesMakeUp {
		charge.Use = credit.Use{MakeUpOn: a.StartsAt}
	}
	return charge
}

func minutesOf(date calendar.Occurrence) int {
	return int(calendar.SpanOf(date).Duration() / time.Minute)
}

// Quote is what a place on this date would cost the request's party, whether or not they may have it now.
func (s *Service) Quote(ctx context.Context, d calendar.Detail, req Request) (pricing.Result, error) {
	if d.Type == calendar.Block {
		return pricing.Result{}, ErrNotBookable
	}
	a, err := s.rehearse(ctx, d, req)
	if err != nil {
		return pricing.Result{}, err
	}
	return a.quote, nil
}
