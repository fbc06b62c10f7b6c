package booking_test

import (
	"slices"
	"testing"
	"time"

	. "dayloom/internal/testkit/apptest"
)

func TestFeesAreForPlacesThatCostNothing(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	event := c.Event(DailyClass(1, nil))
	date, paid := event.Dates()[0], c.Event(DailyClass(1, JSON{"product_id": AddProduct(c, "CALENDAR_EVENT", 1500)})).Dates()[0]
	c.SetRules(JSON{"free_cancel_min": 120})
	early, ana, ben := c.Member("Early"), c.Member("Ana"), c.Member("Ben")
	beforeFees := early.Book(date)
	c.Owner.Open(c.Path+"/settings/rules").Press("Save", Fields("late_cancel_fee_in_cents", "8", "no_show_fee_in_cents", "10.00")).Want(200)
	ana.Open(c.PageOf(date)).Shows("Cancelling late costs $8.00.", "Not coming costs $10.00.")
	ana.Open(c.PageOf(paid)).Hides("Cancelling late")
	ana.Cancel(ana.Book(date))
	place, bought := ana.Book(date), ben.Book(paid)

	w.Clock.Set(date.Start.Add(-time.Hour))
	ana.Open(c.PageOf(date)).Shows("Cancelling now costs $8.00.")
	ana.Cancel(place)
	ben.Cancel(bought)
	early.Cancel(beforeFees)
	Equal(t, "the books", [][]string{Books(ana)[2:], Books(ben), Books(early)}, [][]string{{"DUE 800"}, {"DUE 1500"}, {"PAID 0"}})
	ana.Cancel(ana.Book(date))
	Equal(t, "one place is owed once", Books(ana)[2:], []string{"CANCELLED 800", "PAID 0", "DUE 800"})
	c.Owner.API("DELETE", event.API, nil)
	Equal(t, "after the club cancels the date", Books(ana)[4], "CANCELLED 800")
	w.CheckInvariants()
}

func TestANoShowFeeFollowsItsMark(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	c.SetRules(JSON{"no_show_fee_in_cents": 1000})
	date, ana := c.Event(DailyClass(1, nil)).Dates()[0], c.Member("Ana")
	place := ana.Book(date)
	w.Clock.Set(date.End)
	mark := func(attended bool) *Reply {
		return c.Owner.API("PUT", "/api/v1/occurrences/"+date.ID+"/roster/"+place.ID+"/attendance", JSON{"attended": attended}).Want(200)
	}
	AtOnce(3, func(int) *Reply { return mark(false) })
	Equal(t, "marked three times", Books(ana)[1:], []string{"DUE 1000"})
	Equal(t, "she is told", slices.Contains(ana.Notices(), "No-show: Class"), true)
	PayAtTheDesk(c, ana)
	mark(true)
	Equal(t, "corrected", Books(ana)[1:], []string{"REFUNDED 1000-1000"})

	mark(false)
	c.Owner.API("POST", "/api/v1/orders/"+LatestOrder(ana).ID+"/cancel", nil).Want(200)
	mark(false)
	Equal(t, "waived", Books(ana)[2:], []string{"CANCELLED 1000"})
	w.CheckInvariants()
}

func TestAPayerHearsThatAFeeIsDropped(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	c.SetRules(JSON{"no_show_fee_in_cents": 1000})
	date := c.Event(DailyClass(1, nil)).Dates()[0]
	corrected, waived, paid := c.Member("Ana"), c.Member("Ben"), c.Member("Cy")
	places := []Registration{corrected.Book(date), waived.Book(date), paid.Book(date)}
	markAll := func(attended bool) {
		for _, r := range places {
			c.Owner.API("PUT", "/api/v1/occurrences/"+date.ID+"/roster/"+r.ID+"/attendance", JSON{"attended": attended}).Want(200)
		}
	}
	w.Clock.Set(date.End)
	markAll(false)
	c.Owner.API("POST", "/api/v1/orders/"+LatestOrder(waived).ID+"/cancel", nil).Want(200)
	PayAtTheDesk(c, paid)
	markAll(true)
	w.RunJobs()
	for _, p := range []*Person{corrected, waived} {
		Equal(t, "the notices", p.Notices(), []string{"Booked: Class", "No-show: Class", "Charge cancelled: No-show: Class"})
		p.Open("/inbox").Shows("You no longer owe $10.00")
	}
	paid.Open("/inbox").Shows("What you paid waits for you at the desk.")
}
