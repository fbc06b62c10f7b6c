package booking_test

import (
	"testing"
	"time"

	. "dayloom/internal/testkit/apptest"
)

func tryToMove(p *Person, r Registration, to Occurrence) *Reply {
	return p.API("POST", r.API()+"/reschedule", JSON{"occurrence_id": to.ID})
}

func move(p *Person, r Registration, to Occurrence) Registration {
	return As[Registration](tryToMove(p, r, to).Want(200))
}

type balance struct {
	Owed     int `json:"owed"`
	ToReturn int `json:"to_return"`
}

func balanceOf(c *Club, p *Person) balance {
	return As[balance](c.Owner.API("GET", c.API+"/members/"+p.ID.String()+"/balance", nil).Want(200))
}

func TestAMovedBookingIsPaidOnce(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	class := func(day string, price int) Occurrence {
		return c.Event(Class("Yoga", "2027-01-"+day+"T18:00:00Z").With(JSON{"product_id": AddProduct(c, "CALENDAR_EVENT", price)})).Dates()[0]
	}
	usual, same, dearer, cheaper := class("11", 1500), class("12", 1500), class("13", 2000), class("14", 1000)
	ana := c.Member("Ana")
	r := move(ana, ana.Book(usual), dearer)
	Equal(t, "unpaid, on a dearer date", balanceOf(c, ana), balance{Owed: 2000})
	r = move(ana, r, usual)
	PayAtTheDesk(c, ana)
	r = move(ana, r, same)
	Equal(t, "paid, at the same price", balanceOf(c, ana), balance{})

	page := ana.Open(c.PageOf(same)).Follow("Move the booking").Follow("Wed 18:00").Shows("It costs $5.00 more")
	Equal(t, "after only looking", ana.Reload(r).Status, "CONFIRMED")
	page.Press("Move it · $5.00", nil).Shows("The booking has been moved.", "$5.00")
	Equal(t, "paid, on a dearer date", balanceOf(c, ana), balance{Owed: 500})
	ana.Open(c.PageOf(dearer)).Follow("Move the booking").Follow("Thu 18:00").Shows("$10.00 less").Press("Move it", nil)
	Equal(t, "paid, on a cheaper date", balanceOf(c, ana), balance{ToReturn: 500})
	ana.Open(c.PageOf(cheaper)).Press("Cancel", nil)
	Equal(t, "cancelled in the end", balanceOf(c, ana), balance{ToReturn: 1500})
	Equal(t, "sales", w.Count("SELECT count(*) FROM orders WHERE kind = 'sale'"), 1)
	w.CheckInvariants()
}

func TestCancellingAMovedBookingDropsItsDifferenceToo(t *testing.T) {
	WithEachProvider(t, func(t *testing.T, k *Till) {
		c := k.Home
		first := c.Event(Class("Yoga", "2027-01-11T18:00:00Z").With(JSON{"product_id": AddProduct(c, "CALENDAR_EVENT", 1500)})).Dates()[0]
		dearer := c.Event(Class("Yoga", "2027-01-12T18:00:00Z").With(JSON{"product_id": AddProduct(c, "CALENDAR_EVENT", 2000)})).Dates()[0]
		ana := c.Member("Ana")
		r := ana.Book(first)
		tryToMove(ana, r, dearer).WantError(409, "NOT_MOVABLE")
		k.PayFor(r.CheckoutURL)
		moved := move(ana, r, dearer)
		Equal(t, "the new place", moved.Status, "CONFIRMED")
		Equal(t, "the difference", balanceOf(c, ana).Owed, 500)
		ana.Cancel(moved)
		k.RunJobs()
		Equal(t, "owed after cancelling", balanceOf(c, ana).Owed, 0)
		k.WantRefunds(1, 1500)
		k.CheckInvariants()
	})
}

func TestTheLastCreditMovesWithItsBooking(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	dates := c.Event(WeeklyClass("Yoga", "2027-01-11T18:00:00Z", 2).With(JSON{"credit_cost": 1})).Dates()
	long := c.Event(Class("Workshop", "2027-01-12T18:00:00Z").With(JSON{"credit_cost": 2})).Dates()[0]
	ana := c.Member("Ana")
	GrantCredits(c, ana, 1, "2027-06-01T00:00:00Z")
	r := move(ana, ana.Book(dates[0]), dates[1])
	tryToMove(ana, r, long).WantError(409, "NO_CREDITS")
	Equal(t, "the place", ana.Reload(r).Status, "CONFIRMED")
	Equal(t, "credits left", CreditsOf(c, ana).Balance, 0)
	GrantCredits(c, ana, 3, "2027-06-01T00:00:00Z")
	move(ana, r, long)
	Equal(t, "credits", CreditsOf(c, ana).Balance, 2)
	Equal(t, "notices", ana.Notices()[len(ana.Notices())-1], "Moved: Workshop")
	w.CheckInvariants()
}

func TestAMoveThatFailsKeepsTheOldPlace(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	c.SetRules(JSON{"free_cancel_min": 24 * 60})
	dates := c.Event(WeeklyClass("Yoga", "2027-01-11T18:00:00Z", 3).With(Places(1))).Dates()
	ana, bo, cy := c.Member("Ana"), c.Member("Bo"), c.Member("Cy")
	r := ana.Book(dates[0])
	bo.Book(dates[1])
	waiting := As[Registration](cy.API("POST", "/api/v1/occurrences/"+dates[0].ID+"/registrations", JSON{"waitlist": true}).Want(201))

	tryToMove(ana, r, dates[1]).WantError(409, "FULL")
	tryToMove(ana, r, dates[0]).WantError(409, "ALREADY_REGISTERED")
	tryToMove(ana, r, w.Club("away").Event(Class("Judo", "2027-01-12T18:00:00Z")).Dates()[0]).Want(404)
	tryToMove(bo, r, dates[2]).Want(404)
	w.Clock.Set(dates[0].Start.Add(-3 * time.Hour))
	tryToMove(ana, r, dates[2]).WantError(409, "TOO_LATE")
	Equal(t, "Ana and the line", []string{ana.Reload(r).Status, cy.Reload(waiting).Status}, []string{"CONFIRMED", "WAITLISTED"})

	c.Owner.Open("/registrations/"+r.ID).Follow("Move the booking").Follow("Mon 18:00").Press("Move it", nil).Shows("Ana")
	Equal(t, "after staff have moved it", []string{ana.Reload(r).Status, cy.Reload(waiting).Status}, []string{"CANCELLED", "OFFERED"})
	w.CheckInvariants()
}

func TestAHireMovesWithItsPartnersAndIsNotInItsOwnWay(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	price := AddProduct(c, "CALENDAR_EVENT", 1200, JSON{"rates": []JSON{{"price_in_cents": 1800, "start_time": "18:00"}}})
	court := c.Court("North", JSON{"is_hireable": true, "hire_product_id": price})
	c.SetRules(JSON{"hire_max_held": 1, "hire_one_at_a_time": true, "hire_step_min": 30})
	c.Owner.API("POST", c.API+"/quotas", JSON{"per": "week", "max_minutes": 60}).Want(201)
	ana, bo := c.Member("Ana"), c.Member("Bo")
	hire := JSON{"resource_id": court, "start": "2027-01-07T17:00:00Z", "minutes": 60, "partner_ids": []string{bo.ID.String()}}
	r := As[Registration](ana.API("POST", c.API+"/hires", hire).Want(201))

	ana.Open("/registrations/"+r.ID+"/move").Follow("17:30").Shows("North", "$3.00 more").Press("Move it · $3.00", nil).Shows("17:30–18:30", "Bo")
	Equal(t, "owed", balanceOf(c, ana).Owed, 1500)
	Equal(t, "Bo is told", bo.Notices()[1:], []string{"Moved: North"})
	bo.Open("/bookings").Shows("17:30–18:30").Hides("17:00")
	c.Hire(c.Member("Cy"), court, "2027-01-07T16:30:00Z", 60)
	w.CheckInvariants()
}

func TestOneBookingMovedTwoWaysAtOnceEndsInOnePlace(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	dates := c.Event(WeeklyClass("Yoga", "2027-01-11T18:00:00Z", 3).With(JSON{"product_id": AddProduct(c, "CALENDAR_EVENT", 1500)})).Dates()
	ana := c.Member("Ana")
	r := ana.Book(dates[0])
	moveTo := func(date Occurrence) func() *Reply { return func() *Reply { return tryToMove(ana, r, date) } }
	replies := w.InTurn("SELECT FROM orders FOR UPDATE", moveTo(dates[1]), moveTo(dates[2])) // Both have seen the booking stand.
	Equal(t, "replies", Tally(replies), map[string]int{"200": 1, "409 NOT_MOVABLE": 1})
	Equal(t, "owed", balanceOf(c, ana).Owed, 1500)
	w.CheckInvariants()
}

// A deadlock would be retried unseen, so this counts the places given up, those rolled back too.
func TestTwoPeopleWhoTradeDatesAtOnceDoNotDeadlock(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	dates := c.Event(WeeklyClass("Yoga", "2027-01-11T18:00:00Z", 2).With(JSON{"product_id": AddProduct(c, "CALENDAR_EVENT", 1500)})).Dates()
	ana, bo := c.Member("Ana"), c.Member("Bo")
	anas, bos := ana.Book(dates[0]), bo.Book(dates[1])
	w.Exec(`CREATE SEQUENCE given_up;
		CREATE FUNCTION count_given_up() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM nextval(''given_up''); RETURN NULL; END';
		CREATE TRIGGER count_given_up AFTER UPDATE ON registrations FOR EACH ROW WHEN (OLD.status <> NEW.status) EXECUTE FUNCTION count_given_up()`)
	replies := w.InTurn("SELECT FROM orders FOR UPDATE",
		func() *Reply { return tryToMove(ana, anas, dates[1]) },
		func() *Reply { return tryToMove(bo, bos, dates[0]) })
	Equal(t, "replies", Tally(replies), map[string]int{"200": 2})
	Equal(t, "places given up", w.Count("SELECT last_value FROM given_up"), 2)
	w.CheckInvariants()
}

func TestAMoveDoesNotAskAgainForWhatStaffHaveForgiven(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	classes := func(price int) []Occurrence {
		return c.Event(DailyClass(2, JSON{"product_id": AddProduct(c, "CALENDAR_EVENT", price)})).Dates()
	}
	cheap, usual, dear := classes(500), classes(1000), classes(1800)
	ana, ben, cy := c.Member("Ana"), c.Member("Ben"), c.Member("Cy")

	r := ana.Book(usual[0])
	PayAtTheDesk(c, ana)
	c.Owner.API("POST", "/api/v1/orders/"+LatestOrder(ana).ID+"/refund", JSON{"amount": 400}).Want(200)
	ana.Open("/inbox").Shows("$4.00 for Class has been handed back.")
	r = move(ana, r, usual[1])
	Equal(t, "partly refunded, at the same price", balanceOf(c, ana), balance{})
	move(ana, r, dear[0])
	Equal(t, "partly refunded, on a dearer date", balanceOf(c, ana), balance{Owed: 800})
	ana.Open("/inbox").Shows("It costs $8.00 more")

	r = ben.Book(usual[0])
	PayAtTheDesk(c, ben)
	r = move(ben, r, dear[0])
	c.Owner.API("POST", "/api/v1/orders/"+LatestOrder(ben).ID+"/cancel", nil).Want(200)
	move(ben, r, dear[1])
	Equal(t, "with the difference waived", balanceOf(c, ben), balance{})

	r = cy.Book(usual[0])
	PayAtTheDesk(c, cy)
	move(cy, move(cy, r, cheap[0]), usual[0])
	Equal(t, "there and back, which is no favour", balanceOf(c, cy), balance{Owed: 500, ToReturn: 500})
	cy.Open("/inbox").Shows("It costs $5.00 less")
	w.CheckInvariants()
}

func TestAMovedHireThatIsTakenAgainPaysForItsGuestOnce(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	c.SetRules(JSON{"free_cancel_min": 120})
	terms := JSON{"guest_fee_in_cents": 400, "rates": []JSON{{"price_in_cents": 1800, "start_time": "18:00"}}}
	court := hireable(c, "North", JSON{"hire_product_id": AddProduct(c, "CALENDAR_EVENT", 1200, terms)})
	ana, guest := c.Member("Ana"), JSON{"guests": []string{"Gus"}}
	hire := As[Registration](tryToHire(c, ana, court, "01-06T10:00", 60, guest).Want(201))
	PayAtTheDesk(c, ana)
	hire = As[Registration](ana.API("POST", hire.API()+"/reschedule", JSON{"start": "2027-01-06T18:00:00Z"}).Want(200))

	w.Clock.Set(At("2027-01-06T17:00:00Z"))
	ana.Cancel(hire)
	tryToHire(c, ana, court, "01-06T18:00", 60, guest).Want(201)
	Equal(t, "the books", Books(ana), []string{"PAID 1600", "DUE 600"})
	w.CheckInvariants()
}

func TestANoticeGivesThePriceOfAMoveBetweenFreeAndPaid(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	free := c.Event(DailyClass(1, nil)).Dates()[0]
	paid := c.Event(DailyClass(1, JSON{"product_id": AddProduct(c, "CALENDAR_EVENT", 1500)})).Dates()[0]
	ana := c.Member("Ana")
	r := move(c.Owner, ana.Book(free), paid)
	ana.Open("/inbox").Shows("It costs $15.00 more").Hides("$15.00 less")
	move(c.Owner, r, free)
	ana.Open("/inbox").Shows("It costs $15.00 less")
}
