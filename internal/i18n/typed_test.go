package i18n

import (
	"errors"
	"strconv"
	"strings"
	"testing"
)

func outcome(value int64, err error) string {
	switch {
	case errors.Is(err, ErrAmbiguous):
		return "ambiguous"
	case err != nil:
		return "refused"
	}
	return strconv.FormatInt(value, 10)
}

func TestTypedMoney(t *testing.T) {
	for _, test := range []struct{ languages, currency, typed, want string }{
		{"en ko es", "krw", `15000|15,000|15.000|₩15,000|￦ 15,000|\15,000|15000원|15,000 won|KRW 15 000|１５０００|1만 5천원|1.5만|만5000`, "15000"},
		{"en ko es", "krw", "15,000.5|12.50|$15,000|원|1만만", "refused"},
		{"en ko es", "eur", "12,50 €|€12.50|12,5|12,50\u00a0EUR|12.50 euros|\u200e12.50", "1250"},
		{"en ko es", "eur", "1.200,00|1,200.00|1 200|1'200.00|1200|1200.", "120000"},
		{"en ko es", "usd", "$12.50|US$12.50|12.50 US$|$ 12.50 USD|12.5달러|12.50 dólares", "1250"},
		{"en ko es", "usd", ".50|,5|$0.50|0.500", "50"},
		{"en ko es", "usd", "|$|.|€12|12 euros|1,2,3|1,20.00|1.200.00|0.005|1 2|1e3|NaN|--1|12$50|99999999999999999999", "refused"},
		{"en ko es", "mxn", "$1,250.00|MX$1250|1250 pesos", "125000"},
		{"en ko es", "inr", "₹1,00,000", "10000000"},
		{"en ko", "usd", "1,200", "120000"},
		{"en ko", "usd", "1.200|12.505", "ambiguous"},
		{"es", "eur", "1.200", "120000"},
		{"es", "eur", "1,200", "ambiguous"},
		{"en", "kwd", "1.200|1,2", "1200"},
		{"en", "kwd", "1,200", "ambiguous"},
	} {
		for code := range strings.FieldsSeq(test.languages) {
			for typed := range strings.SplitSeq(test.typed, "|") {
				if got := outcome(For(code).ReadMoney(typed, test.currency)); got != test.want {
					t.Errorf("%q as %s in %s: got %s, want %s", typed, test.currency, code, got, test.want)
				}
			}
		}
	}
}

func TestWhatIsShownCanBeTypedBack(t *testing.T) {
	for _, l := range Locales {
		for _, currency := range []string{"usd", "eur", "gbp", "krw", "jpy", "mxn", "chf", "kwd", "pen"} {
			for _, amount := range []int64{0, 5, 1200, 15_000, 120_000, 99_999_999} {
				for _, shown := range []string{l.Money(amount, currency), l.PlainAmount(amount, currency)} {
					if got, err := l.ReadMoney(shown, currency); got != amount || err != nil {
						t.Errorf("%q as %s in %s: got %d, %v", shown, currency, l.Code, got, err)
					}
				}
			}
		}
	}
}

func TestTypedNumbers(t *testing.T) {
	for _, test := range []struct {
		in           *Locale
		typed, whole string
		decimal      float64 // 0 if it is refused
	}{
		{English, "50,000", "50000", 50_000},
		{Korean, "５만", "50000", 50_000},
		{Spanish, "50.000", "50000", 50_000},
		{English, "1.000.000", "1000000", 1e6},
		{English, " 10.0 ", "10", 10},
		{English, "−3", "-3", -3},
		{English, "1,5", "refused", 1.5},
		{English, "1.500", "ambiguous", 1.5},
		{Spanish, "1,500", "ambiguous", 1.5},
		{English, "Inf", "refused", 0},
		{English, "0x10", "refused", 0},
	} {
		whole := outcome(test.in.ReadWhole(test.typed))
		decimal, _ := test.in.ReadDecimal(test.typed)
		if whole != test.whole || decimal != test.decimal {
			t.Errorf("%q in %s: got %s and %v", test.typed, test.in.Code, whole, decimal)
		}
	}
}

// FuzzReadMoney holds whatever is accepted to reading back the same once it has been shown.
func FuzzReadMoney(f *testing.F) {
	for _, typed := range []string{"1.234,50 €", "$1,234.50", "1만 5천원", "１５０００"} {
		f.Add(typed)
	}
	f.Fuzz(func(t *testing.T, typed string) {
		for _, l := range Locales {
			for _, currency := range []string{"eur", "krw", "usd"} {
				amount, err := l.ReadMoney(typed, currency)
				if err != nil {
					continue
				}
				if again, err := l.ReadMoney(l.PlainAmount(amount, currency), currency); err != nil || again != amount {
					t.Errorf("%q in %s and %s is %d, which reads back as %d, %v", typed, l.Code, currency, amount, again, err)
				}
			}
		}
	})
}
