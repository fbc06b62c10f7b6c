package billing

import (
	"context"

	"dayloom/db"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/membership"
	"dayloom/internal/order"
)

// TellOfDropped works an order.DroppedJob.
func (s *Service) TellOfDropped(ctx context.Context, job order.DroppedJob) error {
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		o, err := tx.OrderGet(ctx, job.OrderID)
		if db.NoRows(err) {
			return nil
		}
		if err != nil || o.UserID == nil {
			return fault.During("read the order", err)
		}
		notice := orderNotice(&o, "notice.dropped_subject", "notice.dropped_body", o.Amount)
		switch {
		case o.PaidAt != nil:
			notice = orderNotice(&o, "notice.dropped_subject", "notice.dropped_paid_body", o.Amount)
		case o.MembershipID != nil:
			if notice.Body, err = withdrawnBillText(ctx, tx, o); err != nil {
				return err
			}
		}
		return s.notices.Send(ctx, tx, notice)
	})
}

// withdrawnBillText gives the bill's reference, because another bill may have taken its place. Where none will, it says
// when the membership ends.
func withdrawnBillText(ctx context.Context, tx *db.Tx, bill order.Order) (i18n.Text, error) {
	row, err := tx.MembershipGet(ctx, bill.ClubID, *bill.MembershipID)
	if err != nil {
		return nil, fault.During("read the membership", err)
	}
	zone, err := zoneOf(ctx, tx, bill.ClubID)
	m := row.Membership
	return func(l *i18n.Locale) string {
		text := l.T("dues.withdrawn_body", "title", bill.Title, "amount", l.Money(bill.Amount, bill.Currency), "reference", order.Reference(bill.ID))
		switch {
		case m.EndedAt != nil:
			return text + " " + l.T("membership.has_ended")
		case m.CancelAtPeriodEnd:
			return text + " " + l.T("dues.not_renewed", "date", l.DayMonthYear(membership.LastDay(m.CurrentPeriodEnd, zone)))
		}
		return text
	}, err
}
