package sheet

import (
	"bytes"
	"regexp"
	"strings"

	"github.com/xuri/excelize/v2"

	"dayloom/internal/fault"
)

func readXLSX(data []byte) (file File, err error) {
	defer func() {
		// The library trusts a workbook's indexes, and a damaged one can make it panic.
		if recover() != nil || err != nil && fault.As(err) == nil {
			file, err = File{}, ErrNotASpreadsheet
		}
	}()
	if file.Warnings, err = inspectArchive(data); err != nil {
		return File{}, err
	}
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{
		UnzipSizeLimit: MaxUnpackedBytes, ShortDatePattern: "yyyy-mm-dd",
	})
	if err != nil {
		return File{}, err
	}
	defer book.Close()
	flattenFormats(book)
	var rows collector
	for _, name := range book.GetSheetList() {
		if isVisible, _ := book.GetSheetVisible(name); isVisible {
			if err := readSheet(book, name, &rows); err != nil {
				return File{}, err
			}
		}
	}
	file.Sheets = rows.sheets
	return file, nil
}

func readSheet(book *excelize.File, name string, into *collector) error {
	rows, err := book.Rows(name)
	if err != nil {
		return err
	}
	defer rows.Close()
	for line := 1; rows.Next(); line++ {
		cells, err := rows.Columns()
		if err == nil {
			err = into.add(name, line, cells)
		}
		if err != nil {
			return err
		}
	}
	return rows.Error()
}

// Two of the number formats that every workbook has.
const (
	generalFormat   = 0
	shortDateFormat = 14
)

// flattenFormats shows every date in one way and every number bare. As the author saw them, dates could swap day and
// month, and numbers would be rounded.
func flattenFormats(book *excelize.File) {
	styles := book.Styles
	if styles == nil || styles.CellXfs == nil {
		return
	}
	custom := map[int]string{}
	if styles.NumFmts != nil {
		for _, format := range styles.NumFmts.NumFmt {
			custom[format.NumFmtID] = format.FormatCode
		}
		styles.NumFmts = nil
	}
	for i, style := range styles.CellXfs.Xf {
		format := generalFormat
		if style.NumFmtID != nil && isDateFormat(*style.NumFmtID, custom) {
			format = shortDateFormat
		}
		styles.CellXfs.Xf[i].NumFmtID = &format
	}
}

var formatLiterals = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].`)

func isDateFormat(id int, custom map[int]string) bool {
	if code, isCustom := custom[id]; isCustom {
		return strings.ContainsAny(formatLiterals.ReplaceAllString(code, ""), "ydYD")
	}
	isEastAsian := 27 <= id && id <= 31 || 34 <= id && id <= 36 || 50 <= id && id <= 58
	return 14 <= id && id <= 17 || id == 22 || isEastAsian
}
