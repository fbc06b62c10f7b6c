package fault

import (
	"errors"
	"math"
	"strings"

	"dayloom/internal/i18n"
)

// MaxAmount is the most that anything may cost, in minor units.
const MaxAmount = 99_999_999

// WholeNumber reads a whole number that somebody typed into a form in this language.
func (c *Check) WholeNumber(path, text string, l *i18n.Locale) int {
	n, err := l.ReadWhole(text)
	switch {
	case errors.Is(err, i18n.ErrAmbiguous):
		c.Fail(path, i18n.T("invalid.ambiguous_number", "value", strings.TrimSpace(text)))
	case err != nil:
		c.Fail(path, i18n.T("invalid.whole_number"))
	}
	// Every field has a smaller range than this, and its own check names that range.
	return int(min(max(n, math.MinInt32), math.MaxInt32))
}

// Money is WholeNumber for an amount, which it returns in minor units.
func (c *Check) Money(path, text, currency string, l *i18n.Locale) int64 {
	amount, err := l.ReadMoney(text, currency)
	switch {
	case errors.Is(err, i18n.ErrAmbiguous):
		c.Fail(path, i18n.T("invalid.ambiguous_money", "value", strings.TrimSpace(text), "example", l.PlainAmount(120_000, currency)))
	case err != nil || amount < 0:
		c.Fail(path, i18n.T("invalid.money", "currency", strings.ToUpper(currency), "example", l.PlainAmount(1250, currency)))
		return 0
	}
	return amount
}

// Amount checks that minor units are from low to high.
func (c *Check) Amount(path string, amount, low, high int64, currency string) int64 {
	if amount < low || amount > high {
		c.Fail(path, func(l *i18n.Locale) string {
			return l.T("invalid.amount", "low", l.Money(low, currency), "high", l.Money(high, currency))
		})
	}
	return amount
}
