package exchange_test

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"dayloom/internal/testkit/apptest"
)

// sample is one of the made-up files that are easy to read wrongly.
func sample(t *testing.T, name string) []byte {
	t.Helper()
	content, err := os.ReadFile(filepath.Join("testdata", "misread", name))
	if err != nil {
		t.Fatal(err)
	}
	return content
}

// importedPeople is the club's export of its members, without the header and the owner, as far as the credits.
func importedPeople(t *testing.T, c *apptest.Club) (people []string) {
	for _, row := range cellsOf(t, c.Owner.API("GET", c.API+"/exports/members", nil))[1:] {
		if !strings.Contains(row, c.Owner.Email) {
			people = append(people, strings.Join(strings.Split(row, "|")[:6], "|"))
		}
	}
	return people
}

func TestMemberListsThatAreEasilyMisread(t *testing.T) {
	t.Parallel()
	const ana, ben = "Ana Ruiz|ana@example.com|Member|||0", "Ben Cole|ben@example.com|Member|||0"
	w := apptest.New(t)
	for _, test := range []struct {
		file, warning string
		people        []string
	}{
		{"job-title.csv", "“Role” was not read as roles", []string{ana, ben}},
		{"unknown-role.csv", "“Member role” was not read as roles", []string{ana}},
		{"money-balance.csv", "may hold money", []string{ana, ben}},
		{"number-column.csv", "not used: Member", []string{ana}},
		{"two-surnames.csv", "", []string{"José García Núñez|jose@example.com|Member|||0"}},
		{"lapsed.csv", "This membership has ended", []string{ben}},
		{"address-junk.csv", "", []string{"Jon Paz|jon@example.com|Member|||0", "Zu Paz|zu@example.com|Member|||0"}},
		{"html-table.xls", "", []string{ana}},
		{"ordinary-cells.csv", "Line 2: Of several addresses", []string{
			"Ane Paz|ane@example.com|Member|||0", ben, "Fa Li|fa@example.com|Member|Gold|2199-12-31|0", "Luis García|luis@example.com|Member|||0",
		}},
	} {
		c := w.Club(strings.TrimSuffix(test.file, filepath.Ext(test.file)))
		addTier(c, "Gold")
		result := importMembers(c, c.Owner, "", string(sample(t, test.file)))
		apptest.Equal(t, test.file, importedPeople(t, c), test.people)
		if test.warning == "" {
			apptest.Equal(t, "warnings about "+test.file, result.Warnings, nil)
		} else {
			result.warns(t, test.warning)
		}
	}
}

func TestAMembershipStartsAfreshOnlyWithAWarning(t *testing.T) {
	t.Parallel()
	c := apptest.New(t).Club("home")
	addTier(c, "Gold")
	preview := c.Owner.Send("POST", c.API+"/imports/members?dry_run=true", "text/csv", sample(t, "lapsed.csv"))
	apptest.Equal(t, "the end", strings.Contains(string(preview.Body), `"membership_end":"2024-06-30"`), true)
	importMembers(c, c.Owner, "", "Nombre;Correo;Abono;Estado\nAna;a@example.org;Gold;Activo\nBo;b@example.org;Gold;Baja").
		warns(t, "Line 2: “Gold” has no end date", "Line 3: This membership has ended")
	apptest.Equal(t, "people", importedPeople(t, c), []string{"Ana|a@example.org|Member|Gold|2027-02-04|0", "Bo|b@example.org|Member|||0"})
}

func titledDates(c *apptest.Club, p *apptest.Person) (dates []string) {
	for _, date := range c.Dates(p) {
		dates = append(dates, date.Start.Format("01-02 15:04 ")+date.Title)
	}
	return dates
}

func TestCalendarsThatAreEasilyMisread(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	for file, want := range map[string][]string{
		"midnight-override": {"03-01 07:00 Y", "03-08 09:00 Y moved"},
		"lone-override":     {"01-04 15:00 Committee", "02-01 15:00 Committee", "03-01 15:00 Committee"},
		"quoted-printable":  {"03-01 17:00 Pádel"},
	} {
		c := w.Club(file)
		apptest.Equal(t, "warnings about "+file, importCalendar(c, "", sample(t, file+".ics")).Warnings, nil)
		apptest.Equal(t, file, titledDates(c, c.Owner), want)
	}
}

func TestEventsThatShareAUIDNeverReplaceEachOther(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	round := func(title, day string) []byte {
		return apptest.CalendarFile("UID:league|SUMMARY:" + title + "|DTSTART:202703" + day + "T170000Z|DTEND:202703" + day + "T180000Z")
	}
	rounds := []string{"03-01 17:00 Round 1", "03-02 17:00 Round 2", "03-03 17:00 Round 3"}

	c := w.Club("home")
	importCalendar(c, "", sample(t, "shared-uid-1.ics"))
	apptest.Equal(t, "the rest of the season", importCalendar(c, "", sample(t, "shared-uid-2.ics")).counts(), [4]int{0, 2, 2, 0})
	apptest.Equal(t, "its last round alone", importCalendar(c, "", round("Round 3", "03")).counts(), [4]int{0, 1, 1, 0})
	apptest.Equal(t, "rounds", titledDates(c, c.Owner), rounds)
	importCalendar(c, "", round("Round 4", "04"))
	importCalendar(c, "", round("Round 5", "05"))
	importCalendar(c, "", round("Final", "05"))
	apptest.Equal(t, "later rounds", titledDates(c, c.Owner)[3:], []string{"03-04 17:00 Round 4", "03-05 17:00 Final"})

	// Here the first round is stored under the bare UID, as earlier versions stored it too.
	c = w.Club("away")
	importCalendar(c, "", round("Round 1", "01"))
	importCalendar(c, "", sample(t, "shared-uid-2.ics"))
	apptest.Equal(t, "the whole season", importCalendar(c, "", sample(t, "shared-uid-1.ics")).counts(), [4]int{0, 3, 3, 0})
	apptest.Equal(t, "rounds", titledDates(c, c.Owner), rounds)
}

func TestPrivateEntriesStayPrivate(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	c := w.Club("home")
	const (
		open     = "UID:a|SUMMARY:Open day|DTSTART:20270301T100000Z|DURATION:PT1H|RRULE:FREQ=DAILY;COUNT=2|CLASS:"
		oneDate  = "UID:a|SUMMARY:Secret hearing|RECURRENCE-ID:20270302T100000Z|DTSTART:20270302T100000Z|DURATION:PT1H|CLASS:CONFIDENTIAL"
		series   = "UID:b|SUMMARY:Secret therapy|DTSTART:20270305T100000Z|DURATION:PT1H|RRULE:FREQ=DAILY;COUNT=2|CLASS:private"
		unmarked = "UID:b|SUMMARY:Secret moved|RECURRENCE-ID:20270306T100000Z|DTSTART:20270306T120000Z|DURATION:PT1H"
	)
	file := apptest.CalendarFile(open+"PUBLIC", oneDate, series, unmarked)
	page := c.Owner.Open(c.Path+"/imports").Upload("/ics", "club.ics", file).Press("Update the preview", apptest.Fields("is_public", "true"))
	page.Shows("2 events have dates that the file marks as private", "“Secret therapy”").Press("Import", nil)
	importCalendar(c, "?public=true", file)
	apptest.Equal(t, "public dates", titledDates(c, w.Visitor()), []string{"03-01 10:00 Open day"})
	apptest.Equal(t, "all dates", len(c.Dates(c.Owner)), 4)
	w.Visitor().Open(c.Path + "/calendar.ics").Hides("Secret").Want(http.StatusOK)

	importCalendar(c, "", apptest.CalendarFile(open+"PRIVATE", oneDate))
	apptest.Equal(t, "once the file makes it private", titledDates(c, w.Visitor()), nil)
}
