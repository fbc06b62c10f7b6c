package calendar_test

import (
	"strings"
	"testing"

	"dayloom/internal/club"

	. "dayloom/internal/testkit/apptest"
)

// coachsHours are from 16:00 to 20:00 on two Tuesdays, in lessons of an hour.
func coachsHours(t *testing.T, more JSON) (*World, *Club, *Person, *Event) {
	w := New(t)
	c := w.Club("home")
	coach := c.Add(club.Coach, "Carlos")
	body := JSON{
		"title": "Lesson", "event_type": "COACHING_SLOT", "is_public": true, "rrule": "FREQ=WEEKLY;COUNT=2", "lesson_min": 60,
		"start": "2027-01-05T16:00:00Z", "end": "2027-01-05T20:00:00Z", "resource_ids": []string{c.Court("Court")},
	}
	return w, c, coach, c.EventByID(coach.API("POST", c.API+"/events", body.With(more)).Want(201).ID())
}

// lessonsOn lists one day's as "16:00–17:00", with a star for each that is booked.
func lessonsOn(c *Club, day int) string {
	var lessons []string
	for _, date := range c.Dates(c.Owner) {
		if date.Start.Day() != day {
			continue
		}
		lesson := date.Start.Format("15:04–") + date.End.Format("15:04")
		if date.IsBlocking {
			lesson += "*"
		}
		lessons = append(lessons, lesson)
	}
	return strings.Join(lessons, " ")
}

const fourLessons = "16:00–17:00 17:00–18:00 18:00–19:00 19:00–20:00"

func TestACoachsHoursAreSingleLessonsOfWhichTheCoachHears(t *testing.T) {
	t.Parallel()
	w, c, coach, event := coachsHours(t, nil)
	Equal(t, "places", PlacesLeft(event.Dates()), []int{1, 1, 1, 1, 1, 1, 1, 1})
	ana := c.Member("Ana")
	place := ana.Book(event.Dates()[1])
	Equal(t, "lessons", lessonsOn(c, 5), "16:00–17:00 17:00–18:00* 18:00–19:00 19:00–20:00")
	c.Member("Bo").TryToBook(event.Dates()[1]).WantError(409, "FULL")
	ana.Cancel(place)
	coach.Open("/inbox").Shows("Ana has booked Lesson with you.", "Ana is no longer coming to Lesson.", "17:00–18:00")
	feed := string(w.Visitor().Request("GET", c.Path+"/calendar.ics", nil).Want(200).Body)
	Equal(t, "lessons in the feed", strings.Count(feed, "BEGIN:VEVENT"), 8)

	for _, bad := range []JSON{{"lesson_min": 241}, {"lesson_min": 1}, {"lesson_min": -5}, {"gap_min": -60}, {"all_day": true}, {"event_type": "BOOKABLE", "lesson_min": 30}} {
		c.Owner.API("PATCH", event.API, bad).WantError(400, "INVALID")
	}
}

func TestChangingACoachsHoursLeavesBookedLessonsWhereTheyAre(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]struct {
		change JSON
		want   string
		isTold bool
	}{
		"an earlier start": {JSON{"start": "2027-01-05T15:00:00Z"}, "15:00–16:00 16:00–17:00 17:00–18:00* 18:00–19:00", false},
		"a gap":            {JSON{"gap_min": 15}, "16:00–17:00 17:00–18:00* 17:15–18:15 18:30–19:30", false},
		"longer lessons":   {JSON{"lesson_min": 120}, "16:00–18:00 17:00–18:00* 18:00–20:00", false},
		"no cutting":       {JSON{"lesson_min": nil}, "16:00–20:00 17:00–18:00*", false},
		"other hours":      {JSON{"start": "2027-01-05T18:00:00Z", "end": "2027-01-05T20:00:00Z"}, "18:00–19:00 19:00–20:00", true},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w, c, coach, event := coachsHours(t, nil)
			ana := c.Member("Ana")
			ana.Book(event.Dates()[1])
			coach.API("PATCH", event.API, test.change).Want(200)
			Equal(t, "lessons", lessonsOn(c, 5), test.want)
			w.CheckInvariants()
			Equal(t, "whether she is told", len(ana.Notices()) > 1, test.isTold)
		})
	}
}

func TestLessonsAreMovedAndCancelledOneByOneOrFromADayOn(t *testing.T) {
	t.Parallel()
	_, c, coach, event := coachsHours(t, JSON{"rrule": "FREQ=WEEKLY;COUNT=3"})
	dates := event.Dates()
	c.Member("Ana").Book(dates[9])
	coach.API("PATCH", event.API, Scoped("this", dates[3]).With(JSON{"start": "2027-01-05T20:30:00Z"})).Want(200)
	coach.API("DELETE", event.API, Scoped("this", dates[0])).Want(204)
	Equal(t, "one by one", lessonsOn(c, 5), "17:00–18:00 18:00–19:00 20:30–21:30")

	coach.API("PATCH", event.API, Scoped("following", dates[6]).With(JSON{"end": "2027-01-12T19:00:00Z"})).Want(200)
	Equal(t, "before the new hours", lessonsOn(c, 5), "17:00–18:00 18:00–19:00 20:30–21:30")
	Equal(t, "with them", lessonsOn(c, 12), "16:00–17:00 17:00–18:00 18:00–19:00")
	coach.API("PATCH", event.API, Scoped("following", dates[8]).With(JSON{"start": "2027-01-20T16:00:00Z"})).Want(200)
	Equal(t, "on another day", lessonsOn(c, 20), "16:00–17:00 17:00–18:00* 18:00–19:00")

	coach.API("DELETE", event.API, Scoped("following", dates[5])).Want(204)
	Equal(t, "cancelled from the middle of a day", Starts(c.Dates(coach)), []string{"01-05 17:00", "01-05 18:00", "01-05 20:30", "01-12 16:00"})
}

func TestACoachsTimeOffOutlastsNewHours(t *testing.T) {
	t.Parallel()
	_, c, coach, event := coachsHours(t, nil)
	dates := event.Dates()
	coach.API("DELETE", event.API, Scoped("this", dates[1])).Want(204)
	coach.Open(c.PageOf(dates[5])).Follow("Cancel event").Follow("This day").Shows("This cancels 4 dates").Press("Yes, cancel it", nil)
	coach.Open(event.Path+"/edit").Press("Save", Fields("lesson_min", "45", "end", "20:30")).Press("Go ahead and save", nil)
	Equal(t, "around an hour off", lessonsOn(c, 5), "16:00–16:45 18:15–19:00 19:00–19:45 19:45–20:30")
	Equal(t, "on a day off", lessonsOn(c, 12), "")
}

func TestDeletingHoursThatHaveBegunKeepsTheLessonsThatWereGiven(t *testing.T) {
	t.Parallel()
	for _, rule := range []string{"", "FREQ=WEEKLY;COUNT=2"} {
		w, c, coach, event := coachsHours(t, JSON{"rrule": rule})
		Equal(t, "lessons", lessonsOn(c, 5), fourLessons)
		c.Member("Ana").Book(event.Dates()[0])
		w.Clock.Set(At("2027-01-05T17:30:00Z"))
		coach.API("DELETE", event.API, nil).Want(204)
		Equal(t, "what stays", Starts(c.Dates(coach)), []string{"01-05 16:00", "01-05 17:00"})
		coach.API("POST", event.API+"/restore", nil).Want(200)
		Equal(t, "restored", lessonsOn(c, 5), "16:00–17:00* 17:00–18:00 18:00–19:00 19:00–20:00")
	}
}

func TestLessonsKeepTheirClockTimesWhenTheClocksChange(t *testing.T) {
	t.Parallel()
	_, c, coach, event := coachsHours(t, JSON{
		"timezone": "Europe/Madrid", "start": "2027-03-23T16:00:00+01:00", "end": "2027-03-23T18:00:00+01:00", "lesson_min": 50, "gap_min": 10,
	})
	Equal(t, "in UTC", Starts(event.Dates()), []string{"03-23 15:00", "03-23 16:00", "03-30 14:00", "03-30 15:00"})
	c.Member("Ana").Book(event.Dates()[3])
	coach.API("PATCH", event.API, Scoped("all", event.Dates()[3]).With(JSON{"start": "2027-03-30T17:00:00+02:00"})).Want(200)
	Equal(t, "the week before", lessonsOn(c, 23), "16:00–16:50 17:00–17:50")
	Equal(t, "that week", lessonsOn(c, 30), "15:00–15:50* 16:00–16:50")
}
