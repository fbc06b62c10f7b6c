package membership

import (
	"context"
	"fmt"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/credit"
	"dayloom/internal/span"
)

// upkeepBatch bounds both the memory of a run and the work that a kill can lose.
const upkeepBatch = 1000

// DeactivateEnded returns how many memberships were past their period.
func (s *Service) DeactivateEnded(ctx context.Context) (total int, err error) {
	for {
		count, err := db.Get(ctx, s.db, func(tx *db.Tx) (int, error) {
			holders, err := tx.MembershipDeactivateEnded(ctx, tx.Now, upkeepBatch)
			if err != nil {
				return 0, err
			}
			var ids []uuid.UUID
			for _, id := range holders {
				if id != nil {
					ids = append(ids, *id)
				}
			}
			return len(holders), tx.MembershipFlagHolders(ctx, ids)
		})
		if err != nil || count == 0 {
			return total, err
		}
		total += count
	}
}

// Skipped is a membership that could not be refilled.
type Skipped struct {
	ID  uuid.UUID
	Err error
}

// refilled is the result of one batch of memberships.
type refilled struct {
	added   int
	skipped []Skipped
	last    uuid.UUID // uuid.Nil when there were none
}

// Refill gives each active yearly membership its batch for this calendar month, and returns how many it added. It
// reports a bad row to skip, and goes on.
func (s *Service) Refill(ctx context.Context, skip func(Skipped)) (added int, err error) {
	for after := uuid.Nil; ; {
		done, err := db.Get(ctx, s.db, func(tx *db.Tx) (refilled, error) { return refillAfter(ctx, tx, after) })
		if err != nil || done.last == uuid.Nil {
			return added, err
		}
		for _, skipped := range done.skipped {
			skip(skipped)
		}
		added, after = added+done.added, done.last
	}
}

type dueRefill struct {
	Held
	credits int
}

func refillAfter(ctx context.Context, tx *db.Tx, after uuid.UUID) (done refilled, err error) {
	rows, err := tx.MembershipLockToRefill(ctx, sqlc.MembershipLockToRefillParams{
		AfterID: after, Now: tx.Now, MonthStart: span.DateOf(tx.Now).StartOfMonth().UTC(), RowLimit: upkeepBatch,
	})
	var due []dueRefill
	for _, row := range rows {
		done.last = row.Membership.ID
		if amount := row.Credits; amount < 0 || amount > credit.MaxAmount {
			done.skipped = append(done.skipped, Skipped{done.last, fmt.Errorf("its tier %s has no valid amount of credits: %d", row.Tier.ID, amount)})
			continue
		}
		due = append(due, dueRefill{Held{row.Membership, row.Tier}, row.Credits})
	}
	if err != nil || tx.Try(ctx, func() error { return refill(ctx, tx, due, &done.added) }) == nil {
		return done, err
	}
	// The database refused one of them. Find it, so that the rest still get theirs.
	for i := range due {
		if err := tx.Try(ctx, func() error { return refill(ctx, tx, due[i:i+1], &done.added) }); err != nil {
			done.skipped = append(done.skipped, Skipped{due[i].Membership.ID, err})
		}
	}
	return done, nil
}

func refill(ctx context.Context, tx *db.Tx, due []dueRefill, added *int) error {
	var ids []uuid.UUID
	var batches []credit.Issue
	for i := range due {
		ids = append(ids, due[i].Membership.ID)
		if due[i].credits > 0 {
			batches = append(batches, due[i].refill(due[i].credits, tx.Now))
		}
	}
	if err := tx.MembershipSetRefilled(ctx, tx.Now, ids); err != nil {
		return err
	}
	count, err := credit.Add(ctx, tx, credit.Cause{}, batches...)
	*added += count
	return err
}
