package booking_test

import (
	"testing"
	"time"

	"dayloom/db"
	"dayloom/internal/order"
	. "dayloom/internal/testkit/apptest"
)

func TestTwentyAtOnceForFivePlacesInALeagueWithCredits(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	league := c.Event(DailyClass(4, Places(5).With(JSON{"registration_type": "PER_SERIES", "credit_cost": 2})))
	dates, people := league.Dates(), AddMembers(c, 20)
	for _, p := range people {
		GrantCredits(c, p, 3, "2027-06-01T00:00:00Z")
	}
	replies := AtOnce(len(people), func(i int) *Reply { return people[i].TryToBook(dates[i%len(dates)]) })
	Equal(t, "replies", Tally(replies), map[string]int{"201": 5, "409 FULL": 15})
	Equal(t, "credits spent", w.Count("SELECT sum(consumed) FROM credit_batches"), 10)
	w.CheckInvariants()
}

func TestALeaguePlaceCountsADateThatWasAddedWhileItWaited(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	league, ana := c.Event(DailyClass(3, Places(5).With(JSON{"registration_type": "PER_SERIES"}))), c.Member("Ana")
	dates := league.Dates()
	// The first date gets details of its own, so that the change to the rest leaves the event that Ana reads alone.
	c.Owner.API("PATCH", league.API, Scoped("this", dates[0]).With(JSON{"title": "Opening"})).Want(200)
	ana.Token()
	replies := w.InTurn("SELECT FROM events WHERE id = root_id FOR NO KEY UPDATE",
		func() *Reply { return c.Owner.API("PATCH", league.API, JSON{"rrule": "FREQ=DAILY;COUNT=4"}) },
		func() *Reply { return ana.TryToBook(dates[0]) },
	)
	Equal(t, "replies", Tally(replies), map[string]int{"200": 1, "201": 1})
	Equal(t, "places left", PlacesLeft(league.Dates()), []int{4, 4, 4, 4})
}

func TestCreditsThatGoWhileABookingWaitsAreNotSpent(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	date, ana := c.Event(DailyClass(1, JSON{"credit_cost": 1})).Dates()[0], c.Member("Ana")
	GrantCredits(c, ana, 1, "2027-06-01T00:00:00Z")
	ana.Token()
	replies := w.InTurn("SELECT FROM credit_batches FOR UPDATE",
		func() *Reply {
			return c.Owner.API("POST", c.API+"/credit-corrections", JSON{"user_id": ana.ID, "amount": 1, "reason": "A mistake"})
		},
		func() *Reply { return ana.TryToBook(date) },
	)
	Equal(t, "replies", Tally(replies), map[string]int{"200": 1, "409 NO_CREDITS": 1})
	w.CheckInvariants()
}

func TestAHireWaitsOnlyForItsOwnCourt(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	north, south := c.Court("North", JSON{"is_hireable": true}), c.Court("South", JSON{"is_hireable": true})
	other, err := w.DB.Pool.Begin(t.Context())
	w.Must(err)
	defer func() { _ = other.Rollback(t.Context()) }()
	_, err = other.Exec(t.Context(), "SELECT FROM clubs, resources r WHERE r.id = $1 FOR SHARE OF clubs FOR NO KEY UPDATE OF r", north)
	w.Must(err)
	ana, done := c.Member("Ana"), make(chan *Reply, 1)
	go func() {
		done <- ana.API("POST", c.API+"/hires", JSON{"resource_id": south, "start": "2027-01-06T10:00:00Z", "minutes": 60})
	}()
	Eventually(t, "the hire to end, or to wait", func() bool {
		return len(done) > 0 || w.Count("SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'") > 0
	})
	Equal(t, "hires that did not wait", len(done), 1)
	w.Must(other.Rollback(t.Context()))
	(<-done).Want(201)
}

func TestOnePersonsHiresAtOnceKeepTheLimit(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	ana, courts := c.Member("Ana"), make([]string, 8)
	for i := range courts {
		courts[i] = c.Court("Court", JSON{"is_hireable": true})
	}
	ana.Token()
	replies := AtOnce(len(courts), func(i int) *Reply {
		return ana.API("POST", c.API+"/hires", JSON{"resource_id": courts[i], "start": Start.Add(24 * time.Hour), "minutes": 60})
	})
	Equal(t, "replies", Tally(replies), map[string]int{"201": 3, "409 HIRE_LIMIT": 5})
}

// Shared checkouts and fees have no operation yet. This holds the books' constraints to allowing them.
func TestOrdersCanShareACheckoutOrARegistration(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	date := c.Event(DailyClass(1, JSON{"product_id": AddProduct(c, "CALENDAR_EVENT", 800)})).Dates()[0]
	ana, ben := c.Member("Ana"), c.Member("Ben")
	place := ana.Book(date)
	ben.Book(date)
	lead := LatestOrder(ana).ID
	w.Exec("UPDATE orders SET provider_order_id = 'one payment', lead_order_id = nullif($1, id)", lead)
	found, err := w.DB.OrderGetByPayment(t.Context(), c.ID, "one payment")
	w.Must(err)
	Equal(t, "the order that a payment names", found.ID.String(), lead)

	w.Must(w.DB.InTx(t.Context(), func(tx *db.Tx) error {
		return order.Open(t.Context(), tx, &order.Order{
			Kind: order.Fee, ClubID: c.ID, UserID: &ana.ID, RegistrationID: found.RegistrationID, Amount: 300, Currency: "usd", Method: order.Desk,
		})
	}))
	ana.Open(c.PageOf(date)).Shows("Pay $11.00 at the desk")
	ana.Cancel(place)
	Equal(t, "the sale goes, and the fee stays", Books(ana), []string{"CANCELLED 800", "DUE 300"})
}
