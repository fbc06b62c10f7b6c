package billing

import (
	"cmp"
	"context"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/membership"
	"dayloom/internal/notify"
)

// Membership finds one for its holder, their guardians, its payer or staff.
func (s *Service) Membership(ctx context.Context, actor club.Actor, id uuid.UUID) (membership.Held, error) {
	return membership.Get(ctx, s.db.Queries, actor, id)
}

// changeMembership works on a membership that the actor may see, locked, and then bills it if that has become due.
func (s *Service) changeMembership(
	ctx context.Context, actor club.Actor, id uuid.UUID, work func(*db.Tx, *membership.Held) error,
) (membership.Held, error) {
	found, err := s.Membership(ctx, actor, id)
	if err != nil {
		return found, err
	}
	return db.Get(ctx, s.db, func(tx *db.Tx) (membership.Held, error) {
		held, err := membership.Lock(ctx, tx, actor.Club.ID, id)
		if err != nil {
			return found, fault.During("lock the membership", err)
		}
		if err := work(tx, held); err != nil {
			return found, err
		}
		return *held, s.billIfDue(ctx, tx, id)
	})
}

// PreviewPause says what Pause would do.
func (s *Service) PreviewPause(ctx context.Context, actor club.Actor, id uuid.UUID, in membership.PauseInput) (membership.PausePlan, error) {
	held, err := s.Membership(ctx, actor, id)
	if err != nil {
		return membership.PausePlan{}, err
	}
	return db.Get(ctx, s.db, func(tx *db.Tx) (membership.PausePlan, error) { return membership.PlanPause(ctx, tx, actor, &held, in) })
}

// Pause takes a membership out of force for some days, and adds as many to its end.
func (s *Service) Pause(ctx context.Context, actor club.Actor, id uuid.UUID, in membership.PauseInput) (membership.Held, error) {
	reason, err := actor.Reason(in.Reason)
	if err != nil {
		return membership.Held{}, err
	}
	return s.changeMembership(ctx, actor, id, func(tx *db.Tx, held *membership.Held) error {
		plan, err := membership.PlanPause(ctx, tx, actor, held, in)
		if err != nil {
			return err
		}
		if err := membership.StartPause(ctx, tx, held, plan, actor.Zone(), reason); err != nil {
			return err
		}
		return s.notices.Send(ctx, tx, holderNotice(actor, held, "pause.started_subject", func(l *i18n.Locale) string {
			return l.T("pause.summary", "first", l.DayMonthYear(plan.First), "last", l.DayMonthYear(plan.Last),
				"date", l.DayMonthYear(membership.LastDay(plan.NewEnd, actor.Zone())))
		}))
	})
}

// EndPause puts a membership back in force from today, or calls off a pause that has not begun.
func (s *Service) EndPause(ctx context.Context, actor club.Actor, id uuid.UUID) (membership.Held, error) {
	return s.changeMembership(ctx, actor, id, func(tx *db.Tx, held *membership.Held) error {
		wasPaused, err := membership.EndPause(ctx, tx, held, actor.Zone())
		if err != nil {
			return err
		}
		if !wasPaused {
			return fault.New(fault.Conflict, "NOT_PAUSED", i18n.T("pause.none"))
		}
		last := membership.LastDay(held.Membership.CurrentPeriodEnd, actor.Zone())
		return s.notices.Send(ctx, tx, holderNotice(actor, held, "pause.ended_subject", func(l *i18n.Locale) string {
			return l.T("membership.runs_until", "date", l.DayMonthYear(last))
		}))
	})
}

// holderNotice is about a membership. Its subject may use {title}.
func holderNotice(actor club.Actor, held *membership.Held, subject string, body i18n.Text) notify.Notice {
	return notify.Notice{
		UserID: *cmp.Or(held.Membership.UserID, &uuid.Nil), Topic: notify.TopicPayment,
		Subject: i18n.T(subject, "title", held.Tier.Name), Body: body, Path: club.Path(actor.Club) + "/me",
	}
}
