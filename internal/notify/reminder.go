package notify

import (
	"context"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
)

// Reminder is a notice that something is about to start.
type Reminder struct {
	Notice
	SubjectID uuid.UUID // the registration, or whatever else it is about
	StartsAt  time.Time
}

// Remind sends each reminder unless one for the same subject and start has been sent, by any process.
func (s *Service) Remind(ctx context.Context, tx *db.Tx, reminders []Reminder) error {
	if len(reminders) == 0 {
		return nil
	}
	type key struct {
		subjectID uuid.UUID
		start     int64
	}
	notices := make(map[key]Notice, len(reminders))
	subjectIDs, starts := make([]uuid.UUID, len(reminders)), make([]time.Time, len(reminders))
	for i, r := range reminders {
		r.Topic = TopicReminder
		subjectIDs[i], starts[i], notices[key{r.SubjectID, r.StartsAt.Unix()}] = r.SubjectID, r.StartsAt, r.Notice
	}
	claimed, err := tx.ReminderClaim(ctx, subjectIDs, starts)
	if err != nil {
		return err
	}
	unsent := make([]Notice, len(claimed))
	for i, row := range claimed {
		unsent[i] = notices[key{row.SubjectID, row.StartsAt.Unix()}]
	}
	return s.Send(ctx, tx, unsent...)
}

// Tidy forgets reminders of what has long started, which nothing can send again.
func (s *Service) Tidy(ctx context.Context) error {
	return s.db.ReminderDeleteOld(ctx, s.db.Now().AddDate(0, 0, -7))
}
