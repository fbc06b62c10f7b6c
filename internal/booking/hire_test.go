package booking_test

import (
	"testing"

	. "dayloom/internal/testkit/apptest"
)

func TestCourtHire(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	hours := JSON{"business_hours": []JSON{{"days_of_week": []string{"monday", "tuesday"}, "start_time": "08:15", "end_time": "12:15"}}}
	court, closed := c.Court("Court", hours.With(JSON{"is_hireable": true})), c.Court("Show court")
	c.Owner.Open(c.Path+"/settings/rules").Press("Save", Fields("hire_shortest_min", "60", "hire_days_ahead", "7", "hire_max_held", "2")).Shows("Saved.")
	c.Event(Class("Class", "2027-01-05T09:15:00Z").With(OnCourts(court)))
	mia, bo := c.Member("Mia Hirer"), c.Member("Bo")
	free := func(date string) []string {
		return bo.Open(c.Path + "/hire?minutes=60&date=" + date).Texts(".free a")
	}
	Equal(t, "today, from now", free("2027-01-04"), []string{"09:15", "09:45", "10:15", "10:45", "11:15"})
	Equal(t, "around a class", free("2027-01-05"), []string{"08:15", "10:15", "10:45", "11:15"})

	hire := func(p *Person, resource, start string, minutes int) *Reply {
		return p.API("POST", c.API+"/hires", JSON{"resource_id": resource, "start": start, "minutes": minutes})
	}
	hire(mia, closed, "2027-01-05T10:15:00Z", 60).Want(400)
	hire(mia, court, "2027-01-05T10:15:00Z", 150).Want(400)
	hire(mia, court, "2027-01-12T10:15:00Z", 60).Want(400)
	for _, start := range []string{"2027-01-05T10:20:00Z", "2027-01-05T11:45:00Z", "2027-01-05T09:45:00Z", "2027-01-04T08:15:00Z"} {
		hire(mia, court, start, 60).WantError(409, "CONFLICT")
	}
	held := As[Registration](hire(mia, court, "2027-01-05T10:15:00Z", 120).Want(201))
	Equal(t, "after it", free("2027-01-05"), []string{"08:15"})
	bo.Open(c.Path).Shows("Reserved").Hides("Hirer", "Private hire")
	bo.API("POST", "/api/v1/occurrences/"+held.OccurrenceID+"/registrations", JSON{"waitlist": true}).WantError(409, "NOT_BOOKABLE")
	c.Owner.Open(c.Path).Shows("Private hire · Mia Hirer")

	starts := []string{"08:15", "09:15", "10:15", "11:15"}
	replies := AtOnce(4, func(i int) *Reply { return hire(mia, court, "2027-01-11T"+starts[i]+":00Z", 60) })
	Equal(t, "her limit", Tally(replies), map[string]int{"201": 1, "409 HIRE_LIMIT": 3})
	mia.Cancel(held)
	crowd := AddMembers(c, 6)
	replies = AtOnce(6, func(i int) *Reply { return hire(crowd[i], court, "2027-01-05T10:15:00Z", 60) })
	Equal(t, "the freed time", Tally(replies), map[string]int{"201": 1, "409 CONFLICT": 5})
}
