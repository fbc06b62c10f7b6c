package booking_test

import (
	"testing"
	"time"

	. "dayloom/internal/testkit/apptest"
)

func (p paidPlace) mark(attended bool) {
	p.club.Owner.API("PUT", "/api/v1/occurrences/"+p.date.ID+"/roster/"+p.place.ID+"/attendance", JSON{"attended": attended}).Want(200)
}

func (p paidPlace) leaveClub() {
	p.ana.API("DELETE", p.club.API+"/members/"+p.ana.ID.String(), nil).Want(204)
}

func (p paidPlace) deleteAccount() {
	p.ana.API("DELETE", "/api/v1/me", JSON{"password": Password}).Want(204)
}

func TestAChangeToADateUnderWayIsTold(t *testing.T) {
	t.Parallel()
	p := newPaidPlace(t, nil)
	p.Clock.Set(p.date.Start.Add(time.Minute))
	p.club.Owner.API("PATCH", p.event.API, OnCourts(p.club.Court("Indoors"))).Want(200)
	Equal(t, "her notices", p.ana.Notices()[1:], []string{"Moved: Yoga"})
}

func TestTheBooksOfADeletedAccountStayClosed(t *testing.T) {
	t.Parallel()
	p := newPaidPlace(t, nil)
	p.Clock.Set(p.date.Start)
	p.deleteAccount()
	p.RunJobs()
	p.club.Owner.API("DELETE", p.event.API, nil).Want(204)
	Equal(t, "refunds that nobody could collect", p.Count("SELECT count(*) FROM refunds"), 0)
}

func TestALeaguesNewDatesDoNotBringBackSomebodyWhoHasLeft(t *testing.T) {
	t.Parallel()
	p := newPaidPlace(t, JSON{"registration_type": "PER_SERIES", "rrule": "FREQ=DAILY;COUNT=1"})
	p.Clock.Set(p.date.End)
	p.leaveClub()
	p.RunJobs()
	p.club.Owner.API("PATCH", p.event.API, JSON{"rrule": "FREQ=DAILY;COUNT=3"}).Want(200)
	Equal(t, "her place and her order", append(Books(p.ana), p.ana.Reload(p.place).Status), []string{"PAID 2000", "CANCELLED"})
}
