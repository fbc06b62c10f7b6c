package booking

import (
	"context"
	"errors"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/calendar"
	"dayloom/internal/credit"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/order"
)

// Price is what a place costs: credits if it takes them and the person has enough, and otherwise its product's price.
type Price struct {
	Product *sqlc.Product
	Amount  int64
	Credits int
	PackID  *uuid.UUID
}

func (p Price) IsFree() bool { return p.Amount == 0 && p.Credits == 0 }

func priceOf(ctx context.Context, q *sqlc.Queries, d calendar.Detail) (Price, error) {
	price := Price{PackID: d.Source.CreditPackID}
	if d.Source.CreditCost != nil {
		price.Credits = *d.Source.CreditCost
	}
	if d.Source.ProductID == nil {
		return price, nil
	}
	product, err := q.ProductGet(ctx, d.Actor.Club.ID, *d.Source.ProductID)
	if price.Product, price.Amount = &product, product.PriceInCents; d.IsHire {
		price.Amount = (product.PriceInCents*int64(d.Span().Duration()/time.Minute) + 30) / 60 // Hire is priced by the hour.
	}
	return price, err
}

// givePlace sells the person a place. It is theirs at once, unless they must go to a checkout, when it is held for them.
// What staff book in for someone is never sent to a checkout.
func (sp *spot) givePlace(ctx context.Context, r *Registration) error {
	sale, err := sp.charge(ctx, *r)
	if err != nil {
		return err
	}
	if order.IsOnline(sale.Method) {
		err = sp.transition(ctx, r, Held, new(sp.tx.Now.Add(minutes(sp.Actor.Club.HoldMin))))
	} else {
		err = sp.confirm(ctx, r)
	}
	if err != nil {
		return err
	}
	return order.Open(ctx, sp.tx, &sale)
}

func (sp *spot) confirm(ctx context.Context, r *Registration) error {
	err := sp.transition(ctx, r, Confirmed, nil)
	sp.tell(*r, confirmedNotice)
	return err
}

// charge decides how the place is paid for, and takes the credits if that is how.
func (sp *spot) charge(ctx context.Context, r Registration) (order.Order, error) {
	c := sp.Actor.Club
	sale := order.Order{ID: db.NewID(), ClubID: c.ID, UserID: r.UserID, RegistrationID: &r.ID, Title: sp.Title, Currency: c.Currency, Method: order.Free}
	price, err := priceOf(ctx, sp.tx.Queries, sp.Detail)
	if err != nil {
		return sale, err
	}
	if price.Credits > 0 {
		err := credit.Spend(ctx, sp.tx, credit.Charge{
			ClubID: c.ID, UserID: *r.UserID, Credits: price.Credits, PackID: price.PackID, Cause: credit.Cause{OrderID: &sale.ID},
		})
		if !errors.Is(err, credit.ErrNoCredits) || price.Product == nil {
			sale.Method, sale.Credits = order.Credits, price.Credits
			return sale, err
		}
	}
	if price.Product != nil {
		if !price.Product.IsActive {
			return sale, ErrNotOnSale
		}
		sale.ProductID, sale.Amount, sale.Currency = &price.Product.ID, price.Amount, price.Product.Currency
	}
	byThemselves := belongsTo(r, sp.Actor.User.ID) && !sp.atDesk
	switch {
	case byThemselves && (sale.Amount > 0 || c.PaymentProvider == order.Polar && c.FreeCheckout):
		sale.Method = c.PaymentProvider
	case sale.Amount > 0:
		sale.Method = order.Desk
	}
	return sale, nil
}

var ErrNotOnSale = fault.New(fault.Conflict, "NOT_ON_SALE", i18n.T("product.not_on_sale"))

// checkMembership judges on the event's date, not today's; for a league, on its next.
func (t *Terms) checkMembership(ctx context.Context, q *sqlc.Queries, userID uuid.UUID) error {
	if !t.Source.MembersOnly || len(t.Dates) == 0 {
		return nil
	}
	covered, err := q.MembershipCovers(ctx, sqlc.MembershipCoversParams{UserID: userID, ClubID: t.ClubID, At: t.Dates[0].StartsAt})
	if err == nil && !covered {
		return ErrMembersOnly
	}
	return err
}

var ErrMembersOnly = fault.New(fault.Forbidden, "MEMBERS_ONLY", i18n.T("membership.needed"))
