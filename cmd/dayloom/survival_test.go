package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"dayloom/db/localpg"
	"dayloom/internal/testkit/fakepay"
	"dayloom/internal/testkit/pgtest"
	"dayloom/internal/testkit/process"

	. "dayloom/internal/testkit/apptest"
)

const crashes = 20

func inDays(days int) string {
	return time.Now().AddDate(0, 0, days).Truncate(time.Hour).Format(time.RFC3339)
}

// rush books, pays and cancels without pause, and remembers what the server acknowledged.
type rush struct {
	*World
	club   *Club
	pay    *fakepay.Server
	people []*Person
	dates  []Occurrence

	acknowledged atomic.Int64
	mu           sync.Mutex
	kept         []string // registrations that were confirmed at once and that nobody tried to cancel
	cancelled    []string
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

func postmasterOf(t *testing.T, dataDir string) int {
	content, err := os.ReadFile(dataDir + "/postgres/data/postmaster.pid")
	if err != nil {
		t.Fatal(err)
	}
	pid, err := strconv.Atoi(strings.SplitN(string(content), "\n", 2)[0])
	if err != nil {
		t.Fatal(err)
	}
	return pid
}

func killPostgres(t *testing.T, dataDir string) {
	if err := syscall.Kill(postmasterOf(t, dataDir), syscall.SIGKILL); err != nil {
		t.Fatal(err)
	}
}

func startPostgres(t *testing.T, dataDir string) *localpg.Server {
	server, err := localpg.Start(t.Context(), localpg.Options{DataDir: dataDir})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = server.Close() })
	return server
}

func TestKillsInARushLoseNothingThatWasAcknowledged(t *testing.T) {
	t.Parallel()
	dir, pay := pgtest.DataDir(t), fakepay.Start(t, fakepay.Stripe)
	run := process.Options{Env: []string{"DAYLOOM_DATA_DIR=" + dir, "DAYLOOM_STRIPE_BASE_URL=" + pay.BaseURL}}
	server := run.Serve(t)
	borrowed := startPostgres(t, dir)
	w := Attach(t, borrowed.URL())
	w.Must(borrowed.Close()) // So that only the app brings PostgreSQL back.
	w.URL = server.URL
	r := newRush(w, pay)
	w.MayBeDown = true

	for round := range uint64(crashes) {
		r.during(round, func() {
			server.Signal(syscall.SIGKILL).Wait()
			killPostgres(t, dir)
		})
		server = run.Serve(t)
		w.URL = server.URL
	}
	r.during(crashes, func() {
		killPostgres(t, dir)
		before := r.acknowledged.Load()
		Eventually(t, "the running app to bring PostgreSQL back", func() bool { return r.acknowledged.Load() > before+20 })
	})

	w.DB.Pool.Reset()
	r.deliver()
	Equal(t, "webhooks that are still refused", len(r.undelivered), 0)
	Equal(t, "bookings kept", w.Count("SELECT count(*) FROM registrations WHERE id = ANY($1::uuid[]) AND status = 'CONFIRMED'", r.kept), len(r.kept))
	Equal(t, "cancellations kept", w.Count("SELECT count(*) FROM registrations WHERE id = ANY($1::uuid[]) AND status = 'CANCELLED'", r.cancelled), len(r.cancelled))
	Equal(t, "payments with their place", w.Count(`SELECT count(*) FROM orders o JOIN registrations r ON r.id = o.registration_id
		WHERE o.method = 'stripe' AND o.status = 'PAID' AND r.status = 'CONFIRMED'`), pay.Totals().Charges)
	w.CheckInvariants()
}

func TestPagesAnswer503WhileTheDatabaseIsAway(t *testing.T) {
	t.Parallel()
	dir := pgtest.DataDir(t)
	postgres := startPostgres(t, dir)
	w := Attach(t, postgres.URL())
	c := w.Club("home")
	w.URL = onDatabase(postgres.URL()).Serve(t).URL
	statuses := func() []int {
		return []int{c.Owner.Open(c.Path).Status, c.Owner.API("GET", c.API, nil).Status, w.Visitor().Open("/readyz").Status, w.Visitor().Open("/livez").Status}
	}
	isBack := func() bool { return fmt.Sprint(statuses()) == "[200 200 200 200]" }
	Equal(t, "at first", isBack(), true)

	// Frozen, it holds every connection open and answers none.
	var backends []int
	w.Must(w.DB.Pool.QueryRow(t.Context(), "SELECT array_agg(pid) FROM pg_stat_activity").Scan(&backends))
	signal := func(signal syscall.Signal) {
		for _, pid := range append(backends, postmasterOf(t, dir)) {
			_ = syscall.Kill(pid, signal)
		}
	}
	signal(syscall.SIGSTOP)
	frozen := statuses()
	signal(syscall.SIGCONT)
	Equal(t, "while it is frozen", frozen, []int{503, 503, 503, 200})
	Eventually(t, "the pages to come back", isBack)

	w.Must(postgres.Close())
	Equal(t, "while it is stopped", statuses(), []int{503, 503, 503, 200})
	c.Owner.Open(c.Path).Shows("The database is not answering")
	startPostgres(t, dir)
	Eventually(t, "the pages to come back", isBack)
}
