package sheet

import (
	"archive/zip"
	"bufio"
	"bytes"
	"errors"
	"io"
	"regexp"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// inspectArchive reads a workbook through for what the library would pass over in silence: damage, which it takes for
// the end of a sheet, and cells that look filled but hold nothing.
func inspectArchive(data []byte) ([]i18n.Text, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	left := uint64(MaxUnpackedBytes)
	for _, entry := range archive.File {
		if entry.UncompressedSize64 > left { // Package zip holds an entry to the size that it declares.
			return nil, fault.New(fault.TooLarge, "FILE_TOO_LARGE", i18n.N("sheet.too_large_unpacked", MaxUnpackedBytes>>20))
		}
		left -= entry.UncompressedSize64
	}
	var found hollowCells
	for _, entry := range archive.File {
		if err := found.scan(entry); err != nil {
			return nil, err
		}
	}
	var warnings []i18n.Text
	if found.merged != "" {
		warnings = append(warnings, i18n.T("sheet.merged_cells", "cells", found.merged))
	}
	if found.hasBareFormula {
		warnings = append(warnings, i18n.T("sheet.bare_formulas"))
	}
	return warnings, nil
}

type hollowCells struct {
	merged         string // the first range that is merged across rows
	hasBareFormula bool   // one with no stored result
}

var mergedRange = regexp.MustCompile(`ref="([A-Z]{1,3}(\d{1,7}):[A-Z]{1,3}(\d{1,7}))"`)

// scan goes from tag to tag, which is many times quicker than parsing.
func (h *hollowCells) scan(entry *zip.File) error {
	content, err := entry.Open()
	if err != nil {
		return err
	}
	defer content.Close()
	reader := bufio.NewReader(content)
	awaitsResult, isTextResult := false, false
	for {
		tag, err := reader.ReadSlice('<')
		starts := func(prefix string) bool { return bytes.HasPrefix(tag, []byte(prefix)) }
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil && !errors.Is(err, bufio.ErrBufferFull):
			return err
		case starts("c "):
			isTextResult = bytes.Contains(tag, []byte(`t="str"`)) // which may rightly be empty
		case starts("/f>"):
			awaitsResult = true
		case starts("v") && (isTextResult || !bytes.HasSuffix(tag, []byte("><"))):
			awaitsResult = false
		case starts("/c>") && awaitsResult:
			h.hasBareFormula = true
		case starts("mergeCell ") && h.merged == "":
			if match := mergedRange.FindSubmatch(tag); match != nil && !bytes.Equal(match[2], match[3]) {
				h.merged = string(match[1])
			}
		}
	}
}
