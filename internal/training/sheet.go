package training

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/fault"
	"dayloom/internal/plan"
	"dayloom/internal/workout"
)

// maxDrafts is how many unfinished workouts are kept for one person. The oldest makes way.
const maxDrafts = 20

// Sheet is all that the page for logging a workout shows.
type Sheet struct {
	State
	Unit     workout.Unit
	LastTime map[string]Occasion // by exercise
	Draft    []byte              // the form as it was last typed, or nil
}

func (s *Service) Sheet(ctx context.Context, user account.User, subject Subject) (Sheet, error) {
	return db.GetAs(ctx, s.db, user.ID, func(tx *db.Tx) (Sheet, error) {
		state, err := stateOf(ctx, tx, user, subject)
		if err != nil {
			return Sheet{}, err
		}
		preferences, err := plan.TrainingPreferences(ctx, tx, user.ID)
		if err != nil {
			return Sheet{}, err
		}
		logs, err := latest(ctx, tx, user.ID, plan.RecentWorkouts)
		if err != nil {
			return Sheet{}, err
		}
		sheet := Sheet{State: state, Unit: preferences.Unit, LastTime: map[string]Occasion{}}
		for _, history := range historiesOf(loggedBefore(logs, state.Log)) {
			sheet.LastTime[history.Exercise.ID] = history.Occasions[0]
		}
		sheet.Draft, err = tx.TrainingDraftGet(ctx, user.ID, subject.ID())
		if db.NoRows(err) {
			return sheet, nil
		}
		return sheet, err
	})
}

// loggedBefore keeps the logs that came before limit. Without a limit it keeps them all.
func loggedBefore(logs []Log, limit *Log) []Log {
	return slices.DeleteFunc(logs, func(g Log) bool { return limit != nil && !g.isBefore(*limit) })
}

// SaveDraft keeps a workout that is under way. It counts for nothing until it is saved.
func (s *Service) SaveDraft(ctx context.Context, userID uuid.UUID, subject Subject, form []byte) error {
	return s.db.AsUser(ctx, userID, func(tx *db.Tx) error {
		err := tx.TrainingDraftSave(ctx, sqlc.TrainingDraftSaveParams{UserID: userID, SubjectID: subject.ID(), Form: form, SavedAt: tx.Now})
		if err != nil {
			return fault.During("saving a workout under way", err)
		}
		return tx.TrainingDraftKeepLatest(ctx, userID, maxDrafts)
	})
}

func (s *Service) DiscardDraft(ctx context.Context, userID uuid.UUID, subject Subject) error {
	return s.db.AsUser(ctx, userID, func(tx *db.Tx) error { return tx.TrainingDraftDelete(ctx, userID, subject.ID()) })
}

// discardDrafts drops those of a workout under any of its names.
func discardDrafts(ctx context.Context, tx *db.Tx, logged Log, subjectID uuid.UUID) error {
	for _, id := range []*uuid.UUID{&subjectID, &logged.ID, logged.SessionID} {
		if id == nil {
			continue
		}
		if err := tx.TrainingDraftDelete(ctx, logged.UserID, *id); err != nil {
			return fault.During("discarding a workout under way", err)
		}
	}
	return nil
}
