package billing

import (
	"context"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/booking"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/membership"
)

// WithdrawalRequest may name the refund that the person saw. If that has changed, nothing is done.
type WithdrawalRequest struct {
	ExpectedAmount *int64 `json:"expected_amount"`
	Reason         string `json:"reason"` // from staff, for the bookings that the withdrawal cancels
}

// PreviewWithdrawal says what Withdraw would give back.
func (s *Service) PreviewWithdrawal(ctx context.Context, actor club.Actor, id uuid.UUID) (membership.Withdrawal, error) {
	held, err := s.Membership(ctx, actor, id)
	if err != nil {
		return membership.Withdrawal{}, err
	}
	return db.Get(ctx, s.db, func(tx *db.Tx) (membership.Withdrawal, error) {
		return membership.PlanWithdrawal(ctx, tx, held, actor.Zone())
	})
}

// Withdraw ends a membership now, with the refund that its posted scale gives.
func (s *Service) Withdraw(ctx context.Context, actor club.Actor, id uuid.UUID, in WithdrawalRequest) (membership.Held, error) {
	reason, err := actor.Reason(in.Reason)
	if err != nil {
		return membership.Held{}, err
	}
	return s.changeMembership(ctx, actor, id, func(tx *db.Tx, held *membership.Held) error {
		plan, err := membership.PlanWithdrawal(ctx, tx, *held, actor.Zone())
		if err != nil {
			return err
		}
		withAmount := func(key string) i18n.Text {
			return func(l *i18n.Locale) string { return l.T(key, "amount", l.Money(plan.Amount, plan.Currency)) }
		}
		if in.ExpectedAmount != nil && *in.ExpectedAmount != plan.Amount {
			return fault.New(fault.Conflict, "PRICE_CHANGED", withAmount("withdrawal.changed"))
		}
		if err := membership.Withdraw(ctx, tx, held, plan, reason); err != nil {
			return err
		}
		notice := holderNotice(actor, held, "withdrawal.subject", withAmount("withdrawal.body"))
		if err := s.notices.Send(ctx, tx, notice); err != nil || actor.Is(club.Staff) || held.Membership.UserID == nil {
			return err
		}
		holder, err := tx.UserGet(ctx, *held.Membership.UserID)
		if err != nil {
			return fault.During("read the holder", err)
		}
		notice.Subject = i18n.T("withdrawal.staff_subject", "name", holder.Name, "title", held.Tier.Name)
		notice.Path = club.Path(actor.Club) + "/people/" + holder.ID.String()
		return s.tellStaff(ctx, tx, actor.Club.ID, notice)
	})
}

// EndMembership is staff ending one now, without a refund. The holder is told, and the reason also goes into the notices
// of the bookings that rested on it.
func (s *Service) EndMembership(ctx context.Context, actor club.Actor, id uuid.UUID, reason string) (membership.Held, error) {
	if err := actor.Require(club.Staff); err != nil {
		return membership.Held{}, err
	}
	reason, err := actor.Reason(reason)
	if err != nil {
		return membership.Held{}, err
	}
	return s.changeMembership(ctx, actor, id, func(tx *db.Tx, held *membership.Held) error {
		if held.Membership.EndedAt != nil {
			return nil
		}
		if err := membership.End(ctx, tx, held, true, reason); err != nil {
			return err
		}
		body := booking.WithReason(i18n.T("membership.ended_body", "club", actor.Club.Name), reason)
		return s.notices.Send(ctx, tx, holderNotice(actor, held, "membership.ended_subject", body))
	})
}
