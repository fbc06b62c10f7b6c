-- name: MembershipPeriodUpsert :exec
INSERT INTO membership_periods (order_id, club_id, membership_id, starts_at, ends_at) VALUES ($1, $2, $3, $4, $5)
ON CONFLICT (order_id) DO UPDATE SET starts_at = $4, ends_at = $5;

-- name: MembershipPeriodDelete :one
DELETE FROM membership_periods WHERE order_id = $1 RETURNING *;

-- name: MembershipPeriodListAfter :many
SELECT * FROM membership_periods WHERE membership_id = @membership_id AND ends_at > @after ORDER BY ends_at;

-- name: MembershipCreditsSetExpiry :exec
UPDATE credit_batches SET expires_at = $2 WHERE id = $1;
