// Package pricing works out what a place or a hire costs one party, and how it is paid. It reads no database and no
// clock: the caller hands it all the facts. Pages print its result, and orders store it.
package pricing

import (
	"time"

	"github.com/google/uuid"

	"dayloom/internal/i18n"
)

// Item is what is being sold, with its price for anybody.
type Item struct {
	Title    string
	Currency string   // the club's, for an item that has no product
	Product  *Product // nil if it is not sold for money
	Credits  int      // 0 if it cannot be paid with credits
	// HireMinutes is the length of a hire, whose product gives the price of an hour. It is 0 for anything else.
	HireMinutes int
	// TakesMakeUp is true of one date of a class, and NeedsMakeUp of one that is not sold by itself.
	TakesMakeUp, NeedsMakeUp bool
}

// Product is a price in money.
type Product struct {
	ID       uuid.UUID
	Amount   int64
	Currency string
	IsOnSale bool
}

// Amount is the item's price in money.
func (item Item) Amount() int64 {
	switch {
	case item.Product == nil:
		return 0
	case item.HireMinutes > 0:
		return HireAmount(item.Product.Amount, item.HireMinutes)
	}
	return item.Product.Amount
}

// HireAmount is the price of so many minutes, rounded once to the nearest minor unit.
func HireAmount(hourly int64, minutes int) int64 { return (hourly*int64(minutes) + 30) / 60 }

func (item Item) IsFree() bool { return item.Amount() == 0 && item.Credits == 0 && !item.NeedsMakeUp }

// Describe gives the price for anybody: "Free", "£8.00", "1 credit" or "1 credit or £8.00".
func (item Item) Describe(l *i18n.Locale) string {
	switch {
	case item.IsFree():
		return l.T("order.free")
	case item.Product == nil:
		return l.N("credit.count", item.Credits)
	}
	money := l.Money(item.Amount(), item.Product.Currency)
	if item.Amount() == 0 {
		money = l.T("order.free")
	}
	if item.Credits == 0 {
		return money
	}
	return l.T("booking.credits_or_money", "credits", l.N("credit.count", item.Credits), "money", money)
}

// text names the item on a line of a quote.
func (item Item) text(l *i18n.Locale) string {
	if item.HireMinutes == 0 {
		return item.Title
	}
	return item.Title + ", " + l.Duration(time.Duration(item.HireMinutes)*time.Minute)
}
