package ical

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"dayloom/internal/recur"
	"dayloom/internal/span"
	"dayloom/internal/testkit/node"
)

func write(t *testing.T, calendar Calendar) []byte {
	t.Helper()
	data, err := Write(calendar)
	if err != nil {
		t.Fatal(err)
	}
	lines, endsWell := strings.CutSuffix(string(data), "\r\n")
	for line := range strings.SplitSeq(lines, "\r\n") {
		if !endsWell || len(line) > 75 || !utf8.ValidString(line) || strings.ContainsAny(line, "\r\n") {
			t.Fatalf("bad line %q", line)
		}
	}
	return data
}

func timed(zone *time.Location, wall string, length time.Duration) Details {
	start := span.Resolve(utc(wall), zone)
	return Details{Zone: zone, LocalStart: utc(wall), Start: start, End: start.Add(length)}
}

// readWithICALJS prints each calendar's dates. All-day ones are taken to be in UTC.
const readWithICALJS = `
import ICAL from "ical.js";
import { readFileSync } from "node:fs";
const instant = (time) => new Date(time.toUnixTime() * 1000);
const results = JSON.parse(readFileSync(0, "utf8")).map((text) => {
  const vevents = new ICAL.Component(ICAL.parse(text)).getAllSubcomponents("vevent");
  const dates = [];
  for (const master of vevents.filter((v) => !v.hasProperty("recurrence-id"))) {
    const event = new ICAL.Event(master), starts = event.iterator();
    for (let start; (start = starts.next()) && start.year < 2032; ) {
      const date = event.getOccurrenceDetails(start);
      dates.push({ start: instant(date.startDate), end: instant(date.endDate), title: date.item.summary ?? "" });
    }
  }
  return dates;
});
console.log(JSON.stringify(results));`

type foreignDate struct {
	span.Span
	Title string
}

func readElsewhere(t *testing.T, calendars ...string) [][]foreignDate {
	t.Helper()
	input, _ := json.Marshal(calendars)
	var results [][]foreignDate
	if err := json.Unmarshal(node.Run(t, readWithICALJS, input), &results); err != nil {
		t.Fatal(err)
	}
	return results
}

func foreignSpans(dates []foreignDate, window span.Span) []span.Span {
	var spans []span.Span
	for _, date := range dates {
		if date.Overlaps(window) {
			spans = append(spans, date.Span)
		}
	}
	return sorted(spans)
}

func TestCancelledAndMovedDatesReadBackElsewhere(t *testing.T) {
	melbourne := span.Zone("Australia/Melbourne")
	event := Event{
		UID: "a@dayloom", Details: timed(melbourne, "2027-01-13 10:00", time.Hour), RRule: "FREQ=WEEKLY;COUNT=4",
		Exdates: []time.Time{utc("2027-01-19 23:00")},
		Overrides: []Override{
			{utc("2027-01-26 23:00"), timed(melbourne, "2027-01-27 11:00", time.Hour)},
			{utc("2027-01-19 23:00"), timed(melbourne, "2027-01-21 11:00", time.Hour)},
		},
	}
	event.Title = strings.Repeat("테니스🎾; a,b\\n ", 12) + "\nEND:VEVENT"
	dates := readElsewhere(t, string(write(t, Calendar{Events: []Event{event}})))[0]
	if got := brief(foreignSpans(dates, in2027)); got != "01-12 23:00 1h, 01-27 00:00 1h, 02-02 23:00 1h" || dates[0].Title != event.Title {
		t.Errorf("got %s, titled %q", got, dates[0].Title)
	}
}

func TestMailAttachment(t *testing.T) {
	event := Event{
		UID: "booking-1", Sequence: 2, Modified: utc("2027-01-01 08:00"),
		Details:   Details{Title: "Yoga", URL: "https://club.example/a,b", Start: utc("2027-01-04 10:00"), End: utc("2027-01-04 11:00")},
		Organizer: Person{"Club", "desk@club.example"}, Attendees: []Person{{"O'Neil, Ana", "ana@example.com"}, {Name: "No address"}},
	}
	want := vcalendar("VERSION:2.0|PRODID:-//Dayloom//Calendar//EN|METHOD:CANCEL|BEGIN:VEVENT|UID:booking-1|DTSTAMP:20270101T080000Z|" +
		"SEQUENCE:2|DTSTART:20270104T100000Z|DTEND:20270104T110000Z|SUMMARY:Yoga|URL:https://club.example/a,b|STATUS:CANCELLED|" +
		"TRANSP:OPAQUE|ORGANIZER;CN=Club:mailto:desk@club.example|" +
		"ATTENDEE;CN=O’Neil Ana;PARTSTAT=ACCEPTED;RSVP=false:mailto:ana@example.com|END:VEVENT|")
	got := write(t, Calendar{Method: Cancel, Events: []Event{event}})
	if unfolded := bytes.ReplaceAll(got, []byte("\r\n "), nil); !bytes.Equal(unfolded, want) {
		t.Errorf("got\n%s", got)
	}
	if file := read(t, got, options); len(file.Events) != 0 || !slices.Equal(file.Cancelled, []string{"booking-1"}) {
		t.Errorf("read back as %+v", file)
	}
}

var awkwardZones = []string{
	"UTC", "Asia/Seoul", "Europe/Madrid", "Europe/Dublin", "America/New_York", "America/Santiago", "America/Nuuk", "Asia/Jerusalem",
	"Africa/Cairo", "Africa/Casablanca", "Australia/Lord_Howe", "America/Mexico_City", "Asia/Kathmandu",
}

func TestWrittenZonesAgreeWithTheZoneDatabase(t *testing.T) {
	for _, name := range awkwardZones[1:] {
		zone := span.Zone(name)
		doc, err := parse(strings.ReplaceAll(string(write(t, Calendar{Events: []Event{{Details: timed(zone, "2005-06-01 10:00", 0)}}})), "\r", ""))
		if err != nil {
			t.Fatal(err)
		}
		defined := newZones(doc, time.UTC).define(doc.zones[0])
		for at := utc("2005-06-01 00:00"); at.Year() < 2040; at = at.Add(23 * time.Hour) {
			if got, want := offsetAt(at, defined), offsetAt(at, zone); got != want {
				t.Fatalf("%s at %s: offset %d, want %d", name, at, got, want)
			}
		}
	}
}

// randomEvent starts at one of the given hours.
func randomEvent(t *testing.T, random *rand.Rand, zone *time.Location, hours []int) Event {
	pick := func(items ...string) string { return items[random.IntN(len(items))] }
	randomDetails := func(isAllDay bool) Details {
		day := span.NewDate(2027, time.January, 1+random.IntN(330))
		d := timed(zone, fmt.Sprintf("%s %02d:30", day, hours[random.IntN(len(hours))]), time.Duration(1+random.IntN(8))*15*time.Minute)
		if isAllDay {
			d.AllDay, d.LocalStart, d.Start, d.End = true, day.UTC(), day.At(0, zone), day.AddDays(1+random.IntN(3)).At(0, zone)
		}
		d.Title = pick("Yoga", "a;b,c\\", strings.Repeat("수영 ", 30)+"반")
		return d
	}
	event := Event{UID: fmt.Sprint(random.Int()), Details: randomDetails(random.IntN(4) == 0)}
	if random.IntN(5) > 0 {
		event.RRule = pick("FREQ=DAILY;INTERVAL=3", "FREQ=WEEKLY", "FREQ=WEEKLY;INTERVAL=2;BYDAY=TU,SU", "FREQ=MONTHLY;BYDAY=-1SU") +
			pick("", ";COUNT=12", ";UNTIL=20271101", ";UNTIL=20271101T120000", ";UNTIL=20271101T120000Z")
	}
	series, err := event.series()
	if err != nil {
		t.Fatal(err)
	}
	ids := append(series.Next(event.Start, 40), recur.Instance{At: randomDetails(event.AllDay).Start})
	for _, i := range random.Perm(len(ids))[:min(len(ids), random.IntN(5))] {
		if random.IntN(3) > 0 {
			event.Overrides = append(event.Overrides, Override{ids[i].At, randomDetails(event.AllDay)})
		}
		if random.IntN(3) == 0 {
			event.Exdates = append(event.Exdates, ids[i].At)
		}
	}
	return event
}

func TestWriteThenReadGivesTheSameDates(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 60 {
		zone := span.Zone(awkwardZones[random.IntN(len(awkwardZones))])
		var events []Event
		for range 4 {
			events = append(events, randomEvent(t, random, zone, []int{0, 1, 2, 3, 10, 23}))
		}
		data := write(t, Calendar{Name: "Club", Refresh: time.Hour, Events: events})
		file := read(t, data, Options{Zone: zone})
		got, want := spansOf(t, file.Events, in2027), spansOf(t, events, in2027)
		if !slices.EqualFunc(got, want, span.Span.Equal) || len(file.Warnings) > 0 || file.Name != "Club" {
			t.Fatalf("got  %s\nwant %s\n%s\n%s", brief(got), brief(want), warningsOf(t, file), data)
		}
		slices.Reverse(events)
		if !bytes.Equal(data, write(t, Calendar{Name: "Club", Refresh: time.Hour, Events: events})) {
			t.Fatal("the bytes depend on the order of the events")
		}
	}
}

func TestAnotherProgramReadsTheSameDates(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var events []Event
	var calendars []string
	for len(events) < 80 {
		zone := span.Zone(awkwardZones[random.IntN(len(awkwardZones))])
		if event := randomEvent(t, random, zone, []int{0, 1, 2, 3, 13, 23}); !event.AllDay || zone == time.UTC {
			events, calendars = append(events, event), append(calendars, string(write(t, Calendar{Events: []Event{event}})))
		}
	}
	for i, dates := range readElsewhere(t, calendars...) {
		if got, want := foreignSpans(dates, in2027), spansOf(t, events[i:i+1], in2027); !slices.EqualFunc(got, want, span.Span.Equal) {
			t.Errorf("got  %s\nwant %s\n%s", brief(got), brief(want), calendars[i])
		}
	}
}

// ical.js takes a repeated time as its second, and adds a date's length on the wall clock.
func TestDatesAroundAClockChangeReadBackElsewhere(t *testing.T) {
	var events []Event
	var calendars []string
	for zone, change := range map[string]string{"America/New_York": "2027-11-07", "Europe/Madrid": "2027-10-31", "Australia/Lord_Howe": "2027-04-04"} {
		for _, clock := range []string{"00:30", "01:00", "01:45", "02:00", "02:30", "03:00"} {
			single := Event{Details: timed(span.Zone(zone), change+" "+clock, 90*time.Minute)}
			fromTheChange, throughIt, listed := single, single, single
			fromTheChange.RRule = "FREQ=WEEKLY;COUNT=3"
			throughIt.Details, throughIt.RRule = timed(single.Zone, "2026-12-06 "+clock, time.Hour), "FREQ=WEEKLY"
			listed.Details = timed(single.Zone, "2027-01-03 "+clock, time.Hour) // as in the mail about a league
			listed.Overrides = []Override{{single.Start, single.Details}}
			for _, event := range []Event{single, fromTheChange, throughIt, listed} {
				event.UID = "a"
				events, calendars = append(events, event), append(calendars, string(write(t, Calendar{Events: []Event{event}})))
			}
		}
	}
	years := span.Span{Start: in2027.Start, End: utc("2031-12-01 00:00")}
	for i, dates := range readElsewhere(t, calendars...) {
		want := spansOf(t, events[i:i+1], years)
		wrong := slices.DeleteFunc(foreignSpans(dates, years), func(s span.Span) bool { return slices.ContainsFunc(want, s.Equal) })
		if len(wrong) > 0 || len(foreignSpans(dates, years)) != len(want) {
			t.Errorf("%s from %s, %q: wrong dates %s", events[i].Zone, events[i].LocalStart, events[i].RRule, brief(wrong))
		}
	}
}
