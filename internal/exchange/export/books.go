package export

import (
	"context"
	"math"
	"strings"

	"dayloom/db/sqlc"
	"dayloom/internal/fault"
	"dayloom/internal/fileformat/sheet"
	"dayloom/internal/i18n"
	"dayloom/internal/order"
	"dayloom/internal/span"
)

// books has a row for each payment and each refund, which add up to the treasurer's page.
func (m tableMaker) books(ctx context.Context) (sheet.Table, error) {
	windows, err := m.days.Windows(ctx, m.db.Queries, m.actor.Club.ID)
	if err != nil {
		return sheet.Table{}, err
	}
	rows, err := m.db.BookEntries(ctx, sqlc.BookEntriesParams{
		ClubID: windows.ClubID, Zones: windows.Zones, Starts: windows.Starts, Ends: windows.Ends, RowLimit: MaxRows + 1,
	})
	headers := m.headers(
		"common.date", "books.number", "books.movement", "sheet.field_name", "export.item", "export.method", "export.amount",
		"books.tax_percent", "books.tax", "books.before_tax", "export.currency", "order.reference",
	)
	return sheet.Table{Headers: headers, Rows: each(rows, func(row sqlc.BookEntriesRow) []sheet.Value {
		e := row.BookEntry
		digits := i18n.MinorDigits(e.Currency)
		return []sheet.Value{
			sheet.Time(e.MovedAt, span.Zone(e.Timezone)), sheet.Text(order.Number(e)), sheet.Text(m.l.T("books.entry_" + string(e.Kind))),
			sheet.Text(row.Payer), sheet.Text(row.Title), sheet.Text(m.l.T("payment_method." + e.Way)), sheet.Money(e.Amount, digits),
			rate(e.TaxPercent), sheet.Money(e.Tax, digits), sheet.Money(e.Amount-e.Tax, digits),
			sheet.Text(strings.ToUpper(e.Currency)), sheet.Text(order.Reference(e.OrderID)),
		}
	})}, fault.During("list the books", err)
}

// rate has as few decimals as it needs, because 21.000 would be read as thousands in some languages.
func rate(percent float64) sheet.Value {
	scaled, decimals := int64(math.Round(percent*1000)), 3
	for decimals > 0 && scaled%10 == 0 {
		scaled, decimals = scaled/10, decimals-1
	}
	return sheet.Money(scaled, decimals)
}

// balances has a row for each payer who owes something or waits for a refund today.
func (m tableMaker) balances(ctx context.Context) (sheet.Table, error) {
	rows, err := m.db.BookOpenItems(ctx, MaxRows+1, m.actor.Club.ID)
	headers := m.headers("sheet.field_name", "books.owed", "books.to_return", "export.currency", "books.since", "menu.orders")
	return sheet.Table{Headers: headers, Rows: each(rows, func(row sqlc.BookOpenItemsRow) []sheet.Value {
		digits := i18n.MinorDigits(row.Currency)
		owed, toReturn := row.Amount, int64(0)
		if row.IsRefund {
			owed, toReturn = toReturn, owed
		}
		return []sheet.Value{
			sheet.Text(row.Name), sheet.Money(owed, digits), sheet.Money(toReturn, digits), sheet.Text(strings.ToUpper(row.Currency)),
			sheet.Date(span.DateOf(row.Since.In(m.actor.Zone()))), sheet.Int(row.Orders),
		}
	})}, fault.During("list what is open", err)
}
