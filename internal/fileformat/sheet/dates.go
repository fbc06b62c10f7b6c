package sheet

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"

	"dayloom/internal/fault"
	"dayloom/internal/fileformat/textfile"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

// DateOrder says how to read a date such as 03/04/2027. It has no bearing on one that starts with a four-digit year,
// names its month, or is held as a date by a workbook.
type DateOrder string

const (
	DayFirst   DateOrder = "dmy"
	MonthFirst DateOrder = "mdy"
	YearFirst  DateOrder = "ymd" // as in 27.03.04
)

// DateOrders lists the choices, for a form.
var DateOrders = []DateOrder{DayFirst, MonthFirst, YearFirst}

// Label is the order's name for people, with an example.
func (o DateOrder) Label(l *i18n.Locale) string { return l.T("sheet.order_" + string(o)) }

type dateReader struct {
	order    DateOrder // empty if no date in the file depends on it
	isKorean bool
}

// reading is a date that some text may mean. Its order is empty if the text leaves no doubt.
type reading struct {
	order DateOrder
	date  span.Date
}

// read is zero for what is not a date.
func (d dateReader) read(text string) span.Date {
	for _, r := range d.readings(text) {
		if r.order == "" || d.order == "" || r.order == d.order {
			return r.date
		}
	}
	return 0
}

// settleOrder finds the order from the column's own dates, since 25/03/2027 shows what 03/04/2027 means. It says so
// in a note, and fails if the doubt remains.
func (d *dateReader) settleOrder(rows []Row, column int) (note i18n.Text, err error) {
	if d.order != "" {
		if !slices.Contains(DateOrders, d.order) {
			return nil, ErrAmbiguousDates
		}
		return nil, nil
	}
	possible := slices.Clone(DateOrders)
	var doubtful Row
	for _, row := range rows {
		readings := d.readings(row.Cell(column))
		if len(readings) == 0 || readings[0].order == "" {
			continue
		}
		possible = slices.DeleteFunc(possible, func(order DateOrder) bool {
			return !slices.ContainsFunc(readings, func(r reading) bool { return r.order == order })
		})
		if doubtful.Line == 0 && len(distinctDates(readings)) > 1 {
			doubtful = row
		}
	}
	if doubtful.Line == 0 {
		return nil, nil
	}
	text := doubtful.Cell(column)
	if len(possible) != 1 {
		return nil, ambiguity(doubtful.Line, text, distinctDates(d.readings(text)))
	}
	d.order = possible[0]
	date := d.read(text)
	return atLine(doubtful.Line, func(l *i18n.Locale) string {
		return l.T("sheet.date_read_as", "value", textfile.Excerpt(text), "date", l.DayMonthYear(date))
	}), nil
}

func distinctDates(readings []reading) []span.Date {
	var dates []span.Date
	for _, r := range readings {
		if !slices.Contains(dates, r.date) {
			dates = append(dates, r.date)
		}
	}
	return dates
}

func ambiguity(line int, text string, dates []span.Date) error {
	doubt := func(l *i18n.Locale) string {
		return l.T("sheet.ambiguous_date", "value", textfile.Excerpt(text), "one", l.DayMonthYear(dates[0]), "other", l.DayMonthYear(dates[1]))
	}
	return fault.New(fault.Invalid, ErrAmbiguousDates.Code, atLine(line, sentences([]i18n.Text{doubt, ErrAmbiguousDates.Text})))
}

var (
	timeAfterDate = regexp.MustCompile(`(\d|일|\.|\))(?:t|,? +)(?:at |오전 ?|오후 ?)?\d\d?:\d\d.*$`)
	koreanWeekday = regexp.MustCompile(`\([월화수목금토일]\)|[월화수목금토일]요일`)
	dateWords     = regexp.MustCompile(`\d+|\pL+`)

	monthsByWord = vocabulary(map[time.Month]string{
		1: "january, jan, enero, ene", 2: "february, feb, febrero", 3: "march, mar, marzo", 4: "april, apr, abril, abr",
		5: "may, mayo", 6: "june, jun, junio", 7: "july, jul, julio", 8: "august, aug, agosto, ago",
		9: "september, sept, sep, septiembre, setiembre, set", 10: "october, oct, octubre",
		11: "november, nov, noviembre", 12: "december, dec, diciembre, dic",
	})
	fillerWords = vocabulary(map[bool]string{true: `st, nd, rd, th, of, de, del, º, 년, 월, 일, 일까지, 까지,
		monday, mon, tuesday, tue, tues, wednesday, wed, thursday, thu, thurs, friday, fri, saturday, sat, sunday, sun,
		lunes, lun, martes, miércoles, mié, jueves, jue, viernes, vie, sábado, sáb, domingo, dom`})
)

func (d dateReader) readings(text string) []reading {
	text = strings.ToLower(norm.NFKC.String(text))
	text = koreanWeekday.ReplaceAllString(timeAfterDate.ReplaceAllString(text, "$1"), "")
	var numbers []string
	var month time.Month
	for _, word := range dateWords.FindAllString(text, -1) {
		if word[0] <= '9' {
			numbers = append(numbers, word)
		} else if named := monthsByWord[plain(word)]; named != 0 {
			month = named // The last wins, as "mar" in front is Tuesday in Spanish.
		} else if !fillerWords[plain(word)] {
			return nil
		}
	}
	var found []reading
	add := func(order DateOrder, year, month, day string) {
		if date := dateFrom(year, month, day); !date.IsZero() {
			found = append(found, reading{order, date})
		}
	}
	switch n := numbers; {
	case month != 0 && len(n) == 2 && len(n[0]) == 4:
		add("", n[0], strconv.Itoa(int(month)), n[1])
	case month != 0 && len(n) == 2:
		add("", n[1], strconv.Itoa(int(month)), n[0])
	case month != 0:
	case len(n) == 1 && len(n[0]) == 8:
		add("", n[0][:4], n[0][4:6], n[0][6:])
	case len(n) == 1 && len(text) == 5 && n[0] == text:
		return serialDate(text)
	case len(n) == 3 && (len(n[0]) == 4 || strings.Contains(text, "년")):
		add("", n[0], n[1], n[2])
	case len(n) == 3:
		add(DayFirst, n[2], n[1], n[0])
		add(MonthFirst, n[2], n[0], n[1])
		if d.isKorean || d.order == YearFirst || !strings.Contains(text, "/") { // Elsewhere, 31/12/27 is not in 2031.
			add(YearFirst, n[0], n[1], n[2])
		}
	}
	return found
}

// serialDate reads Excel's count of days, which shows where a cell has lost its format. The narrow range keeps other
// numbers from passing for dates.
func serialDate(text string) []reading {
	days, _ := strconv.Atoi(text)
	if date := span.NewDate(1899, time.December, 30).AddDays(days); 2000 <= date.Year() && date.Year() < 2100 {
		return []reading{{date: date}}
	}
	return nil
}

// dateFrom is zero if there is no such date.
func dateFrom(year, month, day string) span.Date {
	const firstShortYearOfLastCentury = "80"
	if len(year) == 2 && year < firstShortYearOfLastCentury {
		year = "20" + year
	} else if len(year) == 2 {
		year = "19" + year
	}
	t, err := time.Parse("2006-1-2", year+"-"+month+"-"+day)
	if err != nil || t.Year() < fault.FirstYear || t.Year() > fault.LastYear {
		return 0
	}
	return span.DateOf(t)
}
