package billing

import (
	"context"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/fault"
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
	return fault.During("write off the credits", s.db.CreditBatchWriteOff(ctx, s.db.Now(), userID))
}

func (s *Service) closeOrder(ctx context.Context, tx *db.Tx, o *order.Order) error {
	wasHandedOver := o.RegistrationID != nil || o.SettledAt != nil
	switch {
	case o.Status == order.Pending:
		return s.abandon(ctx, tx, o)
	case o.Status == order.Due && wasHandedOver:
		return order.WriteOffDebt(ctx, tx, o)
	case o.Status == order.Due:
		return order.Void(ctx, tx, o)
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
