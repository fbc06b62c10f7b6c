package pricing

import (
	"cmp"

	"github.com/google/uuid"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// Buyer is what the party has that bears on the price.
type Buyer struct {
	Credits int // their balance, of the credits that the item takes
	MakeUps int // those that last until the item's date
	// IsAlreadyCharged means that they gave this very place up too late, so that its order still stands.
	IsAlreadyCharged bool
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

// Quote tries a make-up first, then credits, and then the product's price.
func Quote(item Item, buyer Buyer, till Till) Result {
	quote := Result{PaysWith: Free, Currency: item.Currency, Balance: buyer.Credits}
	switch {
	case buyer.IsAlreadyCharged:
		quote.AlreadyCharged = true
		quote.Lines = []Line{{Text: i18n.T("pricing.already_charged")}}
		return quote
	case item.NeedsMakeUp || item.TakesMakeUp && buyer.MakeUps > 0 && !item.IsFree():
		quote.PaysWith = Credits
		quote.Credits = 1
		quote.UsesMakeUp = true
		quote.LacksCredits = buyer.MakeUps == 0
		quote.Lines = []Line{{Text: func(l *i18n.Locale) string { return item.text(l) + ", " + l.T("absence.make_up") }}}
		return quote
	case item.Credits > 0 && (buyer.Credits >= item.Credits || item.Product == nil):
		quote.PaysWith = Credits
		quote.Credits = item.Credits
		quote.LacksCredits = buyer.Credits < item.Credits
		quote.Lines = []Line{{Text: func(l *i18n.Locale) string { return item.text(l) + ", " + l.N("credit.count", item.Credits) }}}
		return quote
	case item.Product != nil:
		quote.ProductID = &item.Product.ID
		quote.Amount = item.Amount()
		quote.Currency = item.Product.Currency
		quote.IsOffSale = !item.Product.IsOnSale
	}
	if quote.Amount > 0 {
		quote.PaysWith = Money
	}
	quote.NeedsCheckout = till.IsOnline && (quote.Amount > 0 || till.ChecksOutFree)
	quote.Lines = []Line{{Text: item.text, Amount: quote.Amount}}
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
	default:
		return l.T("order.free")
	}
}

// Explain says what booking will take from the reader. It is empty when that is nothing.
func (quote Result) Explain(l *i18n.Locale) string {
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
