-- The memberships that these people can use at a time: their own first, and then their guardians' that cover dependants.
-- Each OFFSET 0 makes the plan start from the people, even just after an import, when the statistics are stale.
-- name: MembershipListInForce :many
SELECT u.id AS user_id, m.id, m.tier_id, t.name, t.includes, sold.includes AS sold_includes
FROM unnest(ARRAY(SELECT unnest(@user_ids::uuid[]))) AS person(id) -- with its length hidden, one plan is kept for all calls
CROSS JOIN LATERAL (SELECT users.id, unnest(guardian_ids || users.id) AS holder_id FROM users WHERE users.id = person.id OFFSET 0) u
CROSS JOIN LATERAL (SELECT * FROM memberships WHERE memberships.user_id = u.holder_id OFFSET 0) m
JOIN tiers t ON t.id = m.tier_id
LEFT JOIN order_terms sold ON sold.order_id = (
    SELECT p.order_id FROM membership_periods p WHERE p.membership_id = m.id AND p.starts_at <= @at::timestamptz AND p.ends_at > @at LIMIT 1
)
WHERE m.club_id = @club_id::uuid AND m.is_active
  AND m.current_period_start <= @at AND (m.current_period_end > @at OR m.grace_until > @at)
  AND NOT EXISTS (SELECT FROM membership_pauses x WHERE x.membership_id = m.id AND x.starts_at <= @at AND x.ends_at > @at)
  AND (m.user_id = u.id OR t.covers_dependants OR sold.covers_dependants)
ORDER BY m.user_id <> u.id, m.id;

-- The places that memberships have included. One that was given up too late stays used.
-- name: MembershipListUses :many
SELECT o.covered_by_id::uuid AS membership_id, o.product_id::uuid AS product_id, o.priced_at::timestamptz AS at
FROM orders o JOIN registrations r ON r.id = o.registration_id
WHERE o.covered_by_id = ANY(ARRAY(SELECT unnest(@ids::uuid[]))) AND o.priced_at >= @since::timestamptz AND o.priced_at < @until::timestamptz
  AND (o.forfeited_at IS NOT NULL OR r.status <> 'CANCELLED' AND (r.expires_at IS NULL OR r.expires_at > @now::timestamptz));

-- name: ClubSetHasIncludes :exec
UPDATE clubs SET has_includes = true WHERE id = $1 AND NOT has_includes;
