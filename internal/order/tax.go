package order

import (
	"math"
	"strconv"
	"strings"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// Percent is a rate of tax. It has up to three decimals, as in 8.875.
type Percent float64

const thousandths = 1000

// Check returns the rate as it is stored.
func (p Percent) Check(check *fault.Check, path string) float64 {
	if !(p >= 0 && p <= 100) {
		check.Fail(path, i18n.T("books.bad_percent"))
		return 0
	}
	return math.Round(float64(p)*thousandths) / thousandths
}

// ReadPercent reads a rate as people type it. No rate is in the thousands, so a comma or a dot is always the decimal mark.
func ReadPercent(text string) (Percent, error) {
	text = strings.NewReplacer(",", ".", "%", "", "％", "").Replace(text)
	if fault.IsBlank(text) {
		return 0, nil
	}
	value, err := i18n.For("en").ReadDecimal(strings.TrimSpace(text))
	if err != nil {
		return 0, fault.New(fault.Invalid, "INVALID_REQUEST", i18n.T("books.bad_percent"))
	}
	return Percent(value), nil
}

func (p Percent) Text(l *i18n.Locale) string {
	number := strings.Replace(strconv.FormatFloat(float64(p), 'f', -1, 64), ".", l.T("format.decimal_mark"), 1)
	return l.T("books.percent", "number", number)
}

// Tax is the part of the order's amount that is tax, rounded half up. The database's tax_in gives the same.
func Tax(o Order) int64 {
	rate := int64(math.Round(o.TaxPercent * thousandths))
	gross := 100*thousandths + rate
	return (2*o.Amount*rate + gross) / (2 * gross)
}
