package sheet

import (
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// Many programs export a web page and name it .xls, because Excel opens that.
var (
	markupStart = regexp.MustCompile(`(?i)^\s*<(?:[!?]|(?:html|head|body|meta|style|table|div)\b)`)

	errWebPage = fault.New(fault.Invalid, ErrNotASpreadsheet.Code, i18n.T("sheet.web_page"))
)

// htmlTable gathers a page's cells. End tags are optional in HTML, so a start tag also ends what came before it.
type htmlTable struct {
	rows  collector
	line  int
	cells []string
	text  *strings.Builder // of the open cell, or nil
	width int              // how many columns the open cell spans
}

// readHTML reads the rows of a page's tables, and numbers them as a spreadsheet program would.
func readHTML(content string) ([]Sheet, error) {
	var table htmlTable
	tokens := html.NewTokenizer(strings.NewReader(content))
	for tokens.Next() != html.ErrorToken {
		if err := table.take(tokens.Token()); err != nil {
			return nil, err
		}
	}
	if err := table.endRow(); err != nil {
		return nil, err
	}
	if len(table.rows.sheets) == 0 {
		return nil, errWebPage
	}
	return table.rows.sheets, nil
}

func (t *htmlTable) take(token html.Token) error {
	switch {
	case token.DataAtom == atom.Tr || token.DataAtom == atom.Table:
		if err := t.endRow(); err != nil {
			return err
		}
		if token.DataAtom == atom.Tr && token.Type == html.StartTagToken {
			t.line++
		}
	case token.DataAtom == atom.Td || token.DataAtom == atom.Th:
		t.endCell()
		if token.Type != html.EndTagToken {
			t.text, t.width = &strings.Builder{}, columnSpan(token)
		}
	case t.text == nil:
	case token.Type == html.TextToken:
		t.text.WriteString(token.Data)
	case token.DataAtom == atom.Br || token.DataAtom == atom.P:
		t.text.WriteString(" ")
	}
	return nil
}

func columnSpan(cell html.Token) int {
	for _, attribute := range cell.Attr {
		if attribute.Key == "colspan" {
			width, _ := strconv.Atoi(attribute.Val) // Nonsense is one column.
			return min(max(width, 1), MaxColumns)
		}
	}
	return 1
}

// endCell stops adding cells once the row is too wide, which is enough for the collector to refuse it.
func (t *htmlTable) endCell() {
	if t.text != nil && len(t.cells) <= MaxColumns {
		t.cells = append(t.cells, strings.Join(strings.Fields(t.text.String()), " "))
		t.cells = append(t.cells, make([]string, t.width-1)...)
	}
	t.text = nil
}

func (t *htmlTable) endRow() error {
	t.endCell()
	cells := t.cells
	t.cells = nil
	return t.rows.add("", max(t.line, 1), cells)
}
