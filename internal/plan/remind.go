package plan

import (
	"context"

	"dayloom/db"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
	"dayloom/internal/span"
)

// Remind announces the sessions whose reminders are due.
func (s *Service) Remind(ctx context.Context) error {
	return s.notices.RemindDue(ctx, func(tx *db.Tx) ([]notify.Reminder, int, error) {
		due, err := tx.PlanSessionTakeDue(ctx, tx.Now, notify.ReminderBatch)
		var reminders []notify.Reminder
		for _, row := range due {
			session := Session(row.PlanSession)
			if !row.IsRunning || !notify.IsTimely(row.DueAt, session.StartsAt, tx.Now) {
				continue
			}
			zone := span.Zone(row.Timezone)
			reminders = append(reminders, notify.Reminder{SubjectID: session.PlanID, StartsAt: session.StartsAt, Notice: notify.Notice{
				UserID: session.UserID, Path: session.Path(),
				Subject: func(l *i18n.Locale) string {
					return l.T("plan.reminder", "title", session.Label(l), "time", l.Clock(session.StartsAt, zone))
				},
				Body: func(l *i18n.Locale) string { return l.When(session.Span(), false, zone) },
			}})
		}
		return reminders, len(due), err
	})
}
