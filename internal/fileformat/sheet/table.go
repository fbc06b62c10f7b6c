package sheet

import (
	"encoding/csv"
	"io"
	"math/big"
	"regexp"
	"strings"
	"time"
	"unicode/utf8"

	"dayloom/internal/span"
)

// The media types of the two formats.
const (
	CSVType  = "text/csv; charset=utf-8"
	XLSXType = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
)

// Table is an export.
type Table struct {
	Name    string // of the workbook's sheet; fitted to Excel's rules
	Headers []string
	Rows    [][]Value
}

// Value is a typed cell. The zero Value is empty.
type Value struct {
	kind     kind
	text     string
	number   int64
	decimals int
	wall     time.Time // labelled UTC
}

type kind int

const (
	textKind kind = iota
	numberKind
	dateKind
	timeKind
)

// Text stays text, even if it starts like a formula.
func Text(text string) Value { return Value{text: text} }

func Int[T ~int | ~int32 | ~int64](n T) Value { return Value{kind: numberKind, number: int64(n)} }

// Money is an amount in minor units of a currency that has this many decimals. It is written as a number that can be
// summed, so give the currency a column of its own.
func Money(minorUnits int64, decimals int) Value {
	return Value{kind: numberKind, number: minorUnits, decimals: decimals}
}

// Date is empty for the zero date.
func Date(date span.Date) Value {
	if date.IsZero() {
		return Value{}
	}
	return Value{kind: dateKind, wall: date.UTC()}
}

// Time is what clocks in zone show at t, to the minute. It is empty for the zero time.
func Time(t time.Time, zone *time.Location) Value {
	if t.IsZero() {
		return Value{}
	}
	return Value{kind: timeKind, wall: span.Wall(t, zone).Truncate(time.Minute)}
}

func (v Value) String() string {
	switch v.kind {
	case numberKind:
		return v.exact().FloatString(v.decimals)
	case dateKind:
		return v.wall.Format(time.DateOnly)
	case timeKind:
		return v.wall.Format("2006-01-02 15:04")
	default:
		return v.text
	}
}

func (v Value) exact() *big.Rat {
	unit := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(v.decimals)), nil)
	return new(big.Rat).SetFrac(big.NewInt(v.number), unit)
}

// Dialect is the CSV that Excel expects, which depends on the reader's country.
type Dialect struct {
	Delimiter, DecimalMark rune
}

var (
	Commas     = Dialect{',', '.'} // as in English-speaking countries, Korea and Mexico
	Semicolons = Dialect{';', ','} // as in Spain, most of Europe and much of South America
)

// WriteCSV writes UTF-8 with the byte-order mark that Excel needs to see it as such. Text that starts like a formula
// gets an apostrophe in front, which Read takes off again.
func (t Table) WriteCSV(w io.Writer, dialect Dialect) error {
	if _, err := io.WriteString(w, "\ufeff"); err != nil {
		return err
	}
	out := csv.NewWriter(w)
	out.Comma, out.UseCRLF = dialect.Delimiter, true
	var record []string
	for _, row := range t.withHeader() {
		record = record[:0]
		for _, value := range row {
			record = append(record, dialect.cell(value))
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

func (t Table) withHeader() [][]Value {
	header := make([]Value, len(t.Headers))
	for i, name := range t.Headers {
		header[i] = Text(name)
	}
	return append([][]Value{header}, t.Rows...)
}

// laterFormula would start a cell if the file were opened with another delimiter.
var laterFormula = regexp.MustCompile(`([,;\t\r\n][ "]*)([=+@]|-\S)`)

func (d Dialect) cell(value Value) string {
	text := value.String()
	switch {
	case value.kind == numberKind:
		return strings.Replace(text, ".", string(d.DecimalMark), 1)
	case startsLikeFormula(text):
		text = "'" + text
	}
	return laterFormula.ReplaceAllString(text, "$1'$2")
}

// startsLikeFormula includes the full-width signs, which East Asian editions of Excel take as well.
func startsLikeFormula(text string) bool {
	first, _ := utf8.DecodeRuneInString(strings.TrimSpace(text))
	return strings.ContainsRune("=+-@＝＋－＠", first)
}
