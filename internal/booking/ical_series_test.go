package booking

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"
	"time"

	"dayloom/internal/fileformat/ical"
	"dayloom/internal/span"
	"dayloom/internal/testkit/node"
)

const listStarts = `
import ICAL from "ical.js";
import { readFileSync } from "node:fs";
const vevents = new ICAL.Component(ICAL.parse(readFileSync(0, "utf8"))).getAllSubcomponents("vevent");
const event = new ICAL.Event(vevents[0]), starts = [];
for (let dates = event.iterator(), next; (next = dates.next()); ) {
  starts.push(event.getOccurrenceDetails(next).startDate.toString().slice(0, 16));
}
console.log(JSON.stringify(starts));`

func TestALeaguesInvitationHasARuleThatOutlookReads(t *testing.T) {
	t.Parallel()
	zone := span.Zone("Europe/Madrid")
	for name, walls := range map[string][]string{
		"weekly, as the clocks change": {"2027-03-19T18:00", "2027-03-26T18:00", "2027-04-02T18:00"},
		"with a week left out":         {"2027-01-08T18:00", "2027-01-22T18:00"},
		"with its first date moved":    {"2027-01-07T09:30", "2027-01-15T18:00", "2027-01-22T18:00"},
		"twice on one day":             {"2027-01-08T10:00", "2027-01-08T18:00", "2027-01-09T10:00"},
		"monthly":                      {"2027-01-31T00:30", "2027-02-28T00:30", "2027-03-31T00:30"},
	} {
		var dates []ical.Details
		for _, text := range walls {
			wall, _ := time.Parse("2006-01-02T15:04", text)
			start := span.Resolve(wall, zone)
			dates = append(dates, ical.Details{Title: "League", Zone: zone, Start: start, End: start.Add(time.Hour)})
		}
		event := ical.Event{UID: "league", Details: dates[0]}
		repeatOn(&event, dates)
		file, err := ical.Write(ical.Calendar{Method: ical.Request, Events: []ical.Event{event}})
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if text := string(file); strings.Contains(text, "RDATE") || !strings.Contains(text, "RRULE:FREQ=WEEKLY") {
			t.Errorf("%s:\n%s", name, text)
		}
		var got []string
		if err := json.Unmarshal(node.Run(t, listStarts, file), &got); err != nil || !slices.Equal(got, walls) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}
