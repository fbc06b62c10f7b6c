package sheet

import (
	"archive/zip"
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"dayloom/internal/fault"
	"dayloom/internal/span"
)

func must(t testing.TB, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

// workbook holds cleanList on its second sheet, under a title, with formats that hide what the values are.
func workbook(t testing.TB, countsFrom1904 bool, edits ...func(*excelize.File) error) []byte {
	book := excelize.NewFile()
	defer book.Close()
	_, sheetErr := book.NewSheet("List")
	dateStyle, dateErr := book.NewStyle(&excelize.Style{CustomNumFmt: new("dd/mm/yy")})
	numberStyle, numberErr := book.NewStyle(&excelize.Style{CustomNumFmt: new(`[Red]0.000 "days"`)})
	must(t, sheetErr, dateErr, numberErr,
		book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &countsFrom1904}),
		book.SetCellStr("Sheet1", "A1", "Read me"),
		book.SetCellStr("List", "B1", "Our members"),
		book.SetSheetRow("List", "B3", &[]string{"Name", "Email", "Role", "Tier", "Membership end", "Credits"}),
		book.SetSheetRow("List", "B4", &[]any{"Ana Muñoz", "ana@example.com", "coach", "Gold", utcDay(2027, 3, 4), 12}),
		book.SetSheetRow("List", "B7", &[]any{"Bo Li", "bo@example.com", nil, nil, nil, 0}),
		book.SetCellStyle("List", "F4", "F4", dateStyle),
		book.SetCellStyle("List", "G4", "G7", numberStyle),
	)
	for _, edit := range edits {
		must(t, edit(book))
	}
	data, err := book.WriteToBuffer()
	must(t, err)
	return data.Bytes()
}

func utcDay(year int, month time.Month, day int) time.Time {
	return span.NewDate(year, month, day).UTC()
}

func TestWorkbookIsReadByValue(t *testing.T) {
	for _, countsFrom1904 := range []bool{false, true} {
		list := readMembers(t, string(workbook(t, countsFrom1904)), MemberOptions{})
		if got := messages(t, list); brief(list) != cleanWant || list.Members[1].Line != 7 || got != "Only the sheet “List” was read." {
			t.Errorf("got\n%s\n%s", brief(list), got)
		}
	}
	if _, err := ReadMembers(workbook(t, false), MemberOptions{Sheet: "Sheet1"}); !errors.Is(err, ErrColumnsUnknown) {
		t.Errorf("got %v", err)
	}
}

func TestHollowCellsAreReported(t *testing.T) {
	for want, edit := range map[string]func(*excelize.File) error{
		"E4:E7 are merged": func(book *excelize.File) error { return book.MergeCell("List", "E4", "E7") },
		"no saved result":  func(book *excelize.File) error { return book.SetCellFormula("List", "F7", "F4+1") },
	} {
		if got := messages(t, readMembers(t, string(workbook(t, false, edit)), MemberOptions{})); !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestDamagedAndSwollenWorkbooksAreRefused(t *testing.T) {
	data := workbook(t, false)
	data[bytes.Index(data, []byte("xl/worksheets/sheet2.xml"))+200] ^= 1
	if _, err := Read(data, ""); !errors.Is(err, ErrNotASpreadsheet) {
		t.Errorf("got %v", err)
	}

	var swollen bytes.Buffer
	archive := zip.NewWriter(&swollen)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "big.xml", UncompressedSize64: MaxUnpackedBytes + 1})
	must(t, err, archive.Close())
	if _, err := Read(swollen.Bytes(), ""); fault.As(err).Kind != fault.TooLarge {
		t.Errorf("got %v", err)
	}
}

var export = Table{
	Name:    "Orders: 1/2 [" + strings.Repeat("long ", 9),
	Headers: []string{"Name", "Count", "Paid", "Day", "At"},
	Rows: [][]Value{
		{Text("=1+1"), Int(-3), Money(-5, 2), Date(span.NewDate(2027, 3, 4)), Time(utcDay(2027, 3, 4), span.Zone("Asia/Seoul"))},
		{Text("김, \"민수\""), {}, Money(15000, 0), Date(0), Text("a;@b")},
	},
}

func TestWriteCSV(t *testing.T) {
	for dialect, want := range map[Dialect]string{
		Commas:     "\ufeffName,Count,Paid,Day,At\r\n'=1+1,-3,-0.05,2027-03-04,2027-03-04 09:00\r\n\"김, \"\"민수\"\"\",,15000,,a;'@b\r\n",
		Semicolons: "\ufeffName;Count;Paid;Day;At\r\n'=1+1;-3;-0,05;2027-03-04;2027-03-04 09:00\r\n\"김, \"\"민수\"\"\";;15000;;\"a;'@b\"\r\n",
	} {
		var out bytes.Buffer
		must(t, export.WriteCSV(&out, dialect))
		file, err := Read(out.Bytes(), "")
		if out.String() != want || err != nil || file.Sheets[0].Rows[1].Cell(0) != "=1+1" {
			t.Errorf("got %q, read back as %+v, %v", &out, file, err)
		}
	}
}

func TestWriteXLSX(t *testing.T) {
	var out bytes.Buffer
	must(t, export.WriteXLSX(&out))
	book, err := excelize.OpenReader(&out)
	must(t, err)
	defer book.Close()
	name := book.GetSheetName(0)
	shown, shownErr := book.GetRows(name)
	formula, formulaErr := book.GetCellFormula(name, "A2")
	serial, serialErr := book.GetCellValue(name, "D2", excelize.Options{RawCellValue: true})
	must(t, shownErr, formulaErr, serialErr)
	if !slices.Equal(shown[1], []string{"=1+1", "-3", "-0.05", "2027-03-04", "2027-03-04 09:00"}) || formula != "" || serial != "46450" {
		t.Errorf("got %q, formula %q, date %q", shown, formula, serial)
	}
}
