// Package pricing works out what a place or a hire costs one party, and how it is paid. It reads no database and no
// clock: the caller hands it all the facts. Pages print its result, and orders store it.
package pricing

import (
	"cmp"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

// Item is what is being sold.
type Item struct {
	Title    string
	Currency string   // the club's, for an item that has no product
	Product  *Product // nil if it is not sold for money
	Credits  int      // 0 if it cannot be paid with credits
	Start    time.Time
	Calendar Calendar
	// HireMinutes is the length of a hire, whose product gives the price of an hour. It is 0 for anything else.
	HireMinutes int
	Guests      []string // the names of those on a hire who pay its guest fee
	// DatesLeft of Dates are set for a course that is sold for its remaining dates.
	DatesLeft, Dates int
	// TakesMakeUp is true of one date of a class, and NeedsMakeUp of one that is not sold by itself.
	TakesMakeUp, NeedsMakeUp bool
}

// Product is a price in money.
type Product struct {
	ID       uuid.UUID
	Amount   int64 // where no rate matches
	Rates    Rates
	GuestFee int64
	Currency string
	IsOnSale bool
}

// Tariff is the product's prices for a holder of these membership types.
func (p Product) Tariff(tierIDs []uuid.UUID) Tariff { return Tariff{p.Amount, p.Rates.For(tierIDs)} }

// Amount is the item's price in money for somebody without a membership.
func (item Item) Amount() int64 { return item.amountFor(nil) }

func (item Item) amountFor(tierIDs []uuid.UUID) int64 {
	if item.Product == nil {
		return 0
	}
	return total(item.lines(item.Product.Tariff(tierIDs)))
}

// MemberAmount is the least that any membership's rate makes of Amount.
func (item Item) MemberAmount() int64 {
	least := item.Amount()
	if item.Product == nil {
		return least
	}
	for _, rate := range item.Product.Rates {
		if rate.IsForMembers() {
			least = min(least, item.amountFor(append(slices.Clone(rate.TierIDs), uuid.Nil)))
		}
	}
	return least
}

// lines price the item itself, without its guests.
func (item Item) lines(tariff Tariff) []Line {
	zone := cmp.Or(item.Calendar.Zone, time.UTC)
	if item.HireMinutes == 0 {
		return []Line{{Text: item.text, Amount: item.share(tariff.At(item.Start.In(zone)))}}
	}
	stretches := tariff.stretches(span.Span{Start: item.Start, End: item.Start.Add(time.Duration(item.HireMinutes) * time.Minute)}, zone)
	if len(stretches) == 1 {
		return []Line{{Text: item.text, Amount: stretches[0].amount}}
	}
	lines := make([]Line, len(stretches))
	for i, part := range stretches {
		lines[i] = Line{Amount: part.amount, Text: func(l *i18n.Locale) string {
			return l.ClockRange(part.Span, zone) + ", " + l.T("rate.an_hour", "amount", l.Money(part.hourly, item.Product.Currency))
		}}
	}
	return lines
}

func (item Item) isPartOfCourse() bool { return item.DatesLeft < item.Dates }

// share is the part of a course's price that its remaining dates make up, to the nearest minor unit.
func (item Item) share(amount int64) int64 {
	if !item.isPartOfCourse() {
		return amount
	}
	return (amount*int64(item.DatesLeft) + int64(item.Dates)/2) / int64(item.Dates)
}

// credits is Credits, or its share rounded up.
func (item Item) credits() int {
	if !item.isPartOfCourse() {
		return item.Credits
	}
	return (item.Credits*item.DatesLeft + item.Dates - 1) / item.Dates
}

func (item Item) guestLines() (lines []Line) {
	if item.Product == nil || item.Product.GuestFee == 0 {
		return nil
	}
	for _, name := range item.Guests {
		lines = append(lines, Line{Text: i18n.T("partner.guest_fee_for", "name", name), Amount: item.Product.GuestFee})
	}
	return lines
}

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
	return l.T("booking.credits_or_money", "credits", l.N("credit.count", item.credits()), "money", money)
}

// text names the item on a line of a quote.
func (item Item) text(l *i18n.Locale) string {
	switch {
	case item.HireMinutes > 0:
		return item.Title + ", " + l.Duration(time.Duration(item.HireMinutes)*time.Minute)
	case item.isPartOfCourse():
		return item.Title + ", " + l.T("pricing.dates_left", "left", l.Number(item.DatesLeft), "all", l.Number(item.Dates))
	}
	return item.Title
}
