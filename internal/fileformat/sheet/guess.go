package sheet

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"dayloom/internal/fileformat/textfile"
	"dayloom/internal/i18n"
)

// A column is guessed from its header and its values together. The two guesses that would give somebody power or money,
// roles and credits, are made only when nothing speaks against them.

// column is a header with the cells below it that are not blank.
type column struct {
	header string
	values []string
}

func (l layout) columns() []column {
	headers := l.headers()
	columns := make([]column, len(headers))
	for i, header := range headers {
		columns[i].header = header
	}
	for _, row := range l.body() {
		for i, cell := range row.Cells {
			if !isBlank(cell) {
				columns[i].values = append(columns[i].values, cell)
			}
		}
	}
	return columns
}

func (c column) some(is func(string) bool) bool { return slices.ContainsFunc(c.values, is) }

func (c column) all(is func(string) bool) bool {
	return !c.some(func(value string) bool { return !is(value) })
}

// mostly goes by the first values, which is enough to tell what a column is for.
func (c column) mostly(is func(string) bool) bool {
	const sampleSize = 200
	sample, count := c.values[:min(len(c.values), sampleSize)], 0
	for _, value := range sample {
		if is(value) {
			count++
		}
	}
	return 2*count > len(sample)
}

// guess says what each column holds, and which columns it held back from giving roles or credits.
func (l layout) guess() (fields []Field, doubts []i18n.Text) {
	columns, headers := l.columns(), l.headers()
	for i, c := range columns {
		field, _ := fieldOf(c.header)
		switch {
		case field == GuardianName && c.mostly(isEmail):
			headers[i] = GuardianEmail.Label(i18n.English)
			continue
		case field == RoleName && len(c.values) > 0 && (!c.all(isRole) || listsEmployers(columns)):
			doubts = append(doubts, i18n.T("sheet.not_roles", "column", textfile.Excerpt(c.header)))
		case field == Credits && len(c.values) > 0 && c.mayBeMoney():
			doubts = append(doubts, i18n.T("sheet.maybe_money", "column", textfile.Excerpt(c.header)))
		case personHeaders[plain(c.header)] && slices.ContainsFunc(columns, column.saysName):
		case c.canHold(field):
			continue
		}
		headers[i] = ""
	}
	fields = guessColumns(headers)
	if !hasAddress(fields) {
		assignIfAlone(fields, Email, unusedWhere(fields, columns, func(c column) bool { return c.mostly(isEmail) }))
	}
	if hasAddress(fields) && !hasName(fields) {
		assignIfAlone(fields, FullName, unusedWhere(fields, columns, column.mayHoldNames))
	}
	return fields, doubts
}

func unusedWhere(fields []Field, columns []column, fits func(column) bool) (indexes []int) {
	for i, c := range columns {
		if fields[i] == Unused && fits(c) {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

func assignIfAlone(fields []Field, field Field, candidates []int) {
	if len(candidates) == 1 {
		fields[candidates[0]] = field
	}
}

func hasAddress(fields []Field) bool {
	return slices.Contains(fields, Email) || slices.Contains(fields, GuardianEmail)
}

// tellsPeopleApart reports whether rows have an address, or a name with something beside it.
func tellsPeopleApart(fields []Field) bool {
	isDetail := func(field Field) bool { return field == GuardianEmail || field == BirthDate || field == Phone }
	return slices.Contains(fields, Email) || hasName(fields) && slices.ContainsFunc(fields, isDetail)
}

// withQuestions gives each of the club's questions the unused column that it heads.
func withQuestions(fields []Field, headers []string, questions []Question) []Field {
	for _, question := range questions {
		for i, header := range headers {
			if fields[i] == Unused && plain(header) != "" && plain(header) == plain(question.Label) {
				fields[i] = question.Field
				break
			}
		}
	}
	return fields
}

func hasName(fields []Field) bool {
	return slices.ContainsFunc(fields, func(field Field) bool { return field == FullName || field == FirstName || field == LastName })
}

// isSure reports whether a guess is enough to go on. A list may have no names at all, but if some column could hold
// them, the person is asked. So they are about a column of addresses that may be people's own.
func (l layout) isSure(fields []Field) bool {
	holdsAddresses := func(c column) bool { return c.mostly(isEmail) }
	if !slices.Contains(fields, Email) && len(unusedWhere(fields, l.columns(), holdsAddresses)) > 0 {
		return false
	}
	return tellsPeopleApart(fields) && (hasName(fields) || len(unusedWhere(fields, l.columns(), column.mayHoldNames)) == 0)
}

// canHold reports whether the values bear the header out. "Member" may head numbers, and "Mail" a yes or no.
func (c column) canHold(field Field) bool {
	switch field {
	case FullName, FirstName, LastName, SecondLastName:
		return !c.mostly(isNoName)
	case GuardianName:
		return !c.mostly(isNoName)
	case Email, GuardianEmail:
		return len(c.values) == 0 || c.some(func(value string) bool { return strings.ContainsAny(value, "@＠") })
	case MembershipStatus:
		return c.some(isLapsed)
	default:
		return true
	}
}

var (
	memberNumber = regexp.MustCompile(`^\pL{0,3}[-_#]?\d[^\pL]*(?:\pL|E\+\d+)?$`)
	yesOrNo      = vocabulary(map[bool]string{true: "yes, no, y, n, true, false, x, o, 예, 아니오, 아니요, sí, verdadero, falso"})

	// These head a name only if no other column does. Beside one, they head a number or a kind of membership.
	personHeaders = vocabulary(map[bool]string{true: `member, student, player, customer, client, 수강생,
		socio, socia, alumno, alumna, cliente, miembro`})
	employerHeaders = vocabulary(map[bool]string{true: `company, company name, employer, organisation, organization, business,
		회사, 회사명, 직장, 직장명, empresa, compañía, organización`})
	otherHeaders = vocabulary(map[bool]string{true: `note, notes, comment, comments, address, city, town, country, gender, sex, group,
		team, class, school, job title, title, 메모, 비고, 주소, 지역, 성별, 소속, 학교, 반, 직책, 직급, nota, notas, comentarios,
		observaciones, dirección, ciudad, localidad, país, sexo, grupo, equipo, cargo`})
)

func isNoName(value string) bool {
	return !strings.ContainsFunc(value, unicode.IsLetter) || memberNumber.MatchString(value) || yesOrNo[plain(value)] || isEmail(value)
}

func (c column) saysName() bool {
	field, _ := fieldOf(c.header)
	return (field == FullName || field == FirstName) && !personHeaders[plain(c.header)] && c.canHold(field)
}

func (c column) mayHoldNames() bool {
	field, _ := fieldOf(c.header)
	isForSomethingElse := field != Unused || employerHeaders[plain(c.header)] || otherHeaders[plain(c.header)]
	return !isForSomethingElse && c.mostly(func(value string) bool { return !isNoName(value) })
}

// listsEmployers is true of a list in which "Owner" is what somebody is at work.
func listsEmployers(columns []column) bool {
	return slices.ContainsFunc(columns, func(c column) bool { return employerHeaders[plain(c.header)] && len(c.values) > 0 })
}

var (
	namesCurrency = regexp.MustCompile(`(?i)\p{Sc}|원|\b(?:usd|eur|gbp|krw|jpy|chf|cad|aud|nzd|mxn|ars|clp|cop|pen|won|euros?|pesos?|dollars?)\b`)
	cents         = regexp.MustCompile(`\d[.,]\d\d?$`)

	// A balance is money more often than not. Credit, in the singular, may be either.
	moneyHeaders  = vocabulary(map[bool]string{true: "balance, saldo, 잔액"})
	eitherHeaders = vocabulary(map[bool]string{true: "credit, credit balance, crédito"})
)

func (c column) mayBeMoney() bool {
	header := plain(withoutRemark(c.header))
	isNoCount := func(value string) bool {
		_, problem := parseCredits(value)
		return problem != ""
	}
	switch {
	case namesCurrency.MatchString(c.header) || c.some(namesCurrency.MatchString):
		return true
	case moneyHeaders[header]:
		return !c.all(creditsUnit.MatchString)
	case eitherHeaders[header]:
		return c.some(cents.MatchString) || c.some(isNoCount)
	}
	return c.some(func(value string) bool { return cents.MatchString(value) && isNoCount(value) }) && c.mostly(cents.MatchString)
}
