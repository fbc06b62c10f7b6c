-- Every column in table order, so that a Tier converts straight to the parameters.
-- name: TierUpsert :exec
INSERT INTO tiers (id, club_id, name, description, billing_cycle, price_in_cents, currency, credits_per_month, is_active,
                   includes, covers_dependants, tax_percent, year_starts_on, first_period, bill_days_ahead, grace_days, only_staff_pause,
                   refund_scale)
VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, $17, $18)
ON CONFLICT (id) DO UPDATE SET name = $3, description = $4, price_in_cents = $6, currency = $7, credits_per_month = $8, is_active = $9,
    includes = $10, covers_dependants = $11, tax_percent = $12, year_starts_on = $13, first_period = $14, bill_days_ahead = $15,
    grace_days = $16, only_staff_pause = $17, refund_scale = $18;

-- name: TierGet :one
SELECT * FROM tiers WHERE club_id = $1 AND id = $2;

-- name: TierList :many
SELECT * FROM tiers WHERE club_id = $1 ORDER BY is_active DESC, price_in_cents, id;

-- name: TierListIDs :many
SELECT id FROM tiers WHERE club_id = $1;
