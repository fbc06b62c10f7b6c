package booking_test

import (
	"strings"
	"testing"

	"dayloom/internal/club"

	. "dayloom/internal/testkit/apptest"
)

func TestACoachHearsOfEachLesson(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	cal, ana := c.Add(club.Coach, "Cal"), c.Member("Ana")
	slot := Class("Lesson", "2027-01-06T16:00:00Z").With(JSON{"event_type": "COACHING_SLOT"})
	lesson := c.EventByID(cal.API("POST", c.API+"/events", slot).Want(201).ID())
	date := lesson.Dates()[0]
	ana.Cancel(ana.Book(date))
	Equal(t, "by the student", cal.Notices(), []string{"Lesson booked: Lesson", "Lesson cancelled: Lesson"})
	cal.Open("/inbox").Shows("Ana has booked Lesson with you.")

	cal.API("POST", "/api/v1/occurrences/"+date.ID+"/roster", JSON{"user_id": ana.ID}).Want(201)
	cal.API("PATCH", lesson.API, JSON{"start": "2027-01-06T17:00:00Z"}).Want(200)
	c.Owner.API("DELETE", lesson.API, nil).Want(204)
	Equal(t, "nothing of his own doing, and one notice from the club", cal.Notices()[2:], []string{"Cancelled: Lesson"})
}

func TestEverybodyHearsOfAChangeOnceButNotWhoMadeIt(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	cal, dee, ana := c.Add(club.Coach, "Cal"), c.Add(club.Coach, "Dee"), c.Member("Ana")
	event := c.Event(WeeklyClass("Yoga", "2027-01-06T18:00:00Z", 4).With(JSON{"coach_id": cal.ID}))
	dates := event.Dates()
	for _, date := range dates {
		ana.Book(date)
		c.Owner.Book(date)
	}
	Equal(t, "on being given the class", cal.Notices(), []string{"You are coaching: Yoga"})
	change := func(what string, body JSON, want ...string) {
		t.Helper()
		var got []string
		people, before := []*Person{ana, cal, dee, c.Owner}, map[*Person]int{}
		for _, p := range people {
			before[p] = len(p.Notices())
		}
		c.Owner.API("PATCH", event.API, body).Want(200)
		for _, p := range people {
			got = append(got, strings.Join(p.Notices()[before[p]:], " + "))
		}
		Equal(t, what, got, want)
	}
	change("a substitute", Scoped("this", dates[0]).With(JSON{"coach_id": dee.ID}),
		"Another coach: Yoga", "You are no longer coaching: Yoga", "You are coaching: Yoga", "")
	ana.Open("/inbox").Shows("with Dee", "you can cancel free of charge")
	change("a new room", OnCourts(c.Court("Studio")), "Moved: Yoga", "Moved: Yoga", "Moved: Yoga", "")
	change("a later hour and a date less", JSON{"start": "2027-01-06T19:00:00Z", "rrule": "FREQ=WEEKLY;COUNT=3"},
		"Changed: Yoga", "Changed: Yoga", "Moved: Yoga", "")
	change("a new description", JSON{"description": "Bring a mat."}, "", "", "", "")
}
