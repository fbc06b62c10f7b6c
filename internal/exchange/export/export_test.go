package export

import (
	"strings"
	"testing"

	"dayloom/internal/fileformat/sheet"
)

func TestAnExportPastItsLimitIsRefused(t *testing.T) {
	t.Parallel()
	_, err := write(sheet.Table{Rows: make([][]sheet.Value, MaxRows+1)}, "orders", XLSX)
	if err == nil || !strings.Contains(err.Error(), "200,000") {
		t.Errorf("got %v", err)
	}
}
