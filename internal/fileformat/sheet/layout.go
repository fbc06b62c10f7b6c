package sheet

import (
	"slices"
	"strings"
)

// layout is a sheet divided into its header and the rows below.
type layout struct {
	header Row // zero if there is none
	rows   []Row
}

func hasEmail(row Row) bool {
	return slices.ContainsFunc(row.Cells, isEmail)
}

func countFields(row Row) int {
	count := 0
	for _, field := range guessColumns(row.Cells) {
		if field != Unused {
			count++
		}
	}
	return count
}

// findLayout takes as the header the early row that names most fields, or else the row above the first address.
func findLayout(rows []Row) layout {
	leading := rows[:min(len(rows), maxLeadingRows)]
	header, mostFields := -1, 1 // A title may happen to name one.
	for i, row := range leading {
		if hasEmail(row) {
			if header >= 0 {
				break
			}
		} else if count := countFields(row); count > mostFields {
			header, mostFields = i, count
		}
	}
	if header < 0 {
		switch first := slices.IndexFunc(leading, hasEmail); {
		case first < 0:
			header = 0
		case first == 0 || filledCells(rows[first-1]) < min(filledCells(rows[first]), 2):
			return layout{rows: rows}
		default:
			header = first - 1
		}
	}
	return layout{header: rows[header], rows: rows[header+1:]}
}

func filledCells(row Row) int {
	return len(slices.DeleteFunc(slices.Clone(row.Cells), func(cell string) bool { return cell == "" }))
}

// layoutAt takes the row on a given line as the header. With no such row there is none, and the list starts after it.
func layoutAt(rows []Row, line int) layout {
	var l layout
	for _, row := range rows {
		if row.Line == line {
			l.header = row
		} else if row.Line > line {
			l.rows = append(l.rows, row)
		}
	}
	return l
}

// headers has a cell for every column, also those that are used only further down.
func (l layout) headers() []string {
	width := len(l.header.Cells)
	for _, row := range l.rows {
		width = max(width, len(row.Cells))
	}
	headers := make([]string, width)
	copy(headers, l.header.Cells)
	return headers
}

// body is the rows that are about people.
func (l layout) body() []Row { return slices.DeleteFunc(slices.Clone(l.rows), l.repeatsHeader) }

// repeatsHeader is true of the header at the top of a further page, or of a second list pasted below.
func (l layout) repeatsHeader(row Row) bool {
	text := func(row Row) string { return strings.TrimRight(strings.Join(row.Cells, "\t"), "\t") }
	return strings.EqualFold(text(row), text(l.header))
}
