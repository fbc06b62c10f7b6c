package fault

import (
	"regexp"
	"strconv"
	"strings"

	"dayloom/internal/i18n"
)

// MaxAmount is the most that anything may cost, in minor units.
const MaxAmount = 99_999_999

var plainAmount = regexp.MustCompile(`^(\d{1,12})(?:[.,](\d+))?$`)

// Money reads an amount as people type it, with a point or a comma, into minor units. It takes no digit groups, since
// 1,200 means different things in different places.
func (c *Check) Money(path, text, currency string) int64 {
	digits := i18n.MinorDigits(currency)
	parts := plainAmount.FindStringSubmatch(strings.TrimSpace(text))
	if parts == nil || len(parts[2]) > digits {
		c.Fail(path, i18n.T("invalid.money", "example", i18n.PlainAmount(1250, currency)))
		return 0
	}
	amount, _ := strconv.ParseInt(parts[1]+parts[2]+strings.Repeat("0", digits-len(parts[2])), 10, 64)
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
