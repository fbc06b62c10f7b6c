package coaching

import (
	"context"
	"errors"
	"time"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
)

// SetWeeklyMail turns a guardian's mail on or off.
func (s *Service) SetWeeklyMail(ctx context.Context, guardian account.User, isWanted bool) error {
	if !isWanted {
		return fault.During("stop the weekly mail", s.db.WeeklyMailDelete(ctx, guardian.ID))
	}
	next, err := s.nextWeeklyMail(ctx, guardian)
	if err != nil {
		return err
	}
	return fault.During("start the weekly mail", s.db.WeeklyMailInsert(ctx, guardian.ID, next))
}

// nextWeeklyMail is the next Sunday evening where the guardian lives.
func (s *Service) nextWeeklyMail(ctx context.Context, guardian account.User) (time.Time, error) {
	zone, err := s.plans.Zone(ctx, guardian)
	if err != nil {
		return time.Time{}, err
	}
	sunday := s.today(zone).StartOfWeek(time.Sunday)
	if !sunday.At(weeklyMailTime, zone).After(s.db.Now()) {
		sunday = sunday.AddDays(7)
	}
	return sunday.At(weeklyMailTime, zone), nil
}

// SendWeeklyMails is part of the minute's job.
func (s *Service) SendWeeklyMails(ctx context.Context) error {
	due, err := s.db.WeeklyMailListDue(ctx, s.db.Now(), weeklyMailsAtOnce)
	for _, row := range due {
		err = errors.Join(err, s.sendWeeklyMail(ctx, row.User))
	}
	return fault.During("send the weekly mails", err)
}

func (s *Service) sendWeeklyMail(ctx context.Context, guardian account.User) error {
	week, err := s.FamilyWeek(ctx, guardian)
	if err != nil {
		return err
	}
	next, err := s.nextWeeklyMail(ctx, guardian)
	if err != nil {
		return err
	}
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		changed, err := tx.WeeklyMailAdvance(ctx, sqlc.WeeklyMailAdvanceParams{UserID: guardian.ID, Next: next, Now: tx.Now})
		if err != nil || changed == 0 || len(week.Children) == 0 {
			return err
		}
		return s.notices.Send(ctx, tx, notify.Notice{
			UserID: guardian.ID, Topic: notify.TopicMessage, Subject: i18n.T("family_week.title"), Body: week.Text, Path: WeekPath,
		})
	})
}
