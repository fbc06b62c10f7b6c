package calendar_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"dayloom/internal/club"
	. "dayloom/internal/testkit/apptest"
)

func allDay(title, first, after string) JSON {
	return JSON{"title": title, "all_day": true, "start": first, "end": after, "event_type": "BOOKABLE", "is_public": true}
}

func setZone(c *Club, zone string) { c.Owner.API("PATCH", c.API, JSON{"timezone": zone}).Want(200) }

func closeDays(c *Club, from, to string) {
	c.Owner.API("POST", c.API+"/closures", JSON{"title": "Closed", "from": from, "to": to}).Want(201)
}

// timesOf gives the dates with this title in UTC, as "01-11 15:00–01-12 15:00".
func timesOf(c *Club, title string) (times []string) {
	for _, date := range c.Dates(c.Owner) {
		if date.Title == title {
			times = append(times, date.Start.Format("01-02 15:04–")+date.End.Format("01-02 15:04"))
		}
	}
	return times
}

func TestClosedDaysStayClosedInANewZone(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	court := c.Court("Court", JSON{"is_hireable": true})
	closeDays(c, "2027-01-12", "2027-01-12")
	closeDays(c, "2027-01-13", "2027-01-13")
	class := c.Event(Class("Class", "2027-01-20T18:00:00Z").With(OnCourts(court)))
	freeStarts := func(date string) (count int) {
		for _, free := range Items[struct{ Starts []time.Time }](c.Owner.API("GET", c.API+"/free-times?minutes=60&date="+date, nil)) {
			count += len(free.Starts)
		}
		return count
	}

	c.Owner.Open(c.Path+"/settings/general").Press("Save", Fields("timezone", "America/New_York")).Shows("keep their dates")
	Equal(t, "closures", timesOf(c, "Closed"), []string{"01-12 05:00–01-13 05:00", "01-13 05:00–01-14 05:00"})
	Equal(t, "free starts on the closed days", freeStarts("2027-01-12")+freeStarts("2027-01-13"), 0)
	Equal(t, "the day before is open", freeStarts("2027-01-11") > 40, true)
	Equal(t, "a timed event", timesOf(c, "Class"), []string{"01-20 18:00–01-20 19:00"})
	c.Owner.Open(class.Path).Shows("18:00–19:00 (UTC)", "13:00–14:00")
	w.CheckInvariants()
}

func TestAnAllDaySeriesKeepsItsDatesInANewZone(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home", "Asia/Seoul")
	rule := JSON{"rrule": "FREQ=WEEKLY;UNTIL=20270207T150000Z", "exdates": []string{"2027-01-25"}}
	event := c.Event(allDay("Camp", "2027-01-11", "2027-01-12").With(OnCourts(c.Court("Court"))).With(rule))
	deleted := c.Event(allDay("Fair", "2027-03-01", "2027-03-02"))
	c.Event(allDay("Abroad", "2027-03-02", "2027-03-03").With(JSON{"timezone": "Europe/Madrid"}))
	dates, ana := event.Dates(), c.Member("Ana")
	place := ana.Book(dates[1])
	c.Owner.API("PATCH", event.API, Scoped("this", dates[2]).With(JSON{"start": "2027-02-03", "end": "2027-02-04"})).Want(200)
	c.Owner.API("DELETE", deleted.API, nil).Want(204)
	w.Clock.Set(At("2027-01-14T00:00:00Z"))

	setZone(c, "UTC")
	Equal(t, "starts", Starts(event.Dates()), []string{"01-10 15:00", "01-18 00:00", "02-03 00:00", "02-08 00:00"})
	Equal(t, "ids", ids(event.Dates()), ids(dates))
	Equal(t, "her place", ana.Reload(place).Status, "CONFIRMED")
	Equal(t, "her notices", ana.Notices(), []string{"Booked: Camp"})
	c.Owner.API("POST", deleted.API+"/restore", nil).Want(200)
	Equal(t, "restored later", timesOf(c, "Fair"), []string{"03-01 00:00–03-02 00:00"})
	Equal(t, "with a zone of its own", timesOf(c, "Abroad"), []string{"03-01 23:00–03-02 23:00"})
	w.CheckInvariants()
}

func TestAClosureIsCutAroundABookingThatTheNewZonePutsInIt(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	class := c.Event(Class("Class", "2027-01-11T18:00:00Z").With(OnCourts(c.Court("Court"))))
	ana := c.Member("Ana")
	place := ana.Book(class.Dates()[0])
	closeDays(c, "2027-01-12", "2027-01-12")

	saved := c.Owner.Open(c.Path+"/settings/general").Press("Save", Fields("timezone", "Asia/Seoul"))
	saved.Shows("1 booking now falls on a day that is closed", "Class, Tue 12 Jan 2027, 03:00–04:00")
	Equal(t, "the closure", timesOf(c, "Closed"), []string{"01-11 15:00–01-11 18:00", "01-11 19:00–01-12 15:00"})
	Equal(t, "her place", ana.Reload(place).Status, "CONFIRMED")
	Equal(t, "the owner's notices", c.Owner.Notices(), []string{"Check these bookings after the change of time zone"})

	setZone(c, "UTC")
	Equal(t, "back again", timesOf(c, "Closed"), []string{"01-12 00:00–01-13 00:00"})
	Equal(t, "whole again", c.Dates(c.Owner)[1].AllDay, true)
	w.CheckInvariants()
}

func TestAClosureThatWasCutAroundARunningClassFollowsTheZone(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	c.Event(Class("Class", "2027-01-11T10:00:00Z").With(OnCourts(c.Court("Court"))))
	c.Event(JSON{"title": "Party", "start": "2027-01-20T20:00:00Z", "end": "2027-01-21T00:00:00Z"})
	w.Clock.Set(At("2027-01-11T10:30:00Z"))
	closeDays(c, "2027-01-11", "2027-01-12")

	setZone(c, "America/New_York")
	Equal(t, "the closure", timesOf(c, "Closed"), []string{"01-11 11:00–01-13 05:00"})
	Equal(t, "a block that only happens to end at midnight", timesOf(c, "Party"), []string{"01-20 20:00–01-21 00:00"})
	Equal(t, "nothing new to tell", len(c.Owner.Notices()), 0)
}

func TestRepeatingWholeDaysGiveWayToBookings(t *testing.T) {
	t.Parallel()
	for kind, want := range map[string][]string{
		"BLOCK":    {"01-11 15:00–01-11 18:00", "01-11 19:00–01-12 15:00", "01-12 15:00–01-13 15:00", "01-18 15:00–01-19 15:00"},
		"BOOKABLE": {"01-12 00:00–01-13 00:00", "01-13 00:00–01-14 00:00", "01-18 15:00–01-19 15:00"},
	} {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			w := New(t)
			c := w.Club("home")
			court := OnCourts(c.Court("Court"))
			c.Event(Class("Class", "2027-01-11T18:00:00Z").With(court))
			series := JSON{"rrule": "FREQ=WEEKLY;BYDAY=TU,WE;COUNT=3", "event_type": kind, "is_public": false}
			c.Event(allDay("Day", "2027-01-12", "2027-01-13").With(court).With(series))
			setZone(c, "Asia/Seoul")
			Equal(t, "times", timesOf(c, "Day"), want)
			Equal(t, "notices", len(c.Owner.Notices()), 1)
			w.CheckInvariants()
		})
	}
}

func TestAnAllDayEventShowsOnItsOwnDateInEveryZone(t *testing.T) {
	t.Parallel()
	for _, zones := range [][2]string{
		{"Europe/London", "Europe/Madrid"}, {"Europe/London", "America/Los_Angeles"}, {"Pacific/Kiritimati", "Pacific/Pago_Pago"},
	} {
		t.Run(zones[1], func(t *testing.T) {
			t.Parallel()
			w := New(t)
			c := w.Club("home", zones[0])
			ana, coach := c.Member("Ana"), c.Add(club.Coach, "Cora")
			ana.Book(c.Event(allDay("Open day", "2027-01-11", "2027-01-12").With(JSON{"coach_id": coach.ID})).Dates()[0])
			w.Exec("UPDATE users SET timezone = $1", zones[1])
			zone, err := time.LoadLocation(zones[1])
			w.Must(err)

			for day := 10; day <= 12; day++ {
				noon := time.Date(2027, time.January, day, 12, 0, 0, 0, zone)
				date, next := noon.Format(time.DateOnly), noon.AddDate(0, 0, 1).Format(time.DateOnly)
				w.Clock.Set(noon)
				lists := func(page *Page, selector string) bool {
					return slices.ContainsFunc(page.Texts(selector), func(text string) bool {
						return strings.Contains(text, "Open day") && strings.Contains(text, "All day")
					})
				}
				shown := []bool{
					strings.Contains(ana.Open(c.Path+"?view=day&date="+date+"&tz="+zones[1]).Find("main").Text(), "Open day"),
					strings.Contains(ana.Open("/calendar?view=day&date="+date).Find("main").Text(), "Open day"),
					lists(ana.Open("/"), "main li"),
					lists(coach.Open("/"), "main li"),
					len(Items[struct{}](ana.API("GET", "/api/v1/me/agenda?from="+date+"&to="+next, nil))) == 1,
				}
				Equal(t, "club calendar, own calendar, Today, the coach's Today and the agenda on "+date, shown, slices.Repeat([]bool{day == 11}, 5))
			}
		})
	}
}
