package billing

import (
	"context"
	"errors"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/fault"
	"dayloom/internal/membership"
	"dayloom/internal/order"
)

// CloseBooks leaves nothing open in the name of an account that is being deleted. It runs after the account's bookings
// have been cancelled. What a provider can refund is refunded, and the rest is written off.
func (s *Service) CloseBooks(ctx context.Context, userID uuid.UUID) error {
	open, err := s.db.OrderListOpenOfPayer(ctx, userID)
	if err != nil {
		return fault.During("list the open orders", err)
	}
	for _, id := range open {
		if err := s.withOrder(ctx, id, s.closeOrder); err != nil {
			return fault.During("close an order", err)
		}
	}
	if err := s.endSubscriptionsChargedTo(ctx, userID); err != nil {
		return fault.During("end the dependants' subscriptions", err)
	}
	return fault.During("write off the credits", s.db.CreditBatchWriteOff(ctx, s.db.Now(), userID))
}

// endSubscriptionsChargedTo keeps a provider from charging a deleted account for somebody else's membership. What has
// been paid for runs out as it was sold.
func (s *Service) endSubscriptionsChargedTo(ctx context.Context, payerID uuid.UUID) error {
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		charged, err := tx.MembershipListChargedTo(ctx, payerID)
		if err != nil {
			return err
		}
		for _, m := range charged {
			held, err := membership.Lock(ctx, tx, m.ClubID, m.ID)
			if err != nil {
				return err
			}
			held.Membership.SubscriptionID, held.Membership.PayerID = "", nil
			end := membership.EndSubscriptionJob{ClubID: m.ClubID, Provider: m.Method, SubscriptionID: m.SubscriptionID}
			if err := errors.Join(membership.Save(ctx, tx, held), tx.Enqueue(ctx, end)); err != nil {
				return err
			}
		}
		return nil
	})
}

func (s *Service) closeOrder(ctx context.Context, tx *db.Tx, o *order.Order) error {
	wasHandedOver := o.RegistrationID != nil || o.SettledAt != nil
	switch {
	case o.Status == order.Pending:
		return s.abandon(ctx, tx, o, "")
	case o.Status == order.Due && wasHandedOver:
		return order.WriteOffDebt(ctx, tx, o)
	case o.Status == order.Due: // A dependant's dues are billed again, to whoever pays for them next.
		return errors.Join(order.Void(ctx, tx, o), tx.BillDelete(ctx, o.ID))
	}
	if o.ProductID != nil && !wasHandedOver {
		product, err := tx.ProductGet(ctx, o.ClubID, *o.ProductID)
		if err == nil && product.Category == CoachingSession { // Nobody is left to read its answer.
			err = order.Undo(ctx, tx, o)
		}
		if err != nil {
			return fault.During("undo the order", err)
		}
	}
	return order.WriteOffRefunds(ctx, tx, o)
}
