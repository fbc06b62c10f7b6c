-- Every column in table order, so that an Occurrence converts straight to the parameters.
-- name: OccurrenceUpsert :batchexec
INSERT INTO occurrences (
    id, club_id, event_id, source_id, root_id, recurrence_id, starts_at, ends_at, all_day, resource_ids, coach_id,
    is_blocking, capacity, taken, cancelled_at, cancel_note
) VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16)
ON CONFLICT (id) DO UPDATE SET
    event_id = $3, source_id = $4, recurrence_id = $6, starts_at = $7, ends_at = $8, all_day = $9, resource_ids = $10,
    coach_id = $11, is_blocking = $12, capacity = $13, taken = $14, cancelled_at = $15, cancel_note = $16;

-- name: OccurrenceInsertMany :copyfrom
INSERT INTO occurrences (
    id, club_id, event_id, source_id, root_id, recurrence_id, starts_at, ends_at, all_day, resource_ids, coach_id,
    is_blocking, capacity, taken, cancelled_at, cancel_note
) VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16);

-- name: OccurrenceListOfEvent :many
SELECT * FROM occurrences WHERE root_id = $1 AND event_id = $2 ORDER BY id;

-- name: OccurrenceLockOfEvent :many
SELECT * FROM occurrences WHERE root_id = $1 AND event_id = $2 ORDER BY id FOR NO KEY UPDATE;

-- name: OccurrenceLockToCome :many
SELECT * FROM occurrences WHERE root_id = @root_id AND starts_at > @now AND cancelled_at IS NULL
ORDER BY id FOR NO KEY UPDATE;

-- name: OccurrenceLock :one
SELECT * FROM occurrences WHERE id = $1 FOR NO KEY UPDATE;

-- name: OccurrenceGet :one
SELECT sqlc.embed(o), sqlc.embed(e), sqlc.embed(c),
       coalesce((SELECT u.name FROM users u WHERE u.id = o.coach_id), '')::text AS coach_name,
       (CASE WHEN e.is_hire THEN coalesce((SELECT r.title FROM resources r WHERE r.id = o.resource_ids[1]), '') ELSE '' END)::text AS hired_resource,
       coalesce((SELECT m.role::text FROM club_members m WHERE m.club_id = o.club_id AND m.user_id = @reader_id), '')::text AS role
FROM occurrences o JOIN events e ON e.id = o.source_id JOIN clubs c ON c.id = o.club_id
WHERE o.id = @id;

-- In no order, because sorting these wide rows is cheaper in Go.
-- name: OccurrenceListInRange :many
SELECT sqlc.embed(o), e.title, e.color, e.background_color, e.event_type, e.is_public, e.registration_type, e.timezone,
       e.is_hire, e.is_closure, e.hired_by,
       (CASE WHEN e.hired_by IS NULL THEN '' ELSE (SELECT u.name FROM users u WHERE u.id = e.hired_by) END)::text AS hirer_name
FROM occurrences o JOIN events e ON e.id = o.source_id
WHERE o.club_id = @club_id AND o.cancelled_at IS NULL
  AND (tstzrange(o.starts_at, o.ends_at) && tstzrange(@range_start::timestamptz, @range_end::timestamptz)
       OR o.starts_at = o.ends_at AND o.starts_at >= @range_start::timestamptz AND o.starts_at < @range_end::timestamptz)
  AND (e.is_public OR e.is_closure OR NOT @public_only::boolean);

-- Goes by the claims, so that the cost does not grow with the rest of the club.
-- name: OccurrenceListOfHolders :many
SELECT sqlc.embed(o), e.title, e.color, e.background_color, e.event_type, e.is_public, e.registration_type, e.timezone,
       e.is_hire, e.is_closure, e.hired_by, coalesce((SELECT u.name FROM users u WHERE u.id = e.hired_by), '')::text AS hirer_name
FROM occurrences o JOIN events e ON e.id = o.source_id
WHERE o.id = ANY(ARRAY(
    SELECT c.occurrence_id FROM unnest(@holder_ids::uuid[]) AS h(id) JOIN claims c ON c.holder_id = h.id
    WHERE c.is_blocking AND tstzrange(c.starts_at, c.ends_at) && tstzrange(@range_start::timestamptz, @range_end::timestamptz)
    UNION ALL
    SELECT c.occurrence_id FROM unnest(@holder_ids::uuid[]) AS h(id) JOIN claims c ON c.holder_id = h.id
    WHERE NOT c.is_blocking AND tstzrange(c.starts_at, c.ends_at) && tstzrange(@range_start::timestamptz, @range_end::timestamptz)
    UNION ALL
    SELECT i.id FROM occurrences i
    WHERE i.club_id = @club_id AND i.starts_at = i.ends_at AND i.starts_at >= @range_start::timestamptz AND i.starts_at < @range_end::timestamptz
      AND i.cancelled_at IS NULL AND (i.resource_ids || i.coach_id) && @holder_ids::uuid[]
  ))
  AND o.club_id = @club_id AND (e.is_public OR e.is_closure OR NOT @public_only::boolean)
ORDER BY o.starts_at, o.id;

-- name: OccurrenceAddTaken :exec
UPDATE occurrences SET taken = taken + @places WHERE id = ANY(@ids::uuid[]);

-- name: OccurrenceAwait :exec
SELECT FROM occurrences WHERE id = $1 FOR NO KEY UPDATE;

-- Breaks occurrences_capacity_check if the date is full, and is made to if its event is no longer as it was read. So
-- the commit can follow without waiting for an answer.
-- name: OccurrenceTakePlace :exec
UPDATE occurrences o SET taken = CASE WHEN o.cancelled_at IS NULL AND EXISTS (
    SELECT FROM events e WHERE e.id = o.source_id AND e.id = @source_id AND e.version = @version
) THEN o.taken + 1 ELSE -1 END
WHERE o.id = @id;

-- OccurrenceTakePlace for every date to come of a league. It also fails if those are no longer the dates that were read.
-- name: OccurrenceTakeLeaguePlace :exec
UPDATE occurrences o SET taken = CASE WHEN o.cancelled_at IS NULL AND o.starts_at = ANY(@starts::timestamptz[])
    AND EXISTS (SELECT FROM events e WHERE e.id = @source_id AND e.version = @version)
    AND cardinality(@ids::uuid[]) = (
        SELECT count(*) FROM occurrences d WHERE d.root_id = @root_id AND d.starts_at > @now AND d.cancelled_at IS NULL
    )
    THEN o.taken + 1 ELSE -1 END
WHERE o.id = ANY(@ids::uuid[]);

-- Returns the dates as they are afterwards, by series.
-- name: OccurrenceDropResource :many
WITH dropped AS (
    UPDATE occurrences SET resource_ids = array_remove(resource_ids, @resource_id::uuid)
    WHERE occurrences.club_id = @club_id AND @resource_id::uuid = ANY(resource_ids)
    RETURNING *
)
SELECT * FROM dropped WHERE cancelled_at IS NULL AND starts_at > @now::timestamptz ORDER BY event_id;

-- name: OccurrenceListHiresOfResource :many
SELECT o.* FROM claims c JOIN occurrences o ON o.id = c.occurrence_id JOIN events e ON e.id = o.source_id
WHERE c.is_blocking AND c.holder_id = @resource_id AND tstzrange(c.starts_at, c.ends_at) && tstzrange(@now::timestamptz, NULL)
  AND e.is_hire AND o.club_id = @club_id
ORDER BY o.starts_at;

-- name: OccurrenceSetBlocking :exec
UPDATE occurrences SET is_blocking = $2 WHERE id = $1;

-- name: OccurrenceFirstOfSeries :one
SELECT * FROM occurrences WHERE root_id = $1 AND cancelled_at IS NULL ORDER BY starts_at LIMIT 1;

-- The next date; failing that the last one held; failing that a cancelled one.
-- name: OccurrenceNearestOfSeries :one
SELECT * FROM occurrences WHERE root_id = @root_id
ORDER BY cancelled_at IS NOT NULL, starts_at <= @now, abs(extract(epoch FROM starts_at - @now)) LIMIT 1;

-- name: OccurrenceListToCome :many
SELECT * FROM occurrences WHERE root_id = @root_id AND starts_at > @now AND cancelled_at IS NULL ORDER BY starts_at;

-- Of a league's dates after a sale: how many were on the calendar then (ids rise with time), and how many the buyer has
-- had or can still have. A date that was deleted after it was over has been had.
-- name: OccurrenceCountSold :one
SELECT count(*) FILTER (WHERE id < @order_id::uuid AND (cancelled_at IS NULL OR cancelled_at >= @sold_at::timestamptz))::int AS sold,
       count(*) FILTER (WHERE (cancelled_at IS NULL OR cancelled_at >= ends_at)
                          AND starts_at <= coalesce(sqlc.narg(ended_at)::timestamptz, 'infinity'))::int AS kept
FROM occurrences WHERE root_id = @root_id AND starts_at > @sold_at::timestamptz;

-- The event that has the occurrence now, if it has the same root as the one given.
-- name: OccurrenceEventInSeries :one
SELECT o.event_id FROM occurrences o JOIN events e ON e.root_id = o.root_id WHERE o.id = @id AND e.id = @relative_id;

-- name: OccurrenceCountHeld :one
SELECT count(*)::int FROM occurrences WHERE root_id = $1 AND cancelled_at IS NULL;

-- name: OccurrenceHasPartner :one
SELECT EXISTS (
    SELECT FROM registrations WHERE root_id = @root_id AND is_partner AND status <> 'CANCELLED' AND user_id = ANY(@user_ids::uuid[])
);
