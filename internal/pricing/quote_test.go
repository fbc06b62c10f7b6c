package pricing_test

import (
	"errors"
	"testing"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/pricing"
)

func TestQuote(t *testing.T) {
	ticket := &pricing.Product{Amount: 800, Currency: "gbp", IsOnSale: true}
	withdrawn := &pricing.Product{Amount: 800, Currency: "gbp"}
	online := pricing.Till{IsOnline: true}
	type outcome struct {
		paysWith                               pricing.PaysWith
		amount                                 int64
		credits                                int
		needsCheckout, lacksCredits, isOffSale bool
	}
	for _, c := range []struct {
		name  string
		item  pricing.Item
		buyer pricing.Buyer
		till  pricing.Till
		want  outcome
		says  string
	}{
		{name: "no price", till: online, want: outcome{paysWith: pricing.Free}},
		{
			name: "free through a checkout", till: pricing.Till{IsOnline: true, ChecksOutFree: true},
			want: outcome{paysWith: pricing.Free, needsCheckout: true},
		},
		{name: "the desk never uses a checkout", till: pricing.Till{ChecksOutFree: true}, want: outcome{paysWith: pricing.Free}},
		{name: "a product of no price", item: pricing.Item{Product: &pricing.Product{IsOnSale: true}}, want: outcome{paysWith: pricing.Free}},
		{
			name: "money at the desk", item: pricing.Item{Product: ticket},
			want: outcome{paysWith: pricing.Money, amount: 800}, says: "Pay £8.00 at the desk.",
		},
		{
			name: "money online", item: pricing.Item{Product: ticket}, till: online,
			want: outcome{paysWith: pricing.Money, amount: 800, needsCheckout: true}, says: "You pay £8.00 on the next page.",
		},
		{
			name: "credits come before money", item: pricing.Item{Product: ticket, Credits: 2}, buyer: pricing.Buyer{Credits: 2}, till: online,
			want: outcome{paysWith: pricing.Credits, credits: 2}, says: "This uses 2 of your 2 credits.",
		},
		{
			name: "one credit short", item: pricing.Item{Product: ticket, Credits: 2}, buyer: pricing.Buyer{Credits: 1},
			want: outcome{paysWith: pricing.Money, amount: 800}, says: "Pay £8.00 at the desk.",
		},
		{
			name: "only credits, and too few", item: pricing.Item{Credits: 1},
			want: outcome{paysWith: pricing.Credits, credits: 1, lacksCredits: true}, says: i18n.English.T("credit.not_enough"),
		},
		{
			name: "credits outlast a product", item: pricing.Item{Product: withdrawn, Credits: 1}, buyer: pricing.Buyer{Credits: 5},
			want: outcome{paysWith: pricing.Credits, credits: 1}, says: "This uses 1 of your 5 credits.",
		},
		{
			name: "a product that is off sale", item: pricing.Item{Product: withdrawn},
			want: outcome{paysWith: pricing.Money, amount: 800, isOffSale: true}, says: "Pay £8.00 at the desk.",
		},
		{
			name: "a hire", item: pricing.Item{Product: ticket, HireMinutes: 90},
			want: outcome{paysWith: pricing.Money, amount: 1200}, says: "Pay £12.00 at the desk.",
		},
		{
			name: "charged before", item: pricing.Item{Product: ticket, Credits: 1}, buyer: pricing.Buyer{Credits: 1, IsAlreadyCharged: true},
			till: online, want: outcome{paysWith: pricing.Free}, says: i18n.English.T("pricing.already_charged"),
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			quote := pricing.Quote(c.item, c.buyer, c.till)
			got := outcome{quote.PaysWith, quote.Amount, quote.Credits, quote.NeedsCheckout, quote.LacksCredits, quote.IsOffSale}
			if got != c.want {
				t.Errorf("got %+v, want %+v", got, c.want)
			}
			if says := quote.Explain(i18n.English); says != c.says {
				t.Errorf("it says %q, want %q", says, c.says)
			}
			var sum int64
			for _, line := range quote.Lines {
				sum += line.Amount
			}
			if len(quote.Lines) == 0 || sum != quote.Amount {
				t.Errorf("%d lines add up to %d, want %d", len(quote.Lines), sum, quote.Amount)
			}
		})
	}
}

func TestAQuoteIsInItsProductsCurrency(t *testing.T) {
	item := pricing.Item{Currency: "krw"}
	if got := pricing.Quote(item, pricing.Buyer{}, pricing.Till{}).Currency; got != "krw" {
		t.Errorf("without a product: got %s, want the club's", got)
	}
	item.Product = &pricing.Product{Amount: 3000, Currency: "usd"}
	if got := pricing.Quote(item, pricing.Buyer{}, pricing.Till{}).Currency; got != "usd" {
		t.Errorf("got %s, want the product's", got)
	}
}

func TestAHireIsRoundedOnce(t *testing.T) {
	for _, c := range []struct {
		hourly  int64
		minutes int
		want    int64
	}{{2000, 30, 1000}, {1000, 20, 333}, {1000, 40, 667}, {1, 29, 0}, {1, 30, 1}, {999, 120, 1998}} {
		if got := (pricing.Item{Product: &pricing.Product{Amount: c.hourly}, HireMinutes: c.minutes}).Amount(); got != c.want {
			t.Errorf("%d minutes at %d: got %d, want %d", c.minutes, c.hourly, got, c.want)
		}
	}
}

func TestExpected(t *testing.T) {
	money := pricing.Result{PaysWith: pricing.Money, Amount: 800, Currency: "gbp"}
	credits := pricing.Result{PaysWith: pricing.Credits, Credits: 1}
	for name, c := range map[string]struct {
		expected pricing.Expected
		quote    pricing.Result
		differs  bool
	}{
		"nothing is said":            {pricing.Expected{}, money, false},
		"the same":                   {pricing.Expected{Amount: new(int64(800))}, money, false},
		"dearer":                     {pricing.Expected{Amount: new(int64(700))}, money, true},
		"cheaper":                    {pricing.Expected{Amount: new(int64(900))}, money, true},
		"credits, with no money":     {pricing.Expected{Amount: new(int64(0))}, credits, false},
		"credits, where it was free": {pricing.Nothing(), credits, true},
	} {
		err := c.expected.Check(c.quote)
		if errors.Is(err, &fault.Error{Code: "PRICE_CHANGED"}) != c.differs {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
