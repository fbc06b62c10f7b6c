package sheet

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/xuri/excelize/v2"

	"dayloom/internal/fault"
	"dayloom/internal/fileformat/textfile"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

// These two are questions that MemberOptions can answer. Compare with errors.Is: the error itself has the particulars.
var (
	ErrColumnsUnknown = fault.New(fault.Invalid, "COLUMNS_UNKNOWN", i18n.T("sheet.columns_unknown"))
	ErrAmbiguousDates = fault.New(fault.Invalid, "AMBIGUOUS_DATES", i18n.T("sheet.choose_date_order"))
)

// MemberOptions correct the guesses. Whatever is left zero is guessed.
type MemberOptions struct {
	CodePage   textfile.Encoding
	Sheet      string
	HeaderLine int     // or NoHeader
	Columns    []Field // one for each column, as in MemberList
	DateOrder  DateOrder

	Questions []Question
	Today     span.Date // tells which century a birth date is in, and who is a child
}

// NoHeader is the HeaderLine of a list that starts with a member.
const NoHeader = -1

// MemberList is what a file says, with what a preview needs to show how it was understood.
type MemberList struct {
	Members  []Member  // no two with the same address or Key
	BadRows  []RowNote // the rows that were left out
	Notes    []RowNote // about the cells of other rows that were passed over
	Warnings []i18n.Text

	Encoding   textfile.Encoding // empty for XLSX
	Sheets     []string          // empty for CSV
	Sheet      string
	HeaderLine int
	Headers    []string   // one for each column; may be blank
	Columns    []Field    // likewise
	Questions  []Question // what a column can hold, beside Fields
	Sample     []Row      // the first few below the header
}

// Member is one good row. What the row leaves blank is zero, and should change nothing.
type Member struct {
	Line          int
	Name          string
	IsNameless    bool   // the row has no name, so Name is taken from the address
	Email         string // in lower case; empty for somebody who has none of their own
	Key           string // what tells somebody without an address from the rest
	Role          Role
	Tier          string    // as written; the caller matches it to the club's tiers
	MembershipEnd span.Date // as written, whatever time or offset came after it
	NeverEnds     bool
	HasLapsed     bool // its status says that the membership is not running
	Credits       int
	HasCredits    bool // tells a balance of 0 from a blank

	GuardianEmail, GuardianName string
	BirthDate                   span.Date
	Phone                       string
	Answers                     map[Field]string // as written
}

// RowNote says what is wrong with a row. Its text names the line.
type RowNote struct {
	Line int
	Text i18n.Text
}

// ReadMembers reads a CSV or XLSX list of members. Every error is a *fault.Error. With ErrColumnsUnknown and
// ErrAmbiguousDates the list has no members, but has all that a preview needs to put the question.
func ReadMembers(data []byte, options MemberOptions) (MemberList, error) {
	const sampleRows = 5
	file, err := Read(data, options.CodePage)
	if err != nil {
		return MemberList{}, err
	}
	sheet, err := chooseSheet(file.Sheets, options.Sheet)
	if err != nil {
		return MemberList{}, err
	}
	table := findLayout(sheet.Rows)
	if options.HeaderLine != 0 {
		table = layoutAt(sheet.Rows, options.HeaderLine)
	}
	if len(table.rows) > MaxRows {
		return MemberList{}, ErrTooManyRows
	}
	guessed, doubts := table.guess()
	list := MemberList{
		Warnings: file.Warnings, Encoding: file.Encoding, Sheet: sheet.Name, HeaderLine: cmp.Or(table.header.Line, NoHeader),
		Headers: table.headers(), Columns: withQuestions(guessed, table.headers(), options.Questions), Questions: options.Questions,
		Sample: table.rows[:min(len(table.rows), sampleRows)],
	}
	list.noteSheets(file.Sheets)
	if options.Columns == nil {
		list.Warnings = append(list.Warnings, doubts...)
		list.noteUnusedColumns(table.rows)
	} else {
		clear(list.Columns)
		copy(list.Columns, options.Columns)
	}
	if options.HeaderLine == 0 {
		list.noteAddressesAbove(sheet.Rows, table.header.Line)
	}
	if err := checkColumns(list.Columns, options.Questions); err != nil {
		return list, err
	}
	if options.Columns == nil && !table.isSure(guessed) {
		return list, ErrColumnsUnknown
	}
	if len(table.rows) == 0 {
		list.warn(i18n.T("sheet.no_rows"))
	}
	err = list.readRows(table, options, file.Delimiter != 0)
	return list, err
}

// chooseSheet takes the one that is named, or else the first that looks like a list of members.
func chooseSheet(sheets []Sheet, name string) (Sheet, error) {
	for _, sheet := range sheets {
		if name != "" && sheet.Name == name || name == "" && listsMembers(sheet) {
			return sheet, nil
		}
	}
	if name != "" {
		return Sheet{}, fault.BadField("sheet", i18n.T("sheet.no_such_sheet", "name", textfile.Excerpt(name)))
	}
	return sheets[0], nil
}

func listsMembers(sheet Sheet) bool {
	fields, _ := findLayout(sheet.Rows).guess()
	return hasAddress(fields) && hasName(fields)
}

func checkColumns(columns []Field, questions []Question) error {
	for i, field := range columns {
		label := field.Label
		if at := slices.IndexFunc(questions, func(q Question) bool { return q.Field == field }); at >= 0 {
			label = func(*i18n.Locale) string { return questions[at].Label }
		} else if !slices.Contains(Fields, field) {
			return ErrColumnsUnknown
		}
		if field != Unused && slices.Contains(columns[:i], field) {
			return fault.New(fault.Invalid, ErrColumnsUnknown.Code, func(l *i18n.Locale) string {
				return l.T("sheet.chosen_twice", "field", label(l))
			})
		}
	}
	if !tellsPeopleApart(columns) {
		return ErrColumnsUnknown
	}
	return nil
}

func (list *MemberList) warn(text i18n.Text) { list.Warnings = append(list.Warnings, text) }

func (list *MemberList) noteSheets(sheets []Sheet) {
	for _, sheet := range sheets {
		if sheet.Name != "" {
			list.Sheets = append(list.Sheets, sheet.Name)
		}
	}
	if len(sheets) > 1 {
		list.warn(i18n.T("sheet.one_sheet", "name", textfile.Excerpt(list.Sheet)))
	}
}

func (list *MemberList) noteUnusedColumns(rows []Row) {
	var names []string
	for i, field := range list.Columns {
		if field == Unused && slices.ContainsFunc(rows, func(row Row) bool { return row.Cell(i) != "" }) {
			letter, _ := excelize.ColumnNumberToName(i + 1) // MaxColumns is within its range.
			names = append(names, cmp.Or(textfile.Excerpt(list.Headers[i]), letter))
		}
	}
	if len(names) > 0 {
		list.warn(func(l *i18n.Locale) string { return l.T("sheet.unused_columns", "columns", l.List(names)) })
	}
}

func (list *MemberList) noteAddressesAbove(rows []Row, headerLine int) {
	if i := slices.IndexFunc(rows, func(row Row) bool { return row.Line >= headerLine || hasEmail(row) }); rows[i].Line < headerLine {
		list.warn(atLine(rows[i].Line, i18n.T("sheet.above_header", "header", strconv.Itoa(headerLine))))
	}
}
