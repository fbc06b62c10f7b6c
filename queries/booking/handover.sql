-- The events with dates to come whose coach is no longer on the club's team, and the lessons that have no coach at all.
-- An event is a series or one date's override, whichever names the coach.
-- name: HandoverListEvents :many
SELECT e.id, e.title, e.event_type, e.coach_id, coalesce(u.name, '') AS coach_name, min(o.starts_at)::timestamptz AS next_start,
       (e.parent_event_id IS NOT NULL)::boolean AS is_one_date, (array_agg(o.id ORDER BY o.starts_at))[1]::uuid AS next_id,
       count(*)::int AS dates, (count(*) FILTER (WHERE o.taken > 0))::int AS booked_dates
FROM occurrences o JOIN events e ON e.id = o.source_id LEFT JOIN users u ON u.id = e.coach_id
WHERE o.club_id = @club_id AND o.cancelled_at IS NULL AND o.starts_at > @now AND e.id IN (
    SELECT c.id FROM events c
    WHERE c.club_id = @club_id AND c.deleted_at IS NULL AND (c.coach_id IS NOT NULL OR c.event_type = 'COACHING_SLOT')
      AND NOT EXISTS (SELECT FROM club_members m WHERE m.club_id = c.club_id AND m.user_id = c.coach_id AND m.role > 'member')
)
GROUP BY e.id, u.name
ORDER BY count(*) FILTER (WHERE o.taken > 0) = 0, min(o.starts_at), e.id
LIMIT 200;

-- The coaching sessions whose coach is no longer on the team, if they are on offer or have an order that waits.
-- name: HandoverListSessions :many
SELECT p.id, p.name, p.created_by AS coach_id, coalesce(u.name, '') AS coach_name,
       coalesce(waiting.order_ids, '{}')::uuid[] AS order_ids, coalesce(waiting.buyers, '{}')::text[] AS buyers
FROM products p LEFT JOIN users u ON u.id = p.created_by, LATERAL (
    SELECT array_agg(o.id ORDER BY o.id) AS order_ids, array_agg(coalesce(b.name, '') ORDER BY o.id) AS buyers
    FROM orders o LEFT JOIN users b ON b.id = o.user_id
    WHERE o.product_id = p.id AND o.settled_at IS NULL AND o.status IN ('DUE', 'PAID')
) waiting
WHERE p.club_id = @club_id AND p.category = 'COACHING_SESSION' AND (p.is_active OR waiting.order_ids IS NOT NULL)
  AND NOT EXISTS (SELECT FROM club_members m WHERE m.club_id = p.club_id AND m.user_id = p.created_by AND m.role > 'member')
ORDER BY lower(p.name), p.id;
