package booking_test

import (
	"testing"
	"time"

	. "dayloom/internal/testkit/apptest"
)

func TestAnAbsenceFreesThePlaceAndGivesAMakeUp(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	c.SetRules(JSON{"make_up_limit": 1, "make_up_notice_min": 24 * 60, "make_up_days": 14})
	course := c.Event(DailyClass(4, Places(1).With(JSON{"registration_type": "PER_SERIES"})))
	price := JSON{"product_id": AddProduct(c, "CALENDAR_EVENT", 1500)}
	others := c.Event(WeeklyClass("Other", "2027-01-16T10:00:00Z", 4).With(price)).Dates()
	ana, dates := c.Member("Ana"), course.Dates()
	leo := ana.AddDependant("Leo", "")
	place := ana.BookFor(leo, dates[0])
	absence := func(date Occurrence) string { return place.API() + "/absences/" + date.ID }
	givesMakeUp := func(date Occurrence) bool {
		return As[struct {
			HasMakeUp bool `json:"has_make_up"`
		}](ana.API("PUT", absence(date), nil).Want(200)).HasMakeUp
	}

	w.Clock.Set(dates[0].Start.Add(-time.Hour))
	Equal(t, "too late, in time, again, past the limit",
		[]bool{givesMakeUp(dates[0]), givesMakeUp(dates[2]), givesMakeUp(dates[2]), givesMakeUp(dates[3])}, []bool{false, true, true, false})
	Equal(t, "places left", PlacesLeft(course.Dates()), []int{1, 0, 1, 1})

	ana.BookFor(leo, others[3])
	Equal(t, "a class after the make-up's end", LatestOrder(ana).Amount, 1500)
	makeUp := ana.BookFor(leo, others[0])
	Equal(t, "a class within it", LatestOrder(ana).Amount, 0)
	ana.API("DELETE", absence(dates[2]), nil).WantError(409, "MAKE_UP_USED")
	w.CheckInvariants()

	ana.Cancel(makeUp)
	ana.API("DELETE", absence(dates[2]), nil).Want(204)
	ana.BookFor(leo, others[1])
	Equal(t, "after the absence is taken back", LatestOrder(ana).Amount, 1500)

	ana.Cancel(place)
	Equal(t, "places left after withdrawing", PlacesLeft(course.Dates()), []int{1, 1, 1, 1})
	w.CheckInvariants()
}

func TestGuardiansHearWhoHasArrivedAndWhoHasNot(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	c.SetRules(JSON{"tells_arrivals": true, "missing_after_min": 10})
	date, ana := c.Event(DailyClass(1, nil)).Dates()[0], c.Member("Ana")
	group := ana.BookGroup(date, ana.AddDependant("Leo", ""), ana.AddDependant("Mia", ""), ana.ID.String())
	booked := len(ana.Notices())
	w.Clock.Set(date.Start.Add(15 * time.Minute))
	w.Must(w.Tick(t.Context()))
	Equal(t, "before the roster is taken", ana.Notices()[booked:], []string{})

	for range 2 {
		c.Owner.API("PUT", "/api/v1/occurrences/"+date.ID+"/roster/"+group.Items[0].ID+"/attendance", JSON{"attended": true}).Want(200)
		w.Must(w.Tick(t.Context()))
	}
	Equal(t, "once it is", ana.Notices()[booked:], []string{"Leo: Arrived at Class", "Mia: Not yet at Class"})
}
