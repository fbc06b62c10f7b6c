package booking_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/google/uuid"

	. "dayloom/internal/testkit/apptest"
)

var (
	firstSeed = flag.Uint64("seed", 1, "the first seed of the random tests")
	seedCount = flag.Uint64("seeds", 2, "how many seeds the step-by-step random test tries")
)

const (
	stepMembers = 6
	stepDecks   = 2
	maxRetries  = 15
	retryAfter  = 12 // steps, for an action that has not succeeded yet
)

var timeActions = []action{
	{"wait", 3, func(t *turn) bool {
		t.Clock.Advance(pick(t.random, 20*time.Minute, 5*time.Hour, 26*time.Hour))
		t.Must(t.Tick(t.T.Context()))
		return true
	}},
	{"wait for a class to begin", 2, func(t *turn) bool {
		return t.withDate(dateIsToCome+" AND o.taken > 0 AND o.starts_at < $1::timestamptz + interval '2 days'", func(d pickedDate) bool {
			t.Clock.Set(d.Start.Add(time.Minute))
			return true
		})
	}},
	{"let credits expire", 1, func(t *turn) bool {
		const expired = "SELECT count(*) FROM credit_batches WHERE NOT is_active"
		before := t.Count(expired)
		if t.Count("SELECT count(*) FROM credit_batches WHERE is_active AND expires_at <= $1", t.Clock.Now()) == 0 {
			return false
		}
		_, err := t.Upkeep.Run(t.T.Context())
		t.Must(err)
		return t.Count(expired) > before
	}},
}

// TestEveryStepKeepsEveryPromise takes one action at a time, so that a model can say what each should have led to.
func TestEveryStepKeepsEveryPromise(t *testing.T) {
	t.Parallel()
	actions := slices.Concat(memberActions, deskActions, calendarActions, clubActions, timeActions)
	clubs := make([]*randomClub, *seedCount)
	t.Cleanup(func() {
		for _, a := range actions {
			hasSucceeded := func(r *randomClub) bool { return r == nil || r.succeeded[a.name] > 0 }
			if !t.Failed() && !slices.ContainsFunc(clubs, hasSucceeded) {
				t.Errorf("%q never succeeded, so the runs prove little", a.name)
			}
		}
	})
	for i := range *seedCount {
		t.Run(fmt.Sprint("seed ", *firstSeed+i), func(t *testing.T) {
			t.Parallel()
			w := New(t)
			clubs[i] = newRandomClub(w, w.Club("home"), stepMembers)
			goStepByStep(clubs[i], actions, rand.New(rand.NewPCG(*firstSeed+i, 0)))
		})
	}
}

func goStepByStep(r *randomClub, actions []action, random *rand.Rand) {
	var charges chargeModel
	before := takeSnapshot(r.World)
	var deck []action
	for range stepDecks {
		deck = append(deck, shuffled(random, actions)...)
	}
	retries := map[string]int{}
	for i := 0; i < len(deck); i++ {
		a := deck[i]
		taken := r.take(a, random)
		if r.succeeded[a.name] == 0 && retries[a.name] < maxRetries { // Its moment may come, as when a place is offered.
			retries[a.name]++
			deck = slices.Insert(deck, min(i+retryAfter, len(deck)), a)
		}
		if !taken.isDone && taken.actor == uuid.Nil {
			continue
		}
		finishStep(r.World)
		s := step{turn: taken, before: before, after: takeSnapshot(r.World)}
		charges.follow(s)
		charges.check(s)
		checkNotices(s)
		checkReturnedCredits(s)
		r.CheckInvariants()
		if r.T.Failed() {
			r.T.Fatalf("after %q, step %d, at %v", a.name, i, s.after.now)
		}
		before = s.after
		// A league's share goes by whether a date was cancelled before its sale, so no two steps may have the same time.
		r.Clock.Advance(time.Microsecond)
	}
}

// finishStep does what the app would do by itself within a minute. Starting the workers is slow, so that waits for a job
// that bears on bookings.
func finishStep(w *World) {
	const releases = `SELECT count(*) FROM river_job
		WHERE state = 'available' AND kind IN ('member_left', 'coach_left', 'entitlement_ended', 'account_closed')`
	if w.Count(releases) > 0 {
		w.RunJobs()
	}
	w.Must(w.Bookings.Lapse(w.T.Context()))
	w.Must(w.Bookings.OfferFreePlaces(w.T.Context()))
}
