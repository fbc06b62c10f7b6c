package export

import (
	"context"
	"strings"
	"time"

	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/fileformat/sheet"
	"dayloom/internal/i18n"
	"dayloom/internal/order"
)

// orders are those made or paid in the window.
func (m tableMaker) orders(ctx context.Context) (sheet.Table, error) {
	rows, err := m.db.ExportOrders(ctx, sqlc.ExportOrdersParams{ClubID: m.actor.Club.ID, RangeStart: m.window.Start, RangeEnd: m.window.End, RowLimit: MaxRows + 1})
	zone := m.actor.Zone()
	headers := m.headers(
		"common.date", "sheet.field_name", "sheet.field_email", "export.item", "report.product", "export.amount", "report.refunded", "export.currency",
		"sheet.field_credits", "export.method", "export.status", "export.paid_at", "export.order_id", "export.provider_id",
	)
	return sheet.Table{Headers: headers, Rows: each(rows, func(row sqlc.ExportOrdersRow) []sheet.Value {
		o := row.Order
		var paidAt time.Time
		if o.PaidAt != nil {
			paidAt = *o.PaidAt
		}
		digits := i18n.MinorDigits(o.Currency)
		return []sheet.Value{
			sheet.Time(o.CreatedAt, zone), sheet.Text(row.Name), sheet.Text(account.ShownEmail(row.Email)), sheet.Text(o.Title), sheet.Text(row.Product),
			sheet.Money(o.Amount, digits), sheet.Money(o.Refunded, digits), sheet.Text(strings.ToUpper(o.Currency)), sheet.Int(o.Credits),
			sheet.Text(m.l.T("payment_method." + string(o.Method))), sheet.Text(order.StatusText(m.l, o)),
			sheet.Time(paidAt, zone), sheet.Text(o.ID.String()), sheet.Text(o.ProviderOrderID),
		}
	})}, err
}

func (m tableMaker) ledger(ctx context.Context) (sheet.Table, error) {
	rows, err := m.db.ExportLedger(ctx, sqlc.ExportLedgerParams{ClubID: m.actor.Club.ID, RangeStart: m.window.Start, RangeEnd: m.window.End, RowLimit: MaxRows + 1})
	zone := m.actor.Zone()
	headers := m.headers(
		"common.date", "sheet.field_name", "sheet.field_email", "export.change", "sheet.field_credits", "export.source", "export.expires", "export.item", "export.reason", "export.by",
	)
	return sheet.Table{Headers: headers, Rows: each(rows, func(row sqlc.ExportLedgerRow) []sheet.Value {
		return []sheet.Value{
			sheet.Time(row.CreatedAt, zone), sheet.Text(row.Name), sheet.Text(account.ShownEmail(row.Email)), sheet.Text(m.l.T("ledger." + string(row.Kind))),
			sheet.Int(row.Change), sheet.Text(m.l.T("credit_source." + string(row.Source))), sheet.Time(row.ExpiresAt, zone),
			sheet.Text(row.Title), sheet.Text(row.Reason), sheet.Text(row.ActorName),
		}
	})}, err
}
