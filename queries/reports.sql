-- Blocks are left out: a closed court is not a used one.
-- name: ReportUse :many
SELECT o.resource_ids, o.starts_at, o.ends_at
FROM occurrences o JOIN events e ON e.id = o.source_id
WHERE o.club_id = @club_id AND o.cancelled_at IS NULL AND o.is_blocking AND e.event_type <> 'BLOCK'
  AND tstzrange(o.starts_at, o.ends_at) && tstzrange(@range_start::timestamptz, @range_end::timestamptz);

-- The parts of a split series count as one class, under its latest title.
-- name: ReportClasses :many
WITH dates AS MATERIALIZED (
    SELECT o.id, o.family_id, o.event_id, o.starts_at, o.capacity, o.taken
    FROM occurrences o JOIN events e ON e.id = o.source_id
    WHERE o.club_id = @club_id AND o.cancelled_at IS NULL AND e.event_type <> 'BLOCK' AND NOT e.is_hire
      AND tstzrange(o.starts_at, o.ends_at) && tstzrange(@range_start::timestamptz, @range_end::timestamptz)
      AND o.starts_at >= @range_start::timestamptz
), classes AS (
    SELECT family_id, (array_agg(event_id ORDER BY starts_at DESC))[1] AS event_id, count(*) AS dates, sum(taken) AS booked,
           coalesce(sum(capacity), 0) AS places, coalesce(sum(taken) FILTER (WHERE capacity IS NOT NULL), 0) AS filled
    FROM dates GROUP BY family_id
), marks AS (
    SELECT d.family_id, count(*) FILTER (WHERE a.attended) AS attended, count(*) FILTER (WHERE NOT a.attended) AS no_shows
    FROM dates d JOIN attendance a ON a.occurrence_id = d.id GROUP BY d.family_id
), queued AS (
    SELECT r.family_id, count(*) AS waitlisted, count(r.confirmed_at) AS got_in
    FROM registrations r
    WHERE r.family_id IN (SELECT family_id FROM classes) AND (r.occurrence_id IS NULL OR r.occurrence_id IN (SELECT id FROM dates))
      AND EXISTS (SELECT FROM history h WHERE h.registration_id = r.id AND h.action = 'waitlisted')
    GROUP BY r.family_id
)
SELECT e.id AS event_id, e.title, c.dates::int AS dates, c.booked::int AS booked, c.places::int AS places, c.filled::int AS filled,
       coalesce(m.attended, 0)::int AS attended, coalesce(m.no_shows, 0)::int AS no_shows,
       coalesce(q.waitlisted, 0)::int AS waitlisted, coalesce(q.got_in, 0)::int AS got_in
FROM classes c JOIN events e ON e.id = c.event_id
LEFT JOIN marks m ON m.family_id = c.family_id
LEFT JOIN queued q ON q.family_id = c.family_id
ORDER BY c.booked DESC, lower(e.title), e.id;
