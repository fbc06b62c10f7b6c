package web_test

import (
	"testing"

	. "dayloom/internal/testkit/apptest"
)

func TestTheShopSaysWhichMembershipOneHas(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	ana := c.Member("Ana")
	tier := c.Owner.API("POST", c.API+"/tiers", JSON{"name": "Gold", "billing_cycle": "monthly", "price_in_cents": 900}).Want(201).ID()
	c.Owner.API("POST", c.API+"/memberships", JSON{"user_id": ana.ID, "tier_id": tier}).Want(201)
	ana.Open(c.Path + "/shop").Shows("Your membership, Gold, is valid until 4 Feb 2027.")
	c.Member("Bo").Open(c.Path + "/shop").Shows("Gold").Hides("Your membership")
}
