-- name: ClaimDelete :exec
DELETE FROM claims WHERE occurrence_id = ANY(@occurrence_ids::uuid[]);

-- name: ClaimInsert :exec
INSERT INTO claims (club_id, occurrence_id, holder_id, resource_id, starts_at, ends_at, is_blocking)
SELECT o.club_id, o.id, h.id, nullif(h.id, o.coach_id), o.starts_at, o.ends_at, o.is_blocking
FROM occurrences o, unnest(o.resource_ids || o.coach_id) AS h(id)
WHERE o.id = ANY(@occurrence_ids::uuid[]) AND o.cancelled_at IS NULL AND h.id IS NOT NULL;

-- For each wanted holder and time, by its place in the arrays from 1, the blocking occurrences in its way. The places are
-- passed in because PostgreSQL expects a thousand rows of generate_subscripts, and then spends 30 ms compiling the query.
-- name: ClaimListClashes :many
SELECT w.n::int AS wanted, sqlc.embed(o), e.title, e.created_at
FROM (
    SELECT unnest(@holder_ids::uuid[]) AS holder_id, unnest(@starts::timestamptz[]) AS starts_at,
           unnest(@ends::timestamptz[]) AS ends_at, unnest(@positions::int[]) AS n
) w
JOIN LATERAL (
    SELECT claims.occurrence_id FROM claims
    WHERE claims.is_blocking AND claims.holder_id = w.holder_id
      AND tstzrange(claims.starts_at, claims.ends_at) && tstzrange(w.starts_at, w.ends_at)
    OFFSET 0 -- keeps this one index probe a row, whatever the statistics say
) c ON true
JOIN occurrences o ON o.id = c.occurrence_id
JOIN events e ON e.id = o.source_id
WHERE o.event_id <> @except_event_id
ORDER BY w.n, o.starts_at;
