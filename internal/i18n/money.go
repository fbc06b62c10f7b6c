package i18n

import (
	"strconv"
	"strings"

	"github.com/bojanz/currency"
)

// Money words an amount in a currency's minor units: "£8.50", "₩12,000", "8,50 €".
func (l *Locale) Money(minorUnits int64, code string) string {
	amount, err := currency.NewAmountFromInt64(minorUnits, strings.ToUpper(code))
	if err != nil {
		return strconv.FormatInt(minorUnits, 10) + " " + code
	}
	return currency.NewFormatter(currency.NewLocale(l.Code)).Format(amount)
}

// PlainAmount is an amount as a form or a spreadsheet takes it: "8.50".
func PlainAmount(minorUnits int64, code string) string {
	amount, err := currency.NewAmountFromInt64(minorUnits, strings.ToUpper(code))
	if err != nil {
		return strconv.FormatInt(minorUnits, 10)
	}
	return amount.Number()
}

// MinorDigits is how many decimals a currency has.
func MinorDigits(code string) int {
	digits, known := currency.GetDigits(strings.ToUpper(code))
	if !known {
		return 2
	}
	return int(digits)
}
