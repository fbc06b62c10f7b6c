package sheet

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"dayloom/internal/fault"
	"dayloom/internal/fileformat/textfile"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

const maxNameLength = 200

// rowReader turns rows into members.
type rowReader struct {
	columns   []Field
	dates     dateReader
	questions []Question
	today     span.Date
	births    *dateReader // nil if the order of days and months in birth dates is in doubt
	width     int         // the most cells that a row may fill, or 0 for any number
}

// readRows leaves a row out only if it does not say who it is about. Any other bad cell is passed over, with a note.
func (list *MemberList) readRows(table layout, options MemberOptions, isDelimited bool) error {
	rows := table.body()
	reader := rowReader{columns: list.Columns, questions: options.Questions, today: options.Today}
	reader.dates = dateReader{order: options.DateOrder, isKorean: isHangul(strings.Join(list.Headers, ""))}
	if isDelimited {
		reader.width = len(table.header.Cells)
	}
	note, err := reader.dates.settleOrder(rows, slices.Index(list.Columns, MembershipEnd))
	if err != nil {
		return err
	}
	for _, warning := range []i18n.Text{note, reader.settleBirthDates(rows)} {
		if warning != nil {
			list.warn(warning)
		}
	}
	var readings []*rowReading
	for _, row := range rows {
		email, problem := reader.email(row)
		if problem != nil {
			list.BadRows = append(list.BadRows, RowNote{row.Line, atLine(row.Line, problem)})
			continue
		}
		readings = append(readings, reader.read(row, email))
	}
	reader.tellApart(readings)
	list.keepFirsts(readings)
	return nil
}

// keepFirsts takes each person's first row.
func (list *MemberList) keepFirsts(readings []*rowReading) {
	firstLines := map[string]int{}
	for _, m := range readings {
		if first, isRepeat := firstLines[m.Email+m.Key]; isRepeat {
			problem := i18n.T("sheet.repeated_email", "email", cmp.Or(m.Email, m.Name), "other", strconv.Itoa(first))
			list.BadRows = append(list.BadRows, RowNote{m.Line, atLine(m.Line, problem)})
			continue
		}
		firstLines[m.Email+m.Key] = m.Line
		list.Members = append(list.Members, m.Member)
		if len(m.notes) > 0 {
			list.Notes = append(list.Notes, RowNote{m.Line, atLine(m.Line, sentences(m.notes))})
		}
	}
	slices.SortFunc(list.BadRows, func(a, b RowNote) int { return a.Line - b.Line })
}

func sentences(texts []i18n.Text) i18n.Text {
	return func(l *i18n.Locale) string {
		parts := make([]string, len(texts))
		for i, text := range texts {
			parts[i] = text(l)
		}
		return strings.Join(parts, " ")
	}
}

// cell is on one line, and empty also for the usual ways of writing "none".
func (r rowReader) cell(row Row, field Field) string {
	text := strings.Join(strings.Fields(row.Cell(slices.Index(r.columns, field))), " ")
	if fault.IsBlank(text) || isBlank(text) && (field != LastName || text != "Null") { // a real surname
		return ""
	}
	return text
}

// isTooWide is true where an unquoted delimiter, as in 1,200, has moved the cells after it.
func (r rowReader) isTooWide(row Row) bool {
	return r.width > 0 && len(row.Cells) > r.width && strings.Join(row.Cells[r.width:], "") != ""
}

func (r rowReader) email(row Row) (email string, problem i18n.Text) {
	text := r.cell(row, Email)
	email, isValid := parseEmail(text)
	switch {
	case isValid:
		return email, nil
	case r.isTooWide(row):
		return "", i18n.T("sheet.too_wide")
	case text == "" && r.needsNoAddress(row):
		return "", nil
	case text == "":
		return "", i18n.T("sheet.no_email")
	}
	return "", i18n.T("sheet.bad_email", "value", textfile.Excerpt(text))
}

// rowReading is one member, with the notes on whatever could not be read.
type rowReading struct {
	Member
	notes []i18n.Text
}

func (m *rowReading) note(key, value string) {
	m.notes = append(m.notes, i18n.T(key, "value", textfile.Excerpt(value)))
}

func (r rowReader) read(row Row, email string) *rowReading {
	m := &rowReading{Member: Member{Line: row.Line, Email: email}}
	if hasOtherEmail(r.cell(row, Email), email) {
		m.notes = append(m.notes, i18n.T("sheet.first_email", "email", email))
	}
	r.readName(row, m)
	if r.isTooWide(row) {
		m.notes = append(m.notes, i18n.T("sheet.too_wide"), i18n.T("sheet.only_person"))
		return m
	}
	r.readDetails(row, m)
	if text := r.cell(row, RoleName); text != "" {
		m.Role = rolesByWord[plain(text)]
		if m.Role == "" {
			m.note("sheet.bad_role", text)
		}
	}
	r.readMembership(row, m)
	if text := r.cell(row, Credits); text != "" {
		credits, problemKey := parseCredits(text)
		m.Credits, m.HasCredits = credits, problemKey == ""
		if problemKey != "" {
			m.note(problemKey, text)
			m.notes = append(m.notes, i18n.T("sheet.without_credits"))
		}
	}
	return m
}

// isStorable reports whether text will do as a name.
func (m *rowReading) isStorable(text string) bool {
	var check fault.Check
	check.OptionalLine("", text, maxNameLength)
	if check.Err() != nil || cellError.MatchString(text) {
		m.notes = append(m.notes, i18n.N("sheet.bad_text", maxNameLength, "value", textfile.Excerpt(text)))
		return false
	}
	return true
}

func (r rowReader) readName(row Row, m *rowReading) {
	m.Name = r.name(row)
	if m.Name != "" && m.isStorable(m.Name) {
		return
	}
	m.Name, _, _ = strings.Cut(m.Email, "@")
	m.IsNameless = true
	if hasName(r.columns) {
		m.note("sheet.no_name", m.Name)
	}
}

// readMembership gives none where the end cannot be read, since a membership without an end would start afresh.
func (r rowReader) readMembership(row Row, m *rowReading) {
	switch end := r.cell(row, MembershipEnd); {
	case end == "":
	case isEndless(end):
		m.NeverEnds = true
	default:
		m.MembershipEnd = r.dates.read(end)
		if m.MembershipEnd.IsZero() {
			m.note("sheet.bad_date", end)
			m.notes = append(m.notes, i18n.T("sheet.without_membership"))
			return
		}
	}
	if tier := r.cell(row, TierName); m.isStorable(tier) {
		m.Tier = tier
	}
	m.HasLapsed = isLapsed(r.cell(row, MembershipStatus))
}

func (r rowReader) name(row Row) string {
	if full := r.cell(row, FullName); full != "" {
		return full
	}
	given := r.cell(row, FirstName)
	family := strings.TrimSpace(r.cell(row, LastName) + " " + r.cell(row, SecondLastName))
	switch {
	case isHangul(given) && isHangul(family):
		// Given names have two syllables, so a longer one that starts with the family name is the whole name.
		if strings.HasPrefix(given, family) && len([]rune(given)) > 2 {
			return given
		}
		return family + given
	case strings.HasSuffix(given, " "+family):
		return given
	}
	return strings.TrimSpace(given + " " + family)
}

func isHangul(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool { return unicode.Is(unicode.Hangul, r) })
}
