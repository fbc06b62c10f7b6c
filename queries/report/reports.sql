-- Blocks are left out: a closed court is not a used one.
-- name: ReportUse :many
SELECT o.resource_ids, o.starts_at, o.ends_at
FROM occurrences o JOIN events e ON e.id = o.source_id
WHERE o.club_id = @club_id AND o.cancelled_at IS NULL AND o.is_blocking AND e.event_type <> 'BLOCK'
  AND tstzrange(o.starts_at, o.ends_at) && tstzrange(@range_start::timestamptz, @range_end::timestamptz);

-- The parts of a split series count as one class, under its latest title.
-- name: ReportClasses :many
WITH dates AS MATERIALIZED (
    SELECT o.id, o.root_id, o.event_id, o.starts_at, o.capacity, o.taken
    FROM occurrences o JOIN events e ON e.id = o.source_id
    WHERE o.club_id = @club_id AND o.cancelled_at IS NULL AND e.event_type <> 'BLOCK' AND NOT e.is_hire
      AND tstzrange(o.starts_at, o.ends_at) && tstzrange(@range_start::timestamptz, @range_end::timestamptz)
      AND o.starts_at >= @range_start::timestamptz
), classes AS (
    SELECT root_id, (array_agg(event_id ORDER BY starts_at DESC))[1] AS event_id, count(*) AS dates, sum(taken) AS booked,
           coalesce(sum(capacity), 0) AS places, coalesce(sum(taken) FILTER (WHERE capacity IS NOT NULL), 0) AS filled
    FROM dates GROUP BY root_id
), marks AS (
    SELECT d.root_id, count(*) FILTER (WHERE a.attended) AS attended, count(*) FILTER (WHERE NOT a.attended) AS no_shows
    FROM dates d JOIN attendance a ON a.occurrence_id = d.id GROUP BY d.root_id
), queued AS (
    SELECT r.root_id, count(*) AS waitlisted, count(r.confirmed_at) AS got_in
    FROM registrations r
    WHERE r.root_id IN (SELECT root_id FROM classes) AND (r.occurrence_id IS NULL OR r.occurrence_id IN (SELECT id FROM dates))
      AND EXISTS (SELECT FROM history h WHERE h.registration_id = r.id AND h.action = 'waitlisted')
    GROUP BY r.root_id
)
SELECT e.id AS event_id, e.title, c.dates::int AS dates, c.booked::int AS booked, c.places::int AS places, c.filled::int AS filled,
       coalesce(m.attended, 0)::int AS attended, coalesce(m.no_shows, 0)::int AS no_shows,
       coalesce(q.waitlisted, 0)::int AS waitlisted, coalesce(q.got_in, 0)::int AS got_in
FROM classes c JOIN events e ON e.id = c.event_id
LEFT JOIN marks m ON m.root_id = c.root_id
LEFT JOIN queued q ON q.root_id = c.root_id
ORDER BY c.booked DESC, lower(e.title), e.id;

-- A refund counts against the day of its sale.
-- name: ReportRevenue :many
SELECT coalesce(p.name, t.name, '')::text AS name, o.currency, count(*)::int AS orders, sum(o.amount)::bigint AS paid, sum(o.refunded)::bigint AS refunded
FROM orders o LEFT JOIN products p ON p.id = o.product_id LEFT JOIN tiers t ON t.id = o.tier_id
WHERE o.club_id = @club_id AND o.amount > 0 AND o.paid_at >= @range_start::timestamptz AND o.paid_at < @range_end::timestamptz
GROUP BY p.id, t.id, o.currency
ORDER BY sum(o.amount - o.refunded) DESC, 1;

-- Renewing moves a period's start on, so a membership that has begun counts from when it was made.
-- name: ReportMemberships :many
WITH lives AS (
    SELECT m.tier_id, least(m.ended_at, m.current_period_end) AS ends_at,
           CASE WHEN m.current_period_start > @now::timestamptz THEN m.current_period_start ELSE least(m.created_at, m.current_period_start) END AS starts_at
    FROM memberships m WHERE m.club_id = @club_id
)
SELECT t.name,
       count(*) FILTER (WHERE l.starts_at <= @until::timestamptz AND l.ends_at > @until::timestamptz)::int AS active,
       count(*) FILTER (WHERE l.starts_at BETWEEN @since::timestamptz AND @until::timestamptz)::int AS started,
       count(*) FILTER (WHERE l.ends_at BETWEEN @since::timestamptz AND @until::timestamptz)::int AS ended
FROM tiers t JOIN lives l ON l.tier_id = t.id
GROUP BY t.id ORDER BY 2 DESC, t.name;

-- Expiry goes by the batch, not by whether the upkeep has written it down.
-- name: ReportCredits :many
SELECT b.source,
       coalesce(sum(l.change) FILTER (WHERE b.expires_at > @until::timestamptz), 0)::int AS outstanding,
       coalesce(sum(l.change) FILTER (WHERE l.created_at >= @since::timestamptz AND l.kind IN ('issued', 'withdrawn', 'corrected')), 0)::int AS issued,
       coalesce(-sum(l.change) FILTER (WHERE l.created_at >= @since::timestamptz AND l.kind IN ('spent', 'returned')), 0)::int AS spent,
       coalesce(sum(l.change) FILTER (WHERE b.expires_at <= @until::timestamptz), 0)::int AS expired
FROM credit_batches b JOIN credit_ledger l ON l.batch_id = b.id
WHERE b.club_id = @club_id AND b.expires_at >= least(@since::timestamptz, @until::timestamptz) AND l.kind <> 'expired' AND l.created_at <= @until::timestamptz
GROUP BY b.source ORDER BY b.source;
