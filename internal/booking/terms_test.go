package booking_test

import (
	"context"
	"slices"
	"testing"
	"time"

	"dayloom/internal/club"
	"dayloom/internal/testkit/fakepay"

	. "dayloom/internal/testkit/apptest"
)

// paidPlace is Ana's place, paid at the desk, in a $20 class ten days ahead that can be cancelled free until a day before.
type paidPlace struct {
	*World
	club  *Club
	event *Event
	date  Occurrence
	ana   *Person
	place Registration
}

func newPaidPlace(t *testing.T, more JSON) paidPlace {
	w := New(t)
	c := w.Club("home")
	c.Owner.API("PATCH", c.API+"/rules", JSON{"free_cancel_min": 24 * 60}).Want(200)
	event := c.Event(Class("Yoga", "2027-01-14T18:00:00Z").With(JSON{"product_id": AddProduct(c, "CALENDAR_EVENT", 2000)}).With(more))
	p := paidPlace{World: w, club: c, event: event, date: event.Dates()[0], ana: c.Member("Ana")}
	p.place = p.ana.Book(p.date)
	PayAtTheDesk(c, p.ana)
	t.Cleanup(func() {
		Equal(t, "broken invariants", BrokenInvariants(context.Background(), w.DB.Pool, w.Clock.Now()), nil)
	})
	return p
}

func TestASaleKeepsItsCancellationTerms(t *testing.T) {
	t.Parallel()
	strict := newPaidPlace(t, nil)
	strict.club.Owner.API("PATCH", strict.club.API+"/rules", JSON{"free_cancel_min": 21 * 24 * 60}).Want(200)
	strict.club.Owner.API("PATCH", strict.event.API, JSON{"free_cancel_min": 30 * 24 * 60}).Want(200)
	strict.ana.Open(strict.club.PageOf(strict.date)).Shows("Free cancellation until")
	strict.ana.Cancel(strict.place)
	Equal(t, "after stricter rules", Books(strict.ana), []string{"REFUNDED 2000-2000"})

	lax := newPaidPlace(t, nil)
	lax.club.Owner.API("PATCH", lax.club.API+"/rules", JSON{"free_cancel_min": 0}).Want(200)
	lax.Clock.Set(lax.date.Start.Add(-time.Hour))
	lax.ana.Cancel(lax.place)
	Equal(t, "after laxer rules", Books(lax.ana), []string{"PAID 2000"})
}

func TestWhatTheClubChangesCanBeCancelledFree(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		change func(*Club) JSON
		want   string
	}{
		"time":  {func(*Club) JSON { return JSON{"start": "2027-01-14T18:30:00Z"} }, "REFUNDED 2000-2000"},
		"place": {func(c *Club) JSON { return OnCourts(c.Court("North")) }, "REFUNDED 2000-2000"},
		"coach": {func(c *Club) JSON { return JSON{"coach_id": c.Add(club.Coach, "Cal").ID} }, "REFUNDED 2000-2000"},
		"title": {func(*Club) JSON { return JSON{"title": "Gentle yoga"} }, "PAID 2000"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			p := newPaidPlace(t, nil)
			p.club.Owner.API("PATCH", p.event.API, c.change(p.club)).Want(200)
			p.Clock.Set(p.date.Start.Add(-time.Minute))
			p.ana.Cancel(p.place)
			Equal(t, "her order", Books(p.ana), []string{c.want})
		})
	}
}

func TestLeavingALeagueThatTheClubHasMovedReturnsTheDatesLeft(t *testing.T) {
	t.Parallel()
	p := newPaidPlace(t, JSON{"registration_type": "PER_SERIES", "rrule": "FREQ=WEEKLY;COUNT=4"})
	p.Clock.Set(p.date.End)
	p.club.Owner.API("PATCH", p.event.API, Scoped("following", p.event.Dates()[1]).With(JSON{"start": "2027-01-21T20:00:00Z"})).Want(200)
	p.ana.Cancel(p.place)
	Equal(t, "three of four dates", Books(p.ana), []string{"PAID 2000-1500"})
	p.ana.Book(p.club.Dates(p.ana)[1])
	Equal(t, "joining again is a new sale", Books(p.ana), []string{"PAID 2000-1500", "DUE 2000"})
}

func TestOnePlaceIsOwedOnce(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	c.Owner.API("PATCH", c.API+"/rules", JSON{"free_cancel_min": 30 * 24 * 60}).Want(200)
	ticket := AddProduct(c, "CALENDAR_EVENT", 1500)
	date := c.Event(DailyClass(1, JSON{"product_id": ticket, "credit_cost": 1})).Dates()[0]
	league := c.Event(DailyClass(2, JSON{"product_id": ticket, "registration_type": "PER_SERIES"})).Dates()[0]
	court := c.Court("North", JSON{"is_hireable": true, "hire_product_id": ticket})
	owes, paid, withCredits, inLeague, hirer := c.Member("Owes"), c.Member("Paid"), c.Member("Credits"), c.Member("League"), c.Member("Hirer")
	GrantCredits(c, withCredits, 2, "2027-06-01T00:00:00Z")
	for p, book := range map[*Person]func(*Person) Registration{
		owes: func(p *Person) Registration { return p.Book(date) }, paid: func(p *Person) Registration { return p.Book(date) },
		withCredits: func(p *Person) Registration { return p.Book(date) }, inLeague: func(p *Person) Registration { return p.Book(league) },
		hirer: func(p *Person) Registration { return c.Hire(p, court, "2027-01-06T10:00:00Z", 60) },
	} {
		place := book(p)
		if p == paid {
			PayAtTheDesk(c, p)
		}
		before := Books(p)
		for range 2 {
			p.Cancel(place)
			place = book(p)
		}
		Equal(t, p.Name+": orders", Books(p), before)
		Equal(t, p.Name+": what the order is for", LatestOrder(p).RegistrationID, place.ID)
	}
	Equal(t, "credits left", CreditsOf(c, withCredits).Balance, 1)
	w.CheckInvariants()

	c.Owner.API("DELETE", c.EventByID(date.EventID).API, nil).Want(204)
	Equal(t, "when the club then cancels", slices.Concat(Books(owes), Books(paid)), []string{"CANCELLED 1500", "REFUNDED 1500-1500"})
}

func TestAMarkNeverTakesAwayARightToCancel(t *testing.T) {
	t.Parallel()
	p := newPaidPlace(t, nil)
	mark := "/api/v1/occurrences/" + p.date.ID + "/roster/" + p.place.ID + "/attendance"
	p.club.Owner.API("PUT", mark, JSON{"attended": false}).WantError(409, "NOT_STARTED")
	p.club.Owner.Open(p.club.PageOf(p.date) + "/roster").Hides("No-show")
	p.club.Owner.API("PUT", mark, JSON{"attended": true}).Want(200)
	p.ana.Cancel(p.place)
	Equal(t, "her order", Books(p.ana), []string{"REFUNDED 2000-2000"})
	Equal(t, "marks left", p.Count("SELECT count(*) FROM attendance"), 0)
}

func TestAHireIsChargedForItsLength(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	price, ana := AddProduct(c, "CALENDAR_EVENT", 2000), c.Member("Ana")
	hire := c.Hire(ana, c.Court("North", JSON{"is_hireable": true, "hire_product_id": price}), "2027-01-06T10:00:00Z", 60)
	event := c.EventOf(hire)
	c.Owner.API("PATCH", c.API+"/products/"+price, JSON{"price_in_cents": 9000}).Want(200)
	endAt := func(clock string, want ...string) {
		t.Helper()
		c.Owner.API("PATCH", event.API, JSON{"end": "2027-01-06T" + clock + ":00Z"}).Want(200)
		Equal(t, "until "+clock, Books(ana), want)
	}
	endAt("10:30", "DUE 1000")
	endAt("12:00", "DUE 4000")
	PayAtTheDesk(c, ana)
	endAt("10:30", "PAID 4000-3000")

	review := c.Owner.Open(event.Path+"/edit").Submit(event.Path+"/edit", Fields("end", "11:30")).Shows("They will owe $20.00 more")
	Equal(t, "before staff have agreed", Books(ana), []string{"PAID 4000-3000"})
	review.Press("Go ahead and save", nil)
	Equal(t, "after they have", Books(ana), []string{"PAID 4000-3000", "DUE 2000"})
	ana.Open("/inbox").Shows("The longer time costs $20.00 more")
	endAt("11:00", "PAID 4000-3000", "DUE 1000")
	w.CheckInvariants()
	ana.Cancel(hire)
	Equal(t, "cancelled", Books(ana), []string{"REFUNDED 4000-4000", "CANCELLED 1000"})
}

func TestAHireThatIsShortenedAtTheCheckoutIsPutRightWhenPaid(t *testing.T) {
	WithEachProvider(t, func(t *testing.T, k *Till) {
		c, ana := k.Home, k.Home.Member("Ana")
		court := c.Court("North", JSON{"is_hireable": true, "hire_product_id": AddProduct(c, "CALENDAR_EVENT", 2000)})
		hire := c.Hire(ana, court, "2027-01-06T10:00:00Z", 120)
		c.Owner.API("PATCH", c.EventOf(hire).API, JSON{"end": "2027-01-06T10:30:00Z"}).Want(200)
		k.PayFor(hire.CheckoutURL)
		k.WantRefunds(1, 3000)
		Equal(t, "her hire", ana.Reload(hire).Status, "CONFIRMED")
	})
}

func TestCreditsThatTheClubReturnsLastThirtyDays(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	event := c.Event(WeeklyClass("Yoga", "2027-01-20T18:00:00Z", 3).With(JSON{"credit_cost": 1}))
	ana, ben, dates := c.Member("Ana"), c.Member("Ben"), event.Dates()
	for _, p := range []*Person{ana, ben} {
		GrantCredits(c, p, 5, "2027-01-10T00:00:00Z")
	}
	ana.Book(dates[0])
	his := ben.Book(dates[0])
	w.Clock.Set(At("2027-01-15T09:00:00Z"))
	ben.Cancel(his)
	c.Owner.API("DELETE", event.API, Scoped("this", dates[0])).Want(204)
	w.Clock.Advance(30*24*time.Hour - time.Minute)
	Equal(t, "only the credit that the club gave back lives", []int{CreditsOf(c, ana).Balance, CreditsOf(c, ben).Balance}, []int{1, 0})

	w.Clock.Set(At("2027-01-16T09:00:00Z"))
	ana.Cancel(ana.Book(dates[1]))
	Equal(t, "it can be spent and returned like any other", CreditsOf(c, ana).Balance, 1)
	w.CheckInvariants()
}

func TestAnEarlyCheckInDoesNotCostTheRefundAtTheDesk(t *testing.T) {
	t.Parallel()
	p := newPaidPlace(t, nil)
	p.mark(true)
	p.club.Owner.Cancel(p.place)
	Equal(t, "her order", Books(p.ana), []string{"REFUNDED 2000-2000"})
}

func TestSomebodyWhoArrivesIsRemovedAndComesBackPaysOnce(t *testing.T) {
	t.Parallel()
	p := newPaidPlace(t, nil)
	p.Clock.Set(p.date.Start.Add(-10 * time.Minute))
	p.mark(true)
	p.club.Owner.Cancel(p.place)
	p.ana.Book(p.date)
	Equal(t, "her orders", Books(p.ana), []string{"PAID 2000"})
}

func TestALatePaymentForAForfeitedPlaceGoesBack(t *testing.T) {
	t.Parallel()
	k := NewTill(t, fakepay.Polar)
	c, ana := k.Home, k.Home.Member("Ana")
	c.Owner.API("PATCH", c.API+"/rules", JSON{"free_cancel_min": 30 * 24 * 60}).Want(200)
	held := ana.Book(k.Date)
	ana.Cancel(As[Registration](c.Owner.API("POST", "/api/v1/occurrences/"+k.Date.ID+"/roster", JSON{"user_id": ana.ID}).Want(201)))
	k.PayFor(held.CheckoutURL)
	Equal(t, "her orders", Books(ana), []string{"REFUNDED 1000-1000", "DUE 1000"})
}

func TestLengtheningAHireWhoseHoldHasRunOutChargesNothing(t *testing.T) {
	t.Parallel()
	k := NewTill(t, fakepay.Stripe)
	c, ana := k.Home, k.Home.Member("Ana")
	court := c.Court("North", JSON{"is_hireable": true, "hire_product_id": AddProduct(c, "CALENDAR_EVENT", 2000)})
	event := c.EventOf(c.Hire(ana, court, "2027-01-06T10:00:00Z", 60))
	k.Clock.Advance(3 * time.Hour)
	c.Owner.API("PATCH", event.API, JSON{"end": "2027-01-06T12:00:00Z"}).Want(200)
	Equal(t, "her orders", Books(ana), []string{"CANCELLED 2000"})
}
