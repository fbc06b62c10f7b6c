package i18n

import (
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// These are the reasons why typed text gives no number.
var (
	ErrNotANumber = errors.New("not a number")
	ErrAmbiguous  = errors.New("the mark may be for thousands or for decimals")
)

// Numeral is a number as somebody typed it. Every amount and number in a form or a file is read through it.
type Numeral struct {
	isNegative      bool
	whole, fraction string // digits only

	// doubtfulMark is the mark of a numeral such as 1,200 or 1.200, which is 1200 in some countries and 1.2 in others.
	// The three digits after it are in fraction.
	doubtfulMark string
}

var (
	plainNumeral = regexp.MustCompile(`^(\d*)(?:([.,])(\d*))?$`)
	leadingGroup = regexp.MustCompile(`^[1-9]\d{0,2}$`)

	// These take groups of three digits, and the groups of two that are usual in India.
	groupedNumerals = []*regexp.Regexp{
		regexp.MustCompile(`^([1-9]\d{0,2}(?:,\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?$`),
		regexp.MustCompile(`^([1-9]\d{0,2}(?:\.\d{3})+)(?:,(\d*))?$`),
		regexp.MustCompile(`^([1-9]\d{0,2}(?:[ '’]\d{3})+)(?:[.,](\d*))?$`),
	}

	// Korean counts in ten thousands and thousands: 1만 5천, 1.5만, 3만 2500.
	koreanNumeral = regexp.MustCompile(`^(?:(\d{1,8}(?:\.\d{1,4})?)?(만))? ?(?:(\d?)(천) ?(\d{0,3})|(\d{0,4}))$`)
)

// tidyTyped turns full-width forms and special spaces into plain ones, and drops the invisible marks of pasted text.
func tidyTyped(text string) string {
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		switch {
		case unicode.Is(unicode.Cf, r):
			return -1
		case r == '−':
			return '-'
		}
		return r
	}, norm.NFKC.String(text)))
}

func digitsOf(text string) string {
	return strings.Map(func(r rune) rune {
		if r < '0' || r > '9' {
			return -1
		}
		return r
	}, text)
}

// ReadNumeral takes a point or a comma for decimals, and any of the usual ways of grouping digits.
func ReadNumeral(text string) (Numeral, error) {
	text, isNegative := strings.CutPrefix(tidyTyped(text), "-")
	if !isNegative {
		text = strings.TrimPrefix(text, "+")
	}
	n := Numeral{isNegative: isNegative}
	if match := plainNumeral.FindStringSubmatch(text); match != nil && digitsOf(text) != "" {
		n.whole, n.fraction = match[1], match[3]
		if len(n.fraction) == 3 && leadingGroup.MatchString(n.whole) {
			n.doubtfulMark = match[2]
		}
		return n, nil
	}
	for _, grouped := range groupedNumerals {
		if match := grouped.FindStringSubmatch(text); match != nil {
			n.whole, n.fraction = digitsOf(match[1]), match[2]
			return n, nil
		}
	}
	if match := koreanNumeral.FindStringSubmatch(text); match != nil && strings.ContainsAny(text, "만천") {
		total := koreanPart(match[1], match[2], 10_000) + koreanPart(match[3], match[4], 1000)
		rest, _ := strconv.ParseFloat(match[5]+match[6], 64) // No digits is zero.
		n.whole = strconv.FormatFloat(total+rest, 'f', 0, 64)
		return n, nil
	}
	return Numeral{}, ErrNotANumber
}

// koreanPart is so many of a unit, if the unit is named. A unit without a count is one of it.
func koreanPart(count, unit string, size float64) float64 {
	if unit == "" {
		return 0
	}
	times, err := strconv.ParseFloat(count, 64)
	if err != nil {
		return size
	}
	return times * size
}

// asThousands settles a doubtful mark as one that groups digits.
func (n Numeral) asThousands() Numeral {
	if n.doubtfulMark == "" {
		return n
	}
	return Numeral{isNegative: n.isNegative, whole: n.whole + n.fraction}
}

// Scaled is the number times ten to the power of decimals. It fails unless that is exact and beyond doubt.
func (n Numeral) Scaled(decimals int) (int64, error) {
	if n.doubtfulMark != "" {
		return 0, ErrAmbiguous
	}
	fraction := strings.TrimRight(n.fraction, "0")
	if len(fraction) > decimals {
		return 0, ErrNotANumber
	}
	scaled, err := strconv.ParseInt("0"+n.whole+fraction+strings.Repeat("0", decimals-len(fraction)), 10, 64)
	if err != nil {
		return 0, ErrNotANumber
	}
	if n.isNegative {
		return -scaled, nil
	}
	return scaled, nil
}

// decimalMark is the point or the comma that the language puts before decimals. The other one groups digits.
func (l *Locale) decimalMark() string { return l.T("format.decimal_mark") }

// settle reads a doubtful mark as thousands if that is what it means in the language.
func (l *Locale) settle(n Numeral) Numeral {
	if n.doubtfulMark == l.decimalMark() {
		return n
	}
	return n.asThousands()
}

// ReadWhole reads a whole number, which may be typed as 10.0. To a reader of English 1,000 is a thousand, while 1.000 is
// ambiguous: nobody gives a whole number three decimals, so it may well be a thousand in another country's way.
func (l *Locale) ReadWhole(text string) (int64, error) {
	n, err := ReadNumeral(text)
	if err != nil {
		return 0, err
	}
	return l.settle(n).Scaled(0)
}

// ReadDecimal reads a number with any count of decimals.
func (l *Locale) ReadDecimal(text string) (float64, error) {
	n, err := ReadNumeral(text)
	if err != nil {
		return 0, err
	}
	n = l.settle(n)
	value, err := strconv.ParseFloat("0"+n.whole+"."+n.fraction+"0", 64)
	if err != nil {
		return 0, ErrNotANumber
	}
	if n.isNegative {
		return -value, nil
	}
	return value, nil
}

// ReadMoney reads an amount into the currency's minor units. It may carry that currency's sign or name, but no other's.
func (l *Locale) ReadMoney(text, code string) (int64, error) {
	n, err := ReadNumeral(withoutCurrency(text, code))
	if err != nil {
		return 0, err
	}
	decimals := MinorDigits(code)
	switch {
	case decimals == 0: // Nobody writes decimals of a won.
		n = n.asThousands()
	case decimals < 3:
		n = l.settle(n)
	case n.doubtfulMark == l.decimalMark(): // A dinar has three decimals, which leaves the other mark in doubt.
		n.doubtfulMark = ""
	}
	return n.Scaled(decimals)
}

func withoutCurrency(text, code string) string {
	text = strings.ToLower(tidyTyped(text))
	names := currencyNames(code)
	slices.SortFunc(names, func(a, b string) int { return len(b) - len(a) }) // "US$" must go before "$".
	for _, name := range names {
		name = strings.ToLower(tidyTyped(name))
		text = strings.TrimSpace(strings.TrimSuffix(strings.TrimPrefix(text, name), name))
	}
	return text
}
