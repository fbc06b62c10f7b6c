package sheet

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"dayloom/internal/fault"
	"dayloom/internal/fileformat/textfile"
	"dayloom/internal/i18n"
)

const maxNameLength = 200

// rowReader turns rows into members.
type rowReader struct {
	columns []Field
	dates   dateReader
	width   int // the most cells that a row may fill, or 0 for any number
}

func (list *MemberList) readRows(table layout, order DateOrder, isDelimited bool) error {
	rows := slices.DeleteFunc(slices.Clone(table.rows), table.repeatsHeader)
	reader := rowReader{columns: list.Columns, dates: dateReader{order: order, isKorean: isHangul(strings.Join(list.Headers, ""))}}
	if isDelimited {
		reader.width = len(table.header.Cells)
	}
	note, err := reader.dates.settleOrder(rows, slices.Index(list.Columns, MembershipEnd))
	if err != nil {
		return err
	}
	if note != nil {
		list.warn(note)
	}
	firstLines := map[string]int{}
	for _, row := range rows {
		member, problems := reader.read(row)
		if first, isRepeat := firstLines[member.Email]; isRepeat && len(problems) == 0 {
			problems = append(problems, i18n.T("sheet.repeated_email", "email", member.Email, "other", strconv.Itoa(first)))
		}
		if len(problems) > 0 {
			list.BadRows = append(list.BadRows, BadRow{row.Line, atLine(row.Line, sentences(problems))})
			continue
		}
		firstLines[member.Email] = row.Line
		list.Members = append(list.Members, member)
	}
	return nil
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
	if isBlank(text) && (field != LastName || text != "Null") { // a real surname
		return ""
	}
	return text
}

func (r rowReader) read(row Row) (Member, []i18n.Text) {
	// An unquoted delimiter, as in 1,200, has moved the cells after it.
	if r.width > 0 && len(row.Cells) > r.width && strings.Join(row.Cells[r.width:], "") != "" {
		return Member{}, []i18n.Text{i18n.T("sheet.too_wide")}
	}
	member := Member{Line: row.Line}
	var problems []i18n.Text
	// parse reads a cell unless it is blank. Its argument returns the key of a message about the value, or nothing.
	parse := func(field Field, read func(text string) (problemKey string)) {
		if text := r.cell(row, field); text != "" {
			if key := read(text); key != "" {
				problems = append(problems, i18n.T(key, "value", textfile.Excerpt(text)))
			}
		}
	}
	member.Name, member.Tier = r.name(row), r.cell(row, TierName)
	if member.Name == "" {
		problems = append(problems, i18n.T("sheet.no_name"))
	}
	for _, text := range []string{member.Name, member.Tier} {
		var check fault.Check
		if check.OptionalLine("", text, maxNameLength); check.Err() != nil || cellError.MatchString(text) {
			problems = append(problems, i18n.N("sheet.bad_text", maxNameLength, "value", textfile.Excerpt(text)))
		}
	}
	if r.cell(row, Email) == "" {
		problems = append(problems, i18n.T("sheet.no_email"))
	}
	parse(Email, func(text string) string {
		email, isValid := parseEmail(text)
		member.Email = email
		return unless(isValid, "sheet.bad_email")
	})
	parse(RoleName, func(text string) string {
		member.Role = rolesByWord[plain(text)]
		return unless(member.Role != "", "sheet.bad_role")
	})
	parse(MembershipEnd, func(text string) string {
		member.MembershipEnd = r.dates.read(text)
		return unless(!member.MembershipEnd.IsZero(), "sheet.bad_date")
	})
	parse(Credits, func(text string) (problemKey string) {
		member.HasCredits = true
		member.Credits, problemKey = parseCredits(text)
		return problemKey
	})
	return member, problems
}

func unless(isValid bool, problemKey string) string {
	if isValid {
		return ""
	}
	return problemKey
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
