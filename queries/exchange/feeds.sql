-- Every series that has anything public, each followed by its overrides.
-- name: FeedListPublicEvents :many
SELECT sqlc.embed(events),
       ARRAY(SELECT resource_id FROM event_resources r WHERE r.event_id = events.id ORDER BY resource_id)::uuid[] AS resource_ids
FROM events
WHERE events.club_id = @club_id AND events.deleted_at IS NULL AND coalesce(events.parent_event_id, events.id) IN (
    SELECT coalesce(p.parent_event_id, p.id) FROM events p WHERE p.club_id = @club_id AND p.is_public AND p.deleted_at IS NULL
)
ORDER BY coalesce(events.parent_event_id, events.id), events.recurrence_id NULLS FIRST;

-- name: FeedListRegistrationIDs :many
SELECT id FROM registrations
WHERE user_id = @user_id::uuid AND (status = 'CONFIRMED' OR expires_at > @now::timestamptz);

-- The dates of these registrations, cancelled ones too. The revision rises with each change to the series or the booking.
-- name: FeedListBookedDates :many
WITH chosen AS MATERIALIZED (
    SELECT r.id, r.root_id, r.occurrence_id, r.created_at, (SELECT count(*) FROM history h WHERE h.registration_id = r.id) AS changes
    FROM registrations r WHERE r.id = ANY(@ids::uuid[])
), dates AS (
    SELECT chosen.id AS registration_id, chosen.changes, chosen.occurrence_id FROM chosen WHERE chosen.occurrence_id IS NOT NULL
    UNION ALL
    SELECT chosen.id, chosen.changes, o.id FROM chosen JOIN occurrences o ON o.root_id = chosen.root_id AND o.ends_at > chosen.created_at
    WHERE chosen.occurrence_id IS NULL AND NOT EXISTS (SELECT FROM absences b WHERE b.registration_id = chosen.id AND b.occurrence_id = o.id)
)
SELECT sqlc.embed(r), sqlc.embed(o), e.title, e.description, e.timezone, c.short_name AS club_short_name, c.name AS club_name,
       ARRAY(SELECT title FROM resources WHERE id = ANY(o.resource_ids) ORDER BY position, id)::text[] AS resources,
       dates.changes::int AS changes, (dates.changes + series.version)::int AS revision, series.updated_at
FROM dates
JOIN registrations r ON r.id = dates.registration_id
JOIN occurrences o ON o.id = dates.occurrence_id
JOIN events e ON e.id = o.source_id
JOIN events series ON series.id = o.event_id
JOIN clubs c ON c.id = r.club_id
WHERE o.ends_at >= @since::timestamptz
ORDER BY o.starts_at, o.id;

-- Any change to any part of a split series raises this.
-- name: FeedSeriesRevision :one
SELECT coalesce(sum(version), 0)::int FROM events WHERE root_id = $1 AND parent_event_id IS NULL;

-- name: FeedListCoachedDates :many
SELECT sqlc.embed(o), e.title, e.description, e.timezone, c.short_name AS club_short_name, c.name AS club_name,
       ARRAY(SELECT title FROM resources WHERE id = ANY(o.resource_ids) ORDER BY position, id)::text[] AS resources,
       series.version AS revision, series.updated_at
FROM occurrences o
JOIN club_members m ON m.club_id = o.club_id AND m.user_id = o.coach_id AND m.role > 'member'
JOIN events e ON e.id = o.source_id
JOIN events series ON series.id = o.event_id
JOIN clubs c ON c.id = o.club_id
WHERE o.coach_id = @user_id::uuid AND o.cancelled_at IS NULL AND o.ends_at >= @since AND (e.event_type <> 'COACHING_SLOT' OR o.taken > 0);

-- name: FeedReset :one
UPDATE users SET feed_generation = feed_generation + 1 WHERE id = $1 RETURNING *;

-- Until an address is verified, whoever signed up with it, and so knows its feed, may be a stranger.
-- name: FeedResetUnverified :exec
UPDATE users SET feed_generation = feed_generation + 1 WHERE id = $1 AND verified_at IS NULL;
