package training

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/plan"
	"dayloom/internal/workout"
)

func (s *Service) Preferences(ctx context.Context, userID uuid.UUID) (workout.Preferences, error) {
	return db.GetAs(ctx, s.db, userID, func(tx *db.Tx) (workout.Preferences, error) { return plan.TrainingPreferences(ctx, tx, userID) })
}

// PreferenceChange leaves alone what is empty.
type PreferenceChange struct {
	Unit    workout.Unit `json:"unit,omitempty"`
	Ban     string       `json:"ban,omitempty"`     // an exercise to leave out of every programme
	Restore string       `json:"restore,omitempty"` // one that was banned, or swapped for good
}

func (s *Service) ChangePreferences(ctx context.Context, userID uuid.UUID, change PreferenceChange) (workout.Preferences, error) {
	var check fault.Check
	if change.Unit != "" {
		fault.OneOf(&check, "unit", change.Unit, workout.Units...)
	}
	if change.Ban != "" && !workout.Exists(change.Ban) {
		check.Fail("ban", i18n.T("gym.unknown_exercise"))
	}
	if change.Restore != "" && !workout.Exists(change.Restore) {
		check.Fail("restore", i18n.T("gym.unknown_exercise"))
	}
	if err := check.Err(); err != nil {
		return workout.Preferences{}, err
	}
	return db.GetAs(ctx, s.db, userID, func(tx *db.Tx) (workout.Preferences, error) {
		if err := tx.PlanLockOwner(ctx, userID); err != nil {
			return workout.Preferences{}, err
		}
		preferences, err := changePreferences(ctx, tx, userID, change.apply)
		if err != nil {
			return preferences, err
		}
		return preferences, plan.FollowLog(ctx, tx, userID)
	})
}

func (change PreferenceChange) apply(p workout.Preferences) workout.Preferences {
	p.Unit = cmp.Or(change.Unit, p.Unit)
	p.Bans = slices.DeleteFunc(p.Bans, func(id string) bool { return id == change.Restore })
	delete(p.Swaps, change.Restore)
	if change.Ban != "" {
		return p.WithBan(change.Ban)
	}
	return p
}

func changePreferences(
	ctx context.Context, tx *db.Tx, userID uuid.UUID, change func(workout.Preferences) workout.Preferences,
) (workout.Preferences, error) {
	p, err := plan.TrainingPreferences(ctx, tx, userID)
	if err != nil {
		return p, err
	}
	p = change(p)
	row := sqlc.TrainingPreferencesSaveParams{UserID: userID, Unit: p.Unit, Swaps: workout.Swaps{}, Bans: append([]string{}, p.Bans...)}
	maps.Copy(row.Swaps, p.Swaps)
	return p, fault.During("saving training preferences", tx.TrainingPreferencesSave(ctx, row))
}
