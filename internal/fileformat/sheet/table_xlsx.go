package sheet

import (
	"cmp"
	"io"
	"strconv"
	"strings"
	"unicode"

	"github.com/xuri/excelize/v2"
)

// WriteXLSX writes a workbook of one sheet, with a fixed header and with real numbers and dates.
func (t Table) WriteXLSX(w io.Writer) error {
	book := excelize.NewFile()
	defer book.Close()
	name := sheetName(t.Name)
	if err := book.SetSheetName(book.GetSheetName(0), name); err != nil {
		return err
	}
	stream, err := book.NewStreamWriter(name)
	if err != nil {
		return err
	}
	rows := t.withHeader()
	for i := range t.Headers {
		if err := stream.SetColWidth(i+1, i+1, columnWidth(rows, i)); err != nil {
			return err
		}
	}
	if err := stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}); err != nil {
		return err
	}
	styles := styleCache{book: book, ids: map[cellStyle]int{}}
	for i, row := range rows {
		cells := make([]any, len(row))
		for column, value := range row {
			if cells[column], err = styles.cell(value, i == 0); err != nil {
				return err
			}
		}
		if err := stream.SetRow("A"+strconv.Itoa(i+1), cells); err != nil {
			return err
		}
	}
	if err := stream.Flush(); err != nil {
		return err
	}
	return book.Write(w)
}

type cellStyle struct {
	format string
	isBold bool
}

type styleCache struct {
	book *excelize.File
	ids  map[cellStyle]int
}

func (s styleCache) cell(value Value, isHeader bool) (excelize.Cell, error) {
	// The text format keeps a cell from turning into a formula even when it is edited.
	cell, style := excelize.Cell{Value: value.text}, cellStyle{format: "@", isBold: isHeader}
	switch value.kind {
	case numberKind:
		cell.Value, _ = value.exact().Float64()
		style.format = strings.TrimSuffix("0."+strings.Repeat("0", value.decimals), ".")
	case dateKind:
		cell.Value, style.format = value.wall, "yyyy-mm-dd"
	case timeKind:
		cell.Value, style.format = value.wall, "yyyy-mm-dd hh:mm"
	case textKind:
		if value.text == "" {
			return excelize.Cell{}, nil
		}
	}
	if _, exists := s.ids[style]; !exists {
		id, err := s.book.NewStyle(&excelize.Style{CustomNumFmt: &style.format, Font: &excelize.Font{Bold: style.isBold}})
		if err != nil {
			return excelize.Cell{}, err
		}
		s.ids[style] = id
	}
	cell.StyleID = s.ids[style]
	return cell, nil
}

// columnWidth fits the first rows, since Excel shows a date that is too wide as ####.
func columnWidth(rows [][]Value, column int) float64 {
	const sampleRows, narrowest, widest, margin = 200, 16, 60, 2
	longest := narrowest
	for _, row := range rows[:min(len(rows), sampleRows)] {
		if column < len(row) {
			longest = max(longest, len(row[column].String())) // Bytes allow for wide characters.
		}
	}
	return float64(min(longest, widest) + margin)
}

func sheetName(name string) string {
	runes := []rune(strings.Map(func(r rune) rune {
		if strings.ContainsRune(`:\/?*[]'`, r) || !unicode.IsPrint(r) || r > 0xFFFF {
			return ' '
		}
		return r
	}, name))
	return cmp.Or(strings.TrimSpace(string(runes[:min(len(runes), excelize.MaxSheetNameLength)])), "Sheet1")
}
