-- The memberships that a person could buy: those of their own clubs first, then those of clubs that anybody may join.
-- name: PlanTiersOnSale :many
SELECT sqlc.embed(t), sqlc.embed(c) FROM tiers t JOIN clubs c ON c.id = t.club_id
LEFT JOIN club_members m ON m.club_id = c.id AND m.user_id = $1
WHERE t.is_active AND (c.is_open OR m.user_id IS NOT NULL)
ORDER BY m.user_id IS NULL, lower(c.name), c.id, t.price_in_cents, t.id LIMIT 30;

-- name: PlanAnyTierOnSale :one
SELECT EXISTS (SELECT FROM tiers WHERE is_active);

-- name: PlanAwaitedOrders :many
SELECT * FROM orders WHERE user_id = @user_id::uuid AND tier_id IS NOT NULL AND status IN ('PENDING', 'DUE') ORDER BY id;

-- name: PlanClubOwners :many
SELECT u.name, c.name AS club_name FROM club_members own
JOIN clubs c ON c.id = own.club_id
JOIN club_members m ON m.club_id = c.id AND m.role = 'owner'
JOIN users u ON u.id = m.user_id
WHERE own.user_id = $1 AND u.id <> $1 ORDER BY lower(c.name), u.name LIMIT 10;

-- name: PlanAdmins :many
SELECT u.id, u.name, EXISTS (SELECT FROM notices n WHERE n.user_id = u.id AND n.path = @path AND n.created_at > @since) AS was_told
FROM users u WHERE u.is_admin ORDER BY u.id;
