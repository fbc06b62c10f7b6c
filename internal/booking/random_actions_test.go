package booking_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	. "dayloom/internal/testkit/apptest"
)

// action is something that a person may do at any time. It reports whether it was done, rather than refused.
type action struct {
	name   string
	weight int
	do     func(*turn) bool
}

// shuffled has each action as often as its weight.
func shuffled(random *rand.Rand, groups ...[]action) (deck []action) {
	for _, a := range slices.Concat(groups...) {
		deck = append(deck, slices.Repeat([]action{a}, a.weight)...)
	}
	random.Shuffle(len(deck), func(i, j int) { deck[i], deck[j] = deck[j], deck[i] })
	return deck
}

var memberActions = []action{
	{"book", 20, func(t *turn) bool {
		return t.withDate(classToCome, func(d pickedDate) bool { return t.book(t.member(), d.ID) })
	}},
	{"join a line", 5, func(t *turn) bool {
		return t.withDate(classToCome+" AND o.taken >= o.capacity", func(d pickedDate) bool { return t.book(t.member(), d.ID) })
	}},
	{"cancel", 5, func(t *turn) bool {
		return t.withPlace(dateIsToCome+" AND r.status <> 'CANCELLED'", t.cancel)
	}},
	{"make room for the line", 3, func(t *turn) bool {
		return t.withPlace(dateIsToCome+` AND r.status = 'CONFIRMED' AND EXISTS (
			SELECT FROM registrations w WHERE w.status = 'WAITLISTED' AND coalesce(w.occurrence_id, w.root_id) IN (o.id, o.root_id))`, t.cancel)
	}},
	{"cancel late", 2, func(t *turn) bool {
		return t.withPlace(dateIsToCome+` AND r.status = 'CONFIRMED' AND EXISTS (
			SELECT FROM orders s WHERE s.registration_id = r.id AND s.method <> 'free' AND s.free_cancel_until IS NULL
			  AND o.starts_at - make_interval(mins => s.free_cancel_min) <= $1)`, t.cancel)
	}},
	{"book again after cancelling late", 2, func(t *turn) bool {
		forfeited := " AND r.id IN (SELECT registration_id FROM orders WHERE forfeited_at IS NOT NULL)"
		return t.withPlace(classToCome+forfeited, func(p pickedPlace) bool { return t.book(t.memberByID(p.UserID), p.DateID) })
	}},
	{"accept", 3, func(t *turn) bool {
		return t.withPlace("r.status = 'OFFERED'", func(p pickedPlace) bool {
			return t.send(t.memberByID(p.UserID), "POST", p.api()+"/accept", nil)
		})
	}},
	{"hire", 4, func(t *turn) bool {
		start := t.Clock.Now().Truncate(24 * time.Hour).Add(time.Duration(pick(t.random, 42, 43, 66, 114)) * time.Hour)
		return t.withCourt(func(court string) bool {
			return t.send(t.member(), "POST", t.home.API+"/hires", JSON{"resource_id": court, "start": start, "minutes": 60})
		})
	}},
	{"buy a pack", 2, func(t *turn) bool { return t.buy(JSON{"product_id": t.pack}) }},
	{"buy a membership", 2, func(t *turn) bool { return t.buy(JSON{"tier_id": t.tier}) }},
	{"book as a member", 3, func(t *turn) bool {
		return t.withMembership(func(m pickedPlace) bool {
			return t.withDate(classToCome+" AND e.members_only", func(d pickedDate) bool { return t.book(t.memberByID(m.UserID), d.ID) })
		})
	}},
}

var deskActions = []action{
	{"seat", 3, func(t *turn) bool {
		return t.withDate(classToCome, func(d pickedDate) bool { return t.seat(pickedPlace{DateID: d.ID, UserID: t.member().ID}) })
	}},
	{"seat whoever a place is kept for", 2, func(t *turn) bool {
		return t.withPlace(classToCome+" AND r.status IN ('OFFERED', 'HELD')", t.seat)
	}},
	{"take off the roster", 2, func(t *turn) bool {
		return t.withPlace("r.status <> 'CANCELLED'", func(p pickedPlace) bool { return t.staff("DELETE", p.api(), nil) })
	}},
	{"check in", 3, func(t *turn) bool { return t.mark("o.cancelled_at IS NULL", true) }},
	{"mark absent", 2, func(t *turn) bool { return t.mark("o.starts_at < $1::timestamptz + interval '3 hours'", false) }},
	{"take payment", 6, func(t *turn) bool {
		return t.withOrder("status = 'DUE'", func(o pickedOrder) bool { return t.staff("POST", o.api("pay"), nil) })
	}},
	{"waive", 1, func(t *turn) bool {
		return t.withOrder("status = 'DUE'", func(o pickedOrder) bool { return t.forgive(o, "cancel", nil) })
	}},
	{"refund a booking", 1, func(t *turn) bool { return t.refund("registration_id IS NOT NULL AND method <> 'free'") }},
	{"refund a pack", 1, func(t *turn) bool { return t.refund("registration_id IS NULL AND product_id IS NOT NULL") }},
	{"refund a membership", 1, func(t *turn) bool { return t.refund("tier_id IS NOT NULL") }},
	{"refund a part", 1, func(t *turn) bool {
		return t.withOrder("status = 'PAID' AND amount - refunded > 100", func(o pickedOrder) bool {
			o.Left = 100
			return t.forgive(o, "refund", JSON{"amount": o.Left})
		})
	}},
	{"hand back", 1, func(t *turn) bool {
		return t.withOrder("id IN (SELECT order_id FROM refunds WHERE status = 'PENDING')", func(o pickedOrder) bool {
			return t.staff("POST", o.api("hand-back"), nil)
		})
	}},
}

var calendarActions = []action{
	{"move", 3, func(t *turn) bool {
		return t.edit(func(d pickedDate) JSON {
			return JSON{"start": d.Start.Add(pick(t.random, -time.Hour, 30*time.Minute, 24*time.Hour))}
		})
	}},
	{"postpone", 1, func(t *turn) bool {
		return t.withDate("o.cancelled_at IS NULL AND o.starts_at <= $1"+isSingleDate, func(d pickedDate) bool {
			return t.change("PATCH", d, "this", JSON{"start": t.Clock.Now().Add(50 * time.Hour)})
		})
	}},
	{"change a date that is under way", 2, func(t *turn) bool {
		return t.withDate("o.cancelled_at IS NULL AND o.starts_at <= $1 AND o.ends_at > $1", func(d pickedDate) bool {
			return t.change(pick(t.random, "PATCH", "DELETE"), d, "this", JSON{"end": d.End.Add(15 * time.Minute)})
		})
	}},
	{"capacity", 2, func(t *turn) bool { return t.edit(func(pickedDate) JSON { return Places(1 + t.random.IntN(3)) }) }},
	{"another court", 1, func(t *turn) bool {
		return t.withCourt(func(court string) bool { return t.edit(func(pickedDate) JSON { return OnCourts(court) }) })
	}},
	{"substitute", 2, func(t *turn) bool {
		return t.edit(func(pickedDate) JSON { return JSON{"coach_id": pick(t.random, t.coaches...).ID} })
	}},
	{"an event's terms", 2, func(t *turn) bool {
		return t.edit(func(pickedDate) JSON {
			return pick(t.random, JSON{"free_cancel_min": t.cancelRule()}, JSON{"product_id": pick(t.random, t.prices...)})
		})
	}},
	{"split", 1, func(t *turn) bool {
		return t.withDate(classToCome+" AND o.starts_at > e.starts_at", func(d pickedDate) bool {
			return t.change("PATCH", d, "following", JSON{"start": d.Start.Add(15 * time.Minute)})
		})
	}},
	{"pattern", 2, func(t *turn) bool {
		rule := fmt.Sprintf("FREQ=DAILY;INTERVAL=%d;COUNT=%d", 1+t.random.IntN(2), 4+t.random.IntN(3))
		return t.withDate("o.cancelled_at IS NULL AND NOT e.is_hire", func(d pickedDate) bool {
			return t.staff("PATCH", t.home.EventByID(d.EventID).API, JSON{"rrule": rule})
		})
	}},
	{"delete", 2, func(t *turn) bool {
		return t.withDate("o.cancelled_at IS NULL AND o.ends_at > $1", func(d pickedDate) bool {
			return t.change("DELETE", d, pick(t.random, "this", "this", "following", "all"), nil)
		})
	}},
	{"restore", 3, func(t *turn) bool {
		return t.withDate("o.cancelled_at IS NOT NULL AND o.starts_at > $1", func(d pickedDate) bool {
			return t.staff("POST", t.home.EventByID(d.EventID).API+"/restore", JSON{"occurrence_id": d.ID, "skip_conflicts": true})
		})
	}},
	{"shorten a hire", 2, func(t *turn) bool { return t.resizeHire(-30 * time.Minute) }},
	{"lengthen a hire", 2, func(t *turn) bool { return t.resizeHire(45 * time.Minute) }},
	{"close", 1, func(t *turn) bool {
		day := t.Clock.Now().AddDate(0, 0, 1+t.random.IntN(5)).Format(time.DateOnly)
		return t.withCourt(func(court string) bool {
			return t.staff("POST", t.home.API+"/closures", OnCourts(court).With(JSON{"title": "Closed", "from": day, "to": day}))
		})
	}},
	{"delete a court", 1, func(t *turn) bool {
		t.addCourt()
		return t.withCourt(func(court string) bool {
			return t.staff("DELETE", t.home.API+"/resources/"+court+"?cancel_hires=true", nil)
		})
	}},
}

var clubActions = []action{
	{"the club's rule", 2, func(t *turn) bool {
		return t.staff("PATCH", t.home.API+"/rules", JSON{"free_cancel_min": t.cancelRule()})
	}},
	{"price", 2, func(t *turn) bool {
		price := JSON{"price_in_cents": pick(t.random, 1200, 2400, 3000)}.With(pick(t.random, nil, JSON{"currency": t.currency()}))
		return t.staff("PATCH", t.home.API+"/products/"+pick(t.random, t.prices...), price)
	}},
	{"currency", 1, func(t *turn) bool { return t.staff("PATCH", t.home.API, JSON{"currency": t.currency()}) }},
	{"time zone", 1, func(t *turn) bool {
		return t.staff("PATCH", t.home.API, JSON{"timezone": pick(t.random, "UTC", "Asia/Seoul", "America/New_York")})
	}},
	{"remove a coach", 1, func(t *turn) bool { return t.staff("DELETE", t.pathOf(pick(t.random, t.coaches...)), nil) }},
	{"demote a coach", 1, func(t *turn) bool {
		return t.staff("PATCH", t.pathOf(pick(t.random, t.coaches...)), JSON{"role": "member"})
	}},
	{"take a coach back", 4, func(t *turn) bool {
		coach := pick(t.random, t.coaches...)
		t.send(coach, "POST", t.home.API+"/join", nil)
		return t.staff("PATCH", t.pathOf(coach), JSON{"role": "coach"})
	}},
	{"leave", 1, func(t *turn) bool {
		p := t.member()
		return t.send(p, "DELETE", t.pathOf(p), nil)
	}},
	{"remove a member", 1, func(t *turn) bool { return t.staff("DELETE", t.pathOf(t.member()), nil) }},
	{"delete an account", 2, func(t *turn) bool {
		p := t.member()
		if !t.send(p, "DELETE", ownAccount, JSON{"password": Password}) {
			return false
		}
		newcomer := t.addMember()
		t.mu.Lock()
		defer t.mu.Unlock()
		t.members = append(slices.DeleteFunc(t.members, func(other *Person) bool { return other == p }), newcomer)
		return true
	}},
}

func (t *turn) cancelRule() int         { return pick(t.random, 0, 24*60, 21*24*60) }
func (t *turn) currency() string        { return pick(t.random, "usd", "krw") }
func (t *turn) pathOf(p *Person) string { return t.home.API + "/members/" + p.ID.String() }

func (t *turn) book(p *Person, dateID string) bool {
	t.bookedDate = dateID
	return t.send(p, "POST", "/api/v1/occurrences/"+dateID+"/registrations", JSON{"waitlist": true})
}

func (t *turn) cancel(p pickedPlace) bool {
	return t.send(t.memberByID(p.UserID), "DELETE", p.api(), nil)
}

// buy also pays, if that is done at the desk.
func (t *turn) buy(what JSON) bool {
	if !t.send(t.member(), "POST", t.home.API+"/orders", what) {
		return false
	}
	t.withOrder("status = 'DUE' AND registration_id IS NULL", func(o pickedOrder) bool { return t.staff("POST", o.api("pay"), nil) })
	return true
}

func (t *turn) seat(p pickedPlace) bool {
	t.bookedDate = p.DateID
	return t.staff("POST", "/api/v1/occurrences/"+p.DateID+"/roster", JSON{"user_id": p.UserID})
}

func (t *turn) mark(condition string, attended bool) bool {
	return t.withPlace(condition+" AND r.status = 'CONFIRMED'", func(p pickedPlace) bool {
		return t.staff("PUT", "/api/v1/occurrences/"+p.DateID+"/roster/"+p.ID+"/attendance", JSON{"attended": attended})
	})
}

func (t *turn) refund(condition string) bool {
	return t.withOrder("status = 'PAID' AND "+condition, func(o pickedOrder) bool { return t.forgive(o, "refund", nil) })
}

func (t *turn) forgive(o pickedOrder, verb string, body JSON) bool {
	if !t.staff("POST", o.api(verb), body) {
		return false
	}
	t.forgiven, t.forgivenBy = o.RegistrationID, o.Left
	return true
}

func (t *turn) change(method string, d pickedDate, scope string, fields JSON) bool {
	return t.staff(method, t.home.EventByID(d.EventID).API, Scoped(scope, Occurrence{ID: d.ID}).With(fields))
}

func (t *turn) edit(fields func(pickedDate) JSON) bool {
	return t.withDate(classToCome, func(d pickedDate) bool {
		return t.change("PATCH", d, pick(t.random, "this", "following", "all"), fields(d))
	})
}

func (t *turn) resizeHire(by time.Duration) bool {
	return t.withDate("e.is_hire AND o.cancelled_at IS NULL", func(d pickedDate) bool {
		return t.staff("PATCH", t.home.EventByID(d.EventID).API, JSON{"end": d.End.Add(by)})
	})
}
