-- name: PauseInsert :exec
INSERT INTO membership_pauses (id, club_id, membership_id, starts_at, ends_at) VALUES ($1, $2, $3, $4, $5);

-- name: PauseListOfMemberships :many
SELECT * FROM membership_pauses WHERE membership_id = ANY(@ids::uuid[]) ORDER BY starts_at;

-- name: PauseSetEnd :exec
UPDATE membership_pauses SET ends_at = $2 WHERE id = $1;

-- name: PauseDelete :exec
DELETE FROM membership_pauses WHERE id = $1;

-- The bookings to come in a stretch of time that the membership includes, or that are for members only and have no other
-- membership of the holder's to rest on.
-- name: PauseListBookings :many
SELECT e.title, d.starts_at, d.ends_at, d.all_day, u.name AS attendee
FROM memberships m
JOIN users holder ON holder.id = m.user_id
JOIN registrations r ON r.club_id = m.club_id AND r.user_id = ANY(holder.dependant_ids || holder.id) AND r.status <> 'CANCELLED'
JOIN users u ON u.id = r.user_id
CROSS JOIN LATERAL (
    SELECT * FROM occurrences o WHERE o.root_id = r.root_id AND o.id = coalesce(r.occurrence_id, o.id)
      AND o.cancelled_at IS NULL AND o.starts_at > @now::timestamptz ORDER BY o.starts_at LIMIT 1
) d
JOIN events e ON e.id = d.source_id
WHERE m.id = @membership_id AND d.starts_at >= @since::timestamptz AND d.starts_at < @until::timestamptz AND (
    EXISTS (SELECT FROM orders o WHERE o.registration_id = r.id AND o.kind = 'sale' AND o.covered_by_id = m.id)
    OR r.needs_membership AND (r.user_id = m.user_id OR @covers_dependants::boolean) AND NOT EXISTS (
        SELECT FROM memberships other
        WHERE other.user_id = r.user_id AND other.club_id = m.club_id AND other.id <> m.id AND other.is_active
          AND other.current_period_start <= d.starts_at AND greatest(other.current_period_end, other.grace_until) > d.starts_at))
ORDER BY d.starts_at LIMIT @row_limit::int;

-- name: MembershipListPaidPeriods :many
SELECT sqlc.embed(p), sqlc.embed(o), terms.withdrawal_scale
FROM membership_periods p JOIN orders o ON o.id = p.order_id JOIN order_terms terms ON terms.order_id = o.id
WHERE p.membership_id = @membership_id AND p.ends_at > @now AND o.status = 'PAID' ORDER BY p.starts_at;
