package main

import (
	"context"
	"fmt"
)

// measureLimits gives every member a membership, and then books under its limit, and hires at rates under a quota.
func (b *bench) measureLimits(ctx context.Context) error {
	post, err := b.asOwner(ctx, b.usual)
	if err != nil {
		return err
	}
	const rates = `[{"price_in_cents": 600, "members": true, "start_time": "18:00"}, {"price_in_cents": 300, "members": true}]`
	var ids []string
	for _, name := range []string{"Drop-in", "Court"} {
		product, err := post("/products", fmt.Sprintf(`{"category": "CALENDAR_EVENT", "name": %q, "price_in_cents": 1500, "rates": %s}`, name, rates))
		if err != nil {
			return err
		}
		ids = append(ids, product.ID)
	}
	dropIn, court := ids[0], ids[1]
	const threeAWeek = `{"name": "Pass", "billing_cycle": "yearly", "price_in_cents": 100, "includes": [{"product_ids": [%q], "limit": 3, "per": "week"}]}`
	tier, err := post("/tiers", fmt.Sprintf(threeAWeek, dropIn))
	if err != nil {
		return err
	}
	const grant = `INSERT INTO memberships (id, club_id, user_id, tier_id, is_active, current_period_start, current_period_end, cancel_at_period_end,
			method, subscription_id, customer_id, created_at)
		SELECT gen_random_uuid(), m.club_id, m.user_id, t.id, true, now(), now() + interval '1 year', false, 'free', '', '', now()
		FROM tiers t JOIN club_members m ON m.club_id = t.club_id WHERE t.id = $1`
	if _, err := b.seeder.DB.Pool.Exec(ctx, grant, tier.ID); err != nil {
		return err
	}
	measured, floor, err := b.fillClass(ctx, fmt.Sprintf(`, "product_id": %q`, dropIn), "free")
	if err != nil {
		return err
	}
	b.table.atLeast("Bookings on one class, under a membership's limit", measured, floor, 0.3)

	if _, err := post("/quotas", `{"per": "week", "max_minutes": 120, "start_time": "08:00"}`); err != nil {
		return err
	}
	return b.measureHires(ctx, "Hires at rates, under a quota", court)
}
