package billing

import (
	"context"
	"errors"

	"github.com/google/uuid"

	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/pricing"
)

// A free first class is a pack that costs nothing, which each person can have once. So a class that is cancelled in
// time gives its credit back, and the offer needs no rules of its own.

// NewFirstClass is what the form for that pack starts with.
func NewFirstClass(name string) ProductInput {
	in := NewProductInput()
	in.Category, in.Name, in.OncePerPerson = CreditPack, name, true
	return in
}

// IsFirstClass reports whether the product is such a pack, and on sale.
func IsFirstClass(p Product) bool { return IsPackOnSale(p) && p.PriceInCents == 0 && len(p.Rates) == 0 }

// FirstClassFor finds a free pack that would pay for the previewed place, or returns uuid.Nil. There is none for a reader
// who has had that pack, has booked in the club before, or can pay with credits or a membership.
func (s *Service) FirstClassFor(ctx context.Context, p booking.Preview) (uuid.UUID, error) {
	isClass := p.Type == calendar.Bookable && !p.IsLeague() && p.Price.Credits > 0
	wouldPay := p.Quote.PaysWith == pricing.Money || p.Quote.LacksCredits
	if !isClass || !wouldPay || p.Mine != nil || p.IsFull() || p.RunsIt() || !club.Has(p.Actor.Club, club.Shop) {
		return uuid.Nil, nil
	}
	products, err := s.db.ProductList(ctx, p.ClubID)
	if err != nil {
		return uuid.Nil, fault.During("list the products", err)
	}
	for _, pack := range products {
		isAccepted := p.Source.CreditPackID == nil || *p.Source.CreditPackID == pack.ID
		if !IsFirstClass(pack) || !isAccepted || pack.Credits < p.Price.Credits {
			continue
		}
		earlier, err := s.db.OrderListOfItem(ctx, p.Actor.User.ID, pack.ID)
		if err != nil {
			return uuid.Nil, fault.During("list the earlier orders", err)
		}
		if len(earlier) > 0 {
			continue
		}
		isRegular, err := s.db.RegistrationHasAnyInClub(ctx, p.Actor.User.ID, p.ClubID)
		if isRegular || err != nil {
			return uuid.Nil, fault.During("look for an earlier booking", err)
		}
		return pack.ID, nil
	}
	return uuid.Nil, nil
}

// TakeFirstClass gives the reader of the date the pack that FirstClassFor finds, if there is one. Should the booking
// that follows fail, they keep its credit for another class.
func (s *Service) TakeFirstClass(ctx context.Context, date calendar.Detail) error {
	preview, err := s.bookings.Preview(ctx, date)
	if err != nil {
		return err
	}
	packID, err := s.FirstClassFor(ctx, preview)
	if err != nil || packID == uuid.Nil {
		return err
	}
	_, err = s.Buy(ctx, date.Actor, Purchase{ProductID: packID})
	if errors.Is(err, errAlreadyBought) { // A double click.
		return nil
	}
	return err
}
