package ical

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/unicode"

	"dayloom/internal/fileformat/textfile"
	"dayloom/internal/span"
)

// These files come from other projects under their own licences, so they are kept outside the repository.
func TestFilesFromRealPrograms(t *testing.T) {
	const dir = "../../../../shared/cases/ics"
	index, err := os.ReadFile(filepath.Join(dir, "expected.json"))
	if err != nil {
		t.Skip("the sample calendars are not in ../shared/cases/ics beside the checkout")
	}
	var cases map[string]struct {
		From, To time.Time
		Timezone string
		Expect   []span.Span
	}
	if err := json.Unmarshal(index, &cases); err != nil {
		t.Fatal(err)
	}
	for name, want := range cases {
		t.Run(name, func(t *testing.T) {
			data, err := os.ReadFile(filepath.Join(dir, name))
			if err != nil {
				t.Fatal(err)
			}
			for _, stage := range []string{"as given", "written again"} {
				file := read(t, data, Options{Zone: span.Zone(want.Timezone), Now: in2027.Start})
				got := spansOf(t, file.Events, span.Span{Start: want.From, End: want.To})
				if !slices.EqualFunc(got, sorted(want.Expect), span.Span.Equal) || len(file.Warnings) > 0 {
					t.Fatalf("%s:\n got %s\nwant %s\n%s", stage, brief(got), brief(want.Expect), warningsOf(t, file))
				}
				data = write(t, Calendar{Events: file.Events})
			}
		})
	}
}

func vtimezone(name, standard, summer, summerFrom, summerUntil string) string {
	return "BEGIN:VTIMEZONE|TZID:" + name +
		"|BEGIN:STANDARD|DTSTART:16010101T030000|TZOFFSETFROM:" + summer + "|TZOFFSETTO:" + standard +
		"|RRULE:FREQ=YEARLY;" + summerUntil + "|END:STANDARD" +
		"|BEGIN:DAYLIGHT|DTSTART:16010101T020000|TZOFFSETFROM:" + standard + "|TZOFFSETTO:" + summer +
		"|RRULE:FREQ=YEARLY;" + summerFrom + "|END:DAYLIGHT|END:VTIMEZONE|"
}

var (
	european = vtimezone("Ours", "+0100", "+0200", "BYMONTH=3;BYDAY=-1SU", "BYMONTH=10;BYDAY=-1SU")
	invented = vtimezone("Ours", "+0100", "+0120", "BYMONTH=3;BYDAY=-1SU", "BYMONTH=10;BYDAY=-1SU")
)

const (
	weekly = "SUMMARY:Yoga|DTSTART;TZID=Europe/Madrid:20270104T100000|DTEND;TZID=Europe/Madrid:20270104T110000|RRULE:FREQ=WEEKLY;COUNT=3"
	allDay = "DTSTART;VALUE=DATE:20270104|RRULE:FREQ=DAILY;"
	spring = ":20270322T100000|DURATION:PT1H|RRULE:FREQ=WEEKLY;COUNT=2"
)

var dateCases = map[string]struct{ lines, dates, warning string }{
	"floating":           {lines: vevent("DTSTART:20270104T100000|DTEND:20270104T113000"), dates: "01-04 01:00 1h30m"},
	"no end":             {lines: vevent("DTSTART:20270104T100000Z"), dates: "01-04 10:00 0s"},
	"all day, no end":    {lines: vevent("DTSTART:20270104"), dates: "01-03 15:00 24h"},
	"ISO marks":          {lines: vevent("DTSTART:2027-01-04T10:00:00.000Z|DTEND:20270104T240000Z"), dates: "01-04 10:00 14h"},
	"days over a change": {lines: vevent("DTSTART;TZID=Europe/Madrid:20270327T100000|DURATION:P1DT1H"), dates: "03-27 09:00 24h"},
	"skipped hour": {
		lines: vevent("DTSTART;TZID=Europe/Madrid:20270328T023000|DTEND;TZID=Europe/Madrid:20270328T030000"), dates: "03-28 01:30 30m",
	},
	"Outlook's all day": {
		lines: vevent("DTSTART;TZID=Europe/Madrid:20270104T000000|DTEND;TZID=Europe/Madrid:20270106T000000|X-MICROSOFT-CDO-ALLDAYEVENT:TRUE"),
		dates: "01-03 15:00 48h",
	},
	"alarm": {lines: vevent("DTSTART:20270104T100000Z|BEGIN:VALARM|DURATION:PT5M|END:VALARM"), dates: "01-04 10:00 0s"},

	"Windows zone":    {lines: vevent("DTSTART;TZID=Romance Standard Time" + spring), dates: "03-22 09:00 1h, 03-29 08:00 1h"},
	"display name":    {lines: vevent(`DTSTART;TZID="(UTC+01:00) Amsterdam, Berlin, Bern"` + spring), dates: "03-22 09:00 1h, 03-29 08:00 1h"},
	"unquoted name":   {lines: vevent("DTSTART;TZID=(UTC-05:00) Eastern Time (US & Canada)" + spring), dates: "03-22 14:00 1h, 03-29 14:00 1h"},
	"the right city":  {lines: vevent("DTSTART;TZID=(UTC-07:00) La Paz, Mazatlán" + spring), dates: "03-22 17:00 1h, 03-29 17:00 1h"},
	"path in front":   {lines: vevent("DTSTART;TZID=/example.org/1/Europe/Madrid" + spring), dates: "03-22 09:00 1h, 03-29 08:00 1h"},
	"bare offset":     {lines: vevent("DTSTART;TZID=GMT+05:30" + spring), dates: "03-22 04:30 1h, 03-29 04:30 1h"},
	"misplaced quote": {lines: vevent(`DTSTART;TZID="Korea Standard Time:20270104T100000"`), dates: "01-04 01:00 0s"},
	"own zone":        {lines: vevent("DTSTART;TZID=Ours"+spring) + european, dates: "03-22 09:00 1h, 03-29 08:00 1h"},
	"invented zone":   {lines: invented + vevent("DTSTART;TZID=Ours"+spring), dates: "03-22 09:00 1h, 03-29 08:40 1h", warning: "one by one"},
	"unknown zone":    {lines: vevent("DTSTART;TZID=Narnia:20270104T100000"), dates: "01-04 01:00 0s", warning: "“Narnia” is unknown"},
	"unknown city":    {lines: vevent("DTSTART;TZID=(UTC+02:00) Narnia:20270104T100000"), dates: "01-04 08:00 0s", warning: "summer time"},

	"exdates in any zone": {
		lines: vevent(weekly + "|EXDATE;TZID=Asia/Seoul:20270104T180000,20270201T180000|EXDATE:20270118T090000Z"), dates: "01-11 09:00 1h",
	},
	"exdates floating or dates": {lines: vevent(weekly + "|EXDATE:20270104T100000|EXDATE;VALUE=DATE:20270111"), dates: "01-18 09:00 1h"},
	"rdates": {
		lines: vevent("DTSTART:20270104T100000Z|DURATION:PT1H|RDATE:20270104T100000Z,20270105T120000Z|" +
			"RDATE;VALUE=PERIOD:20270106T080000Z/PT2H,20270107T080000Z/20270107T083000Z"),
		dates: "01-04 10:00 1h, 01-05 12:00 1h, 01-06 08:00 2h, 01-07 08:00 30m",
	},
	"this and future": {
		lines: vevent("DTSTART;TZID=Europe/Madrid:20270315T100000|DURATION:PT1H|RRULE:FREQ=WEEKLY;COUNT=7|EXDATE:20270412T080000Z|RDATE:20270331T080000Z") +
			vevent("RECURRENCE-ID;RANGE=THISANDFUTURE:20270419T080000Z|STATUS:CANCELLED") +
			vevent("RECURRENCE-ID;RANGE=THISANDFUTURE;TZID=Europe/Madrid:20270322T100000|DTSTART:20270323T110000Z|DURATION:PT2H") +
			vevent("RECURRENCE-ID:20270405T080000Z|DTSTART:20270405T060000Z|DURATION:PT5M"),
		dates: "03-15 09:00 1h, 03-23 11:00 2h, 03-30 10:00 2h, 04-01 10:00 2h, 04-05 06:00 5m",
	},
	"this and future, all day": {
		lines: vevent(allDay+"COUNT=3") + vevent("RECURRENCE-ID;RANGE=THISANDFUTURE;VALUE=DATE:20270105|DTSTART;VALUE=DATE:20270107"),
		dates: "01-03 15:00 24h, 01-06 15:00 24h, 01-07 15:00 24h",
	},
	"this and future, without end": {
		lines: vevent("DTSTART:20270104T100000Z|RRULE:FREQ=MONTHLY;INTERVAL=5") + vevent("RECURRENCE-ID;RANGE=THISANDFUTURE:20270604T100000Z|DTSTART:20270604T090000Z"),
		dates: "01-04 10:00 0s, 06-04 09:00 0s, 11-04 09:00 0s", warning: "2032",
	},
	"a change to no date": {
		lines: vevent(weekly) + vevent("RECURRENCE-ID:20270111T000000Z|DTSTART:20270112T100000Z"),
		dates: "01-04 09:00 1h, 01-11 09:00 1h, 01-12 10:00 0s, 01-18 09:00 1h", warning: "not there twice",
	},
	"start misses the rule": {
		lines: vevent("DTSTART:20270104T100000Z|RRULE:FREQ=WEEKLY;BYDAY=TU, TH;COUNT=3"), dates: "01-04 10:00 0s, 01-05 10:00 0s, 01-07 10:00 0s",
	},
	"rule ends before the start": {lines: vevent("DTSTART:20270104T100000Z|RRULE:FREQ=DAILY;UNTIL=20270101"), dates: "01-04 10:00 0s"},
	"two ends":                   {lines: vevent(allDay + "COUNT=9;UNTIL=20270105;X-NAME=1"), dates: "01-03 15:00 24h, 01-04 15:00 24h"},
	"all day until UTC's night":  {lines: vevent(allDay + "UNTIL=20270104T235959Z"), dates: "01-03 15:00 24h"},
	"all day until the author's midnight": {
		lines: european + vevent(allDay+"UNTIL=20270104T230000Z"), dates: "01-03 15:00 24h, 01-04 15:00 24h",
	},

	"override first, cancelled date": {
		lines: vevent("RECURRENCE-ID:20270111T090000Z|DTSTART:20270112T120000Z|DURATION:PT2H") + vevent(weekly) +
			vevent("RECURRENCE-ID;TZID=Europe/Madrid:20270118T100000|STATUS:CANCELLED"),
		dates: "01-04 09:00 1h, 01-12 12:00 2h",
	},
	"overrides alone": {
		lines: vevent("RECURRENCE-ID:20270111T090000Z|DTSTART:20270112T120000Z") + vevent("RECURRENCE-ID:20270118T090000Z|DTSTART:20270119T120000Z"),
		dates: "01-12 12:00 0s, 01-19 12:00 0s",
	},
	"latest revision": {
		lines: vevent("RECURRENCE-ID:20270111T090000Z|SEQUENCE:2|DTSTART:20270112T120000Z") + vevent("RECURRENCE-ID:20270111T090000Z|STATUS:CANCELLED"),
		dates: "01-12 12:00 0s",
	},
	"midnight recurrence id": {
		lines: vevent(allDay+"COUNT=2") + vevent("RECURRENCE-ID;TZID=Pacific Standard Time:20270105T000000|DTSTART;VALUE=DATE:20270109"),
		dates: "01-03 15:00 24h, 01-08 15:00 24h",
	},
	"a timed date named by its midnight": {
		lines: vevent("DTSTART;TZID=Europe/Madrid:20270104T080000|DURATION:PT1H|RRULE:FREQ=WEEKLY;COUNT=3|EXDATE:20270117T230000Z") +
			vevent("RECURRENCE-ID;TZID=Europe/Madrid:20270111T000000|DTSTART;TZID=Europe/Madrid:20270111T100000|DURATION:PT1H"),
		dates: "01-04 07:00 1h, 01-11 09:00 1h",
	},
	"a lone change that lists its dates": {
		lines: vevent("RECURRENCE-ID;RANGE=THISANDFUTURE:20270104T100000Z|DTSTART:20270104T150000Z|DURATION:PT1H|RDATE:20270104T150000Z,20270201T150000Z"),
		dates: "01-04 15:00 1h, 02-01 15:00 1h",
	},
	"a lone change with a rule": {
		lines: vevent("RECURRENCE-ID;RANGE=THISANDFUTURE:20270104T100000Z|DTSTART:20270104T150000Z|DURATION:PT1H|RRULE:FREQ=WEEKLY;COUNT=2"),
		dates: "01-04 15:00 1h, 01-11 15:00 1h",
	},
	"cancelled event": {lines: vevent(weekly + "|STATUS:CANCELLED")},
	"shared UID": {
		lines: vevent("DTSTART:20270104T100000Z") + vevent("DTSTART:20270105T100000Z") + vevent("DTSTART:20270104T100000Z"),
		dates: "01-04 10:00 0s, 01-05 10:00 0s", warning: "same id",
	},
	"newer version": {
		lines: vevent("DTSTART:20270104T100000Z|SEQUENCE:1") + vevent("DTSTART:20270105T100000Z"), dates: "01-04 10:00 0s", warning: "newer version on line 2",
	},

	"one bad event": {
		lines: vevent("SUMMARY:Judo|DTSTART:20270230T100000Z") + "BEGIN:VEVENT|DTSTART:20270104T100000Z|END:VEVENT|",
		dates: "01-04 10:00 0s", warning: "“Judo” was left out. Line 5: “20270230T100000Z” is not a valid DTSTART.",
	},
	"time with an offset": {lines: vevent("DTSTART:2027-01-04T10:00-05"), warning: "not a valid DTSTART"},
	"bad exdate":          {lines: vevent(weekly + "|EXDATE:soon"), warning: "not a valid EXDATE"},
	"hourly":              {lines: vevent("DTSTART:20270104T100000Z|RRULE:FREQ=HOURLY"), warning: "left out. Line 5"},
	"backwards":           {lines: vevent("DTSTART:20270104T100000Z|DTEND:20270104T090000Z"), warning: "ends before"},
	"stray line":          {lines: vevent("DTSTART:20270104T100000Z|DTEND 20270104"), dates: "01-04 10:00 0s", warning: "line 5: This line"},
}

func TestDates(t *testing.T) {
	for name, test := range dateCases {
		t.Run(name, func(t *testing.T) {
			file := read(t, vcalendar(test.lines), options)
			if got := brief(spansOf(t, file.Events, in2027)); got != test.dates {
				t.Errorf("got %s, want %s", got, test.dates)
			}
			if got := warningsOf(t, file); !strings.Contains(got, test.warning) || test.warning == "" && got != "" {
				t.Errorf("warnings: %q", got)
			}
			checkStorable(t, file)
		})
	}
}

func checkStorable(t *testing.T, file File) {
	t.Helper()
	uids := map[string]bool{}
	for _, event := range file.Events {
		if event.UID == "" || uids[event.UID] {
			t.Errorf("UID %q is empty or repeated", event.UID)
		}
		uids[event.UID] = true
		for _, date := range append(event.Overrides, Override{Details: event.Details}) {
			if _, err := span.LoadZone(date.Zone.String()); err != nil || date.End.Before(date.Start) {
				t.Errorf("cannot store %+v", date)
			}
		}
	}
}

func TestOwnZoneBecomesTheClubsIfItAgrees(t *testing.T) {
	data := vcalendar(european + vevent("DTSTART;TZID=Ours:20270104T100000|RRULE:FREQ=WEEKLY"))
	for home, want := range map[string]string{"Europe/Madrid": "Europe/Madrid", "Africa/Lagos": "Europe/Berlin"} {
		event := read(t, data, Options{Zone: span.Zone(home)}).Events[0]
		if event.Zone.String() != want || event.RRule != "FREQ=WEEKLY" {
			t.Errorf("in %s: got %s, %q", home, event.Zone, event.RRule)
		}
	}
}

func TestZoneTablesNameRealZones(t *testing.T) {
	names := strings.Fields(commonZoneNames)
	for _, place := range placeNames {
		names = append(names, place.zone)
	}
	for _, name := range names {
		if _, err := span.LoadZone(name); err != nil {
			t.Error(err)
		}
	}
}

func TestHoweverItWasSaved(t *testing.T) {
	clean := string(vcalendar(vevent(`DTSTART:20270104T100000Z|SUMMARY;LANGUAGE=ko:요가\, 초| 급|DESCRIPTION;ALTREP="cid:a":a\nb\\n: c`)))
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)
	cp949, _ := korean.EUCKR.NewEncoder().String(clean)
	for name, data := range map[string]string{
		"clean": clean, "UTF-16": utf16, "CP949": cp949, "marked": "\ufeff\n " + clean,
		"LF":                strings.ReplaceAll(clean, "\r\n", "\n"),
		"CR":                strings.ReplaceAll(clean, "\r\n", "\r"),
		"padded":            strings.ReplaceAll(clean, "\r\n", "  \r\n"),
		"blank lines":       strings.ReplaceAll(clean, "\r\n", "\n\n"),
		"lower case":        strings.NewReplacer("BEGIN:VEVENT", "begin:vevent ", "SUMMARY", "Summary").Replace(clean),
		"fold in character": strings.Replace(clean, "요", "요"[:1]+"\r\n\t"+"요"[1:], 1),
	} {
		events := read(t, []byte(data), options).Events
		if len(events) != 1 || events[0].Title != "요가, 초급" || events[0].Description != "a\nb\\n: c" {
			t.Errorf("%s: got %+v", name, events)
		}
	}
}

func TestGapsAreFilledAsAsked(t *testing.T) {
	data := vcalendar("BEGIN:VEVENT|DTSTART:20270104T100000Z|DESCRIPTION:" + strings.Repeat("é", 10_001) + "|END:VEVENT|")
	file := read(t, data, Options{Zone: seoul, DefaultLength: time.Hour, Untitled: "Event"})
	event := file.Events[0]
	if event.Title != "Event" || event.Span().Duration() != time.Hour || len([]rune(event.Description)) != 10_000 ||
		event.UID != read(t, data, options).Events[0].UID || !event.LocalStart.Equal(utc("2027-01-04 19:00")) || len(file.Warnings) != 2 {
		t.Errorf("got %.200v\n%s", event, warningsOf(t, file))
	}
}

func TestWholeFileFaults(t *testing.T) {
	for data, want := range map[string]error{
		"":                                       ErrNotACalendar,
		"<html>Sign in</html>":                   ErrNotACalendar,
		"BEGIN:VCARD\nEND:VCARD":                 ErrNotACalendar,
		strings.Repeat("BEGIN:VEVENT\n", 50_001): ErrTooManyEvents,
		strings.Repeat(" ", textfile.MaxBytes+1): textfile.ErrTooLarge,
	} {
		if _, err := Read(t.Context(), []byte(data), options); !errors.Is(err, want) {
			t.Errorf("%.20q: got %v", data, err)
		}
	}
	cut, _, _ := strings.Cut(string(vcalendar(vevent(weekly))), "RRULE")
	if file := read(t, []byte(cut), options); !file.IsCutOff || file.Skipped != 1 || len(file.Events) != 0 {
		t.Errorf("got %+v", file)
	}
}

func FuzzRead(f *testing.F) {
	for _, test := range dateCases {
		f.Add(vcalendar(test.lines))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := Read(t.Context(), data, options)
		if err != nil {
			return
		}
		checkStorable(t, file)
		for _, event := range file.Events {
			_, _ = event.Dates(in2027)
		}
		if again := read(t, write(t, Calendar{Events: file.Events}), options); again.IsCutOff || len(again.Events) > len(file.Events) {
			t.Errorf("written and read again: %+v", again)
		}
	})
}

func TestEncodedText(t *testing.T) {
	for line, want := range map[string]string{
		"SUMMARY;ENCODING=QUOTED-PRINTABLE;CHARSET=UTF-8:P=C3=A1del":    "Pádel",
		"SUMMARY;CHARSET=ISO-8859-1;QUOTED-PRINTABLE:P=E1del":           "Pádel",
		"SUMMARY;ENCODING=QUOTED-PRINTABLE:P=C3=|=A1del:=| dobles":      "Pádel: dobles",
		"SUMMARY;ENCODING=QUOTED-PRINTABLE:P=C3=| A1del":                "Pádel",
		"SUMMARY;ENCODING=QUOTED-PRINTABLE;CHARSET=EUC-KR:=BC=F6=BF=B5": "수영",
		"SUMMARY;ENCODING=BASE64:UMOhZGVs":                              "Pádel",
		"SUMMARY:1+1=3D is no QUOTED-PRINTABLE=":                        "1+1=3D is no QUOTED-PRINTABLE=",
		"SUMMARY:\u200b\u3164":                                          "",
	} {
		file := read(t, vcalendar(vevent(line+"|DTSTART:20270104T100000Z")), options)
		if len(file.Events) != 1 || file.Events[0].Title != want || len(file.Warnings) > 0 {
			t.Errorf("%s: got %+v", line, file)
		}
	}
}
