-- What somebody has booked lately, one date at a time, with the next date of it that they have not booked and that has
-- room. A hire has no next date, and comes with its own.
-- name: RegistrationListAgain :many
WITH recent AS MATERIALIZED (
    SELECT occurrence_id FROM registrations
    WHERE user_id = @user_id::uuid AND status = 'CONFIRMED' AND occurrence_id IS NOT NULL AND NOT is_make_up AND created_at > @since::timestamptz
    ORDER BY id DESC LIMIT 30
), booked AS MATERIALIZED (
    SELECT DISTINCT ON (o.root_id) o.id, o.root_id, o.starts_at, (SELECT e.is_hire FROM events e WHERE e.id = o.source_id) AS is_hire
    FROM recent JOIN occurrences o ON o.id = recent.occurrence_id
    ORDER BY o.root_id, o.starts_at DESC
), latest AS (
    SELECT * FROM booked ORDER BY starts_at DESC, id LIMIT 12
)
SELECT sqlc.embed(o), e.title, e.is_hire, c.short_name AS club_short_name, c.name AS club_name, c.timezone AS club_timezone,
       ARRAY(SELECT title FROM resources WHERE id = ANY(o.resource_ids) ORDER BY position, id)::text[] AS resources
FROM latest
JOIN occurrences o ON o.id = CASE WHEN latest.is_hire THEN latest.id ELSE (
    SELECT n.id FROM occurrences n
    WHERE n.root_id = latest.root_id AND n.starts_at > greatest(latest.starts_at, @now::timestamptz) AND n.cancelled_at IS NULL
      AND (n.capacity IS NULL OR n.taken < n.capacity)
      AND NOT EXISTS (SELECT FROM registrations r WHERE r.occurrence_id = n.id AND r.user_id = @user_id::uuid AND r.status <> 'CANCELLED')
    ORDER BY n.starts_at LIMIT 1
) END
JOIN events e ON e.id = o.source_id
JOIN clubs c ON c.id = o.club_id
JOIN club_members m ON m.club_id = c.id AND m.user_id = @user_id::uuid
ORDER BY latest.starts_at DESC, latest.id;
