package booking

import (
	"context"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/fault"
	"dayloom/internal/notify"
)

const reminderBatch = 1000

// Remind sends the reminders that are due. After downtime it sends those whose start is still ahead.
func (s *Service) Remind(ctx context.Context) error {
	for {
		sent, err := db.Get(ctx, s.db, func(tx *db.Tx) (int, error) {
			due, err := tx.RegistrationListToRemind(ctx, tx.Now, reminderBatch)
			if err != nil {
				return 0, fault.During("list the reminders that are due", err)
			}
			reminders := make([]notify.Reminder, len(due))
			for i, row := range due {
				notice := reminderNotice.about(sqlc.Registration{UserID: row.UserID}, row.Club, row.Title, row.Occurrence, whenOf(row.Club, row.Occurrence))
				reminders[i] = notify.Reminder{Notice: notice, SubjectID: row.ID, StartsAt: row.Occurrence.StartsAt}
			}
			return len(due), s.notices.Remind(ctx, tx, reminders)
		})
		if err != nil || sent < reminderBatch {
			return err
		}
	}
}
