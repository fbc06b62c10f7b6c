// Package sheet reads and writes spreadsheets, as CSV and XLSX.
//
// [Read] gives a file's rows as text, [ReadMembers] understands them as a list of members, and a [Table] is written in
// either format. Where a file is ambiguous, the answer is a refusal or a warning that names the line, never a quiet guess.
package sheet

import (
	"bytes"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"dayloom/internal/fault"
	"dayloom/internal/fileformat/textfile"
	"dayloom/internal/i18n"
)

// Limits on a file, beside textfile.MaxBytes.
const (
	MaxRows          = 50_000 // below the header
	MaxColumns       = 256
	MaxUnpackedBytes = 200 << 20

	maxLeadingRows = 30 // titles and notes, with the header
	maxCells       = 5_000_000
)

var (
	ErrNotASpreadsheet = fault.New(fault.Invalid, "NOT_A_SPREADSHEET", i18n.T("sheet.not_a_spreadsheet"))
	ErrEmpty           = fault.New(fault.Invalid, "FILE_EMPTY", i18n.T("sheet.empty"))
	ErrTooManyRows     = fault.New(fault.TooLarge, "TOO_MANY_ROWS", i18n.N("sheet.too_many_rows", MaxRows))

	errTooManyCells = fault.New(fault.TooLarge, "TOO_MANY_CELLS", i18n.N("sheet.too_many_cells", maxCells))
)

// File is a spreadsheet's content.
type File struct {
	Sheets    []Sheet           // those that are visible and not empty; at least one
	Encoding  textfile.Encoding // empty for XLSX
	Delimiter rune              // 0 for XLSX and for a web page
	Warnings  []i18n.Text
}

// Sheet is one tab of a workbook, or the whole of a CSV file, which has no name.
type Sheet struct {
	Name string
	Rows []Row // without the empty ones
}

// Row is trimmed text. A cell that a workbook holds as a date is YYYY-MM-DD, and a number has no formatting.
type Row struct {
	Line  int // as an editor or a spreadsheet program numbers it
	Cells []string
}

// Cell is empty beyond the row's end.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// Read tells the format, encoding and delimiter from the content. The code page is for a CSV file that is not Unicode;
// if it is empty, one is guessed, with a warning. Every error is a *fault.Error.
func Read(data []byte, codePage textfile.Encoding) (File, error) {
	var file File
	var err error
	switch {
	case len(data) > textfile.MaxBytes:
		err = textfile.ErrTooLarge
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		file, err = readXLSX(data)
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		err = fault.New(fault.Invalid, ErrNotASpreadsheet.Code, i18n.T("sheet.old_or_locked"))
	default:
		file, err = readCSV(data, codePage)
	}
	if err == nil && len(file.Sheets) == 0 {
		err = ErrEmpty
	}
	return file, err
}

// collector gathers rows within the limits.
type collector struct {
	sheets []Sheet
	cells  int
}

func (c *collector) add(sheetName string, line int, cells []string) error {
	used := 0
	for i, cell := range cells {
		if cells[i] = tidy(cell); cells[i] != "" {
			used = i + 1
		}
	}
	if used == 0 {
		return nil
	}
	if len(c.sheets) == 0 || c.sheets[len(c.sheets)-1].Name != sheetName {
		c.sheets = append(c.sheets, Sheet{Name: sheetName})
	}
	current := &c.sheets[len(c.sheets)-1]
	cells = slices.Clone(cells[:min(len(cells), MaxColumns)])
	c.cells += len(cells)
	switch {
	case used > MaxColumns:
		return fault.New(fault.TooLarge, "TOO_MANY_COLUMNS", atLine(line, i18n.N("sheet.too_many_columns", MaxColumns)))
	case c.cells > maxCells:
		return errTooManyCells
	case len(current.Rows) == MaxRows+maxLeadingRows:
		return ErrTooManyRows
	}
	current.Rows = append(current.Rows, Row{line, cells})
	return nil
}

// tidy drops the invisible marks that come along when text is pasted, and the ways of keeping a cell as text.
func tidy(cell string) string {
	cell = strings.TrimSpace(strings.Map(func(r rune) rune {
		const nonJoiner, joiner = '\u200c', '\u200d' // Some scripts are spelled with these.
		if r > unicode.MaxASCII && unicode.Is(unicode.Cf, r) && r != nonJoiner && r != joiner {
			return -1
		}
		return r
	}, cell))
	if rest, isMarked := strings.CutPrefix(cell, "'"); isMarked && startsLikeFormula(rest) {
		cell = rest
	} else if len(cell) > 2 && strings.HasPrefix(cell, `="`) && strings.Count(cell, `"`) == 2 && strings.HasSuffix(cell, `"`) {
		cell = cell[2 : len(cell)-1]
	}
	return norm.NFC.String(strings.TrimSpace(cell))
}

func atLine(line int, problem i18n.Text) i18n.Text {
	return func(l *i18n.Locale) string {
		return l.T("sheet.at_line", "line", strconv.Itoa(line), "problem", problem(l))
	}
}
