package booking_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
	"time"

	"dayloom/internal/club"
	"dayloom/internal/testkit/fakepay"

	. "dayloom/internal/testkit/apptest"
)

const (
	rushMembers = 8
	rushRounds  = 4
	rushSteps   = 20
)

// rush is a club in which members and staff act at random, all at once.
type rush struct {
	*Till
	courts []string

	mu        sync.Mutex
	checkouts []string
	succeeded map[string]int
}

func pick[T any](random *rand.Rand, choices []T) T { return choices[random.IntN(len(choices))] }

// note fails the test on anything but a success or a refusal, so a deadlock that reached someone would show.
func (r *rush) note(action string, reply *Reply) {
	if reply.Status >= 500 || reply.Status == 0 {
		r.T.Errorf("%s: %d %s", action, reply.Status, reply.Body)
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if reply.Status < 300 {
		r.succeeded[action]++
		if len(reply.Body) > 0 && As[Registration](reply).CheckoutURL != "" {
			r.checkouts = append(r.checkouts, fakepay.CheckoutID(As[Registration](reply).CheckoutURL))
		}
	}
}

func (r *rush) memberStep(random *rand.Rand, p *Person) {
	mine := slices.DeleteFunc(Items[Registration](p.API("GET", "/api/v1/me/registrations", nil)), func(r Registration) bool { return r.Status == "CANCELLED" })
	offer := slices.IndexFunc(mine, func(r Registration) bool { return r.Status == "OFFERED" })
	switch roll := random.IntN(10); {
	case offer >= 0 && roll < 7:
		r.note("accept", p.API("POST", mine[offer].API()+"/accept", nil))
	case len(mine) > 0 && roll < 3:
		r.note("cancel", p.API("DELETE", pick(random, mine).API(), nil))
	case roll == 3:
		start := At("2027-01-10T17:00:00Z").Add(time.Duration(random.IntN(8)) * 30 * time.Minute)
		r.note("hire", p.API("POST", r.Home.API+"/hires", JSON{"resource_id": pick(random, r.courts), "start": start, "minutes": 60}))
	default:
		r.note("book", p.API("POST", "/api/v1/occurrences/"+pick(random, r.Home.Dates(p)).ID+"/registrations", JSON{"waitlist": true}))
	}
}

func (r *rush) staffStep(random *rand.Rand, p *Person) {
	date := pick(random, r.Home.Dates(p))
	path, scope := r.Home.EventByID(date.EventID).API, Scoped(pick(random, []string{"this", "following", "all"}), date)
	switch random.IntN(6) {
	case 0:
		r.note("delete", p.API("DELETE", path, scope))
		r.note("restore", p.API("POST", path+"/restore", JSON{"occurrence_id": date.ID, "skip_conflicts": true}))
	case 1:
		r.note("capacity", p.API("PATCH", path, scope.With(Places(1+random.IntN(4)))))
	case 2:
		r.note("pattern", p.API("PATCH", path, JSON{"rrule": fmt.Sprintf("FREQ=DAILY;INTERVAL=%d;COUNT=%d", 1+random.IntN(2), 2+random.IntN(2))}))
	case 3:
		r.note("court", p.API("PATCH", path, scope.With(OnCourts(pick(random, r.courts)))))
	default:
		r.note("move", p.API("PATCH", path, scope.With(JSON{"start": date.Start.Add(pick(random, []time.Duration{-time.Hour, 30 * time.Minute, 24 * time.Hour}))})))
	}
}

// providerStep pays a checkout, however old, and delivers what news there is in any order.
func (r *rush) providerStep(random *rand.Rand) {
	r.mu.Lock()
	checkouts := slices.Clone(r.checkouts)
	r.mu.Unlock()
	if len(checkouts) > 0 {
		r.Pay.TryPay(pick(random, checkouts))
	}
	r.Deliver(r.Pay.TakeWebhooks()...)
	r.Must(r.Tick(r.T.Context()))
}

func TestEverythingAtOnceKeepsEveryInvariant(t *testing.T) {
	WithEachProvider(t, func(t *testing.T, k *Till) {
		c := k.Home
		r := &rush{Till: k, succeeded: map[string]int{}}
		c.Owner.API("PUT", c.API+"/payment-settings", JSON{"provider": k.Pay.Provider, "free_checkout": false}).Want(200)
		price := AddProduct(c, "CALENDAR_EVENT", 500)
		for i, kind := range []JSON{
			{}, {"credit_cost": 2, "product_id": price}, {"registration_type": "PER_SERIES", "product_id": price}, {"event_type": "COACHING_SLOT", "credit_cost": 1},
		} {
			r.courts = append(r.courts, c.Court(fmt.Sprint("Court ", i), JSON{"is_hireable": true, "hire_product_id": price}))
			c.Event(DailyClass(3, Places(2).With(OnCourts(r.courts[i])).With(kind)))
		}
		people, team := AddMembers(c, rushMembers), []*Person{c.Owner, c.Add(club.Staff, "Sue")}
		for _, p := range people {
			GrantCredits(c, p, 3, "2027-03-01T00:00:00Z")
			GrantCredits(c, p, 2, "2027-04-01T00:00:00Z")
		}
		for round := range uint64(rushRounds) {
			AtOnce(rushMembers+len(team)+1, func(i int) bool {
				random := rand.New(rand.NewPCG(round, uint64(i)))
				for step := range rushSteps {
					switch {
					case i < rushMembers:
						r.memberStep(random, people[i])
					case i == rushMembers:
						r.providerStep(random)
					case step%2 == 0:
						r.staffStep(random, team[i-rushMembers-1])
					}
				}
				return true
			})
			k.CheckInvariants()
			k.Clock.Advance(90 * time.Minute)
		}

		k.RunJobs()
		k.Deliver(k.Pay.TakeWebhooks()...)
		totals := k.Pay.Totals()
		Equal(t, "charged and refunded, in the books and at the provider", []int64{
			int64(k.Count("SELECT coalesce(sum(amount), 0) FROM orders WHERE paid_at IS NOT NULL")), int64(k.Count("SELECT sum(refunded) FROM orders")),
		}, []int64{totals.Charged, totals.Refunded})
		for _, action := range []string{"book", "cancel", "accept", "move", "capacity", "delete"} {
			if r.succeeded[action] == 0 {
				t.Errorf("no %s succeeded, so the rush proves little: %v", action, r.succeeded)
			}
		}
	})
}
