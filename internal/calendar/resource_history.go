package calendar

import (
	"context"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/fault"
)

// Reports on past periods go by a resource as it was then, so each change to one records what it replaces.

// recordNewResource notes that a resource, whose hours are already stored, was not there until now.
func recordNewResource(ctx context.Context, tx *db.Tx, clubID, id uuid.UUID) error {
	err := tx.ResourceHistoryAdd(ctx, sqlc.ResourceHistoryAddParams{ClubID: clubID, ID: id, Now: tx.Now, IsNew: true})
	return fault.During("record the new resource", err)
}

func recordResourceBeforeChange(ctx context.Context, tx *db.Tx, clubID, id uuid.UUID) error {
	err := tx.ResourceHistoryAdd(ctx, sqlc.ResourceHistoryAddParams{ClubID: clubID, ID: id, Now: tx.Now})
	return fault.During("record the resource as it was", err)
}

func recordResourceBeforeDeletion(ctx context.Context, tx *db.Tx, clubID, id uuid.UUID) error {
	if err := recordResourceBeforeChange(ctx, tx, clubID, id); err != nil {
		return err
	}
	err := tx.ResourceHistoryKeepUses(ctx, sqlc.ResourceHistoryKeepUsesParams{ClubID: clubID, ID: id, Now: tx.Now})
	return fault.During("record what the resource was used for", err)
}
