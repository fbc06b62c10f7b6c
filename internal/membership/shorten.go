package membership

import (
	"context"
	"fmt"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/club"
	"dayloom/internal/credit"
)

// shorten is the only way in which a membership loses time that it had, whoever or whatever takes it away. An end
// that is not in the future ends the membership now and for good. The bookings that rested on that time are released,
// with the reason that staff gave, if any.
func shorten(ctx context.Context, tx *db.Tx, h *Held, end time.Time, reason string) error {
	m := &h.Membership
	m.GraceUntil = nil
	if end.After(tx.Now) {
		m.CurrentPeriodEnd = end
	} else {
		m.IsActive, m.EndedAt, m.NextTierID = false, &tx.Now, nil
	}
	if err := Save(ctx, tx, h); err != nil || m.UserID == nil {
		return err
	}
	return tx.Enqueue(ctx, club.EntitlementEndedJob{ClubID: m.ClubID, UserID: *m.UserID, Reason: reason})
}

// End ends a membership now and for good. Its credits last until they expire.
func End(ctx context.Context, tx *db.Tx, h *Held, tellProvider bool, reason string) error {
	m := &h.Membership
	if m.EndedAt != nil {
		return nil
	}
	if err := shorten(ctx, tx, h, tx.Now, reason); err != nil || !tellProvider || m.SubscriptionID == "" {
		return err
	}
	return tx.Enqueue(ctx, EndSubscriptionJob{m.ClubID, m.Method, m.SubscriptionID})
}

// SetEnd corrects the end of a membership that no provider renews, in either direction.
func SetEnd(ctx context.Context, tx *db.Tx, h *Held, end time.Time) error {
	if end.Before(h.Membership.CurrentPeriodEnd) {
		return shorten(ctx, tx, h, end, "")
	}
	h.Membership.CurrentPeriodEnd = end
	return Save(ctx, tx, h)
}

// TakeBack undoes what a refunded order bought: its period and its unused credits. Later periods move up to close the
// gap, so the holder keeps as many as they have paid for. A period that is over costs them no time.
func TakeBack(ctx context.Context, tx *db.Tx, h *Held, orderID uuid.UUID, reason string) error {
	period, err := tx.MembershipPeriodDelete(ctx, orderID)
	if err != nil && !db.NoRows(err) {
		return fmt.Errorf("drop the refunded period: %w", err)
	}
	// A year's credits come month by month, so they stay if another year takes the refunded one's place.
	var losesRefills bool
	if period.EndsAt.After(tx.Now) {
		wasRunning := h.Membership.EndedAt == nil
		if err := h.dropPeriod(ctx, tx, period, reason); err != nil {
			return fmt.Errorf("shorten membership %s: %w", h.Membership.ID, err)
		}
		losesRefills = h.Membership.EndedAt != nil && (wasRunning || !period.StartsAt.After(tx.Now))
	}
	m := h.Membership
	if m.UserID == nil {
		return nil
	}
	return credit.Withdraw(ctx, tx, m.ClubID, *m.UserID, orderID, reason, func(b credit.Batch) bool {
		if h.Tier.BillingCycle == Yearly {
			return losesRefills && h.gave(b)
		}
		return b.OrderID != nil && *b.OrderID == orderID
	})
}

func (h *Held) gave(b credit.Batch) bool {
	return b.MembershipID != nil && *b.MembershipID == h.Membership.ID
}

func (h *Held) dropPeriod(ctx context.Context, tx *db.Tx, dropped sqlc.MembershipPeriod, reason string) error {
	m := h.Membership
	if m.EndedAt != nil || !dropped.StartsAt.Before(m.CurrentPeriodEnd) {
		return nil
	}
	isLast := !dropped.EndsAt.Before(m.CurrentPeriodEnd)
	if isLast && m.SubscriptionID != "" {
		return End(ctx, tx, h, true, reason)
	}
	end := dropped.StartsAt
	if !isLast {
		var err error
		if end, err = h.moveUp(ctx, tx, dropped); err != nil {
			return err
		}
	}
	if !end.After(later(tx.Now, m.CurrentPeriodStart)) {
		return End(ctx, tx, h, true, reason)
	}
	return shorten(ctx, tx, h, end, reason)
}

// moveUp brings forward by one cycle all that follows a dropped period, and returns the membership's new end.
func (h *Held) moveUp(ctx context.Context, tx *db.Tx, dropped sqlc.MembershipPeriod) (end time.Time, err error) {
	m := h.Membership
	months, err := h.months(ctx, tx)
	if err != nil {
		return end, err
	}
	earlier := func(t time.Time) time.Time { return months.add(t, -monthsOf(h.Tier.BillingCycle)) }
	following, err := tx.MembershipPeriodListAfter(ctx, m.ID, dropped.EndsAt)
	if err != nil {
		return end, err
	}
	for _, period := range following {
		period.StartsAt, period.EndsAt = earlier(period.StartsAt), earlier(period.EndsAt)
		if err := tx.MembershipPeriodUpsert(ctx, sqlc.MembershipPeriodUpsertParams(period)); err != nil {
			return end, err
		}
	}
	end = earlier(m.CurrentPeriodEnd)
	if h.Tier.BillingCycle == Yearly || m.UserID == nil {
		return end, nil
	}
	batches, err := tx.CreditBatchLock(ctx, *m.UserID, m.ClubID)
	if err != nil {
		return end, err
	}
	for _, b := range batches {
		// A month's credits expire with it. Any that were given a date of their own keep that.
		if !h.gave(b) || !b.ExpiresAt.After(dropped.EndsAt) || !months.meets(b.ExpiresAt) {
			continue
		}
		if err := tx.MembershipCreditsSetExpiry(ctx, b.ID, earlier(b.ExpiresAt)); err != nil {
			return end, err
		}
	}
	return end, nil
}
