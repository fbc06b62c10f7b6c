package order

import (
	"strconv"
	"strings"

	"github.com/google/uuid"

	"dayloom/db/sqlc"
)

// Entry is one movement of money. The database adds it, with its number, when the payment or the refund commits.
type Entry = sqlc.BookEntry

const PaymentEntry = sqlc.BookEntryKindPayment

// Number is the entry's number as it is printed. Refunds have a series of their own.
func Number(e Entry) string {
	if e.IsRefund {
		return "R-" + strconv.Itoa(e.Number)
	}
	return strconv.Itoa(e.Number)
}

// Reference is what a payer writes on a transfer, and what staff search for.
func Reference(orderID uuid.UUID) string {
	const length = 8
	id := orderID.String()
	return strings.ToUpper(id[len(id)-length:])
}
