package i18n

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/bojanz/currency"
	cldr "golang.org/x/text/currency"
)

// Money words an amount in a currency's minor units: "£8.50", "12,000원", "8,50 €".
func (l *Locale) Money(minorUnits int64, code string) string {
	amount, err := currency.NewAmountFromInt64(minorUnits, strings.ToUpper(code))
	if err != nil {
		return strconv.FormatInt(minorUnits, 10) + " " + code
	}
	if l.writesWon(code) {
		return l.Number(int(minorUnits)) + "원"
	}
	return currency.NewFormatter(currency.NewLocale(l.Code)).Format(amount)
}

// writesWon is true where the word is usual, though CLDR has the sign.
func (l *Locale) writesWon(code string) bool {
	return l.Code == Korean.Code && strings.EqualFold(code, "krw")
}

// ShortMoney is Money without the decimals of a whole amount: "£8", "£8.50".
func (l *Locale) ShortMoney(minorUnits int64, code string) string {
	amount, err := currency.NewAmountFromInt64(minorUnits, strings.ToUpper(code))
	if err != nil || l.writesWon(code) || minorUnits%int64(math.Pow10(MinorDigits(code))) != 0 {
		return l.Money(minorUnits, code)
	}
	formatter := currency.NewFormatter(currency.NewLocale(l.Code))
	formatter.MinDigits = 0
	return formatter.Format(amount)
}

// PlainAmount is an amount as a form shows it for editing: "8.50", or "8,50" in Spanish.
func (l *Locale) PlainAmount(minorUnits int64, code string) string {
	amount, err := currency.NewAmountFromInt64(minorUnits, strings.ToUpper(code))
	if err != nil {
		return strconv.FormatInt(minorUnits, 10)
	}
	return strings.Replace(amount.Number(), ".", l.decimalMark(), 1)
}

// currencyWords are what people type beside an amount, apart from the currency's code and signs. A Korean keyboard's
// won key types a backslash.
var currencyWords = map[string]string{
	"USD CAD AUD NZD":     "dollar dollars dólar dólares 달러",
	"MXN ARS CLP COP UYU": "peso pesos 페소",
	"EUR":                 "euro euros 유로",
	"GBP":                 "pound pounds libra libras 파운드",
	"JPY":                 "yen yenes 엔 円",
	"KRW":                 `won wones 원 \`,
}

// currencyNames lists the ways of saying that an amount is in this currency.
func currencyNames(code string) []string {
	code = strings.ToUpper(code)
	names := []string{code}
	for _, l := range Locales {
		if symbol, isKnown := currency.GetSymbol(code, currency.NewLocale(l.Code)); isKnown {
			names = append(names, symbol)
		}
	}
	if unit, err := cldr.ParseISO(code); err == nil {
		names = append(names, fmt.Sprint(cldr.NarrowSymbol(unit)))
	}
	for codes, words := range currencyWords {
		if slices.Contains(strings.Fields(codes), code) {
			names = append(names, strings.Fields(words)...)
		}
	}
	return names
}

// MinorDigits is how many decimals a currency has.
func MinorDigits(code string) int {
	digits, known := currency.GetDigits(strings.ToUpper(code))
	if !known {
		return 2
	}
	return int(digits)
}
