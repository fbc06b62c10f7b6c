package calendar

import (
	"context"

	"github.com/google/uuid"
	"github.com/riverqueue/river"

	"dayloom/db"
)

// BusyTimeChangedJob fits a person's plan around what they now have on.
type BusyTimeChangedJob struct {
	UserID uuid.UUID `json:"user_id"`
}

func (BusyTimeChangedJob) Kind() string { return "busy_time_changed" }

// BusyTimeChanged queues that job for those of these people who have an active plan. Call it after the change is
// written: a plan that is being made at the same moment then either sees the change or is seen here.
func BusyTimeChanged(ctx context.Context, tx *db.Tx, userIDs ...uuid.UUID) error {
	if len(userIDs) == 0 {
		return nil
	}
	owners, err := tx.PlanOwnersAmong(ctx, userIDs)
	if err != nil {
		return err
	}
	jobs := make([]river.JobArgs, len(owners))
	for i, id := range owners {
		jobs[i] = BusyTimeChangedJob{id}
	}
	return tx.Enqueue(ctx, jobs...)
}

// coachesAffected are those who gain, lose or move a date.
func (o Outcome) coachesAffected() []uuid.UUID {
	var coaches []uuid.UUID
	add := func(date Occurrence) {
		if date.CoachID != nil {
			coaches = append(coaches, *date.CoachID)
		}
	}
	for _, date := range o.Added {
		add(date)
	}
	for _, change := range o.Changes {
		if !sameClaims(change.Before, change.After) {
			add(change.Before)
			add(change.After)
		}
	}
	return coaches
}
