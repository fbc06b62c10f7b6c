package billing

import (
	"context"
	"fmt"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/fault"
	"dayloom/internal/gateway"
)

var disputeNotices = map[gateway.DisputeState]struct{ subject, body string }{
	gateway.DisputeOpen: {"notice.disputed_subject", "notice.disputed_body"},
	gateway.DisputeWon:  {"notice.dispute_won_subject", "notice.dispute_won_body"},
	gateway.DisputeLost: {"notice.dispute_lost_subject", "notice.dispute_lost_body"},
}

// applyDispute tells staff how a chargeback stands. A lost one has returned the money, and so counts as a refund.
func (s *Service) applyDispute(ctx context.Context, tx *db.Tx, event providerEvent) error {
	found, err := tx.OrderGetByPayment(ctx, event.clubID, event.Payment.ID)
	if db.NoRows(err) {
		return keepForLater(ctx, tx, event, event.Payment.ID)
	}
	if err != nil {
		return fmt.Errorf("find the disputed order: %w", err)
	}
	o, err := s.lockOrder(ctx, tx, found.ID)
	if err != nil {
		return fmt.Errorf("lock the disputed order: %w", err)
	}
	dispute := event.Dispute
	changed, err := tx.DisputeAdvance(ctx, sqlc.DisputeAdvanceParams{
		ClubID: o.ClubID, ProviderDisputeID: dispute.ID, OrderID: o.ID, State: string(dispute.State),
	})
	if err != nil || changed == 0 {
		return fault.During("record the dispute", err)
	}
	words := disputeNotices[dispute.State]
	if err := s.tellStaff(ctx, tx, o.ClubID, orderNotice(o, words.subject, words.body, dispute.Amount)); err != nil {
		return fmt.Errorf("tell staff of the dispute: %w", err)
	}
	if dispute.State != gateway.DisputeLost {
		return nil
	}
	orders, err := lockCheckout(ctx, tx, o)
	if err != nil {
		return err
	}
	return s.recordRefundOfPayment(ctx, tx, orders, dispute.Amount)
}
