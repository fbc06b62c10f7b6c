package plan

import (
	"context"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/account"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// Reason is why a person may not create a plan.
type Reason string

const (
	AlreadyHasPlan Reason = "already_has_plan"
	FreeUsed       Reason = "free_used"
)

func (r Reason) Text(l *i18n.Locale) string { return l.T("plan.limit_" + string(r)) }

// LimitError is the refusal PLAN_LIMIT.
type LimitError struct {
	Reason Reason
}

func (e *LimitError) Error() string { return e.Unwrap().Error() }
func (e *LimitError) Unwrap() error { return fault.New(fault.Forbidden, "PLAN_LIMIT", e.Reason.Text) }

// Allowance is the plan that a person would get if they made one now, or the reason why they may not.
type Allowance struct {
	Reason    Reason
	Type      Type
	ExpiresAt time.Time
	Replaces  bool // a running plan would be deactivated
}

func (s *Service) Allowance(ctx context.Context, userID uuid.UUID) (Allowance, error) {
	return db.GetAs(ctx, s.db, userID, func(tx *db.Tx) (Allowance, error) {
		user, err := tx.UserGet(ctx, userID)
		if err != nil {
			return Allowance{}, err
		}
		return s.allowance(ctx, tx, user)
	})
}

func (s *Service) allowance(ctx context.Context, tx *db.Tx, user account.User) (Allowance, error) {
	isPaid, err := s.isPaid(ctx, tx, user.ID)
	if err != nil {
		return Allowance{}, err
	}
	active, err := tx.PlanGetActive(ctx, user.ID)
	if err != nil && !db.NoRows(err) {
		return Allowance{}, err
	}
	switch isRunning := active.ExpiresAt.After(tx.Now); {
	case isPaid:
		allowance := paidAllowance(tx.Now)
		allowance.Replaces = isRunning
		return allowance, nil
	case isRunning:
		return Allowance{Reason: AlreadyHasPlan}, nil
	case user.HasFreePlanUsed:
		return Allowance{Reason: FreeUsed}, nil
	}
	return Allowance{Type: Free, ExpiresAt: tx.Now.AddDate(0, 0, 5*7)}, nil
}

func paidAllowance(now time.Time) Allowance {
	return Allowance{Type: Paid, ExpiresAt: now.AddDate(1, 0, 0)}
}

func (s *Service) isPaid(ctx context.Context, tx *db.Tx, userID uuid.UUID) (bool, error) {
	if limited, err := s.isLimited(ctx, tx); err != nil || !limited {
		return true, err
	}
	return tx.MembershipActiveExists(ctx, userID, tx.Now)
}

func (s *Service) isLimited(ctx context.Context, tx *db.Tx) (bool, error) {
	if !s.allowsLimits {
		return false, nil
	}
	return tx.PlanLimitsGet(ctx)
}

// Limits is the instance's setting.
type Limits struct {
	Unlimited bool `json:"unlimited_plans"`
	IsForced  bool `json:"-"` // by DAYLOOM_PLAN_LIMITS
}

func (s *Service) Limits(ctx context.Context) (Limits, error) {
	limited, err := s.db.PlanLimitsGet(ctx)
	return Limits{Unlimited: !limited || !s.allowsLimits, IsForced: !s.allowsLimits}, err
}

// SetLimits also upgrades the running free plans when it lifts the limits.
func (s *Service) SetLimits(ctx context.Context, admin account.User, limits Limits) error {
	if err := account.RequireAdmin(admin); err != nil {
		return err
	}
	return s.db.AcrossUsers(ctx, func(tx *db.Tx) error {
		if err := tx.PlanLimitsSet(ctx, !limits.Unlimited); err != nil {
			return err
		}
		return s.upgradeAllIfUnlimited(ctx, tx)
	})
}

func (s *Service) upgradeAllIfUnlimited(ctx context.Context, tx *db.Tx) error {
	if limited, err := s.isLimited(ctx, tx); err != nil || limited {
		return err
	}
	return tx.PlanUpgrade(ctx, tx.Now, nil)
}

// Upgrade makes a new member's running free plan a paid one, good for a year from its creation.
func (s *Service) Upgrade(ctx context.Context, userID uuid.UUID) error {
	return s.db.AsUser(ctx, userID, func(tx *db.Tx) error {
		if err := tx.PlanLockOwner(ctx, userID); err != nil {
			return err
		}
		if err := tx.PlanUpgrade(ctx, tx.Now, &userID); err != nil {
			return err
		}
		return s.leadBackToDraft(ctx, tx, userID)
	})
}

// ExpireOld marks the plans whose time has run out as inactive, and counts them.
func (s *Service) ExpireOld(ctx context.Context) (count int, err error) {
	err = s.db.AcrossUsers(ctx, func(tx *db.Tx) error {
		if err := s.upgradeAllIfUnlimited(ctx, tx); err != nil { // The environment may have lifted the limits.
			return err
		}
		ids, err := tx.PlanExpire(ctx, tx.Now)
		if err != nil {
			return err
		}
		count = len(ids)
		return tx.PlanForgetActive(ctx, ids)
	})
	return count, err
}
