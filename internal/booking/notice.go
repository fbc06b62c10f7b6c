package booking

import (
	"context"
	"strings"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
)

// noticeKind is one thing that a person can be told about their registration. Its messages may use {title}, {club},
// {when} and {until}.
type noticeKind struct {
	topic         notify.Topic
	subject, body string
}

var (
	confirmedNotice = noticeKind{notify.TopicConfirmed, "notice.confirmed_subject", "notice.confirmed_body"}
	cancelledNotice = noticeKind{notify.TopicCancelled, "notice.cancelled_subject", "notice.cancelled_body"}
	offeredNotice   = noticeKind{notify.TopicOffered, "notice.offered_subject", "notice.offered_body"}
	lapsedNotice    = noticeKind{notify.TopicCancelled, "notice.lapsed_subject", "notice.lapsed_body"}
	unpaidNotice    = noticeKind{notify.TopicCancelled, "notice.unpaid_subject", "notice.unpaid_body"}
	movedNotice     = noticeKind{notify.TopicMoved, "notice.moved_subject", "notice.moved_body"}
	calledOffNotice = noticeKind{notify.TopicCancelled, "notice.called_off_subject", "notice.called_off_body"}
	backOnNotice    = noticeKind{notify.TopicMoved, "notice.back_on_subject", "notice.back_on_body"}
	reminderNotice  = noticeKind{notify.TopicReminder, "notice.reminder_subject", "notice.reminder_body"}
)

// about words a notice for a date. Times are the club's.
func (k noticeKind) about(r Registration, c club.Club, title string, date calendar.Occurrence, when i18n.Text) notify.Notice {
	word := func(key string) i18n.Text {
		return func(l *i18n.Locale) string {
			pairs := []string{"title", title, "club", c.Name, "when", when(l)}
			if r.ExpiresAt != nil {
				pairs = append(pairs, "until", l.DateTime(*r.ExpiresAt, club.Zone(c)))
			}
			return l.T(key, pairs...)
		}
	}
	notice := notify.Notice{Topic: k.topic, Subject: word(k.subject), Body: word(k.body), Path: calendar.OccurrencePath(c, date.ID)}
	if r.UserID != nil {
		notice.UserID = *r.UserID
	}
	return notice
}

func whenOf(c club.Club, date calendar.Occurrence) i18n.Text {
	return func(l *i18n.Locale) string { return l.When(calendar.SpanOf(date), date.AllDay, club.Zone(c)) }
}

// tell queues a notice, which is sent when the work on the spot is done.
func (sp *spot) tell(r Registration, kind noticeKind) {
	date, when := sp.Occurrence, whenOf(sp.Actor.Club, sp.Occurrence)
	if dates := sp.dates; sp.isLeague() && len(dates) > 0 {
		date = dates[0]
		when = func(l *i18n.Locale) string {
			return l.N("notice.league_dates", len(dates), "when", whenOf(sp.Actor.Club, date)(l))
		}
	}
	notice := kind.about(r, sp.Actor.Club, sp.Title, date, when)
	if kind == confirmedNotice || kind == cancelledNotice {
		notice.Attach = sp.service.calendarFiles(sp.tx, r)
	}
	sp.notices = append(sp.notices, notice)
}

const maxListedDates = 8

// listOf puts the first few on a line each.
func listOf(lines []i18n.Text) i18n.Text {
	return func(l *i18n.Locale) string {
		var worded []string
		for _, line := range lines[:min(len(lines), maxListedDates)] {
			worded = append(worded, line(l))
		}
		if more := len(lines) - maxListedDates; more > 0 {
			worded = append(worded, l.N("notice.more_dates", more))
		}
		return strings.Join(worded, "\n")
	}
}

const reminderBatch = 1000

// Remind sends the reminders that are due. After downtime it sends those whose start is still ahead.
func (s *Service) Remind(ctx context.Context) error {
	for {
		sent, err := db.Get(ctx, s.db, func(tx *db.Tx) (int, error) {
			due, err := tx.RegistrationListToRemind(ctx, tx.Now, reminderBatch)
			if err != nil {
				return 0, err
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
