package membership

import (
	"context"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/credit"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/order"
	"dayloom/internal/pricing"
	"dayloom/internal/span"
)

// Withdrawal is what leaving a membership today gives back, by its posted refund scale.
type Withdrawal struct {
	Scale    pricing.Scale `json:"refund_scale"`
	Amount   int64         `json:"amount"`
	Currency string        `json:"currency"`
	Shares   []Share       `json:"-"`
}

// Share is what goes back of one order.
type Share struct {
	OrderID uuid.UUID
	Amount  int64
}

// PlanWithdrawal changes nothing. A period goes by the scale that it was sold with, or by today's if it had none. One
// that has not begun goes back whole, and what has been refunded before counts.
func PlanWithdrawal(ctx context.Context, tx *db.Tx, h Held, zone *time.Location) (Withdrawal, error) {
	plan := Withdrawal{Scale: h.Tier.RefundScale, Currency: h.Tier.Currency}
	if !h.IsCurrent(tx.Now) {
		return plan, fault.New(fault.Conflict, "ENDED", i18n.T("membership.has_ended"))
	}
	periods, err := tx.MembershipListPaidPeriods(ctx, h.Membership.ID, tx.Now)
	if err != nil {
		return plan, fault.During("list the paid periods", err)
	}
	pauses, err := tx.PauseListOfMemberships(ctx, []uuid.UUID{h.Membership.ID})
	if err != nil {
		return plan, fault.During("list the pauses", err)
	}
	if len(periods) > 0 {
		plan.Currency = periods[0].Order.Currency
		if sold := periods[0].WithdrawalScale; len(sold) > 0 {
			plan.Scale = sold
		}
	}
	if len(plan.Scale) == 0 {
		return plan, fault.New(fault.Conflict, "NO_REFUND_SCALE", i18n.T("withdrawal.no_scale"))
	}
	for _, row := range periods {
		period, o := span.Span{Start: row.MembershipPeriod.StartsAt, End: row.MembershipPeriod.EndsAt}, row.Order
		part, whole := 1, 1
		if !period.Start.After(tx.Now) {
			passed := daysInForce(span.Span{Start: period.Start, End: tx.Now}, pauses, zone)
			part, whole = plan.Scale.Share(passed, daysInForce(period, pauses, zone))
		}
		if amount := o.Amount*int64(part)/int64(whole) - o.Refunded; amount > 0 {
			plan.Shares = append(plan.Shares, Share{o.ID, amount})
			if o.Currency == plan.Currency {
				plan.Amount += amount
			}
		}
	}
	return plan, nil
}

// daysInForce counts the club's days from that of the start up to that of the end, without those that are paused.
func daysInForce(stretch span.Span, pauses []Pause, zone *time.Location) int {
	days := func(s span.Span) int { return span.DateOf(s.End.In(zone)).Sub(span.DateOf(s.Start.In(zone))) }
	count := days(stretch)
	for _, pause := range pauses {
		if paused := (span.Span{Start: pause.StartsAt, End: pause.EndsAt}); paused.Overlaps(stretch) {
			count -= days(paused.Clip(stretch))
		}
	}
	return count
}

// Withdraw ends the membership now, and refunds what was planned. Its unused credits go with the money.
func Withdraw(ctx context.Context, tx *db.Tx, h *Held, plan Withdrawal, reason string) error {
	for _, share := range plan.Shares {
		o, err := tx.OrderLock(ctx, share.OrderID)
		if err != nil {
			return fault.During("lock the order", err)
		}
		if _, err := order.Reduce(ctx, tx, &o, share.Amount); err != nil {
			return fault.During("record the refund", err)
		}
	}
	if err := End(ctx, tx, h, true, reason); err != nil {
		return fault.During("end the membership", err)
	}
	m := h.Membership
	if len(plan.Shares) == 0 || m.UserID == nil {
		return nil
	}
	isUnexpired := func(b credit.Batch) bool { return h.gave(b) && b.ExpiresAt.After(tx.Now) }
	return credit.Withdraw(ctx, tx, m.ClubID, *m.UserID, plan.Shares[0].OrderID, reason, isUnexpired)
}
