package training

import (
	"cmp"
	"context"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/account"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/plan"
	"dayloom/internal/workout"
)

// Scope is how far a swap reaches.
type Scope string

const (
	Once   Scope = "once"
	Always Scope = "always"
	Ban    Scope = "ban" // The programme chooses what takes its place.
)

var Scopes = []Scope{Once, Always, Ban}

// Swap takes an exercise out of a session.
type Swap struct {
	Exercise string `json:"exercise"`
	With     string `json:"with,omitempty"`  // unless it is banned
	Scope    Scope  `json:"scope,omitempty"` // once, unless it says otherwise
}

// SwapChoices is an exercise of a session, with those that could take its place.
type SwapChoices struct {
	plan.WorkoutDetail
	Step         workout.Step
	Alternatives []*workout.Exercise
}

func (s *Service) SwapChoices(ctx context.Context, user account.User, sessionID uuid.UUID, exercise string) (SwapChoices, error) {
	return db.GetAs(ctx, s.db, user.ID, func(tx *db.Tx) (SwapChoices, error) { return swapChoices(ctx, tx, user, sessionID, exercise) })
}

func swapChoices(ctx context.Context, tx *db.Tx, user account.User, sessionID uuid.UUID, exercise string) (SwapChoices, error) {
	state, err := stateOf(ctx, tx, user, OfSession(sessionID))
	if err != nil {
		return SwapChoices{}, err
	}
	planned := *state.Planned
	if err := planned.CheckOpen(); err != nil {
		return SwapChoices{}, err
	}
	if state.Log != nil || !planned.MaySwap() {
		return SwapChoices{}, plan.ErrWorkoutSettled
	}
	step, found := planned.Workout.Step(exercise)
	if !found {
		return SwapChoices{}, fault.BadField("exercise", i18n.T("gym.not_in_workout"))
	}
	return SwapChoices{planned, step, planned.Programme.Alternatives(planned.Workout, exercise)}, nil
}

// Swap changes one workout, or every one to come, in this plan and in later ones.
func (s *Service) Swap(ctx context.Context, user account.User, sessionID uuid.UUID, swap Swap) error {
	return s.db.AsUser(ctx, user.ID, func(tx *db.Tx) error {
		if err := tx.PlanLockOwner(ctx, user.ID); err != nil {
			return err
		}
		choices, err := swapChoices(ctx, tx, user, sessionID, swap.Exercise)
		if err != nil {
			return err
		}
		var check fault.Check
		scope := fault.OneOf(&check, "scope", cmp.Or(swap.Scope, Once), Scopes...)
		if scope != Ban && !slices.ContainsFunc(choices.Alternatives, func(e *workout.Exercise) bool { return e.ID == swap.With }) {
			check.Fail("with", i18n.T("gym.not_an_alternative"))
		}
		if err := check.Err(); err != nil {
			return err
		}
		planned := choices.Step.Planned()
		if scope == Once {
			return plan.SwapExercise(ctx, tx, user.ID, sessionID, planned, swap.With)
		}
		_, err = changePreferences(ctx, tx, user.ID, func(p workout.Preferences) workout.Preferences {
			switch {
			case scope == Ban:
				return p.WithBan(swap.Exercise)
			case choices.Workout.Swaps[planned] != "": // Other workouts still have the programme's exercise.
				return p.WithSwap(planned, swap.With)
			}
			return p.WithSwap(swap.Exercise, swap.With)
		})
		if err != nil {
			return err
		}
		return plan.SwapExercise(ctx, tx, user.ID, sessionID, planned, "")
	})
}
