-- A date that was deleted or made a block after people had come to it still took place, and counts in all of these.

-- Blocks are left out: a closed court is not a used one.
-- name: ReportUse :many
WITH held AS (
    SELECT o.* FROM occurrences o
    WHERE o.club_id = @club_id AND o.cancelled_at IS NULL
      AND tstzrange(o.starts_at, o.ends_at) && tstzrange(@range_start::timestamptz, @range_end::timestamptz)
    UNION ALL
    SELECT o.* FROM occurrences o
    WHERE o.club_id = @club_id AND o.cancelled_at >= o.starts_at AND o.ends_at > @range_start::timestamptz AND o.starts_at < @range_end::timestamptz
)
SELECT (o.resource_ids || ARRAY(SELECT f.resource_id FROM former_resource_uses f WHERE f.occurrence_id = o.id))::uuid[] AS resource_ids,
       o.starts_at, o.ends_at
FROM held o JOIN events e ON e.id = o.source_id
WHERE o.is_blocking AND (e.event_type <> 'BLOCK' OR o.taken > 0);

-- name: ReportResourceHistory :many
SELECT * FROM resource_history WHERE club_id = @club_id AND ends_at > @since ORDER BY ends_at, id;

-- The parts of a split series count as one class, under its latest title. An empty date that was deleted and then entered
-- again counts once. A wait for a league belongs to the first date that it was for.
-- name: ReportClasses :many
WITH held AS (
    SELECT o.* FROM occurrences o
    WHERE o.club_id = @club_id AND o.cancelled_at IS NULL
      AND tstzrange(o.starts_at, o.ends_at) && tstzrange(@range_start::timestamptz, @range_end::timestamptz)
    UNION ALL
    SELECT o.* FROM occurrences o
    WHERE o.club_id = @club_id AND o.cancelled_at >= o.starts_at AND o.ends_at > @range_start::timestamptz AND o.starts_at < @range_end::timestamptz
), entered AS (
    SELECT o.id, o.root_id, o.event_id, o.starts_at, o.capacity, o.taken, o.cancelled_at,
           bool_or(o.cancelled_at IS NULL AND e.created_at > o.starts_at) OVER (PARTITION BY o.starts_at, e.title) AS is_entered_again
    FROM held o JOIN events e ON e.id = o.source_id
    WHERE (e.event_type <> 'BLOCK' OR o.taken > 0) AND NOT e.is_hire AND o.starts_at >= @range_start::timestamptz
), dates AS MATERIALIZED (
    SELECT * FROM entered WHERE cancelled_at IS NULL OR taken > 0 OR NOT is_entered_again
), classes AS (
    SELECT root_id, (array_agg(event_id ORDER BY starts_at DESC))[1] AS event_id, count(*) AS dates, sum(taken) AS booked,
           max(starts_at) AS last_start,
           coalesce(sum(capacity), 0) AS places, coalesce(sum(taken) FILTER (WHERE capacity IS NOT NULL), 0) AS filled
    FROM dates GROUP BY root_id
), marks AS (
    SELECT d.root_id, count(*) FILTER (WHERE a.attended) AS attended, count(*) FILTER (WHERE NOT a.attended) AS no_shows
    FROM dates d JOIN attendance a ON a.occurrence_id = d.id GROUP BY d.root_id
), queued AS (
    SELECT r.root_id, count(*) AS waitlisted, count(*) FILTER (WHERE r.confirmed_at < @range_end::timestamptz) AS got_in
    FROM registrations r
    WHERE r.root_id IN (SELECT root_id FROM classes)
      AND coalesce(r.occurrence_id, (
          SELECT o.id FROM occurrences o
          WHERE o.root_id = r.root_id AND o.starts_at > r.created_at AND (o.cancelled_at IS NULL OR o.cancelled_at >= o.starts_at)
          ORDER BY o.starts_at, o.id LIMIT 1
      )) IN (SELECT id FROM dates)
      AND EXISTS (SELECT FROM history h WHERE h.registration_id = r.id AND h.action = 'waitlisted')
    GROUP BY r.root_id
)
SELECT e.id AS event_id, e.title, c.dates::int AS dates, c.booked::int AS booked, c.places::int AS places, c.filled::int AS filled,
       coalesce(m.attended, 0)::int AS attended, coalesce(m.no_shows, 0)::int AS no_shows,
       coalesce(q.waitlisted, 0)::int AS waitlisted, coalesce(q.got_in, 0)::int AS got_in, c.last_start::timestamptz AS last_start
FROM classes c JOIN events e ON e.id = c.event_id
LEFT JOIN marks m ON m.root_id = c.root_id
LEFT JOIN queued q ON q.root_id = c.root_id
ORDER BY c.booked DESC, lower(e.title), e.id;

-- A payment and a refund each count on their own day. A refund that was never collected comes back on the day that it
-- was written off.
-- name: ReportRevenue :many
WITH entries AS (
    SELECT o.product_id, o.tier_id, o.currency, 1 AS orders, o.amount AS paid, 0::bigint AS refunded
    FROM orders o
    WHERE o.club_id = @club_id AND o.amount > 0 AND o.paid_at >= @range_start::timestamptz AND o.paid_at < @range_end::timestamptz
    UNION ALL
    SELECT o.product_id, o.tier_id, o.currency, 0, 0, r.amount
    FROM refunds r JOIN orders o ON o.id = r.order_id
    WHERE r.club_id = @club_id AND r.status <> 'FAILED' AND r.created_at >= @range_start::timestamptz AND r.created_at < @range_end::timestamptz
    UNION ALL
    SELECT o.product_id, o.tier_id, o.currency, 0, 0, -r.amount
    FROM refunds r JOIN orders o ON o.id = r.order_id
    WHERE r.club_id = @club_id AND r.status = 'WRITTEN_OFF'
      AND o.written_off_at >= @range_start::timestamptz AND o.written_off_at < @range_end::timestamptz
)
SELECT coalesce(p.name, t.name, '')::text AS name, e.currency::text AS currency, sum(e.orders)::int AS orders,
       sum(e.paid)::bigint AS paid, sum(e.refunded)::bigint AS refunded
FROM entries e LEFT JOIN products p ON p.id = e.product_id LEFT JOIN tiers t ON t.id = e.tier_id
GROUP BY p.id, t.id, e.currency
ORDER BY sum(e.paid - e.refunded) DESC, 1;

-- A membership that lapsed and was renewed has ended once and started twice. A tier that nobody had yet is left out.
-- name: ReportMemberships :many
WITH lives AS (
    SELECT m.tier_id, s.starts_at, coalesce(s.ends_at, least(m.ended_at, m.current_period_end)) AS ends_at
    FROM memberships m JOIN membership_spells s ON s.membership_id = m.id
    WHERE m.club_id = @club_id AND s.starts_at <= @until::timestamptz AND s.starts_at <= coalesce(m.ended_at, 'infinity')
)
SELECT t.name,
       count(*) FILTER (WHERE l.ends_at > @until::timestamptz)::int AS active,
       count(*) FILTER (WHERE l.starts_at BETWEEN @since::timestamptz AND @until::timestamptz)::int AS started,
       count(*) FILTER (WHERE l.ends_at BETWEEN @since::timestamptz AND @until::timestamptz)::int AS ended
FROM tiers t JOIN lives l ON l.tier_id = t.id
GROUP BY t.id ORDER BY 2 DESC, t.name;

-- Expiry goes by the batch, not by whether the upkeep has written it down.
-- name: ReportCredits :many
SELECT b.source,
       coalesce(sum(l.change) FILTER (WHERE b.expires_at > @until::timestamptz), 0)::int AS outstanding,
       coalesce(sum(l.change) FILTER (WHERE l.created_at >= @since::timestamptz AND l.kind IN ('issued', 'withdrawn', 'corrected', 'written_off')), 0)::int AS issued,
       coalesce(-sum(l.change) FILTER (WHERE l.created_at >= @since::timestamptz AND l.kind IN ('spent', 'returned')), 0)::int AS spent,
       coalesce(sum(l.change) FILTER (WHERE b.expires_at <= @until::timestamptz), 0)::int AS expired
FROM credit_batches b JOIN credit_ledger l ON l.batch_id = b.id
WHERE b.club_id = @club_id AND b.expires_at >= least(@since::timestamptz, @until::timestamptz) AND l.kind <> 'expired' AND l.created_at <= @until::timestamptz
GROUP BY b.source ORDER BY b.source;
