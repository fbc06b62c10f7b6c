package apptest

import (
	"fmt"
	"strings"
)

func DailyClass(count int, more JSON) JSON {
	return Class("Class", "2027-01-10T18:00:00Z").With(JSON{"rrule": fmt.Sprint("FREQ=DAILY;COUNT=", count)}).With(more)
}

func OnCourts(resourceIDs ...string) JSON { return JSON{"resource_ids": resourceIDs} }

func WeeklyClass(title, start string, count int) JSON {
	return Class(title, start).With(JSON{"rrule": fmt.Sprintf("FREQ=WEEKLY;COUNT=%d", count)})
}

func Places(n int) JSON { return JSON{"max_participants": n} }

func PlacesLeft(dates []Occurrence) []int {
	left := make([]int, len(dates))
	for i, date := range dates {
		left[i] = *date.PlacesLeft
	}
	return left
}

func AddMembers(c *Club, n int) []*Person {
	people := make([]*Person, n)
	for i := range people {
		people[i] = c.Member(fmt.Sprint("Member ", i))
		people[i].Token()
	}
	return people
}

func Scoped(scope string, date Occurrence) JSON {
	return JSON{"scope": scope, "occurrence_id": date.ID}
}

// CalendarFile makes a file of events, each given as its properties with "|" between them.
func CalendarFile(events ...string) []byte {
	text := "BEGIN:VCALENDAR|VERSION:2.0|"
	for _, event := range events {
		text += "BEGIN:VEVENT|" + event + "|END:VEVENT|"
	}
	return []byte(strings.ReplaceAll(text+"END:VCALENDAR|", "|", "\r\n"))
}

func LessonsFile(count int) []byte {
	return CalendarFile(
		fmt.Sprint("UID:a|SUMMARY:Maths|DTSTART:20270111T100000|DURATION:PT1H|RRULE:FREQ=WEEKLY;COUNT=", count),
		"UID:b|SUMMARY:Birthday|DTSTART;VALUE=DATE:20270112|TRANSP:TRANSPARENT",
	)
}
