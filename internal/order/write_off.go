package order

import (
	"context"
	"strings"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// WriteOffDebt gives up what is due on an order.
func WriteOffDebt(ctx context.Context, tx *db.Tx, o *Order) error {
	if o.Status != Due {
		return nil
	}
	o.WrittenOffAt = &tx.Now
	return Void(ctx, tx, o)
}

// WriteOffRefunds gives up on money that waits at the desk for somebody who will never collect it. It stays the club's.
func WriteOffRefunds(ctx context.Context, tx *db.Tx, o *Order) error {
	if o.Method != Desk {
		return nil
	}
	refunds, err := tx.RefundListOfOrder(ctx, o.ID)
	if err != nil {
		return fault.During("list the refunds", err)
	}
	for _, refund := range refunds {
		if refund.Status != RefundPending {
			continue
		}
		if err := tx.RefundSetStatus(ctx, sqlc.RefundSetStatusParams{ID: refund.ID, Status: RefundWrittenOff}); err != nil {
			return fault.During("write off a refund", err)
		}
		o.Status = Paid
		o.Refunded -= refund.Amount
		o.WrittenOffAt = &tx.Now
	}
	return Save(ctx, tx, o)
}

// StatusText words an order's status as the books show it.
func StatusText(l *i18n.Locale, o Order) string {
	switch {
	case o.WrittenOffAt == nil:
		return l.T("order_status." + strings.ToLower(string(o.Status)))
	case o.Status == Cancelled:
		return l.T("order_status.written_off")
	}
	return l.T("order_status.refund_written_off")
}
