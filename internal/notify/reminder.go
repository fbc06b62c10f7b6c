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

// ReminderBatch is how many reminders one transaction sends.
const ReminderBatch = 1000

// ReminderGrace is how long after a start its reminder may still arrive.
const ReminderGrace = 2 * time.Minute

// IsTimely reports whether a reminder that fell due at dueAt is still worth sending. One that is due at the very start
// cannot be sent ahead of it, so it gets the grace.
func IsTimely(dueAt, startsAt, now time.Time) bool {
	return now.Before(startsAt) || dueAt.Equal(startsAt) && now.Before(startsAt.Add(ReminderGrace))
}

// RemindDue sends what take finds due in everybody's private tables, a batch at a time, until it has taken less than a
// full batch. Taking a row and announcing it are one transaction.
func (s *Service) RemindDue(ctx context.Context, take func(tx *db.Tx) (reminders []Reminder, taken int, err error)) error {
	for more := true; more; {
		err := s.db.AcrossUsers(ctx, func(tx *db.Tx) error {
			reminders, taken, err := take(tx)
			if err != nil {
				return err
			}
			more = taken == ReminderBatch
			return s.Remind(ctx, tx, reminders)
		})
		if err != nil {
			return err
		}
	}
	return nil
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
		r.Topic, r.staleAt = TopicReminder, r.StartsAt.Add(ReminderGrace)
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
