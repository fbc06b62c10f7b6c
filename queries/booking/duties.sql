-- The clubs in which someone coaches or works, with what waits for them there. A coach has only their own products.
-- name: DutyListClubs :many
SELECT c.id, c.short_name, c.name, c.currency, c.parts, m.role,
       EXISTS (SELECT FROM resources r WHERE r.club_id = c.id) AS has_resources,
       EXISTS (SELECT FROM events e WHERE e.club_id = c.id) AS has_events,
       EXISTS (SELECT FROM club_members others WHERE others.club_id = c.id AND others.user_id <> m.user_id) AS has_people,
       (SELECT count(*) FROM orders o WHERE m.role >= 'staff' AND o.club_id = c.id AND o.status = 'DUE')::int AS orders_due,
       (SELECT coalesce(sum(o.amount), 0) FROM orders o
        WHERE m.role >= 'staff' AND o.club_id = c.id AND o.status = 'DUE' AND o.currency = c.currency)::bigint AS amount_due,
       (SELECT count(DISTINCT o.id) FROM refunds r JOIN orders o ON o.id = r.order_id
        WHERE m.role >= 'staff' AND o.club_id = c.id AND r.status = 'PENDING')::int AS refunds_waiting,
       (SELECT count(*) FROM products p JOIN orders o ON o.club_id = p.club_id AND o.product_id = p.id
        WHERE p.club_id = c.id AND p.category = 'COACHING_SESSION' AND (m.role >= 'staff' OR p.created_by = m.user_id)
          AND o.status IN ('DUE', 'PAID') AND o.settled_at IS NULL)::int AS to_deliver
FROM club_members m JOIN clubs c ON c.id = m.club_id
WHERE m.user_id = $1 AND m.role >= 'coach'
  AND (NOT c.requires_second_factor OR m.role < 'staff' OR (SELECT u.has_second_factor FROM users u WHERE u.id = m.user_id))
ORDER BY lower(c.name);

-- Dates with a roster that someone may run. A coaching slot counts once it is booked.
-- name: DutyListDates :many
SELECT sqlc.embed(o), e.title, e.timezone, c.short_name AS club_short_name, c.name AS club_name,
       coalesce((SELECT u.name FROM users u WHERE u.id = coalesce(e.hired_by, nullif(o.coach_id, m.user_id))), '')::text AS person,
       ARRAY(SELECT title FROM resources WHERE id = ANY(o.resource_ids) ORDER BY position, id)::text[] AS resources
FROM club_members m
JOIN clubs c ON c.id = m.club_id
JOIN occurrences o ON o.club_id = m.club_id AND o.cancelled_at IS NULL
    AND tstzrange(o.starts_at, o.ends_at) && tstzrange(@range_start::timestamptz, @range_end::timestamptz)
JOIN events e ON e.id = o.source_id
WHERE m.user_id = @user_id AND (m.role >= 'staff' OR m.role = 'coach' AND o.coach_id = m.user_id)
  AND (NOT c.requires_second_factor OR m.role < 'staff' OR (SELECT u.has_second_factor FROM users u WHERE u.id = m.user_id))
  AND (e.event_type = 'BOOKABLE' OR e.event_type = 'COACHING_SLOT' AND o.taken > 0)
  AND o.starts_at >= @not_before::timestamptz
ORDER BY o.starts_at, o.id
LIMIT @row_limit::int;
