package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"dayloom/internal/testkit/fakepay"

	. "dayloom/internal/testkit/apptest"
)

// rush books, pays and cancels without pause, and remembers what the server acknowledged.
type rush struct {
	*World
	club   *Club
	pay    *fakepay.Server
	people []*Person
	dates  []Occurrence

	children                  map[*Person][]string // nil in a rush without families, fees and dues
	childrensDates, lateDates []Occurrence

	acknowledged atomic.Int64
	mu           sync.Mutex
	kept         []string // registrations that were confirmed at once and that nobody tried to cancel
	cancelled    []string
	fined        []string // registrations that were cancelled late
	paidDues     []string
	undelivered  []fakepay.Webhook
}

func newRush(w *World, pay *fakepay.Server) *rush {
	r := &rush{World: w, club: w.Club("home"), pay: pay}
	c := r.club
	c.Owner.API("PUT", c.API+"/payment-settings", JSON{"provider": "stripe", "access_token": fakepay.Token, "webhook_secret": fakepay.WebhookSecret}).Want(200)
	price := c.Owner.API("POST", c.API+"/products", JSON{"category": "CALENDAR_EVENT", "name": "Ticket", "price_in_cents": 500}).Want(201).ID()
	for _, cost := range []JSON{{}, {"credit_cost": 1}, {"product_id": price}} {
		c.Event(Class("Class", inDays(2)).With(JSON{"rrule": "FREQ=DAILY;COUNT=200", "max_participants": 3}).With(cost))
	}
	r.dates = c.Dates(c.Owner)
	for i := range 4 {
		p := c.Member(fmt.Sprint("Member ", i))
		c.Owner.API("POST", c.API+"/credits", JSON{"user_id": p.ID, "amount": 1000, "expires_at": inDays(300)}).Want(201)
		p.Token()
		r.people = append(r.people, p)
	}
	return r
}

// during keeps the rush going while work runs. Work starts once some bookings have gone through.
func (r *rush) during(seed uint64, work func()) {
	var stop atomic.Bool
	var group sync.WaitGroup
	before := r.acknowledged.Load()
	for i, p := range r.people {
		random := rand.New(rand.NewPCG(seed, uint64(i)))
		group.Go(func() {
			for !stop.Load() {
				r.step(random, p)
			}
		})
	}
	defer group.Wait()
	defer stop.Store(true)
	Eventually(r.T, "bookings to go through", func() bool { return r.acknowledged.Load() >= before+10 })
	work()
}

func (r *rush) step(random *rand.Rand, p *Person) {
	if r.children != nil {
		switch random.IntN(10) {
		case 0:
			r.bookChildren(random, p)
		case 1:
			r.cancelLate(random, p)
		case 2:
			r.payDues(p)
		}
	}
	reply := p.TryToBook(r.dates[random.IntN(len(r.dates))])
	if reply.Status != 201 {
		if reply.Status == 500 {
			r.T.Errorf("a booking got a 500: %s", reply.Body)
		}
		time.Sleep(2 * time.Millisecond)
		return
	}
	r.acknowledged.Add(1)
	switch place := As[Registration](reply); {
	case place.CheckoutURL != "":
		r.pay.TryPay(fakepay.CheckoutID(place.CheckoutURL))
		r.deliver()
	case random.IntN(3) > 0:
		r.remember(&r.kept, place.ID)
	case p.API("DELETE", place.API(), nil).Status == 204:
		r.remember(&r.cancelled, place.ID)
	}
}

func (r *rush) remember(list *[]string, id string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	*list = append(*list, id)
}

// deliver keeps a webhook until it gets a 2xx, as a provider does.
func (r *rush) deliver() {
	r.mu.Lock()
	webhooks := slices.Concat(r.undelivered, r.pay.TakeWebhooks())
	r.undelivered = nil
	r.mu.Unlock()
	for _, webhook := range webhooks {
		if webhook.Post(r.URL+"/webhooks/stripe/home") != 200 {
			r.mu.Lock()
			r.undelivered = append(r.undelivered, webhook)
			r.mu.Unlock()
		}
	}
}

// addFamiliesFeesAndDues gives everybody two children, a class for those, a class that is too near to cancel free, and a
// membership that is due.
func (r *rush) addFamiliesFeesAndDues() {
	c := r.club
	c.SetRules(JSON{"late_cancel_fee_in_cents": 700})
	series := JSON{"rrule": "FREQ=DAILY;COUNT=200", "max_participants": 5}
	r.childrensDates = c.Event(Class("Children", inDays(2)).With(series)).Dates()
	r.lateDates = c.Event(Class("Late", inDays(2)).With(series).With(JSON{"free_cancel_min": 365 * 24 * 60})).Dates()
	tier := JSON{"name": "Monthly", "billing_cycle": "monthly", "price_in_cents": 3000, "bill_days_ahead": 366}
	tierID := c.Owner.API("POST", c.API+"/tiers", tier).Want(201).ID()
	r.children = map[*Person][]string{}
	for _, p := range r.people {
		r.children[p] = []string{p.AddDependant("Leo", "2018-01-01"), p.AddDependant("Mia", "2019-01-01")}
		GrantMembership(c, p, tierID, nil)
	}
}

func (r *rush) bookChildren(random *rand.Rand, p *Person) {
	if reply := p.TryToBookGroup(r.childrensDates[random.IntN(len(r.childrensDates))], r.children[p]...); reply.Status == 201 {
		for _, place := range As[Group](reply).Items {
			r.remember(&r.kept, place.ID)
		}
	}
}

func (r *rush) cancelLate(random *rand.Rand, p *Person) {
	reply := p.TryToBook(r.lateDates[random.IntN(len(r.lateDates))])
	if reply.Status == 201 && p.API("DELETE", As[Registration](reply).API(), nil).Status == 204 {
		r.remember(&r.fined, reply.ID())
	}
}

// payDues bills and pays a membership's next period. Any step may find the database away.
func (r *rush) payDues(p *Person) {
	const open = "SELECT id::text FROM orders WHERE user_id = $1 AND membership_id IS NOT NULL AND status = 'DUE'"
	var id string
	if r.Billing.BillDues(r.T.Context()) != nil || r.DB.Pool.QueryRow(r.T.Context(), open, p.ID).Scan(&id) != nil {
		return
	}
	if r.club.Owner.API("POST", "/api/v1/orders/"+id+"/pay", JSON{"paid_by": "transfer"}).Status == 200 {
		r.remember(&r.paidDues, id)
	}
}

func (r *rush) checkFamiliesFeesAndDues() {
	Equal(r.T, "groups that were booked in part", r.Count(`SELECT count(*) FROM (
		SELECT FROM registrations r JOIN events e ON e.id = r.root_id JOIN users u ON u.id = r.user_id
		WHERE e.title = 'Children' GROUP BY r.occurrence_id, u.guardian_ids HAVING count(*) <> 2) parts`), 0)
	Equal(r.T, "fees", r.Count("SELECT count(*) FROM orders WHERE kind = 'fee' AND registration_id = ANY($1::uuid[])", r.fined), len(r.fined))
	Equal(r.T, "dues paid", r.Count("SELECT count(*) FROM orders WHERE status = 'PAID' AND id = ANY($1::uuid[])", r.paidDues), len(r.paidDues))
	Equal(r.T, "groups, fees and dues were all in the rush",
		min(r.Count("SELECT count(*) FROM orders WHERE user_id <> for_user_id"), len(r.fined), len(r.paidDues)) > 0, true)
}
