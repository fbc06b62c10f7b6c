package sheet

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/unicode"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

func readMembers(t *testing.T, data string, options MemberOptions) MemberList {
	t.Helper()
	list, err := ReadMembers([]byte(data), options)
	if err != nil {
		t.Fatal(err)
	}
	return list
}

// brief is a line of text for each member, without blanks.
func brief(list MemberList) string {
	var lines []string
	for _, m := range list.Members {
		parts := []string{m.Name, m.Email, string(m.Role), m.Tier, m.MembershipEnd.String()}
		if m.HasCredits {
			parts = append(parts, fmt.Sprint(m.Credits))
		}
		lines = append(lines, strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "|"))
	}
	return strings.Join(lines, "\n")
}

// messages is the bad rows and then the warnings.
func messages(t *testing.T, list MemberList) string {
	t.Helper()
	var texts []i18n.Text
	for _, row := range slices.Concat(list.BadRows, list.Notes) {
		texts = append(texts, row.Text)
	}
	all := sentences(append(texts, list.Warnings...))
	for _, l := range i18n.Locales {
		if strings.Contains(all(l), i18n.MissingMark) {
			t.Errorf("incomplete message: %s", all(l))
		}
	}
	return all(i18n.English)
}

func encode(in encoding.Encoding, text string) string {
	encoded, _ := in.NewEncoder().String(text)
	return encoded
}

const (
	cleanList = "Name,Email,Role,Tier,Membership end,Credits\nAna Muñoz,ana@example.com,coach,Gold,2027-03-04,12\nBo Li,bo@example.com,,,,0\n"
	cleanWant = "Ana Muñoz|ana@example.com|coach|Gold|2027-03-04|12\nBo Li|bo@example.com|0"
)

var sameLists = map[string]string{
	"clean":        cleanList,
	"marked, CRLF": "\ufeff" + strings.ReplaceAll(cleanList, "\n", "\r\n"),
	"CR":           strings.ReplaceAll(cleanList, "\n", "\r"),
	"UTF-16, tabs": encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), strings.ReplaceAll(cleanList, ",", "\t")),
	"Windows-1252": encode(charmap.Windows1252, strings.ReplaceAll(cleanList, ",", ";")),
	"sep line":     "sep=|\n" + strings.ReplaceAll(cleanList, ",", "|"),
	"title":        "Members, spring 2027\nMember\n\n;;;;;\n" + strings.ReplaceAll(cleanList, ",", ";"),
	"empty rows":   strings.ReplaceAll(cleanList, "\n", ",,\n\n , ,\n"),
	"spaces":       strings.NewReplacer(",", "\u00a0 , ", "Ana Muñoz", "\"\u200bAna  Mun\u0303oz\" ,", "Name", "Name,", "Bo Li", "Bo Li,").Replace(cleanList),
	"header twice": cleanList + "NAME,Email,Role,Tier,Membership end,Credits",
	"Spanish": "NOMBRE;Apellidos;Correo electrónico;Función;Abono;Vence (día);Créditos\n" +
		"Ana;Muñoz;ANA@Example.com;Entrenadora;Gold;4 de marzo de 2027;12,00\nBo;Li;Bo <bo@example.com>;-;;N/A;0\n",
}

func TestHoweverItWasSaved(t *testing.T) {
	for name, data := range sameLists {
		if list := readMembers(t, data, MemberOptions{}); brief(list) != cleanWant || len(list.BadRows) > 0 {
			t.Errorf("%s: got\n%s\n%s", name, brief(list), messages(t, list))
		}
	}
}

func TestKoreanList(t *testing.T) {
	data := encode(korean.EUCKR, "회원 명단\n번호,성,이름,이메일 (필수),역할,만료일,잔여 횟수\n1,김,민수,m@example.com,코치,2027. 3. 4.,10회\n2,이,이서연,s@example.com,회원,,\n")
	list := readMembers(t, data, MemberOptions{})
	if got := messages(t, list); brief(list) != "김민수|m@example.com|coach|2027-03-04|10\n이서연|s@example.com|member" ||
		!strings.Contains(got, "CP949") || !strings.Contains(got, "not used: 번호") || list.Members[0].Line != 3 {
		t.Errorf("got\n%s\n%s", brief(list), got)
	}
}

const listWithOneGoodRow = "Name,Email,Role,Tier,Expires,Credits\n\"Ana\n\"\"Annie\"\"\",ana@example.com\n\n"

var usualColumns = MemberOptions{Columns: []Field{FullName, Email, RoleName, TierName, MembershipEnd, Credits}}

func TestRowsWithoutAnAddressOfTheirOwnAreListedByLine(t *testing.T) {
	for row, want := range map[string]string{
		"Bo,":                      "Line 5: The email address is missing.",
		"Bo,bo@example":            "“bo@example” is not an email address.",
		"Bo,bo li@example.com":     "not an email address",
		"Bo,bo@example.co m":       "not an email address",
		"Bo,bo@li@example.com":     "not an email address",
		"Bo,ANA@example.com":       "ana@example.com is already on line 2.",
		"Li,Bo,b@example.com,,,,1": "more cells than the header",
	} {
		list := readMembers(t, listWithOneGoodRow+row, usualColumns)
		if got := messages(t, list); brief(list) != `Ana "Annie"|ana@example.com` || !strings.Contains(got, want) || list.BadRows[0].Line != 5 {
			t.Errorf("%s: got %s, %s", row, brief(list), got)
		}
	}
}

func TestOneBadCellDropsNobody(t *testing.T) {
	for _, test := range []struct{ row, want, note string }{
		{",b@example.com,,Gold", "b|b@example.com|Gold", "Line 5: There is no name"},
		{"\u3164,b@example.com", "b|b@example.com", "There is no name"},
		{"#REF!,b@example.com", "b|b@example.com", "is not a name"},
		{strings.Repeat("o", 201) + ",b@example.com", "b|b@example.com", "at most 200"},
		{"Bo,b@example.com c@example.com", "Bo|b@example.com", "Of several addresses"},
		{"Bo,b@example.com,manager,,,3", "Bo|b@example.com|3", "“manager” is not a role"},
		{"Bo,b@example.com,,Gold,30/02/2027,3", "Bo|b@example.com|3", "cannot be read as a date"},
		{"Bo,b@example.com,,Gold,,-1", "Bo|b@example.com|Gold", "not a whole number"},
		{"Bo,b@example.com,,,,1.200", "Bo|b@example.com", "thousands or decimals"},
		{"Bo,b@example.com,,,,1,200", "Bo|b@example.com", "more cells than the header"},
	} {
		list := readMembers(t, listWithOneGoodRow+test.row, usualColumns)
		if got := messages(t, list); !strings.HasSuffix(brief(list), "\n"+test.want) || !strings.Contains(got, test.note) || len(list.BadRows) > 0 {
			t.Errorf("%s: got %s, %s", test.row, brief(list), got)
		}
	}
}

func TestColumnsAreGuessedFromTheirValuesToo(t *testing.T) {
	const ana = "Ana|a@example.com"
	for data, want := range map[string]string{
		"Name,Email,Role\nAna,a@example.com,Owner":                                    ana + "|owner",
		"Name,Email,Role,Employer\nAna,a@example.com,Owner,Bakery":                    ana,
		"Nombre,Correo,Cargo\nAna,a@example.com,Propietaria":                          ana,
		"이름,이메일,역할\nAna,a@example.com,소유자\n,,대표":                                      ana,
		"Name,Email,Balance\nAna,a@example.com,45":                                    ana,
		"이름,이메일,잔액\nAna,a@example.com,15000":                                          ana,
		"이름,이메일,잔액\nAna,a@example.com,5회":                                             ana + "|5",
		"이름,이메일,크레딧 (원)\nAna,a@example.com,15000":                                     ana,
		"Nombre;Correo;Crédito\nAna;a@example.com;45,00":                              ana,
		"Name,Email,Credits\nAna,a@example.com,45\n,,$3":                              ana,
		"Name,Email,Credits\nAna,a@example.com,45.00\n,,12.50":                        ana,
		"Name,Email,Balance,Credits left\nAna,a@example.com,45,3":                     ana + "|3",
		"Socio;Nombre;Correo\nS-0042;Ana;a@example.com":                               ana,
		"Member,Name,Mail,Contact\nyes,Ana,no,a@example.com":                          ana,
		"Member,First name,Email\nFamily plan,Ana,a@example.com":                      ana,
		"Member,Email\n1.042E+03,a@example.com":                                       "a|a@example.com",
		"Member,Who\na@example.com,Ana":                                               ana,
		"Jugadora;Correo;Notas\nAna;a@example.com;zurda":                              ana,
		"Email,Company\na@example.com,Acme":                                           "a|a@example.com",
		"a@example.com":                                                               "a|a@example.com",
		"Nombre;Apellido;Apellido;Correo\nAna;Paz;Gil;a@example.com":                  "Ana Paz Gil|a@example.com",
		"<table><tr><th colspan=2>Name<th>Email<tr><td>A&#110;a<td><td>a@example.com": ana,
	} {
		if got := brief(readMembers(t, data, MemberOptions{})); got != want {
			t.Errorf("%q: got %s", data, got)
		}
	}
}

func TestAddressSpellings(t *testing.T) {
	for want, spellings := range map[string]string{
		"a@example.com": `A@Example.com.|mailto:a@example.com?subject=Hi there|'a@example.com'|“a@example.com”|"Li, A" <a@example.com>;` +
			`|a@example.com (work)|ａ＠example.com|a@example.com, b@example.com|a@example.com / b@example.com|A Li [a@example.com]`,
		"o'neil+x@example.com": "o'neil+x@example.com|'o'neil+x@example.com'",
	} {
		for text := range strings.SplitSeq(spellings, "|") {
			if got, isValid := parseEmail(text); got != want || !isValid {
				t.Errorf("%s: got %q, %t", text, got, isValid)
			}
		}
	}
}

func TestWaysOfSayingNoEnd(t *testing.T) {
	for _, text := range []string{"9999-12-31", "31/12/9999", "12/31/9999 23:59", "31 Dec 9999", "99991231", "9999년 12월 31일", "Lifetime", "평생"} {
		if !isEndless(text) {
			t.Errorf("%s is taken to end", text)
		}
	}
	if isEndless("2027-03-04 23:59:59.9999") || isEndless("99999") {
		t.Error("other nines are taken for the year")
	}
}

func TestWhatWasNotReadIsMentioned(t *testing.T) {
	for data, want := range map[string]string{
		"Name,Email\n": "nothing below the header",
		"Name,Email,Note\nAna,a@example.com,\"\nBo,b@example.com,\"\n": "Line 2: A cell in quotation marks",
		"Cy,c@example.com\nName,Email\nAna,a@example.com\n":            "Line 1: This address stands above",
		"Name,Email,Email\nAna,a@example.com,b@example.com\n":          "not used: Email",
	} {
		if got := messages(t, readMembers(t, data, MemberOptions{})); !strings.Contains(got, want) {
			t.Errorf("%q: got %q", data, got)
		}
	}
}

func TestColumnsCanBeCorrected(t *testing.T) {
	const data = "Who,Parent,Own\nAna,mum@example.com,ana@example.com\n"
	list, err := ReadMembers([]byte(data), MemberOptions{})
	if !errors.Is(err, ErrColumnsUnknown) || !slices.Equal(list.Headers, []string{"Who", "Parent", "Own"}) || len(list.Sample) != 1 {
		t.Errorf("got %+v, %v", list, err)
	}
	if got := brief(readMembers(t, data, MemberOptions{Columns: []Field{FullName, Unused, Email}})); got != "Ana|ana@example.com" {
		t.Errorf("got %s", got)
	}
	if _, err := ReadMembers([]byte(data), MemberOptions{Columns: []Field{FullName, Email, Email}}); !errors.Is(err, ErrColumnsUnknown) {
		t.Errorf("got %v", err)
	}
	for _, line := range []int{0, NoHeader} {
		if got := brief(readMembers(t, "a@example.com,Ana\nb@example.com,Bo", MemberOptions{HeaderLine: line})); got != "Ana|a@example.com\nBo|b@example.com" {
			t.Errorf("without a header: got %s", got)
		}
	}
}

func TestLabelsAreRecognisedAsHeaders(t *testing.T) {
	for _, l := range i18n.Locales {
		for _, field := range Fields {
			if got, _ := fieldOf(field.Label(l)); got != field {
				t.Errorf("%q is taken for %q", field.Label(l), got)
			}
		}
	}
}

func TestDateSpellings(t *testing.T) {
	for want, spellings := range map[string]string{
		"2027-03-04": `2027-03-04|2027/3/4|20270304|2027년 3월 4일 (목)|27년 3월 4일|2027. 3. 4. 오후 3:00|4 Mar 2027|04-MAR-27|March 4th, 2027` +
			`|Thursday, 4 March 2027|jueves, 4 de marzo de 2027|2027-03-04T23:30:00-05:00|2027-03-04 00:00:00|46450|２０２７－０３－０４`,
		"2027-12-31": "31/12/2027|12/31/2027|31.12.2027|12/31/27 11:59 PM|31/12/27|mar, 31 dic 2027",
		"":           "2027|12|99999|March 2027|4 March|3/4|2027-02-30|13/13/2027|soon|2027-03-04 to 2027-04-04|1/2/3|9999-12-31",
	} {
		for text := range strings.SplitSeq(spellings, "|") {
			if got := distinctDates(dateReader{}.readings(text)); fmt.Sprint(got) != "["+want+"]" {
				t.Errorf("%s: got %v, want %s", text, got, want)
			}
		}
	}
}

func TestDayAndMonthAreNeverGuessed(t *testing.T) {
	const ask = "could be"
	tests := []struct {
		dates string
		order DateOrder
		want  string
	}{
		{"03/04/2027 2027-05-25", "", "Line 2: “03/04/2027” could be 3 Apr 2027 or 4 Mar 2027."},
		{"03/04/2027", DayFirst, "2027-04-03"},
		{"03/04/2027", MonthFirst, "2027-03-04"},
		{"03/04/2027 25/04/2027", "", "was read as 3 Apr 2027"},
		{"03/04/2027 04/25/2027", "", "2027-03-04"},
		{"03/04/2027 04/25/2027 25/04/2027", "", ask},
		{"04/25/2027", DayFirst, "cannot be read"},
		{"04/04/2027", "", "2027-04-04"},
		{"27.03.04", "", ask},
		{"27.03.04", YearFirst, "2027-03-04"},
	}
	for _, test := range tests {
		data := "Name,Email,Expires\n"
		for i, date := range strings.Fields(test.dates) {
			data += fmt.Sprintf("Ana,%d@example.com,%s\n", i, date)
		}
		list, err := ReadMembers([]byte(data), MemberOptions{DateOrder: test.order})
		got := fmt.Sprint(brief(list), messages(t, list), err)
		if !strings.Contains(got, test.want) || errors.Is(err, ErrAmbiguousDates) != strings.Contains(test.want, ask) {
			t.Errorf("%s as %q: got %s", test.dates, test.order, got)
		}
	}
}

func TestCreditSpellings(t *testing.T) {
	for text, want := range map[string]int{"7": 7, "+7": 7, "7.0": 7, "7 credits": 7, "1 200": 1200, "1,200.00": 1200, "1.200,00": 1200, "1,000,000": 1e6} {
		if got, problem := parseCredits(text); got != want || problem != "" {
			t.Errorf("%s: got %d, %s", text, got, problem)
		}
	}
	for _, text := range []string{"2.5", "2,50", "5.000", "0.005", "$20", "1e3", "1 2", "1000001", "(3)"} {
		if got, problem := parseCredits(text); problem == "" {
			t.Errorf("%s: got %d", text, got)
		}
	}
}

func TestWholeFileFaults(t *testing.T) {
	for data, code := range map[string]string{
		" \n,,\n": "FILE_EMPTY",
		"<?xml version=\"1.0\"?><Workbook><Row><Cell>Name</Cell></Row></Workbook>": "NOT_A_SPREADSHEET",
		"PK\x03\x04broken": "NOT_A_SPREADSHEET",
		"\xd0\xcf\x11\xe0": "NOT_A_SPREADSHEET",
		"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR and so on, for long enough": "NOT_A_SPREADSHEET",
		cleanList + "Jos\xe9,j@example.com":                              "FILE_ENCODING",
		"Name,Email,Note\nAna,a@example.com,\"new\nBo,b@example.com,\n":  "FILE_QUOTES",
		strings.Repeat("a,", MaxColumns+1):                               "TOO_MANY_COLUMNS",
		"Name,Email\n" + strings.Repeat("a\n", MaxRows+1):                "TOO_MANY_ROWS",
		strings.Repeat("a", 20<<20+1):                                    "FILE_TOO_LARGE",
	} {
		if _, err := ReadMembers([]byte(data), MemberOptions{}); fault.As(err) == nil || fault.As(err).Code != code {
			t.Errorf("%.30q: got %v, want %s", data, err, code)
		}
	}
}

func FuzzReadMembers(f *testing.F) {
	for _, data := range sameLists {
		f.Add([]byte(data))
	}
	f.Add(workbook(f, false))
	f.Fuzz(func(t *testing.T, data []byte) {
		list, err := ReadMembers(data, MemberOptions{})
		if err != nil && (fault.As(err) == nil || len(list.Members) > 0) {
			t.Fatalf("got %d members and %v", len(list.Members), err)
		}
		seen := map[string]bool{}
		for _, m := range list.Members {
			if m.Name == "" || !isEmail(m.Email) || seen[m.Email] || m.Credits < 0 || m.Line < 1 {
				t.Errorf("got %+v", m)
			}
			seen[m.Email] = true
		}
	})
}

func TestATotalBelowAListOfFamiliesIsNoPerson(t *testing.T) {
	for _, label := range []string{"Total", "TOTAL: 2", "Total alumnos", "합 계", "총 2명", "```"} {
		list := readMembers(t, "Name,Guardian email,Credits\nLeo,ana@example.org,3\nSuma Totala,,4\n"+label+",,7\n", MemberOptions{})
		if got, want := brief(list), "Leo|3\nSuma Totala|4"; got != want || !strings.Contains(messages(t, list), "Line 4") {
			t.Errorf("with %q: got %q and %q, want %q and a note on line 4", label, got, messages(t, list), want)
		}
	}
}
