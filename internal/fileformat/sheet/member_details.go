package sheet

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

// This file reads guardians, birth dates, phone numbers and answers, and tells apart the people who have no address.

const adultAge = 18

// needsNoAddress is true of a named row in a list of families, or with a detail that shows it to be a person. A name
// alone in any other list may be a heading or a total.
func (r rowReader) needsNoAddress(row Row) bool {
	var probe rowReading
	name := r.name(row)
	hasDetail := slices.Contains(r.columns, GuardianEmail) || r.cell(row, BirthDate) != "" || r.cell(row, Phone) != ""
	return hasDetail && mayBeName(name) && probe.isStorable(name)
}

var totalWords = vocabulary(map[bool]string{true: `total, totals, subtotal, grand total, total members, total students, totales,
	total general, suma total, total socios, total alumnos, 합계, 총계, 소계, 총합계, 계, 총원, 총명, 합계명, 총원명`})

// mayBeName is false of a rule such as "-----", and of the label of a total, with or without its number.
func mayBeName(text string) bool {
	letters := strings.Join(strings.FieldsFunc(plain(text), unicode.IsDigit), "")
	return plain(text) != "" && !totalWords[letters]
}

// settleBirthDates finds their order of days and months. Unlike a membership's end, they never stop an import: where the
// doubt remains, those that could be read two ways are left out.
func (r *rowReader) settleBirthDates(rows []Row) (note i18n.Text) {
	births := r.dates
	note, err := births.settleOrder(rows, slices.Index(r.columns, BirthDate))
	if err != nil {
		return sentences([]i18n.Text{i18n.T("sheet.doubtful_births"), fault.As(err).Text})
	}
	r.births = &births
	return note
}

var sixDigits = regexp.MustCompile(`^(\d\d)(\d\d)(\d\d)$`)

// birthDate also reports whether the text is a date at all, in some order.
func (r rowReader) birthDate(text string) (_ span.Date, isDate bool) {
	if r.dates.isKorean { // 150304 is how a birth date is usually written there.
		text = sixDigits.ReplaceAllString(text, "${1}년 ${2}월 ${3}일")
	}
	dates := distinctDates(r.dates.readings(text))
	var date span.Date
	switch {
	case r.births != nil:
		date = r.births.read(text)
	case len(dates) == 1:
		date = dates[0]
	default:
		return 0, len(dates) > 0
	}
	isFuture := !r.today.IsZero() && date > r.today
	if isFuture && !strings.Contains(text, strconv.Itoa(date.Year())) { // Its year has two digits.
		return date.AddMonths(-100 * 12), true
	}
	if isFuture {
		return 0, false
	}
	return date, !date.IsZero()
}

func (r rowReader) readDetails(row Row, m *rowReading) {
	if text := r.cell(row, GuardianEmail); text != "" {
		email, isValid := parseEmail(text)
		if isValid {
			m.GuardianEmail = email
		} else {
			m.note("sheet.bad_email", text)
		}
	}
	if name := r.cell(row, GuardianName); m.isStorable(name) {
		m.GuardianName = name
	}
	if text := r.cell(row, BirthDate); text != "" {
		date, isDate := r.birthDate(text)
		m.BirthDate = date
		if !isDate {
			m.note("sheet.bad_date", text)
		}
	}
	m.Phone = r.cell(row, Phone)
	for _, question := range r.questions {
		// "None" is an answer here, to a question about allergies for one.
		if text := strings.TrimSpace(row.Cell(slices.Index(r.columns, question.Field))); text != "" {
			if m.Answers == nil {
				m.Answers = map[Field]string{}
			}
			m.Answers[question.Field] = text
		}
	}
}

// tellApart makes a guardian's of an address that a child shares with somebody else, and gives a Key to each row that is
// left without one.
func (r rowReader) tellApart(readings []*rowReading) {
	names := map[string]string{}
	isShared := map[string]bool{}
	for _, m := range readings {
		if name, isSeen := names[m.Email]; isSeen && name != m.Name {
			isShared[m.Email] = true
		}
		names[m.Email] = m.Name
	}
	rowsByKey := map[string]int{}
	for _, m := range readings {
		isChild := !m.BirthDate.IsZero() && m.BirthDate.AddMonths(adultAge*12) > r.today
		if !m.IsNameless && m.Email != "" && (m.Email == m.GuardianEmail || isShared[m.Email] && isChild && m.GuardianEmail == "") {
			m.GuardianEmail, m.Email = m.Email, ""
		}
		if m.Email == "" {
			m.Key = m.GuardianEmail + "\n" + NameKey(m.Name)
			rowsByKey[m.Key]++
		}
	}
	for _, m := range readings {
		// Without a guardian, a name alone would make one person of two who come in different files.
		if m.Email == "" && !m.BirthDate.IsZero() && (m.GuardianEmail == "" || rowsByKey[m.Key] > 1) {
			m.Key += "\n" + m.BirthDate.String()
		} else if m.Email == "" && m.GuardianEmail == "" && rowsByKey[m.Key] > 1 {
			m.Key += "\n" + plain(m.Phone)
		}
	}
}

// NameKey is the same for two spellings of a name that differ only in case, accents and spaces.
func NameKey(name string) string { return cmp.Or(plain(name), name) }

var (
	yesWords = vocabulary(map[bool]string{true: "yes, y, true, 1, o, 예, 네, 있음, sí, s, verdadero"})
	noWords  = vocabulary(map[bool]string{true: "no, n, false, 0, 아니요, 아니오, 없음, falso"})
)

// ReadYesNo leaves out "x", which means yes in some countries and no in others.
func ReadYesNo(text string) (isYes, isKnown bool) {
	return yesWords[plain(text)], yesWords[plain(text)] || noWords[plain(text)]
}
