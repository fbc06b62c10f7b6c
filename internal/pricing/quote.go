package pricing

import (
	"cmp"
	"slices"
	"strings"

	"github.com/google/uuid"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// Buyer is what the party has that bears on the price.
type Buyer struct {
	Credits     int // their balance, of the credits that the item takes
	MakeUps     int // those that last until the item's date
	Memberships []Held
	Uses        []Use // around the item's date
	// IsAlreadyCharged means that they gave this very place up too late, so that its order still stands.
	IsAlreadyCharged bool
	GuestsCharged    int // on that order
}

// Till is how the club collects money from this party.
type Till struct {
	IsOnline      bool // at a provider's checkout, rather than at the desk
	ChecksOutFree bool // even a free place goes through that checkout
}

// PaysWith is what a quote is paid with.
type PaysWith string

const (
	Free       PaysWith = "free"
	Membership PaysWith = "membership"
	Credits    PaysWith = "credits"
	Money      PaysWith = "money"
)

// Result is a quote: what the party would pay, how, and why.
type Result struct {
	PaysWith  PaysWith
	Amount    int64
	Currency  string
	Credits   int
	ProductID *uuid.UUID // set when the product's price is the one that counts
	Lines     []Line     // their amounts add up to Amount
	Tariff    Tariff     // the buyer's, where ProductID is set and the item is not included
	Cover     *Cover     // set if a membership names the product, even one that is used up

	NeedsCheckout  bool // the place is only held until the provider has been paid
	LacksCredits   bool // credits are the only way to pay, and they have too few
	IsOffSale      bool // money is the only way left to pay, and the product is no longer sold
	AlreadyCharged bool
	UsesMakeUp     bool // its one credit is a make-up
	Balance        int  // their credits before paying
}

// Line is one part of a quote's amount.
type Line struct {
	Text   i18n.Text
	Amount int64
}

func total(lines []Line) (amount int64) {
	for _, line := range lines {
		amount += line.Amount
	}
	return amount
}

// CostsSomething reports whether the item takes money or credits.
func (quote Result) CostsSomething() bool { return quote.Amount > 0 || quote.Credits > 0 }

// IsIncluded reports whether a membership pays for the item. Its guests are still paid for.
func (quote Result) IsIncluded() bool { return quote.Cover != nil && quote.Cover.Left > 0 }

// Quote takes the first way to pay that is open: a membership that includes the item, a make-up, credits, and then the
// price. What the buyer's rate makes free uses up none of the others.
func Quote(item Item, buyer Buyer, till Till) Result {
	quote := Result{PaysWith: Free, Currency: item.Currency, Balance: buyer.Credits}
	if buyer.IsAlreadyCharged {
		return alreadyCharged(quote, item, buyer)
	}
	lines, tariff := []Line{{Text: item.text}}, Tariff{}
	if item.Product != nil {
		tariff = item.Product.Tariff(TierIDs(buyer.Memberships))
		lines = item.lines(tariff)
	}
	isFree := total(lines) == 0 && (item.Credits == 0 || tariff.Base > 0)
	if !isFree {
		quote.Cover = buyer.Cover(item)
	}
	switch credits := item.credits(); {
	case item.NeedsMakeUp || item.TakesMakeUp && buyer.MakeUps > 0 && !isFree && !quote.IsIncluded():
		quote.PaysWith = Credits
		quote.Credits = 1
		quote.UsesMakeUp = true
		quote.LacksCredits = buyer.MakeUps == 0
		quote.Lines = []Line{{Text: func(l *i18n.Locale) string { return item.text(l) + ", " + l.T("absence.make_up") }}}
		return quote
	case quote.IsIncluded():
		quote.PaysWith = Membership
		lines = []Line{{Text: func(l *i18n.Locale) string { return item.text(l) + ", " + quote.Cover.Name }}}
		tariff = Tariff{}
	case credits > 0 && !isFree && (buyer.Credits >= credits || item.Product == nil):
		quote.PaysWith = Credits
		quote.Credits = credits
		quote.LacksCredits = buyer.Credits < credits
		quote.Lines = []Line{{Text: func(l *i18n.Locale) string { return item.text(l) + ", " + l.N("credit.count", credits) }}}
		return quote
	}
	quote.Lines = slices.Concat(lines, item.guestLines())
	quote.Amount = total(quote.Lines)
	if item.Product != nil {
		quote.ProductID = &item.Product.ID
		quote.Tariff = tariff
		quote.Currency = item.Product.Currency
		quote.IsOffSale = !item.Product.IsOnSale && !quote.IsIncluded()
	}
	if quote.Amount > 0 {
		quote.PaysWith = Money
	}
	quote.NeedsCheckout = till.IsOnline && (quote.Amount > 0 || till.ChecksOutFree && !quote.IsIncluded())
	return quote
}

// alreadyCharged leaves only the fees of guests beyond those who were paid for, which are due at the desk.
func alreadyCharged(quote Result, item Item, buyer Buyer) Result {
	item.Guests = item.Guests[min(len(item.Guests), buyer.GuestsCharged):]
	quote.AlreadyCharged = true
	quote.Lines = append([]Line{{Text: i18n.T("pricing.already_charged")}}, item.guestLines()...)
	if quote.Amount = total(quote.Lines); quote.Amount > 0 {
		quote.PaysWith, quote.Currency = Money, item.Product.Currency
	}
	return quote
}

// Total is what the party pays: "Free", "£8.00" or "1 credit".
func (quote Result) Total(l *i18n.Locale) string {
	switch quote.PaysWith {
	case Credits:
		if quote.UsesMakeUp {
			return l.T("absence.make_up")
		}
		return l.N("credit.count", quote.Credits)
	case Money:
		if quote.Credits > 0 { // Only a Sum has both.
			return l.Money(quote.Amount, quote.Currency) + " + " + l.N("credit.count", quote.Credits)
		}
		return l.Money(quote.Amount, quote.Currency)
	case Membership:
		return l.T("include.total")
	default:
		return l.T("order.free")
	}
}

// Explain says what booking will take from the reader. It is empty when that is nothing.
func (quote Result) Explain(l *i18n.Locale) string {
	if quote.Cover == nil {
		return quote.explainPayment(l)
	}
	return strings.TrimSpace(quote.Cover.explain(l) + " " + quote.explainPayment(l))
}

func (quote Result) explainPayment(l *i18n.Locale) string {
	switch {
	case quote.AlreadyCharged:
		return l.T("pricing.already_charged")
	case quote.LacksCredits:
		return l.T("credit.not_enough")
	case quote.UsesMakeUp:
		return l.T("absence.uses_make_up")
	case quote.PaysWith == Credits:
		return l.N("booking.uses_credits", quote.Credits, "balance", l.Number(quote.Balance))
	case quote.PaysWith != Money:
		return ""
	case quote.NeedsCheckout:
		return l.T("booking.pay_next", "amount", quote.Total(l))
	}
	return l.T("order.pay_at_desk", "amount", quote.Total(l))
}

// Sum is the quote for several places that are booked together.
func Sum(quotes []Result) Result {
	sum := Result{PaysWith: Free}
	for _, quote := range quotes {
		sum.Amount += quote.Amount
		sum.Credits += quote.Credits
		sum.Lines = append(sum.Lines, quote.Lines...)
		sum.NeedsCheckout = sum.NeedsCheckout || quote.NeedsCheckout
		if sum.Currency == "" || quote.Amount > 0 {
			sum.Currency = quote.Currency
		}
	}
	switch {
	case sum.Amount > 0:
		sum.PaysWith = Money
	case sum.Credits > 0:
		sum.PaysWith = Credits
	}
	return sum
}

// Expected is the price that somebody saw before they booked. A field that is nil is not compared.
type Expected struct {
	Amount  *int64 `json:"expected_amount"`
	Credits *int   `json:"expected_credits"`
}

// Nothing expects a place that costs neither money nor credits.
func Nothing() Expected { return Expected{Amount: new(int64), Credits: new(int)} }

// AsQuote is for showing again what was expected.
func (expected Expected) AsQuote(currency string) Result {
	return Sum([]Result{{Amount: *cmp.Or(expected.Amount, new(int64)), Credits: *cmp.Or(expected.Credits, new(int)), Currency: currency}})
}

// ChangedError refuses a booking whose quote is not the one that was expected.
type ChangedError struct {
	Quote Result
}

func (e *ChangedError) Error() string { return e.Unwrap().Error() }

// Unwrap gives the refusal, which names the price that holds now.
func (e *ChangedError) Unwrap() error {
	return fault.New(fault.Conflict, "PRICE_CHANGED", func(l *i18n.Locale) string {
		return l.T("pricing.changed", "price", e.Quote.Total(l))
	})
}

// Check returns a *ChangedError if the quote differs in either direction.
func (expected Expected) Check(quote Result) error {
	amountDiffers := expected.Amount != nil && *expected.Amount != quote.Amount
	creditsDiffer := expected.Credits != nil && *expected.Credits != quote.Credits
	if amountDiffers || creditsDiffer {
		return &ChangedError{quote}
	}
	return nil
}
