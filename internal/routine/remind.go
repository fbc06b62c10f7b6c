package routine

import (
	"context"
	"time"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
	"dayloom/internal/recur"
)

// Each rule carries the time of its next reminder, so a minute's work is only the rules that are due.

// nextReminder is for the first date at or after from, or nil if the rule has run out.
func (r Rule) nextReminder(series recur.Series, from time.Time) *time.Time {
	next := series.Next(from, 1)
	if len(next) == 0 {
		return nil
	}
	return new(next[0].At.Add(-r.lead()))
}

// Remind announces the dates whose reminders are due. After downtime it sends those whose start is still ahead.
func (s *Service) Remind(ctx context.Context) error {
	return s.notices.RemindDue(ctx, func(tx *db.Tx) ([]notify.Reminder, int, error) {
		due, err := tx.RoutineRuleLockDue(ctx, tx.Now, notify.ReminderBatch)
		if err != nil || len(due) == 0 {
			return nil, 0, err
		}
		var reminders []notify.Reminder
		next := make([]sqlc.RoutineRuleSetReminderParams, len(due))
		for i, row := range due {
			r, rule := &Routine{StudyPlan: row.StudyPlan}, Rule(row.StudyPlanRule)
			series := rule.Series(r.Zone())
			if oldest := tx.Now.Add(-notify.ReminderGrace - rule.lead()); rule.RemindAt.Before(oldest) {
				rule.RemindAt = rule.nextReminder(series, oldest.Add(rule.lead()))
			}
			for rule.RemindAt != nil && !rule.RemindAt.After(tx.Now) {
				date := r.dateAt(rule.RemindAt.Add(rule.lead()), rule)
				if notify.IsTimely(*rule.RemindAt, date.Start, tx.Now) && !r.Skips(date.Day()) {
					reminders = append(reminders, date.reminder())
				}
				rule.RemindAt = rule.nextReminder(series, date.Start.Add(time.Second))
			}
			next[i] = sqlc.RoutineRuleSetReminderParams{ID: rule.ID, RemindAt: rule.RemindAt}
		}
		return reminders, len(due), tx.RoutineRuleSetReminder(ctx, next).Close()
	})
}

// reminder is about the routine rather than the rule, since saving replaces the rules and must not send it again.
func (d Date) reminder() notify.Reminder {
	r := d.Routine
	return notify.Reminder{SubjectID: r.ID, StartsAt: d.Start, Notice: notify.Notice{
		UserID: r.UserID, Path: r.Path(),
		Subject: func(l *i18n.Locale) string {
			return l.T("plan.reminder", "title", r.Title, "time", l.Clock(d.Start, r.Zone()))
		},
		Body: func(l *i18n.Locale) string { return l.When(d.Span, false, r.Zone()) + " (" + r.Timezone + ")" },
	}}
}
