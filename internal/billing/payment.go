package billing

import (
	"cmp"
	"context"
	"strings"

	"dayloom/db"
	"dayloom/internal/booking"
	"dayloom/internal/club"
	"dayloom/internal/credit"
	"dayloom/internal/fault"
	"dayloom/internal/gateway"
	"dayloom/internal/membership"
	"dayloom/internal/notify"
	"dayloom/internal/order"
)

// applyPayment takes a checkout's payment once. Whoever has paid gets what they bought, or their money back.
func (s *Service) applyPayment(ctx context.Context, tx *db.Tx, event providerEvent) error {
	o, err := s.lockOrderOf(ctx, tx, event)
	if err != nil || o == nil || o.PaidAt != nil {
		return err
	}
	if _, err := tx.OrderGetByPayment(ctx, event.clubID, event.Payment.ID); !db.NoRows(err) { // It has paid for another order.
		return fault.During("look for the payment's order", err)
	}
	payment := event.Payment
	whole, err := wholeCheckout(ctx, tx.Queries, *o)
	if err != nil {
		return err
	}
	isRight := paysFor(payment, &whole)
	if !isRight && !event.wasAsked {
		s.logger.WarnContext(ctx, "a payment is not for its order's amount; asking the provider will settle it", "order_id", o.ID)
		return nil
	}
	err = s.notices.Together(ctx, tx, func(ctx context.Context) error { return s.takePayment(ctx, tx, o, payment, isRight) })
	if err != nil {
		return err
	}
	return s.catchUp(ctx, tx, event)
}

// takePayment records a checkout's payment on its orders. A wrong amount is recorded on the lead alone.
func (s *Service) takePayment(ctx context.Context, tx *db.Tx, lead *order.Order, payment gateway.Payment, isRight bool) error {
	orders, err := lockCheckout(ctx, tx, lead)
	if err == nil && !isRight {
		orders, err = orders[:1], s.abandonAll(ctx, tx, orders[1:], "")
	}
	if err != nil {
		return err
	}
	for _, o := range orders {
		o.Status, o.PaidAt, o.ProviderOrderID, o.CustomerID = order.Paid, &tx.Now, payment.ID, payment.CustomerID
	}
	switch {
	case !isRight:
		return s.returnWrongAmount(ctx, tx, lead, payment)
	case len(orders) > 1:
		return s.fulfilGroup(ctx, tx, orders)
	}
	return s.fulfil(ctx, tx, lead, payment)
}

// paysFor lets our own checkout vouch for what the provider leaves out, since we fixed its price.
func paysFor(payment gateway.Payment, o *order.Order) bool {
	if payment.Currency == "" && payment.CheckoutID != "" && payment.CheckoutID == o.CheckoutID {
		return payment.IsUnpriced || payment.Amount == o.Amount
	}
	return payment.Amount == o.Amount && (o.Amount == 0 || strings.EqualFold(payment.Currency, o.Currency))
}

// returnWrongAmount records what was really taken, and gives it back.
func (s *Service) returnWrongAmount(ctx context.Context, tx *db.Tx, o *order.Order, payment gateway.Payment) error {
	o.Amount, o.Currency = max(payment.Amount, 0), strings.ToLower(cmp.Or(payment.Currency, o.Currency))
	if err := s.giveBack(ctx, tx, o, "notice.wrong_amount_body"); err != nil {
		return err
	}
	if payment.SubscriptionID != "" {
		return tx.Enqueue(ctx, membership.EndSubscriptionJob{ClubID: o.ClubID, Provider: o.Method, SubscriptionID: payment.SubscriptionID})
	}
	if o.RegistrationID == nil {
		return nil
	}
	return s.bookings.Revoke(ctx, tx, *o.RegistrationID, booking.PaymentFailed, "")
}

// giveBack refunds a payment that bought nothing, and says why.
func (s *Service) giveBack(ctx context.Context, tx *db.Tx, o *order.Order, why string) error {
	var err error
	o.Status = order.Refunded
	if o.Amount == 0 {
		err = order.Save(ctx, tx, o)
	} else {
		err = order.AddRefund(ctx, tx, o, o.Amount, order.RefundPending)
	}
	if err != nil {
		return fault.During("record the refund", err)
	}
	return s.notices.Send(ctx, tx, orderNotice(o, "notice.not_sold_subject", why, o.Amount))
}

// fulfil stores an order that has just been paid, and hands over what it bought.
func (s *Service) fulfil(ctx context.Context, tx *db.Tx, o *order.Order, payment gateway.Payment) error {
	if err := order.Save(ctx, tx, o); err != nil {
		return fault.During("store the order", err)
	}
	switch {
	case o.RegistrationID != nil && o.Method == order.Desk: // The place was theirs already.
		return booking.SettleChanges(ctx, tx, o)
	case o.RegistrationID != nil:
		return s.confirmPlaces(ctx, tx, o)
	case o.UserID == nil || o.ForUserID == nil:
		return s.returnWrongAmount(ctx, tx, o, gateway.Payment{Amount: o.Amount, SubscriptionID: payment.SubscriptionID})
	case o.MembershipID != nil:
		return s.settleBill(ctx, tx, o)
	}
	handOver := s.handOverProduct
	if o.TierID != nil {
		handOver = func(ctx context.Context, tx *db.Tx, o *order.Order) error {
			return startMembership(ctx, tx, o, payment)
		}
	}
	if err := handOver(ctx, tx, o); err != nil {
		return err
	}
	return s.notices.Send(ctx, tx, orderNotice(o, "notice.bought_subject", "notice.bought_body", o.Amount))
}

func (s *Service) handOverProduct(ctx context.Context, tx *db.Tx, o *order.Order) error {
	product, err := tx.ProductGet(ctx, o.ClubID, *o.ProductID)
	if err != nil {
		return fault.During("read the product", err)
	}
	if product.Category == CoachingSession {
		if o.Method == order.Desk { // The coach was told when it was ordered.
			return nil
		}
		return s.tellCoach(ctx, tx, o, product)
	}
	expiry, err := packExpiry(ctx, tx, o)
	if err != nil {
		return err
	}
	_, err = credit.Add(ctx, tx, credit.Cause{}, credit.Issue{
		ClubID: o.ClubID, UserID: *o.ForUserID, Source: credit.FromPack, Amount: o.Credits, ExpiresAt: expiry,
		PackID: product.ID, OrderID: o.ID, OnceKey: o.ID.String(),
	})
	return err
}

func (s *Service) tellCoach(ctx context.Context, tx *db.Tx, o *order.Order, product Product) error {
	notice := orderNotice(o, "notice.session_ordered_subject", "notice.session_ordered_body", o.Amount)
	team, err := club.Team(ctx, tx.Queries, o.ClubID)
	if err != nil {
		return fault.During("list the coaches", err)
	}
	if HasNoCoach(product, team) {
		return s.notices.Send(ctx, tx, club.StaffNotices(team, notice)...)
	}
	notice.UserID, notice.Topic = *product.CreatedBy, notify.TopicClub
	return s.notices.Send(ctx, tx, notice)
}
