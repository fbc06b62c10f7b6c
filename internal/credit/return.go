package credit

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/club"
	"dayloom/internal/fault"
)

// graceDays is how long credits last at least, when they come back through no fault of their holder.
const graceDays = 30

// Refund says which of an order's credits go back.
type Refund struct {
	OrderID uuid.UUID
	Keep    int // this many stay spent: those that expire soonest
	// IsOwnChoice means that the holder cancelled by their own choice. Their credits then keep their expiry, even if
	// it has passed. Otherwise booking and cancelling would keep credits alive for ever.
	IsOwnChoice bool
}

// Return gives credits back to the batches that they came from. The caller holds the order's lock.
func Return(ctx context.Context, tx *db.Tx, refund Refund) error {
	spent, err := tx.CreditLedgerSpentOn(ctx, refund.OrderID)
	if err != nil {
		return fault.During("list the order's credits", err)
	}
	graceEnd := tx.Now.Add(graceDays * 24 * time.Hour)
	keep := refund.Keep
	for _, part := range spent {
		kept := min(keep, part.Credits)
		keep -= kept
		back := part.Credits - kept
		switch {
		case back == 0:
		case refund.IsOwnChoice || part.IsWithdrawn || !part.CreditBatch.ExpiresAt.Before(graceEnd):
			err = change(ctx, tx, part.CreditBatch.ID, sqlc.LedgerKindReturned, back, Cause{OrderID: &refund.OrderID})
		default:
			// Extending the old batch would also revive the credits in it that were never used.
			err = tx.CreditBatchReplace(ctx, sqlc.CreditBatchReplaceParams{
				ID: db.NewID(), ReplacesID: part.CreditBatch.ID, OrderID: refund.OrderID, Amount: back, ExpiresAt: graceEnd, Now: tx.Now,
			})
		}
		if err != nil {
			return fault.During("return credits", err)
		}
	}
	return nil
}

// WasWithdrawn reports whether an order was paid with credits whose own purchase has since been refunded.
func WasWithdrawn(ctx context.Context, q *sqlc.Queries, orderID uuid.UUID) (bool, error) {
	spent, err := q.CreditLedgerSpentOn(ctx, orderID)
	isWithdrawn := func(part sqlc.CreditLedgerSpentOnRow) bool { return part.IsWithdrawn }
	return slices.ContainsFunc(spent, isWithdrawn), fault.During("list the order's credits", err)
}

// Withdraw takes back what is unused of the batches that a refunded order paid for, and closes them to later returns.
// The reason is told to those whose bookings rested on them.
func Withdraw(ctx context.Context, tx *db.Tx, clubID, userID, orderID uuid.UUID, reason string, isFromOrder func(Batch) bool) error {
	return withdraw(ctx, tx, clubID, userID, &orderID, reason, isFromOrder)
}

// WithdrawMakeUp is Withdraw for a make-up whose absence is no more. It reaches any batch that has replaced it, too.
func WithdrawMakeUp(ctx context.Context, tx *db.Tx, clubID, userID, batchID uuid.UUID) error {
	return withdraw(ctx, tx, clubID, userID, nil, "", func(b Batch) bool {
		return b.ID == batchID || b.ReplacesID != nil && *b.ReplacesID == batchID
	})
}

func withdraw(ctx context.Context, tx *db.Tx, clubID, userID uuid.UUID, orderID *uuid.UUID, reason string, isFromOrder func(Batch) bool) error {
	if _, err := tx.CreditBatchLock(ctx, userID, clubID); err != nil {
		return fault.During("lock the credits", err)
	}
	// A batch that has expired is closed too, because bookings may rest on it, and would bring its credits back to life.
	batches, err := tx.CreditBatchList(ctx, userID, clubID)
	if err != nil {
		return fault.During("list the credits", err)
	}
	for _, b := range batches {
		namesOrder := b.OrderID != nil && orderID != nil && *b.OrderID == *orderID
		if !isFromOrder(b) || !b.IsActive && !namesOrder {
			continue
		}
		var unused int
		if b.IsActive {
			unused = b.Amount - b.Consumed
		}
		if err := change(ctx, tx, b.ID, sqlc.LedgerKindWithdrawn, -unused, Cause{OrderID: orderID}); err != nil {
			return err
		}
		if err := tx.CreditBatchDeactivate(ctx, b.ID); err != nil {
			return err
		}
	}
	return tx.Enqueue(ctx, club.EntitlementEndedJob{ClubID: clubID, UserID: userID, Reason: reason})
}
