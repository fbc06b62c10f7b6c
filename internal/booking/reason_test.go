package booking_test

import (
	"strings"
	"testing"

	. "dayloom/internal/testkit/apptest"
)

func TestRainClosesTheOutdoorCourtsForSomeHours(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	price := AddProduct(c, "CALENDAR_EVENT", 1200)
	indoor := hireable(c, "Indoor 1", JSON{"setting": "indoor", "hire_product_id": price})
	outdoor := hireable(c, "Outdoor 1", JSON{"setting": "outdoor", "hire_product_id": price})
	people := AddMembers(c, 5)
	c.Hire(people[0], outdoor, "2027-01-05T14:00:00Z", 60)
	c.Hire(people[1], outdoor, "2027-01-05T15:00:00Z", 60)
	c.Hire(people[2], outdoor, "2027-01-05T16:30:00Z", 60)
	c.Hire(people[3], outdoor, "2027-01-05T17:30:00Z", 60)
	c.Hire(people[4], indoor, "2027-01-05T15:00:00Z", 60)

	w.Clock.Set(At("2027-01-05T15:05:00Z")) // The secretary is a little late.
	form := Fields("title", "Rain", "start", "15:00", "end", "17:00", "settings", "outdoor")
	c.Owner.Open(c.Path+"/closures/new").Press("See what this cancels", form).Shows("2 people are affected").Press("Go ahead and save", nil).Shows("Closed: Rain")
	for i, isRainedOut := range []bool{false, true, true, false, false} {
		Equal(t, "whether it is still due", Books(people[i])[0] == "DUE 1200", !isRainedOut)
		Equal(t, "whether they are told", len(people[i].Notices()) > 1, isRainedOut)
	}
	people[2].Open("/inbox").Shows("Cancelled: Outdoor 1", "Reason: Rain", "You have booked Outdoor 1")
	people[0].Open(c.Path).Shows("Closed: Rain")
	Equal(t, "the grid", w.Visitor().Open(c.Path+"/hire").Texts(".closure"), []string{"Closed: Rain"})
	tryToHire(c, people[0], outdoor, "01-05T16:00", 30, nil).WantError(409, "CONFLICT")
	tryToHire(c, people[0], outdoor, "01-05T17:00", 30, nil).Want(201)
	w.CheckInvariants()

	hours := JSON{"title": "Rain", "start": "2027-01-06T15:00:00Z", "end": "2027-01-06T16:00:00Z"}
	for _, bad := range []JSON{{"end": ""}, {"end": "2027-01-06T15:00:00Z"}, {"from": "2027-01-06"}, {"start": "2027-01-04T15:00:00Z", "end": "2027-01-04T16:00:00Z"}} {
		c.Owner.API("POST", c.API+"/closures", hours.With(bad)).WantError(400, "INVALID")
	}
	c.Owner.API("POST", c.API+"/closures", hours).Want(201)
}

func TestAnyCancellationByTheClubCanCarryAReason(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	event, ana := c.Event(WeeklyClass("Yoga", "2027-01-05T18:00:00Z", 5)), c.Member("Ana")
	dates := event.Dates()
	var places []Registration
	for _, date := range dates {
		places = append(places, ana.Book(date))
	}
	asking := c.Owner.Open(c.PageOf(dates[0])).Follow("Cancel event")
	asking.Press("Yes, cancel it", Fields("reason", strings.Repeat("x", 501))).Shows("500").Press("Yes, cancel it", Fields("reason", "Flu"))
	c.Owner.Open(c.PageOf(dates[1])+"/roster").Follow("Remove Ana").Press("Remove", Fields("reason", "Wrong level"))
	c.Owner.API("DELETE", places[2].API()+"?reason=Injury", nil).Want(204)
	ana.API("DELETE", places[3].API()+"?reason=Unasked", nil).Want(204)
	c.Owner.API("PATCH", event.API, JSON{"rrule": "FREQ=WEEKLY;COUNT=4", "reason": "Term ends"}).Want(200)
	ana.Open("/inbox").Shows("Reason: Flu", "Reason: Wrong level", "Reason: Injury", "Reason: Term ends").Hides("Unasked")
	ana.Open("/registrations/" + places[1].ID).Shows("Reason: Wrong level")
	ana.Open(c.PageOf(dates[0])).Shows("Reason: Flu")
	c.Owner.Open(c.PageOf(dates[0])).Press("Restore", nil).Hides("Flu")
}
