package booking_test

import (
	"time"

	. "dayloom/internal/testkit/apptest"
)

// useEveryPriceRule is for the rush. The model of the step-by-step test knows only base prices.
func (r *randomClub) useEveryPriceRule() {
	c := r.home
	rates := []JSON{{"price_in_cents": 900, "members": true}, {"price_in_cents": 2600, "start_time": "18:30"}}
	c.Owner.API("PATCH", c.API+"/products/"+r.prices[1], JSON{"rates": rates, "guest_fee_in_cents": 400, "tax_percent": 21}).Want(200)
	includes := []JSON{{"product_ids": []string{r.prices[0]}, "limit": 2, "per": "week"}}
	c.Owner.API("PATCH", c.API+"/tiers/"+r.tier, JSON{"includes": includes, "tax_percent": 10, "bill_days_ahead": 40}).Want(200)
	c.Owner.API("POST", c.API+"/quotas", JSON{"per": "week", "max_bookings": 3}).Want(201)
	c.SetRules(JSON{"late_cancel_fee_in_cents": 500, "no_show_fee_in_cents": 700})
	for _, p := range r.members[:len(r.members)/2] {
		GrantMembership(c, p, r.tier, nil)
	}
}

func (t *turn) withMembership(act func(m pickedPlace) bool) bool {
	return withOne(t, "SELECT id, '', user_id FROM memberships WHERE is_active AND user_id IS NOT NULL ORDER BY id", act)
}

var priceActions = []action{
	{"hire with company", 6, func(t *turn) bool {
		start := t.Clock.Now().Truncate(24 * time.Hour).Add(time.Duration(pick(t.random, 42, 44, 66, 90)) * time.Hour)
		company := JSON{"partner_ids": []string{t.member().ID.String()}, "guests": []string{"Gus"}}
		return t.withCourt(func(court string) bool {
			return t.send(t.member(), "POST", t.home.API+"/hires", company.With(JSON{"resource_id": court, "start": start, "minutes": 60}))
		})
	}},
	{"leave as a partner", 2, func(t *turn) bool {
		return t.withPlace(dateIsToCome+" AND r.is_partner AND r.status <> 'CANCELLED'", t.cancel)
	}},
	{"book on the pass", 6, func(t *turn) bool {
		return t.withMembership(func(m pickedPlace) bool {
			included := classToCome + " AND e.product_id = '" + t.prices[0] + "'"
			return t.withDate(included, func(d pickedDate) bool { return t.book(t.memberByID(m.UserID), d.ID) })
		})
	}},
	{"cancel what is included", 3, func(t *turn) bool {
		included := " AND r.status = 'CONFIRMED' AND r.id IN (SELECT registration_id FROM orders WHERE covered_by_id IS NOT NULL)"
		return t.withPlace(dateIsToCome+included, t.cancel)
	}},
	{"reschedule", 6, func(t *turn) bool {
		return t.withPlace(classToCome+isSingleDate+" AND r.status = 'CONFIRMED'", func(p pickedPlace) bool {
			return t.withDate(classToCome+isSingleDate, func(d pickedDate) bool { return t.staff("POST", p.api()+"/reschedule", JSON{"occurrence_id": d.ID}) })
		})
	}},
	{"pause", 1, func(t *turn) bool {
		day := t.Clock.Now().AddDate(0, 0, 4).Format(time.DateOnly)
		return t.withMembership(func(m pickedPlace) bool {
			return t.staff("POST", t.home.API+"/memberships/"+m.ID+"/pause", JSON{"from": day, "to": day})
		})
	}},
	{"bill dues", 2, func(t *turn) bool {
		t.Must(t.Billing.BillDues(t.T.Context()))
		return true
	}},
}
