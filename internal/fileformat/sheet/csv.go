package sheet

import (
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"

	"dayloom/internal/fault"
	"dayloom/internal/fileformat/textfile"
	"dayloom/internal/i18n"
)

// delimiterLine is Excel's way of naming the delimiter.
var delimiterLine = regexp.MustCompile(`(?i)^"?sep=([,;\t|])"?[,;\t ]*\n`)

func readCSV(data []byte, codePage textfile.Encoding) (File, error) {
	text := textfile.Decode(data, codePage)
	content := text.Content
	const maxStrayZeros = 2
	if strings.Count(content, "\x00") > maxStrayZeros || strings.HasPrefix(content, "%PDF") {
		return File{}, ErrNotASpreadsheet
	}
	if at := strings.IndexAny(content, "\x00\ufffd"); at >= 0 {
		problem := i18n.T("sheet.bad_encoding", "encoding", string(text.Encoding))
		return File{}, fault.New(fault.Invalid, "FILE_ENCODING", atLine(textfile.LineAt(content, at), problem))
	}
	file := File{Encoding: text.Encoding}
	if text.Guess != nil {
		file.Warnings = append(file.Warnings, text.Guess)
	}
	if markupStart.MatchString(content) {
		sheets, err := readHTML(content)
		file.Sheets = sheets
		return file, err
	}
	if match := delimiterLine.FindStringSubmatch(content); match != nil {
		file.Delimiter, content = rune(match[1][0]), "\n"+content[len(match[0]):]
	} else {
		file.Delimiter = guessDelimiter(content)
	}
	// Excel may add a million empty rows. What is left is counted first, since one row could hold every cell.
	content = strings.TrimRight(content, string(file.Delimiter)+"\n")
	if strings.Count(content, string(file.Delimiter)) > maxCells {
		return File{}, errTooManyCells
	}
	var err error
	file.Sheets, err = readRecords(content, file.Delimiter, false)
	if _, isQuoting := errors.AsType[*csv.ParseError](err); isQuoting {
		// Hand-made files have quotes inside names, and spaces after closing quotes.
		spaceAfterQuote := regexp.MustCompile(`(?m)" +(` + regexp.QuoteMeta(string(file.Delimiter)) + `|$)`)
		file.Sheets, err = readRecords(spaceAfterQuote.ReplaceAllString(content, `"$1`), file.Delimiter, true)
	}
	if line := lineOfHiddenRows(file); line > 0 {
		file.Warnings = append(file.Warnings, atLine(line, i18n.T("sheet.hidden_rows")))
	}
	return file, err
}

// lineOfHiddenRows finds a cell that seems to hold further rows, as between two ditto marks, which are valid quoting.
func lineOfHiddenRows(file File) int {
	for _, sheet := range file.Sheets {
		for _, row := range sheet.Rows {
			for _, cell := range row.Cells {
				separators := strings.Count(cell, string(file.Delimiter))
				if separators > 0 && separators >= len(row.Cells)-1 && (strings.Contains(cell, "\n") || strings.Contains(cell, "@")) {
					return row.Line
				}
			}
		}
	}
	return 0
}

func newRecordReader(content string, delimiter rune, isLenient bool) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(content))
	reader.Comma, reader.LazyQuotes, reader.FieldsPerRecord, reader.ReuseRecord = delimiter, isLenient, -1, true
	reader.TrimLeadingSpace = delimiter != '\t' // It would swallow empty cells.
	return reader
}

func readRecords(content string, delimiter rune, isLenient bool) ([]Sheet, error) {
	// An unclosed quote leaves a cell that holds further rows.
	swallowsRows := func(cell string) bool { return strings.Contains(cell, "\n") && strings.ContainsRune(cell, delimiter) }
	var rows collector
	reader := newRecordReader(content, delimiter, isLenient)
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return rows.sheets, nil
		} else if err != nil {
			return nil, err
		}
		line, _ := reader.FieldPos(0)
		if isLenient && slices.ContainsFunc(cells, swallowsRows) {
			return nil, fault.New(fault.Invalid, "FILE_QUOTES", atLine(line, i18n.T("sheet.open_quote")))
		}
		if err := rows.add("", line, cells); err != nil {
			return nil, err
		}
	}
}

// guessDelimiter takes the one that splits the most rows, and then the one that gives the most cells. Commas come
// last, as they also turn up in names and numbers.
func guessDelimiter(content string) rune {
	const sampleBytes = 64 << 10
	best, bestScore := ',', []int{0, 0}
	for _, delimiter := range "\t;|," {
		score := []int{0, 0}
		reader := newRecordReader(content[:min(len(content), sampleBytes)], delimiter, true)
		for cells, err := reader.Read(); err == nil; cells, err = reader.Read() {
			if len(cells) > 1 {
				score[0]++
				score[1] += len(cells)
			}
		}
		if slices.Compare(score, bestScore) > 0 {
			best, bestScore = delimiter, score
		}
	}
	return best
}
