-- name: MembershipActiveExists :one
SELECT EXISTS (
    SELECT FROM memberships
    WHERE user_id = @user_id::uuid AND is_active
      AND current_period_start <= @now AND (current_period_end > @now OR grace_until > @now)
);

-- Every column in table order, so that a Membership converts straight to the parameters.
-- name: MembershipUpsert :exec
INSERT INTO memberships (
    id, club_id, user_id, tier_id, is_active, current_period_start, current_period_end, last_monthly_refill,
    cancel_at_period_end, method, subscription_id, customer_id, provider_event_at, ended_at, created_at,
    counted_from, grace_until, next_tier_id, payer_id
) VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, $17, $18, $19)
ON CONFLICT (id) DO UPDATE SET
    is_active = $5, current_period_start = $6, current_period_end = $7, last_monthly_refill = $8,
    cancel_at_period_end = $9, subscription_id = $11, provider_event_at = $13, ended_at = $14,
    counted_from = $16, grace_until = $17, next_tier_id = $18, payer_id = $19;

-- name: MembershipGet :one
SELECT sqlc.embed(memberships), sqlc.embed(tiers) FROM memberships JOIN tiers ON tiers.id = memberships.tier_id
WHERE memberships.club_id = $1 AND memberships.id = $2;

-- name: MembershipLock :one
SELECT sqlc.embed(memberships), sqlc.embed(tiers) FROM memberships JOIN tiers ON tiers.id = memberships.tier_id
WHERE memberships.club_id = $1 AND memberships.id = $2 FOR NO KEY UPDATE OF memberships;

-- name: MembershipIDOfSubscription :one
SELECT id FROM memberships WHERE club_id = $1 AND subscription_id = $2 AND subscription_id <> '';

-- name: MembershipListOfUser :many
SELECT sqlc.embed(memberships), sqlc.embed(tiers) FROM memberships JOIN tiers ON tiers.id = memberships.tier_id
WHERE memberships.club_id = @club_id AND user_id = @user_id::uuid ORDER BY current_period_end DESC;

-- Subscriptions whose renewal is overdue, which may only mean that its webhook was lost.
-- name: MembershipListOverdue :many
SELECT * FROM memberships
WHERE subscription_id <> '' AND ended_at IS NULL AND current_period_end BETWEEN @since AND @until AND id > @after_id
ORDER BY id LIMIT 100;

-- name: MembershipDeactivateEnded :many
UPDATE memberships SET is_active = false
WHERE id IN (
    SELECT m.id FROM memberships m
    WHERE m.is_active AND m.current_period_end <= @now AND (m.grace_until IS NULL OR m.grace_until <= @now)
    ORDER BY m.id LIMIT @row_limit::int FOR NO KEY UPDATE
)
RETURNING user_id;

-- A year that was sold has the credits that it was sold with. One that staff gave has the tier's of today.
-- name: MembershipLockToRefill :many
SELECT sqlc.embed(memberships), sqlc.embed(tiers), coalesce((
    SELECT terms.credits_per_month FROM membership_periods p JOIN order_terms terms ON terms.order_id = p.order_id
    WHERE p.membership_id = memberships.id AND p.starts_at <= @now AND p.ends_at > @now LIMIT 1
), tiers.credits_per_month)::int AS credits
FROM memberships JOIN tiers ON tiers.id = memberships.tier_id
WHERE memberships.id > @after_id AND memberships.is_active AND user_id IS NOT NULL AND billing_cycle = 'yearly'
  AND memberships.current_period_start <= @now AND memberships.current_period_end > @now
  AND NOT EXISTS (SELECT FROM membership_pauses p WHERE p.membership_id = memberships.id AND p.starts_at <= @now AND p.ends_at > @now)
  AND (memberships.last_monthly_refill IS NULL OR memberships.last_monthly_refill < @month_start::timestamptz)
ORDER BY memberships.id LIMIT @row_limit::int FOR NO KEY UPDATE OF memberships;

-- name: MembershipSetRefilled :exec
UPDATE memberships SET last_monthly_refill = @now::timestamptz WHERE id = ANY(@ids::uuid[]);

-- name: MembershipFlagHolders :exec
UPDATE users SET has_active_subscription = EXISTS (SELECT FROM memberships m WHERE m.user_id = users.id AND m.is_active)
WHERE users.id = ANY(@ids::uuid[]);

-- A subscription goes on charging whoever started it, so they stay its payer, and can still stop it.
-- name: MembershipForgetPayer :exec
UPDATE memberships SET payer_id = NULL WHERE user_id = @user_id::uuid AND payer_id = @payer_id::uuid AND subscription_id = '';

-- name: MembershipListChargedTo :many
SELECT * FROM memberships WHERE payer_id = @payer_id::uuid AND subscription_id <> '' AND ended_at IS NULL;
