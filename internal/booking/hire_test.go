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

func TestAHireIsRestoredOnlyWithItsHirer(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	ana, ben := c.Member("Ana"), c.Member("Ben")
	free, priced := hireable(c, "North"), hireable(c, "South", JSON{"hire_product_id": AddProduct(c, "CALENDAR_EVENT", 1200)})

	paid := c.EventOf(c.Hire(ana, priced, "2027-01-06T10:00:00Z", 60))
	c.Owner.API("DELETE", paid.API, nil).Want(204)
	c.Owner.API("POST", paid.API+"/restore", nil).WantError(409, "CANNOT_RESTORE")
	c.Owner.Open(paid.Path).Press("Restore", nil).Shows("Book it again for the hirer")
	Equal(t, "her notices", ana.Notices(), []string{"Booked: South", "Cancelled: South"})

	hire := c.Hire(ana, free, "2027-01-07T10:00:00Z", 60)
	givenUp := c.EventOf(hire)
	ana.Cancel(hire)
	c.Owner.API("POST", givenUp.API+"/restore", nil).WantError(409, "CANNOT_RESTORE")

	hire = As[Registration](tryToHire(c, ben, free, "01-07T10:00", 60, JSON{"guests": []string{"Gustavo"}}).Want(201))
	withGuest := c.EventOf(hire)
	c.Owner.API("DELETE", withGuest.API, nil).Want(204)
	c.Owner.API("POST", withGuest.API+"/restore", nil).Want(200)
	ben.Open(c.PageOf(withGuest.Dates()[0])).Shows("You have booked North", "Gustavo")
	w.CheckInvariants()
}

func TestPlayersAreToldWhoHiredAndWhoLeft(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	ana, ben := c.Member("Ana"), c.Member("Ben")
	tryToHire(c, ana, hireable(c, "North"), "01-06T10:00", 60, JSON{"partner_ids": []string{ben.ID.String()}}).Want(201)
	ben.Open("/inbox").Shows("Booked by Ana.")
	ben.Cancel(Items[Registration](ben.API("GET", "/api/v1/me/registrations", nil))[0])
	ana.Open("/inbox").Shows("No longer coming: Ben")
}

func TestAChildJoinsTheClubByBeingNamedAsAPartner(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	ana, ben, court := c.Member("Ana"), c.Member("Ben"), hireable(c, "North")
	withChild := JSON{"partner_ids": []string{ana.AddDependant("Mateo", "")}}
	sheet := ana.Open(c.Path + "/hire/confirm?minutes=60&start=2027-01-06T10:00:00Z&resource_id=" + court)
	Equal(t, "partners on offer", sheet.Find("input[type=checkbox][name=partner_ids]").Length(), 1)
	tryToHire(c, ben, court, "01-06T10:00", 60, withChild).WantError(400, "INVALID")
	Equal(t, "in the club before", c.Names("Mateo"), nil)
	tryToHire(c, ana, court, "01-06T10:00", 60, withChild).Want(201)
	Equal(t, "in the club after", c.Names("Mateo"), []string{"Mateo"})
	w.CheckInvariants()
}
