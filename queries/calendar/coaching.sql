-- The claims are read in two halves because each half has an index of its own.
-- name: CoachingListDates :many
SELECT o.id, o.starts_at, o.ends_at, o.all_day, e.title, e.timezone, c.short_name AS club_short_name, c.name AS club_name
FROM (
    SELECT b.occurrence_id FROM claims b
    WHERE b.is_blocking AND b.holder_id = @coach_id AND tstzrange(b.starts_at, b.ends_at) && tstzrange(@range_start::timestamptz, @range_end::timestamptz)
    UNION ALL
    SELECT n.occurrence_id FROM claims n
    WHERE NOT n.is_blocking AND n.holder_id = @coach_id AND tstzrange(n.starts_at, n.ends_at) && tstzrange(@range_start::timestamptz, @range_end::timestamptz)
) coached
JOIN occurrences o ON o.id = coached.occurrence_id
JOIN events e ON e.id = o.source_id
JOIN clubs c ON c.id = o.club_id;
