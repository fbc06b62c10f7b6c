package booking_test

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	. "dayloom/internal/testkit/apptest"
)

const (
	rushMembers = 8
	rushRounds  = 3
	rushSteps   = 20
)

// payAtRandom pays a recent checkout, even one whose hold has ended, and delivers what news there is in any order.
func payAtRandom(k *Till, r *randomClub, random *rand.Rand) {
	r.mu.Lock()
	checkouts := slices.Clone(r.checkouts[max(0, len(r.checkouts)-2*rushMembers):])
	r.mu.Unlock()
	if len(checkouts) > 0 {
		k.Pay.TryPay(pick(random, checkouts...))
	}
	k.Deliver(k.Pay.TakeWebhooks()...)
	if err := k.Tick(k.T.Context()); err != nil {
		k.T.Error(err)
	}
}

func TestEverythingAtOnceKeepsEveryInvariant(t *testing.T) {
	WithEachProvider(t, func(t *testing.T, k *Till) {
		c := k.Home
		c.Owner.API("PUT", c.API+"/payment-settings", JSON{"provider": k.Pay.Provider, "free_checkout": false}).Want(200)
		r := newRandomClub(k.World, c, rushMembers)
		r.useEveryPriceRule()
		crowd := [][]action{memberActions, memberActions, memberActions, priceActions, deskActions, calendarActions, calendarActions, clubActions}
		for round := range uint64(rushRounds) {
			stopJobs := k.StartJobs()
			AtOnce(len(crowd)+1, func(i int) bool {
				random := rand.New(rand.NewPCG(*firstSeed+round, uint64(i)))
				if i == len(crowd) {
					for range rushSteps {
						payAtRandom(k, r, random)
					}
					return true
				}
				deck := shuffled(random, crowd[i])
				for _, a := range deck[:min(rushSteps, len(deck))] {
					r.take(a, random)
				}
				return true
			})
			stopJobs()
			k.RunJobs()
			k.Must(k.Tick(t.Context()))
			k.CheckInvariants()
			k.Clock.Advance(20 * time.Hour)
		}

		k.Must(k.Tick(t.Context()))
		k.RunJobs()
		k.Deliver(k.Pay.TakeWebhooks()...)
		c.CheckBooks()
		totals := k.Pay.Totals()
		const online = " FROM orders WHERE method <> 'desk' AND paid_at IS NOT NULL"
		inBooks := []int64{int64(k.Count("SELECT sum(amount)" + online)), int64(k.Count("SELECT sum(refunded)" + online))}
		Equal(t, "charged and refunded, in the books and at the provider", inBooks, []int64{totals.Charged, totals.Refunded})
		// Who wins a race is not fixed, so only the test that goes step by step can ask this of every action.
		r.wantSucceeded("book", "cancel", "hire", "hire with company", "book on the pass", "move", "capacity", "delete", "delete a court", "the club's rule")
	})
}
