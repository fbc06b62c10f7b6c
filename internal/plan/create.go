package plan

import (
	"context"
	"encoding/json"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
)

// Create makes a plan the person's active one, or refuses with a *LimitError.
func (s *Service) Create(ctx context.Context, user account.User, in Input) (*Plan, error) {
	in = in.withDefaults(user)
	sp, err := in.check()
	if err != nil {
		return nil, err
	}
	return db.GetAs(ctx, s.db, user.ID, func(tx *db.Tx) (*Plan, error) {
		p, err := s.insert(ctx, tx, user.ID, in.tidied(sp))
		if err != nil {
			return nil, err
		}
		l, err := newLayout(ctx, tx, p, sp)
		if err != nil {
			return nil, err
		}
		l.placeAfresh()
		l.lookAhead()
		if err := l.save(ctx, tx); err != nil {
			return nil, err
		}
		if err := askForAssignments(ctx, tx, user.ID); err != nil {
			return nil, err
		}
		return p, tx.PlanDraftDelete(ctx, user.ID, uuid.Nil)
	})
}

func (s *Service) insert(ctx context.Context, tx *db.Tx, userID uuid.UUID, in Input) (*Plan, error) {
	if err := tx.PlanLockOwnerAndBookings(ctx, userID); err != nil {
		return nil, err
	}
	user, err := tx.UserGet(ctx, userID)
	if err != nil {
		return nil, err
	}
	allowance, err := s.allowance(ctx, tx, user)
	if err != nil {
		return nil, err
	}
	if allowance.Reason != "" {
		return nil, &LimitError{allowance.Reason}
	}
	p := &Plan{Now: tx.Now, UserPlan: sqlc.UserPlan{
		ID: db.NewID(), UserID: userID, PlanType: allowance.Type, IsActive: true, CreatedAt: tx.Now, ExpiresAt: allowance.ExpiresAt,
	}}
	p.setInput(in)
	if p.PlanData, err = json.Marshal(in); err != nil {
		return nil, err
	}
	if err := tx.PlanDeactivate(ctx, userID); err != nil {
		return nil, err
	}
	err = tx.PlanInsert(ctx, sqlc.PlanInsertParams{
		ID: p.ID, UserID: userID, PlanData: p.PlanData, PlanType: p.PlanType, CreatedAt: p.CreatedAt, ExpiresAt: p.ExpiresAt,
	})
	if err != nil {
		return nil, err
	}
	if p.PlanType == Free {
		user.HasFreePlanUsed, user.FreePlanExpiresAt = true, &p.ExpiresAt
	}
	return p, tx.PlanSetProfile(ctx, sqlc.PlanSetProfileParams{
		ID: userID, ActivePlanID: &p.ID, HasFreePlanUsed: user.HasFreePlanUsed, FreePlanExpiresAt: user.FreePlanExpiresAt,
	})
}
