package billing

import (
	"cmp"
	"context"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/account"
	"dayloom/internal/booking"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/gateway"
	"dayloom/internal/i18n"
	"dayloom/internal/order"
)

const maxNoteLength = 5000

// Purchase is of something that has no date: a credit pack, a coaching session or a membership.
type Purchase struct {
	ProductID uuid.UUID `json:"product_id"`
	TierID    uuid.UUID `json:"tier_id"`
	Note      string    `json:"note"` // for the coach of a coaching session

	ForUserID uuid.UUID `json:"for_user_id"` // a dependant, or for staff anybody in the club
	// The rest is for staff, who are paid there and then.
	PaidBy PaidBy `json:"paid_by"`
	// SettlesOrderID is a booking's order that is due, and is to be paid with the credits that this buys.
	SettlesOrderID uuid.UUID `json:"settles_order_id"`
}

// Buy makes an order, with a CheckoutURL if the club takes payment online. At the desk, credits and memberships
// begin when staff mark the order paid.
func (s *Service) Buy(ctx context.Context, actor club.Actor, in Purchase) (order.Order, error) {
	if err := in.checkPayment(actor); err != nil {
		return order.Order{}, err
	}
	o, err := db.Get(ctx, s.db, func(tx *db.Tx) (order.Order, error) {
		o, err := startPurchase(ctx, tx, actor, in)
		if err != nil {
			return o, err
		}
		if o, err = s.buy(ctx, tx, o, in); err != nil || in.PaidBy == "" {
			return o, err
		}
		return s.payAtOnce(ctx, tx, actor, o, in)
	})
	if err != nil || o.Status != order.Pending || o.CheckoutURL != "" {
		return o, err
	}
	return s.startCheckout(ctx, actor.User, o)
}

func (in Purchase) checkPayment(actor club.Actor) error {
	if in.PaidBy == "" {
		return nil
	}
	var check fault.Check
	fault.OneOf(&check, "paid_by", order.Tender(in.PaidBy), order.Tenders...)
	return cmp.Or(actor.Require(club.Staff), check.Err())
}

// startPurchase settles who pays, for whom, and where. What staff sell is paid at the desk.
func startPurchase(ctx context.Context, tx *db.Tx, actor club.Actor, in Purchase) (order.Order, error) {
	holderID := cmp.Or(in.ForUserID, actor.User.ID)
	o := order.Order{ClubID: actor.Club.ID, UserID: &actor.User.ID, ForUserID: &holderID, Method: actor.Club.PaymentProvider}
	if account.ActsFor(actor.User, holderID) {
		if _, err := club.AdmitFor(ctx, tx, actor, holderID); err != nil {
			return o, fault.During("join the club", err)
		}
	} else {
		holder, err := club.Subject(ctx, tx.Queries, actor, holderID)
		if err != nil {
			return o, err
		}
		o.UserID, o.Method = new(account.PayerOf(holder.User)), order.Desk
	}
	if in.PaidBy != "" {
		o.Method = order.Desk
	}
	_, err := db.Found(tx.MemberLock(ctx, actor.Club.ID, holderID)) // So that a double click finds its first order.
	return o, fault.During("lock the buyer", err)
}

func (s *Service) payAtOnce(ctx context.Context, tx *db.Tx, actor club.Actor, bought order.Order, in Purchase) (order.Order, error) {
	o, err := s.lockOrder(ctx, tx, bought.ID)
	if err != nil {
		return bought, err
	}
	if o.Status == order.Due {
		err = s.markPaid(ctx, tx, o, in.PaidBy)
	}
	if err == nil && in.SettlesOrderID != uuid.Nil {
		err = s.payOrder(ctx, tx, actor, in.SettlesOrderID, WithCredits)
	}
	return *o, err
}

var errAlreadyBought = fault.New(fault.Conflict, "ALREADY_BOUGHT", i18n.T("order.free_once"))

func (s *Service) buy(ctx context.Context, tx *db.Tx, o order.Order, in Purchase) (order.Order, error) {
	switch bill, err := openBillFor(ctx, tx, o, in.TierID); {
	case err != nil:
		return o, err
	case bill != nil:
		return *bill, nil
	}
	product, err := describePurchase(ctx, tx, in, &o)
	if err != nil {
		return o, err
	}
	earlier, err := tx.OrderListOfItem(ctx, *o.ForUserID, *cmp.Or(o.ProductID, o.TierID))
	if err != nil {
		return o, fault.During("list the earlier orders", err)
	}
	for _, other := range earlier {
		switch isSame, err := isOpenForTheSame(ctx, tx, other, o); {
		case isSame || err != nil:
			return other, err
		case o.Amount == 0 && product.Category != CoachingSession:
			return o, errAlreadyBought
		case product.OncePerPerson && other.Status != order.Refunded:
			return o, booking.ErrOncePerPerson
		}
	}
	switch {
	case o.Amount == 0:
		o.Method = order.Free
	case o.TierID != nil && order.IsOnline(o.Method) && o.Amount < s.client(o.Method, "", "").MinimumAmount(o.Currency):
		o.Method = order.Desk // The last days of a club's year can cost less than a provider will charge.
	}
	if err := openWithTerms(ctx, tx, &o); err != nil {
		return o, err
	}
	switch {
	case o.Status == order.Paid:
		err = s.fulfil(ctx, tx, &o, gateway.Payment{})
	case o.Status == order.Due && product.Category == CoachingSession:
		err = s.tellCoach(ctx, tx, &o, product)
	}
	return o, err
}

// describePurchase fills in the order, and returns its product, which is zero for a tier.
func describePurchase(ctx context.Context, tx *db.Tx, in Purchase, o *order.Order) (Product, error) {
	if in.TierID != uuid.Nil {
		return Product{}, describeTier(ctx, tx, in.TierID, o)
	}
	var check fault.Check
	team, err := club.Team(ctx, tx.Queries, o.ClubID)
	if err != nil {
		return Product{}, fault.During("list the coaches", err)
	}
	product, err := tx.ProductGet(ctx, o.ClubID, in.ProductID)
	switch {
	case err != nil && !db.NoRows(err):
		return product, fault.During("read the product", err)
	case !product.IsActive || HasNoCoach(product, team) || product.Category != CreditPack && product.Category != CoachingSession:
		check.Fail("product_id", i18n.T("product.not_on_sale"))
	case product.Category == CoachingSession:
		o.Note = check.Paragraphs("note", in.Note, maxNoteLength)
		if o.Note == "" {
			check.Fail("note", i18n.T("order.note_needed"))
		}
	}
	o.ProductID, o.Title, o.Currency, o.Credits = &product.ID, product.Name, product.Currency, product.Credits
	o.Amount, err = priceNow(ctx, tx.Queries, product, *o.ForUserID, tx.Now)
	return product, cmp.Or(err, check.Err())
}

func describeTier(ctx context.Context, tx *db.Tx, id uuid.UUID, o *order.Order) error {
	tier, err := tx.TierGet(ctx, o.ClubID, id)
	if err != nil && !db.NoRows(err) {
		return fault.During("read the membership type", err)
	}
	if !tier.IsActive {
		return fault.BadField("tier_id", i18n.T("product.not_on_sale"))
	}
	offer, err := offerFor(ctx, tx, o, tier)
	if err != nil {
		return err
	}
	o.TierID, o.Title, o.Amount, o.Currency = &tier.ID, tier.Name, offer.Amount, tier.Currency
	return checkMayJoin(ctx, tx, o)
}
