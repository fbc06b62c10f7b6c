package club

import (
	"context"

	"dayloom/db"
	"dayloom/internal/account"
	"dayloom/internal/fault"
)

const setupPurpose = "setup"

// Setup is the first admin and their club.
type Setup struct {
	account.SignUp
	Club           Settings `json:"club"`
	UnlimitedPlans bool     `json:"unlimited_plans"`
}

// SetupURL is the link to the set-up page, or empty once there is an admin. Every process gives the same one.
func (s *Service) SetupURL(ctx context.Context) (string, error) {
	done, err := s.db.UserAdminExists(ctx)
	if err != nil || done {
		return "", err
	}
	return s.notices.URL("/setup/" + s.keys.Sign(setupPurpose, "")), nil
}

// CheckSetup refuses a wrong token, and any token once there is an admin.
func (s *Service) CheckSetup(ctx context.Context, token string) error {
	done, err := s.db.UserAdminExists(ctx)
	if err == nil && (done || !s.keys.Verify(setupPurpose, "", token)) {
		return account.ErrDeadLink
	}
	return err
}

// SetUp makes the first admin and their club, both or neither. Refusals about the club are at "club.<field>".
func (s *Service) SetUp(ctx context.Context, token string, in Setup) (Actor, error) {
	if err := s.CheckSetup(ctx, token); err != nil {
		return Actor{}, err
	}
	var check fault.Check
	in.Check(&check)
	_, err := in.Club.checked()
	check.Nest("club", err)
	if err := check.Err(); err != nil {
		return Actor{}, err
	}
	admin, err := account.Prepare(ctx, in.SignUp)
	if err != nil {
		return Actor{}, err
	}
	return db.Get(ctx, s.db, func(tx *db.Tx) (Actor, error) {
		if err := tx.InstanceLock(ctx); err != nil {
			return Actor{}, err
		}
		if done, err := tx.UserAdminExists(ctx); err != nil {
			return Actor{}, err
		} else if done {
			return Actor{}, account.ErrDeadLink
		}
		if err := tx.PlanLimitsSet(ctx, !in.UnlimitedPlans); err != nil {
			return Actor{}, err
		}
		admin.IsAdmin, admin.VerifiedAt = true, &tx.Now
		user, err := account.Insert(ctx, tx, admin)
		if err != nil {
			return Actor{}, err
		}
		actor, err := Insert(ctx, tx, user, in.Club)
		if fault.As(err) != nil {
			check.Nest("club", err)
			return Actor{}, check.Err()
		}
		return actor, err
	})
}
