package plan

import (
	"context"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
)

// A draft is the wizard's form as it was last typed, for one plan or, with the nil id, for a new one. Saving the plan
// discards it.

// Draft is nil if there is none.
func (s *Service) Draft(ctx context.Context, userID, id uuid.UUID) ([]byte, error) {
	form, err := db.GetAs(ctx, s.db, userID, func(tx *db.Tx) ([]byte, error) { return tx.PlanDraftGet(ctx, userID, id) })
	if db.NoRows(err) {
		return nil, nil
	}
	return form, err
}

func (s *Service) SaveDraft(ctx context.Context, userID, id uuid.UUID, form []byte) error {
	return s.db.AsUser(ctx, userID, func(tx *db.Tx) error {
		return tx.PlanDraftSave(ctx, sqlc.PlanDraftSaveParams{UserID: userID, PlanID: id, Form: form})
	})
}

func (s *Service) DiscardDraft(ctx context.Context, userID, id uuid.UUID) error {
	return s.db.AsUser(ctx, userID, func(tx *db.Tx) error { return tx.PlanDraftDelete(ctx, userID, id) })
}
