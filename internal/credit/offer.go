package credit

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/fault"
)

// KeepOffersOnce is for two people who have become one. Of a free introductory pack that both had taken, the one that is
// most used stays. A pack that was paid for always stays.
func KeepOffersOnce(ctx context.Context, tx *db.Tx, clubID, userID uuid.UUID) error {
	batches, err := tx.CreditBatchLock(ctx, userID, clubID)
	if err != nil {
		return fault.During("lock the credits", err)
	}
	slices.SortStableFunc(batches, func(a, b Batch) int { return b.Consumed - a.Consumed })
	keptOrders := map[uuid.UUID]uuid.UUID{} // by product
	for _, b := range batches {
		isOffer, err := isFreeOffer(ctx, tx.Queries, b)
		if err != nil {
			return err
		}
		if !isOffer {
			continue
		}
		kept, isSecond := keptOrders[*b.ProductID]
		if !isSecond {
			keptOrders[*b.ProductID] = *b.OrderID
		} else if kept != *b.OrderID {
			if err := Withdraw(ctx, tx, clubID, userID, *b.OrderID, "", func(other Batch) bool { return other.ID == b.ID }); err != nil {
				return err
			}
		}
	}
	return nil
}

func isFreeOffer(ctx context.Context, q *sqlc.Queries, b Batch) (bool, error) {
	if b.ProductID == nil || b.OrderID == nil {
		return false, nil
	}
	pack, err := q.ProductGet(ctx, b.ClubID, *b.ProductID)
	if err != nil || !pack.OncePerPerson {
		return false, fault.During("read the pack", err)
	}
	sale, err := q.OrderGet(ctx, *b.OrderID)
	return sale.Amount == 0, fault.During("read the pack's order", err)
}
